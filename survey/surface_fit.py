"""Finding a pile's axis from points on its surface."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from survey.setting_out import Axis
from wharfsite.errors import BadInput
from wharfsite.text import T, figure

_WORST_CENTRE_MM = 20.0
_SHOT_MM = 3.0  # no shot is trusted to better than this, however well the points fit
_LEAST_HEIGHT_M = 0.5  # that the points must span, for a rake to be sought


@dataclass(frozen=True)
class SurfaceFit:
    """A pile's axis as found. Unless `found_rake`, its lean is the design's."""

    axis: Axis
    found_rake: bool
    centre_mm: float  # the standard deviation of the centre, along its worst direction
    worst_residual_mm: float


class _Surface:
    """Shots on a pile, in m from its design position, and the least-squares fit of its section to them.

    A fit's unknowns are the centre's x and y, then a square's twist in rad, then the lean if it is being found.
    """

    def __init__(self, points: Sequence[tuple[float, float, float]], design: Axis, size_m: float, square: bool) -> None:
        north_m, east_m, up_m = (np.array(points) - (design.place.real, design.place.imag, design.level_m)).T
        self.plan = north_m + 1j * east_m
        self.drop_m = -up_m
        self.design_lean = design.per_metre_down
        self.size_m = size_m
        self.square = square
        self.unknowns_without_rake = 3 if square else 2

    def gaps_m(self, unknowns: np.ndarray) -> np.ndarray:
        """How far each shot lies outside the pile."""
        centre = complex(*unknowns[:2])
        lean = complex(self.design_lean)
        if len(unknowns) > self.unknowns_without_rake:
            lean = complex(*unknowns[-2:])
        # A level cut through a raked pile is stretched along the lean. Squeeze it back to the true section.
        way = lean / abs(lean) if lean else 1
        off = (self.plan - centre - lean * self.drop_m) / way
        off = (off.real / math.hypot(1, abs(lean)) + 1j * off.imag) * way
        if not self.square:
            return abs(off) - self.size_m / 2
        twist_rad = unknowns[2]
        off = off * cmath.rect(1, -twist_rad)
        return np.maximum(abs(off.real), abs(off.imag)) - self.size_m / 2

    def fits(self, with_rake: bool) -> list[Any]:
        """SciPy's results from six centres around the shots, and for a square from three twists at each."""
        from scipy.optimize import least_squares

        middle = (self.plan - self.design_lean * self.drop_m).mean()
        twists = [[0.0], [0.5], [1.0]] if self.square else [[]]
        lean = [self.design_lean.real, self.design_lean.imag] if with_rake else []
        fits = []
        for turn in range(6):
            start = middle + cmath.rect(self.size_m * 0.4, turn * math.pi / 3)
            for twist in twists:
                fits.append(least_squares(self.gaps_m, [start.real, start.imag, *twist, *lean]))
        return fits


def _centre_mm(fit: Any, sigma_m: float) -> float:
    """The standard deviation of a fit's centre, along its worst direction."""
    slopes = np.asarray(fit.jac)
    cofactors = np.linalg.inv(slopes.T @ slopes + 1e-12 * np.eye(len(fit.x)))[:2, :2]
    return 1000 * sigma_m * math.sqrt(np.linalg.eigvalsh(cofactors)[-1])


def _is_rival(fit: Any, best: Any, sigma_m: float) -> bool:
    """Whether another fit is within 3σ of the best, with its centre more than 0.1 m away."""
    return 2 * (fit.cost - best.cost) < 9 * sigma_m**2 and math.dist(fit.x[:2], best.x[:2]) > 0.1


def fit_surface(points: Sequence[tuple[float, float, float]], design: Axis, size_m: float, square: bool) -> SurfaceFit:
    """The axis of a pile of known size through (x, y, level) points on its sides, given at the design's level.

    The rake is found if the points fix it, and is otherwise held as designed. Raises BadInput if they do not fix
    the centre. The fit is started from all around the points, so that it does not just find what the design says.
    """
    surface = _Surface(points, design, size_m, square)
    attempts = (True, False) if np.ptp(surface.drop_m) >= _LEAST_HEIGHT_M else (False,)
    for with_rake in attempts:
        unknowns = surface.unknowns_without_rake
        if with_rake:
            unknowns += 2
        if len(points) <= unknowns:
            continue
        fits = surface.fits(with_rake)
        best = min(fits, key=lambda fit: fit.cost)  # a cost is half the sum of squares
        sigma_m = max(math.sqrt(2 * best.cost / (len(points) - unknowns)), _SHOT_MM / 1000)
        centre_mm = _centre_mm(best, sigma_m)
        if centre_mm <= _WORST_CENTRE_MM and not any(_is_rival(fit, best, sigma_m) for fit in fits):
            lean = complex(*best.x[-2:]) if with_rake else design.per_metre_down
            axis = Axis(design.place + complex(*best.x[:2]), design.level_m, lean)
            return SurfaceFit(axis, with_rake, centre_mm, 1000 * float(np.abs(best.fun).max()))
    raise BadInput(
        T(
            "The points do not fix the pile's centre within {most} mm. Shoot more of them, further "
            "round it, and check its size.",
            most=figure(_WORST_CENTRE_MM),
        )
    )
