"""The forces in a solved bent, and their values along its beam."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from design.mechanics.frame import Array
from wharfsite.text import T, Text

_BY_CASE = (
    "axial_kN",
    "head_moments_kNm",
    "vertical_kN",
    "start_moment_kNm",
    "start_shear_kN",
    "torsion_kNm",
    "down_kN_per_m",
    "sway_mm",
)


@dataclass(frozen=True)
class BentForces:
    """Arrays indexed [case, pile] or [case, length of beam]. Compression and sagging are positive."""

    piles: tuple[str, ...]
    stations_m: Array
    imbalance: float
    axial_kN: Array
    head_moments_kNm: Array  # [case, pile, 2]
    vertical_kN: Array  # with which each pile holds the beam up
    start_moment_kNm: Array
    start_shear_kN: Array
    torsion_kNm: Array
    down_kN_per_m: Array
    sway_mm: Array

    def combined(self, factors: Array) -> Self:
        """New cases, each a sum of these: `factors` is indexed [new case, case]."""
        sums: dict[str, Any] = {name: np.tensordot(factors, getattr(self, name), axes=1) for name in _BY_CASE}
        return replace(self, **sums)

    def moment_kNm(self, along_m: Array | float) -> Array:
        """The bending moment at a distance into each length of beam."""
        return self.start_moment_kNm + self.start_shear_kN * along_m - self.down_kN_per_m * along_m**2 / 2

    def shear_kN(self, along_m: Array | float) -> Array:
        return self.start_shear_kN - self.down_kN_per_m * along_m

    def at(self, lengths: Any, along_m: Array) -> dict[str, Array]:
        """The beam's forces [case, place], at distances into the lengths that are listed."""
        shear, down = self.start_shear_kN[:, lengths], self.down_kN_per_m[:, lengths] * along_m
        return {
            "moment_kNm": self.start_moment_kNm[:, lengths] + (shear - down / 2) * along_m,
            "shear_kN": shear - down,
            "torsion_kNm": self.torsion_kNm[:, lengths],
        }

    def turning_points_m(self) -> Array:
        """Where in each length a moment or shear can be greatest: [3, case, length], its ends and its zero shear."""
        lengths = np.broadcast_to(np.diff(self.stations_m), self.start_shear_kN.shape)
        loaded = np.abs(self.down_kN_per_m) > 1e-12
        zero_shear = np.divide(self.start_shear_kN, self.down_kN_per_m, out=np.zeros(lengths.shape), where=loaded)
        return np.array([np.zeros(lengths.shape), lengths, np.clip(zero_shear, 0, lengths)])

    def summary(self, case: int = 0) -> dict[str, Any]:
        places = self.turning_points_m()
        moments, shears = self.moment_kNm(places)[:, case], self.shear_kN(places)[:, case]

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
    rows = [
        (label, forces[key], after["piles"][name][key])
        for name, forces in before["piles"].items()
        for key, label in (
            ("axial_kN", T("Pile {name}: axial force (kN)", name=name)),
            ("head_moment_kNm", T("Pile {name}: head moment (kN·m)", name=name)),
        )
    ]
    rows += [
        (label, before["beam"][key], after["beam"][key])
        for key, label in (
            ("max_sagging_kNm", T("Cross beam: largest sagging (kN·m)")),
            ("max_hogging_kNm", T("Cross beam: largest hogging (kN·m)")),
            ("max_shear_kN", T("Cross beam: largest shear (kN)")),
            ("max_torsion_kNm", T("Cross beam: largest torsion (kN·m)")),
        )
    ]
    return [*rows, (T("Sway (mm)"), before["sway_mm"], after["sway_mm"])]
