"""Earth and residual water pressure on a vertical wall under level ground, per metre of wall: formulas (1) to (5)."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from design.mechanics.frame import Array

WATER_KN_PER_M3 = 10.0
_SLICE_M = 0.05
_ACTIVE = 1
_PASSIVE = -1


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
        """The wall friction δ behind the wall and in front of it."""
        active_deg = self.active_wall_deg
        if active_deg is None:
            active_deg = self.friction_deg / 3
        passive_deg = self.passive_wall_deg
        if passive_deg is None:
            passive_deg = min(2 * self.friction_deg / 3, 20)
        return active_deg, passive_deg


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
    """The wall in thin slices from the top down, in m, with the pressures at the middle of each, in kPa."""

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
        """The level of each slice's lower edge, in m."""
        return self.levels - self.heights / 2


class _Soil(NamedTuple):
    """The soil at each slice. The last four are the pressures for a unit of vertical stress or of cohesion."""

    unit_kN_per_m3: Array
    submerged_kN_per_m3: Array
    cohesion_kPa: Array
    m_kN_m4: Array
    active_by_stress: Array
    active_by_cohesion: Array
    passive_by_stress: Array
    passive_by_cohesion: Array


def _soil_at(layers: tuple[Layer, ...], levels_m: Array) -> _Soil:
    rows = []
    for layer in layers:
        active_wall_deg, passive_wall_deg = layer.walls_deg
        properties = (layer.unit_kN_per_m3, layer.submerged_kN_per_m3, layer.cohesion_kPa, layer.m_kN_m4 or 0.0)
        active = coefficients(layer.friction_deg, active_wall_deg, _ACTIVE)
        passive = coefficients(layer.friction_deg, passive_wall_deg, _PASSIVE)
        rows.append((*properties, *active, *passive))
    # Levels fall, and the search needs them to rise.
    layer_at = np.searchsorted([-layer.top_m for layer in layers], -levels_m) - 1
    return _Soil(*np.array(rows)[layer_at].T)


def _edges_m(ground: Ground, bottom_m: float, marks_m: tuple[float, ...]) -> Array:
    """The levels of the slices' edges, from the top down."""
    top_m = ground.layers[0].top_m
    changes_m = {bottom_m, ground.dredged_m, ground.water_m, ground.residual_water_m, *marks_m}
    changes_m.update(layer.top_m for layer in ground.layers)
    cuts_m = sorted({round(level_m, 9) for level_m in changes_m if bottom_m <= level_m <= top_m}, reverse=True)
    pieces = []
    for upper_m, lower_m in pairwise(cuts_m):
        count = math.ceil((upper_m - lower_m) / _SLICE_M)
        pieces.append(np.linspace(upper_m, lower_m, count + 1)[1:])
    return np.concatenate([[top_m], *pieces])


def sliced(ground: Ground, bottom_m: float, *marks_m: float) -> Slices:
    """The pressures on the wall down to a level. No slice straddles a change of soil or water, or any of the marks."""
    edges_m = _edges_m(ground, bottom_m, marks_m)
    levels_m = (edges_m[1:] + edges_m[:-1]) / 2
    heights_m = -np.diff(edges_m)
    soil = _soil_at(ground.layers, levels_m)
    buried = levels_m < ground.dredged_m

    def stress_kPa(weights_kN_per_m3: Array) -> Array:
        """The vertical stress at the middle of each slice."""
        return np.cumsum(weights_kN_per_m3 * heights_m) - weights_kN_per_m3 * heights_m / 2

    def active_kPa(weights_kN_per_m3: Array) -> Array:
        """Formula (1). Soil cannot pull on the wall."""
        of_weight_kPa = stress_kPa(weights_kN_per_m3) * soil.active_by_stress
        return np.maximum(of_weight_kPa + soil.cohesion_kPa * soil.active_by_cohesion, 0)

    behind = np.where(levels_m > ground.residual_water_m, soil.unit_kN_per_m3, soil.submerged_kN_per_m3)
    in_front = np.where(levels_m > ground.water_m, soil.unit_kN_per_m3, soil.submerged_kN_per_m3)
    passive_kPa = stress_kPa(in_front * buried) * soil.passive_by_stress + soil.cohesion_kPa * soil.passive_by_cohesion
    # The residual head grows down to the water level in front, and is constant below it.
    head_m = np.clip(ground.residual_water_m - levels_m, 0, ground.residual_water_m - ground.water_m)
    return Slices(
        levels_m,
        heights_m,
        soil=active_kPa(behind),
        surcharge=ground.surcharge_kPa * soil.active_by_stress,
        water=WATER_KN_PER_M3 * head_m,
        passive=passive_kPa * buried,
        overburden=active_kPa(behind * ~buried),
        modulus=soil.m_kN_m4 * (ground.dredged_m - levels_m) * buried,
    )
