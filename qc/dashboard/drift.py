"""A control chart: whether a run of readings is moving toward its limit, before any has to pass it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import fmean

LEAST_READINGS = 15
MOST_READINGS = 80
_WEIGHT = 0.2
_SIGMAS = 3.0
_BASELINE = 20
_RANGE_TO_SIGMA = 1.128
_LEAST_SIGMA = 0.05  # of the limit: readings to whole millimetres can be all alike


@dataclass(frozen=True)
class Chart:
    """Values are shares of their limits. `smoothed` is their exponentially weighted moving average."""

    values: list[float]
    smoothed: list[float]
    centre: float
    half_width: float

    @property
    def drifting(self) -> bool:
        """Only movement away from the design counts."""
        return abs(self.smoothed[-1] - self.centre) > self.half_width and abs(self.smoothed[-1]) > abs(self.centre)


def control_chart(shares: Sequence[float]) -> Chart | None:
    """The first readings set the centre, and successive differences the scatter, which a slow drift does not widen."""
    values = [min(max(share, -3), 3) for share in shares[-MOST_READINGS:]]
    if len(values) < LEAST_READINGS:
        return None
    baseline = values[: min(_BASELINE, len(values) // 2)]
    centre = fmean(baseline)
    mean_range = fmean(abs(after - before) for before, after in pairwise(values))
    sigma = max(mean_range / _RANGE_TO_SIGMA, _LEAST_SIGMA)
    smoothed = list(accumulate(values, lambda mean, value: mean + _WEIGHT * (value - mean), initial=centre))[1:]
    # Both the moving average and the centre that it is held against are uncertain, so their variances add.
    half_width = _SIGMAS * sigma * math.sqrt(_WEIGHT / (2 - _WEIGHT) + 1 / len(baseline))
    return Chart(values, smoothed, centre, half_width)
