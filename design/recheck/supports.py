"""The width of the cross beam's supports (JTJ 291-98 4.2.7.4).

The frame holds the beam at points. A cap or a pile has a width, and a load within that width goes straight into it.
"""

from dataclasses import dataclass

import numpy as np

from design.mechanics.bent import station
from design.mechanics.components import FORCE_Z
from design.mechanics.forces import BentForces
from design.mechanics.frame import Array
from design.recheck.inputs import BentDesign, Cap

_FADE_M = 0.2  # shear fades out over this distance from a pile's centre, so that an offset changes it smoothly


@dataclass(frozen=True)
class Width:
    """The length of beam that a cap or a pile lies under."""

    centre_s_m: float
    half_m: float

    @property
    def faces_s_m(self) -> tuple[float, float]:
        """Its two edges along the beam, the lesser first."""
        return station(self.centre_s_m - self.half_m), station(self.centre_s_m + self.half_m)

    def inset_m(self, s_m: Array) -> Array:
        """How far within the nearer face each place lies. It is 0 on a face and outside."""
        return np.maximum((self.half_m - np.abs(s_m - self.centre_s_m)).round(6), 0.0)


@dataclass(frozen=True)
class Supports:
    """`piles` is by the index of each pile that holds the beam, and leaves out those that hold a frame."""

    start_b_m: float
    caps: tuple[Width, ...]
    piles: dict[int, Width]

    @property
    def _bare_piles(self) -> list[Width]:
        def is_capped(pile: Width) -> bool:
            return any(abs(pile.centre_s_m - cap.centre_s_m) <= cap.half_m for cap in self.caps)

        return [pile for pile in self.piles.values() if not is_capped(pile)]

    @property
    def faces_s_m(self) -> list[float]:
        """Of each cap, and of each pile that has none."""
        return [face for width in (*self.caps, *self._bare_piles) for face in width.faces_s_m]

    @property
    def faces_b_m(self) -> list[float]:
        """The same faces as `faces_s_m`, on the construction grid."""
        return [self.start_b_m + s_m for s_m in self.faces_s_m]

    def share_outside(self, places_m: Array) -> Array:
        """The share of the beam's shear that counts at each place: all of it on a support's face and beyond.

        None counts within a cap. A bare pile moves with its offset, so there the share falls evenly to none.
        """
        share = np.ones(len(places_m))
        for cap in self.caps:
            share[cap.inset_m(places_m) > 0] = 0.0
        for pile in self.piles.values():
            from_centre_m = np.abs(places_m - pile.centre_s_m)
            share = np.minimum(share, from_centre_m / min(pile.half_m, _FADE_M))
        return share

    def relief_kNm(self, forces: BentForces, places_m: Array) -> Array:
        """The hogging that goes when each point force within a cap is spread, as [case, place].

        A force F is spread evenly over the length t that is centred on it and reaches the cap's nearer face. That
        keeps the beam in balance, and takes F·t/8 off the moment under it (as in EN 1992-1-1:2004 5.3.2.2).
        """
        pile_places_m = [pile.centre_s_m for pile in self.piles.values()]
        acting_m = np.concatenate([pile_places_m, forces.stations_m])
        upward_kN = np.hstack([forces.on_heads[:, list(self.piles), FORCE_Z], -forces.down_kN])
        reach_m = np.zeros(len(acting_m))
        for cap in self.caps:
            reach_m = np.maximum(reach_m, cap.inset_m(acting_m))
        spread = reach_m > 0
        reach_m = reach_m[spread, None]
        beyond_m = np.maximum(reach_m - np.abs(places_m - acting_m[spread, None]), 0.0)
        return upward_kN[:, spread] @ (beyond_m**2 / (4 * reach_m))


NO_SUPPORTS = Supports(0.0, (), {})


def _covers(cap: Cap, b_m: float) -> bool:
    return abs(b_m - cap.b_m) * 2000 <= cap.length_mm


def supports_of(design: BentDesign) -> Supports:
    """The widths of the caps and piles under the cross beam, with the piles where `design` has them."""
    assert design.beam
    start_b_m = design.beam.start_b_m
    under_beam = [cap for cap in design.caps if cap.joint_level_m is None]
    under_frame = [cap for cap in design.caps if cap.joint_level_m is not None]
    caps = tuple(Width(cap.b_m - start_b_m, cap.length_mm / 2000) for cap in under_beam)
    piles = {
        index: Width(station(pile.b_m - start_b_m), pile.size_mm / 2000)
        for index, pile in enumerate(design.piles)
        if not any(_covers(cap, pile.b_m) for cap in under_frame)
    }
    return Supports(start_b_m, caps, piles)
