"""Which grid, axis order and unit a survey's coordinates are in: the one that puts its points on their piles."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import median

from design.piles import ScheduledPile
from qc.pile_reading import Reading
from survey.grid import Grid
from wharfsite.intake.report import Report
from wharfsite.text import T, Text, verbatim

NEAR_M = 1.0  # a point further than this from its pile is more likely a mislabel than an offset
_SCALES = {"m": 1.0, "mm": 1e-3, "cm": 1e-2}
_LEVEL_NEAR_M = 3.0
_LEVEL_ABSURD_M = 100  # this far from cut-off, a level cannot be in m
_SAME_POINT_M = 1e-5

# Some of a survey's readings, each with the piles that its name may stand for.
Sample = Sequence[tuple[Reading, list[ScheduledPile]]]


@dataclass(frozen=True)
class Frame:
    """A way to take a reading's two coordinates, as against what its headings said."""

    other_grid: bool = False
    swapped: bool = False
    unit: str = "m"

    @property
    def key(self) -> str:
        """Its name as the answer to a question, such as "other-grid-swapped-mm"."""
        parts = []
        if self.other_grid:
            parts.append("other-grid")
        if self.swapped:
            parts.append("swapped")
        return "-".join([*parts, self.unit])

    def describe(self, reading: Reading) -> Text:
        """The frame in words. The reading shows which grid the headings named."""
        on_construction = reading.on_construction_grid != self.other_grid
        grid = T("on the construction grid") if on_construction else T("on the national grid")
        parts = [grid]
        if self.swapped:
            parts.append(T("with the two axes swapped"))
        parts.append(T("in {unit}", unit=self.unit))
        return T("Coordinates {how}", how=parts)

    def apply(self, reading: Reading, grid: Grid) -> Reading:
        """The reading as this frame takes it: in m, with a national easting's zone number as the grid origin's."""
        first = reading.second_m if self.swapped else reading.first_m
        second = reading.first_m if self.swapped else reading.second_m
        if self.unit != "m":
            first = round(first * _SCALES[self.unit], 7)
            second = round(second * _SCALES[self.unit], 7)
        on_construction = reading.on_construction_grid != self.other_grid
        if not on_construction:
            second = grid.easting_like_origin(second)
        if (first, second, on_construction) == (reading.first_m, reading.second_m, reading.on_construction_grid):
            return reading
        return replace(reading, first_m=first, second_m=second, on_construction_grid=on_construction)


# The first is the frame that the headings name.
FRAMES = [Frame(other, swapped, unit) for unit, other, swapped in product(_SCALES, (False, True), (False, True))]


def choose_frame(
    sample: Sample, grid: Grid, distance: Callable[[ScheduledPile, Reading], float], report: Report
) -> Frame | None:
    """The frame that fits; the headings' own if none does; None while it is an open question."""
    misses_m = _fitting_frames(sample, grid, distance)
    best = min(misses_m, key=lambda frame: misses_m[frame], default=FRAMES[0])
    if best == FRAMES[0]:
        return best
    example, _ = sample[0]
    if len(misses_m) > 1:
        cause = T("The coordinates fit the piles in more than one way. Which is meant?")
        options = {frame.key: frame.describe(example) for frame in misses_m}
        answer = report.ask("coordinates", cause, options)
        return next((frame for frame in misses_m if frame.key == answer), None)
    report.note(T("{coordinates}: only so do they fit the piles.", coordinates=best.describe(example)))
    return best


def _fitting_frames(
    sample: Sample, grid: Grid, distance: Callable[[ScheduledPile, Reading], float]
) -> dict[Frame, float]:
    """The distinct frames that put the points on their piles, each with its median miss in m."""
    if not sample:
        return {}
    fits: dict[Frame, float] = {}
    for frame in FRAMES:
        miss_m = median(min(distance(pile, frame.apply(reading, grid)) for pile in piles) for reading, piles in sample)
        if miss_m <= NEAR_M and not any(_same(frame, other, sample, grid) for other in fits):
            fits[frame] = miss_m
    return fits


def _same(one: Frame, other: Frame, sample: Sample, grid: Grid) -> bool:
    return all(
        math.dist(one.apply(reading, grid).point(grid), other.apply(reading, grid).point(grid)) < _SAME_POINT_M
        for reading, _ in sample
    )


def choose_level_scale(sample: Sample, report: Report) -> float | None:
    """What to multiply levels by to have them in m. None while it is an open question.

    Levels are in m, unless they are far too large for that and fit the cut-off levels in a smaller unit.
    """
    pairs = [(reading.level_m, piles[0].cutoff_level_m) for reading, piles in sample if reading.level_m is not None]
    if not pairs or _level_miss_m(pairs, 1.0) < _LEVEL_ABSURD_M:
        return 1.0
    fits = [unit for unit, scale in _SCALES.items() if _level_miss_m(pairs, scale) <= _LEVEL_NEAR_M]
    return _scale_among(fits, report)


def _level_miss_m(pairs: list[tuple[float, float]], scale: float) -> float:
    """The median gap between a scaled level and its pile's cut-off level."""
    return median(abs(level * scale - cutoff_m) for level, cutoff_m in pairs)


def _scale_among(fits: list[str], report: Report) -> float | None:
    """The scale of the one unit that fits, or of the one that the user picks. With none, levels stay as they are."""
    if not fits:
        return 1.0
    if len(fits) > 1:
        cause = T("The heading of “{column}” gives no unit. Which is it?", column=T("Level H"))
        answer = report.ask("unit:levels", cause, {unit: verbatim(unit) for unit in fits})
        return _SCALES.get(answer or "")
    (unit,) = fits
    report.note(T("Levels were read in {unit}: only so do they fit the piles.", unit=unit))
    return _SCALES[unit]
