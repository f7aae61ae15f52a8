"""The forces in a solved bent, and their values along its beam."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from design.mechanics.components import AXIAL, BENDING
from design.mechanics.frame import Array
from wharfsite.text import T, Text

# The fields of BentForces that are indexed by case.
_BY_CASE = (
    "in_piles",
    "on_heads",
    "in_bars",
    "start_moment_kNm",
    "start_shear_kN",
    "torsion_kNm",
    "down_kN_per_m",
    "down_kN",
    "on_deck",
    "head_sway_m",
    "sway_mm",
    "yielded_m",
)


def _no_cases() -> Array:
    return np.zeros(0)


@dataclass(frozen=True)
class BentForces:
    """Arrays are indexed first by case, and the beam's then by length. Compression and sagging are positive.

    `design.mechanics.components` names the columns of those that have six.
    """

    piles: tuple[str, ...]
    cuts: tuple[tuple[int, float | None], ...]  # each pile's head, then a pile and a level on each side of a joint
    bar_places: tuple[tuple[str, float, float], ...]  # a bar's name, s and level
    stations_m: Array
    imbalance: float
    in_piles: Array  # [case, cut, 6], in the pile's axes, tension positive
    on_heads: Array  # [case, pile, 6]: what each pile puts on the structure, in global axes
    in_bars: Array  # [case, place, 6], in the bar's axes, tension positive
    start_moment_kNm: Array
    start_shear_kN: Array
    torsion_kNm: Array
    down_kN_per_m: Array
    down_kN: Array  # [case, station]: the point loads on the beam's axis
    sway_mm: Array
    yielded_m: Array  # how far the case's placed loads move along themselves, times their size
    held: tuple[tuple[float, float], ...] = ()  # the s and level of each place that the deck holds along t
    # [case, held place, 6]: what the bent puts into the deck, in global axes
    on_deck: Array = field(default_factory=_no_cases)
    head_sway_m: Array = field(default_factory=_no_cases)  # [case, pile, 2]: how far each head moves along s and t

    @property
    def axial_kN(self) -> Array:
        """[case, pile]: the force at each pile's head, compression positive."""
        return -self.in_piles[:, : len(self.piles), AXIAL]

    @property
    def head_moments_kNm(self) -> Array:
        """[case, pile, 2]: the moments at each head, in the plane of the rake and out of it."""
        return self.in_piles[:, : len(self.piles), BENDING]

    def cuts_of(self, pile: int) -> list[int]:
        """Its head's, then those just below each joint from the top down, then those just above."""
        return [cut for cut, (owner, _) in enumerate(self.cuts) if owner == pile]

    def combined(self, factors: Array) -> Self:
        """New cases, each a sum of these: `factors` is indexed [new case, case]."""

        def summed(values: Array) -> Array:
            return (factors @ values.reshape(len(values), -1)).reshape(len(factors), *values.shape[1:])

        sums: dict[str, Any] = {name: summed(getattr(self, name)) for name in _BY_CASE if len(getattr(self, name))}
        return replace(self, **sums)

    def only(self, cases: slice) -> Self:
        """The same forces for a run of the cases."""
        kept: dict[str, Any] = {name: getattr(self, name)[cases] for name in _BY_CASE}
        return replace(self, **kept)

    def plus(self, other: Self) -> Self:
        """Case by case, on the same frame."""
        sums: dict[str, Any] = {name: getattr(self, name) + getattr(other, name) for name in _BY_CASE}
        return replace(self, **sums)

    def moment_kNm(self, along_m: Array | float) -> Array:
        """The bending moment at a distance into each length of beam."""
        return self.start_moment_kNm + self.start_shear_kN * along_m - self.down_kN_per_m * along_m**2 / 2

    def shear_kN(self, along_m: Array | float) -> Array:
        """The shear at a distance into each length of beam."""
        return self.start_shear_kN - self.down_kN_per_m * along_m

    def at(self, name: str, lengths: Any, along_m: Array) -> Array:
        """One of the beam's forces as [case, place], at distances into the lengths that are listed."""
        if name == "torsion_kNm":
            return self.torsion_kNm.take(lengths, axis=1)
        force = self.start_shear_kN.take(lengths, axis=1)
        if self.down_kN_per_m.any():
            # A moment grows by the mean shear over the distance, which is the shear half way.
            loaded_m = along_m if name == "shear_kN" else along_m / 2
            force -= self.down_kN_per_m.take(lengths, axis=1) * loaded_m
        if name == "moment_kNm":
            force *= along_m
            force += self.start_moment_kNm.take(lengths, axis=1)
        return force

    def turning_points_m(self) -> Array:
        """Where in each length a moment or shear can be greatest: [3, case, length], its ends and its zero shear."""
        lengths = np.broadcast_to(np.diff(self.stations_m), self.start_shear_kN.shape)
        loaded = np.abs(self.down_kN_per_m) > 1e-12
        zero_shear = np.divide(self.start_shear_kN, self.down_kN_per_m, out=np.zeros(lengths.shape), where=loaded)
        return np.array([np.zeros(lengths.shape), lengths, np.clip(zero_shear, 0, lengths)])

    def summary(self, case: int = 0) -> dict[str, Any]:
        """One case's pile-head forces, largest beam forces and sway, rounded for JSON."""
        places = self.turning_points_m()
        moments = self.moment_kNm(places)[:, case]
        shears = self.shear_kN(places)[:, case]

        def rounded(value: Any, decimals: int = 3) -> float:
            return round(float(value), decimals) + 0.0

        return {
            "piles": {
                name: {"axial_kN": rounded(axial), "head_moment_kNm": rounded(np.hypot(*head))}
                for name, axial, head in zip(self.piles, self.axial_kN[case], self.head_moments_kNm[case], strict=True)
            },
            "beam": {
                "max_sagging_kNm": rounded(max(moments.max(), 0)),
                "max_hogging_kNm": rounded(max(-moments.min(), 0)),
                "max_shear_kN": rounded(np.abs(shears).max()),
                "max_torsion_kNm": rounded(np.abs(self.torsion_kNm[case]).max()),
            },
            "sway_mm": rounded(self.sway_mm[case], 4),
        }


def side_by_side(before: dict[str, Any], after: dict[str, Any]) -> list[tuple[Text, float, float]]:
    """Two summaries of one bent, as labelled rows."""
    rows = []
    for name, forces in before["piles"].items():
        if name not in after["piles"]:
            continue
        for key, label in (
            ("axial_kN", T("Pile {name}: axial force (kN)", name=name)),
            ("head_moment_kNm", T("Pile {name}: head moment (kN·m)", name=name)),
        ):
            rows.append((label, forces[key], after["piles"][name][key]))
    if "beam" in before:  # a dolphin has none
        for key, label in (
            ("max_sagging_kNm", T("Cross beam: largest sagging (kN·m)")),
            ("max_hogging_kNm", T("Cross beam: largest hogging (kN·m)")),
            ("max_shear_kN", T("Cross beam: largest shear (kN)")),
            ("max_torsion_kNm", T("Cross beam: largest torsion (kN·m)")),
        ):
            rows.append((label, before["beam"][key], after["beam"][key]))
    return [*rows, (T("Sway (mm)"), before["sway_mm"], after["sway_mm"])]
