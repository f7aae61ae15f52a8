"""Finding a pile's axis from points on its surface."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from survey.setting_out import Axis
from wharfsite.errors import BadInput
from wharfsite.text import T, figure

_WORST_CENTRE_MM = 20.0
_SHOT_MM = 3.0


@dataclass(frozen=True)
class SurfaceFit:
    axis: Axis
    found_rake: bool
    centre_mm: float  # the standard deviation of the centre, along its worst direction
    worst_residual_mm: float


def fit_surface(points: Sequence[tuple[float, float, float]], design: Axis, size_m: float, square: bool) -> SurfaceFit:
    """The axis of a pile of known size through (x, y, level) points on its sides, given at the design's level.

    The rake is found if the points fix it, and is otherwise held as designed. Raises BadInput if they do not fix
    the centre. The fit is started from all around the points, so that it does not just find what the design says.
    """
    from scipy.optimize import least_squares

    shots = np.array(points) - (design.place.real, design.place.imag, design.level_m)
    plan = shots[:, 0] + 1j * shots[:, 1]
    drop = -shots[:, 2]
    drawn = [design.per_metre_down.real, design.per_metre_down.imag]

    def gaps(values: np.ndarray) -> np.ndarray:
        """`values` are the centre, a square's twist, and the lean if it is being found."""
        lean = complex(*(values[2 + square :] if len(values) > 2 + square else drawn))
        way = lean / abs(lean) if lean else 1
        off = (plan - complex(*values[:2]) - lean * drop) / way
        off = (off.real / math.hypot(1, abs(lean)) + 1j * off.imag) * way
        if square:
            off = off * cmath.rect(1, -values[2])
        return (np.maximum(abs(off.real), abs(off.imag)) if square else abs(off)) - size_m / 2

    middle = (plan - design.per_metre_down * drop).mean()
    starts = [middle + cmath.rect(size_m * 0.4, turn * math.pi / 3) for turn in range(6)]
    for with_rake in (True, False) if np.ptp(drop) >= 0.5 else (False,):
        if len(points) <= 2 + square + 2 * with_rake:
            continue
        fits = [
            least_squares(gaps, [start.real, start.imag, *[twist] * square, *drawn * with_rake])
            for start in starts
            for twist in ((0.0, 0.5, 1.0) if square else (0.0,))
        ]
        best = min(fits, key=lambda fit: fit.cost)
        sigma = max(math.sqrt(2 * best.cost / (len(points) - len(best.x))), _SHOT_MM / 1000)
        slopes = np.asarray(best.jac)
        spread = np.linalg.inv(slopes.T @ slopes + 1e-12 * np.eye(len(best.x)))[:2, :2]
        centre_mm = 1000 * sigma * math.sqrt(np.linalg.eigvalsh(spread)[-1])
        rivals = [
            fit for fit in fits if 2 * (fit.cost - best.cost) < 9 * sigma**2 and math.dist(fit.x[:2], best.x[:2]) > 0.1
        ]
        if centre_mm <= _WORST_CENTRE_MM and not rivals:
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
