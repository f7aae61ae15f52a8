"""Earth and residual water pressure on a vertical wall under level ground, per metre of wall: formulas (1) to (5)."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from design.mechanics.frame import Array

WATER_KN_PER_M3 = 10.0
_SLICE_M = 0.05


@dataclass(frozen=True)
class Layer:
    """It reaches down to the next one's top. Blank wall frictions take the low ends of their ranges."""

    top_m: float
    unit_kN_per_m3: float
    submerged_kN_per_m3: float
    friction_deg: float
    cohesion_kPa: float = 0.0
    active_wall_deg: float | None = None
    passive_wall_deg: float | None = None
    m_kN_m4: float | None = None

    @property
    def walls_deg(self) -> tuple[float, float]:
        active = self.friction_deg / 3 if self.active_wall_deg is None else self.active_wall_deg
        return active, min(2 * self.friction_deg / 3, 20) if self.passive_wall_deg is None else self.passive_wall_deg


def coefficients(friction_deg: float, wall_deg: float, sign: int) -> tuple[float, float]:
    """Horizontal pressure per unit of vertical stress and per unit of cohesion. `sign` is 1 active, and −1 passive."""
    phi = math.radians(friction_deg)
    delta = math.radians(wall_deg)
    root = math.sqrt(math.sin(phi + delta) * math.sin(phi) / math.cos(delta))
    cohesive = 2 * math.cos(phi) * math.cos(delta) / (1 + sign * math.sin(phi + delta))
    return (math.cos(phi) / (1 + sign * root)) ** 2, -sign * cohesive


@dataclass(frozen=True)
class Ground:
    """Levels in m. The first layer's top is the ground behind the wall."""

    layers: tuple[Layer, ...]
    dredged_m: float
    water_m: float
    residual_water_m: float
    surcharge_kPa: float


@dataclass(frozen=True)
class Slices:
    """The wall in thin slices from the top down, with the pressure at the middle of each."""

    levels: Array
    heights: Array
    soil: Array
    surcharge: Array
    water: Array
    passive: Array
    overburden: Array  # as `soil`, but without the soil below the dredged level, for the beam on springs
    modulus: Array  # m·z, in kN/m³

    @property
    def feet(self) -> Array:
        return self.levels - self.heights / 2


def sliced(ground: Ground, bottom_m: float, *marks_m: float) -> Slices:
    """No slice straddles a change of soil or water, or any of the marks."""
    top = ground.layers[0].top_m
    layers = ground.layers
    marks = {
        bottom_m,
        ground.dredged_m,
        ground.water_m,
        ground.residual_water_m,
        *marks_m,
        *(one.top_m for one in layers),
    }
    cuts = sorted({round(mark, 9) for mark in marks if bottom_m <= mark <= top}, reverse=True)
    pieces = [
        np.linspace(upper, lower, math.ceil((upper - lower) / _SLICE_M) + 1)[1:] for upper, lower in pairwise(cuts)
    ]
    edges = np.concatenate([[top], *pieces])
    levels = (edges[1:] + edges[:-1]) / 2
    heights = -np.diff(edges)
    own = np.searchsorted([-layer.top_m for layer in layers], -levels) - 1
    dry, wet, cohesion, m = np.array(
        [(one.unit_kN_per_m3, one.submerged_kN_per_m3, one.cohesion_kPa, one.m_kN_m4 or 0.0) for one in layers]
    )[own].T
    active = np.array([coefficients(one.friction_deg, one.walls_deg[0], 1) for one in layers])[own].T
    passive = np.array([coefficients(one.friction_deg, one.walls_deg[1], -1) for one in layers])[own].T
    buried = levels < ground.dredged_m

    def stress(weights: Array) -> Array:
        return np.cumsum(weights * heights) - weights * heights / 2

    behind = np.where(levels > ground.residual_water_m, dry, wet)
    in_front = np.where(levels > ground.water_m, dry, wet)
    return Slices(
        levels,
        heights,
        soil=np.maximum(stress(behind) * active[0] + cohesion * active[1], 0),
        surcharge=ground.surcharge_kPa * active[0],
        water=WATER_KN_PER_M3 * np.clip(ground.residual_water_m - levels, 0, ground.residual_water_m - ground.water_m),
        passive=(stress(in_front * buried) * passive[0] + cohesion * passive[1]) * buried,
        overburden=np.maximum(stress(behind * ~buried) * active[0] + cohesion * active[1], 0),
        modulus=m * (ground.dredged_m - levels) * buried,
    )
