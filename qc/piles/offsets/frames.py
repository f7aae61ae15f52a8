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

Sample = Sequence[tuple[Reading, list[ScheduledPile]]]


@dataclass(frozen=True)
class Frame:
    """A way to take a reading's two coordinates, as against what its headings said."""

    other_grid: bool = False
    swapped: bool = False
    unit: str = "m"

    @property
    def key(self) -> str:
        return "-".join(["other-grid"] * self.other_grid + ["swapped"] * self.swapped + [self.unit])

    def describe(self, reading: Reading) -> Text:
        on_construction = reading.on_construction_grid != self.other_grid
        parts = [T("on the construction grid") if on_construction else T("on the national grid")]
        parts += [T("with the two axes swapped")] * self.swapped + [T("in {unit}", unit=self.unit)]
        return T("Coordinates {how}", how=parts)

    def apply(self, reading: Reading, grid: Grid) -> Reading:
        first, second = (reading.second_m, reading.first_m) if self.swapped else (reading.first_m, reading.second_m)
        if self.unit != "m":
            first, second = (round(value * _SCALES[self.unit], 7) for value in (first, second))
        on_construction = reading.on_construction_grid != self.other_grid
        second = second if on_construction else grid.easting_like_origin(second)
        if (first, second, on_construction) == (reading.first_m, reading.second_m, reading.on_construction_grid):
            return reading
        return replace(reading, first_m=first, second_m=second, on_construction_grid=on_construction)


FRAMES = [Frame(other, swapped, unit) for unit, other, swapped in product(_SCALES, (False, True), (False, True))]


def choose_frame(
    sample: Sample, grid: Grid, distance: Callable[[ScheduledPile, Reading], float], report: Report
) -> Frame | None:
    """The frame that fits; the headings' own if none does; None while it is an open question."""
    fits: dict[Frame, float] = {}
    for frame in FRAMES if sample else ():
        miss = median(min(distance(pile, frame.apply(reading, grid)) for pile in piles) for reading, piles in sample)
        if miss <= NEAR_M and not any(_same(frame, other, sample, grid) for other in fits):
            fits[frame] = miss
    best = min(fits, key=lambda frame: fits[frame], default=FRAMES[0])
    if best == FRAMES[0]:
        return best
    if len(fits) > 1:
        options = {frame.key: frame.describe(sample[0][0]) for frame in fits}
        answer = report.ask(
            "coordinates", T("The coordinates fit the piles in more than one way. Which is meant?"), options
        )
        return next((frame for frame in fits if frame.key == answer), None)
    report.note(T("{coordinates}: only so do they fit the piles.", coordinates=best.describe(sample[0][0])))
    return best


def _same(one: Frame, other: Frame, sample: Sample, grid: Grid) -> bool:
    return all(
        math.dist(one.apply(reading, grid).point(grid), other.apply(reading, grid).point(grid)) < 1e-5
        for reading, _ in sample
    )


def choose_level_scale(sample: Sample, report: Report) -> float | None:
    """Levels are in m, unless they are far too large for that and fit the cut-off levels in a smaller unit."""
    pairs = [(reading.level_m, piles[0].cutoff_level_m) for reading, piles in sample if reading.level_m is not None]
    if not pairs or median(abs(level - cutoff) for level, cutoff in pairs) < 100:
        return 1.0
    fits = [
        u for u, scale in _SCALES.items() if median(abs(h * scale - cutoff) for h, cutoff in pairs) <= _LEVEL_NEAR_M
    ]
    if len(fits) > 1:
        cause = T("The heading of “{column}” gives no unit. Which is it?", column=T("Level H"))
        return _SCALES.get(report.ask("unit:levels", cause, {unit: verbatim(unit) for unit in fits}) or "")
    if fits:
        report.note(T("Levels were read in {unit}: only so do they fit the piles.", unit=fits[0]))
    return _SCALES[fits[0]] if fits else 1.0
