"""Comparing a survey sheet's own offsets, design positions, limits and verdicts with ours."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from design.piles import ScheduledPile
from qc.pile_reading import Reading
from qc.piles.offsets.columns import DESIGN_PLACE, OFFSET_KEYS
from qc.piles.offsets.components import components_of
from qc.piles.offsets.geometry import Site, offsets_m, stated_reading
from qc.piles.offsets.stated import StatedOffsets
from qc.piles.offsets.verdicts import Judgement
from wharfsite.intake import units
from wharfsite.intake.columns import Figures
from wharfsite.intake.headings import Heading
from wharfsite.intake.own_answers import (
    OURS,
    OWN_LIMIT,
    OWN_VERDICT,
    ask_about_limit,
    ask_about_row,
    ask_about_verdict,
    is_same_limit,
    own_band,
    own_figure,
    own_limits,
)
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Cell, shown
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T, figure

Judge = Callable[[ScheduledPile, Reading], Judgement]
Check = Callable[[Row, Reading], Reading | None]

_SAME_DESIGN_M = 0.01
_OTHER_FRAME_M = 10.0  # further off, the figures are in another unit or on another grid
_ROUNDING_MM = 1.0  # of the design's coordinates and the survey's, beside that of the figure compared


class _OwnOffset(NamedTuple):
    """An offset as the sheet writes it. `axis` is A, B, X, Y, or "" if its heading names none."""

    axis: str
    heading: Heading
    cell: Cell


@dataclass
class Checksum:
    """`is_part` says that the sheet's verdict is on more than offsets, as on a driving record.

    `step_m` is the last place to which its coordinates are given.
    """

    piles: Mapping[str, ScheduledPile]
    site: Site
    judge: Judge
    stated: StatedOffsets
    report: Report
    is_part: bool
    step_m: float = 0.001

    def checks_for(self, rows: list[Row]) -> list[Check]:
        """Those that rows laid out like these can fail. Each gives the reading that stands, if any."""
        keys = {key for row in rows for key in (*row.layout, *row.values)}
        checks: list[Check] = []
        if not keys.isdisjoint(OFFSET_KEYS) or any(row.block and row.block.beside for row in rows):
            checks.append(self._own_offsets)
        if not keys.isdisjoint(column.key for column in DESIGN_PLACE):
            checks.append(self._own_design)
        if not keys.isdisjoint((OWN_LIMIT.key, OWN_VERDICT.key)):
            checks.append(self._own_judgement)
        return checks

    def from_sheet(self, row: Row, reading: Reading) -> Reading | None:
        """The reading with the sheet's offsets in place of its coordinates. None if they cannot be read."""
        offsets_mm = self.stated.of(row)
        return stated_reading(self.piles[reading.pile], reading, offsets_mm) if offsets_mm else None

    def _own_offsets(self, row: Row, reading: Reading) -> Reading | None:
        """A sheet may give its offsets on either grid, with either sign, and with a raked pile projected or not."""
        has_own = not row.layout.keys().isdisjoint(OFFSET_KEYS) or (row.block and row.block.beside)
        if not has_own:
            return reading
        if reading.stated_a_mm is not None:
            return self._further_offsets(row, reading)
        pile = self.piles[reading.pile]
        a_m, b_m = reading.point(self.site.grid)
        # Offsets are held as ΔA + iΔB.
        projected_m = offsets_m(pile, reading, self.site) or (0.0, 0.0)
        projected_mm = complex(*projected_m) * 1000
        unprojected_mm = complex(a_m - pile.a_m, b_m - pile.b_m) * 1000
        for theirs in _own_figures(row):
            if not self._agrees(theirs, [projected_mm, unprojected_mm]):
                return self._ask_which_offsets(row, reading, theirs, projected_mm)
        return reading

    def _ask_which_offsets(self, row: Row, reading: Reading, theirs: _OwnOffset, ours_mm: complex) -> Reading | None:
        """The reading by the coordinates or by the sheet's offsets, as the user chooses."""
        cause = T(
            "The sheet gives pile {name} an offset of {theirs}, but its coordinates give ΔA {a} and ΔB {b} mm.",
            name=self.piles[reading.pile].name,
            theirs=" ".join(filter(None, (theirs.heading.text, shown(theirs.cell)))),
            a=figure(ours_mm.real, 0),
            b=figure(ours_mm.imag, 0),
        )
        options = {OURS: T("Judge by the coordinates")}
        directed = [one for one in components_of(row) or () if one.axis or one.side]
        if len(directed) >= 2:
            options["sheet"] = T("Judge by the sheet's offsets")
        key = next((key for key in OFFSET_KEYS if key in row.layout), "pile")
        answer = ask_about_row(row, key, "own-offsets", cause, options, self.report)
        if answer == "sheet":
            return self.from_sheet(row, reading)
        return reading if answer else None

    def _further_offsets(self, row: Row, reading: Reading) -> Reading | None:
        """Beside the two offsets that were read, a sheet may give their total, or a pair on the other grid."""
        components = components_of(row) or []
        if len(components) <= 2:
            return reading
        ours_mm = complex(reading.stated_a_mm or 0.0, reading.stated_b_mm or 0.0)
        for one in components:
            theirs = _OwnOffset(one.axis, one.heading, one.figure)
            if not one.side and not self._agrees(theirs, [ours_mm]):
                return self._ask_about_further(row, reading, theirs, ours_mm)
        return reading

    def _ask_about_further(self, row: Row, reading: Reading, theirs: _OwnOffset, ours_mm: complex) -> Reading | None:
        cause = T(
            "The sheet gives pile {name} an offset of {theirs}, but its other offsets give ΔA {a} and ΔB {b} mm.",
            name=reading.pile,
            theirs=f"{theirs.heading.text} {theirs.cell}",
            a=figure(ours_mm.real, 0),
            b=figure(ours_mm.imag, 0),
        )
        key = next(key for key in OFFSET_KEYS if key in row.layout)
        options = {OURS: T("Judge by ΔA and ΔB")}
        answer = ask_about_row(row, key, "further-offsets", cause, options, self.report)
        return reading if answer else None

    def _agrees(self, theirs: _OwnOffset, ours_mm: list[complex]) -> bool:
        """Whether the sheet's figure has the size of one of ours, but for rounding. One that cannot be read passes."""
        sizes_mm = self._sizes_along(theirs.axis, ours_mm)
        heading = theirs.heading
        possible_units = [heading.unit] if heading.unit in units.LENGTHS else ["mm", "cm", "m"]
        for unit in possible_units:
            found = own_figure(replace(heading, unit=unit), theirs.cell, "mm")
            if found is None:
                return True
            theirs_mm, half_digit_mm = found
            allowed_mm = half_digit_mm + _ROUNDING_MM + 1000 * self.step_m / 2
            if any(abs(abs(theirs_mm) - abs(size_mm)) <= allowed_mm for size_mm in sizes_mm):
                return True
        return False

    def _sizes_along(self, axis: str, ours_mm: list[complex]) -> list[float]:
        """What a figure on this axis may be, in mm. X and Y may be national, or other names for A and B.

        A figure with no axis may be any component, or the whole distance.
        """
        national_mm = [offset * self.site.grid.a_axis for offset in ours_mm]
        along = {
            "A": [offset.real for offset in ours_mm],
            "B": [offset.imag for offset in ours_mm],
        }
        along["X"] = along["A"] + [offset.real for offset in national_mm]
        along["Y"] = along["B"] + [offset.imag for offset in national_mm]
        return along.get(axis) or [*along["X"], *along["Y"], *map(abs, ours_mm)]

    def _own_design(self, row: Row, reading: Reading) -> Reading | None:
        """The sheet's design position must be the schedule's. A raked pile's may be given at another level."""
        pile = self.piles[reading.pile]
        if pile.rake:
            return reading
        for keys in (("x_m:design", "y_m:design"), ("a_m:design", "b_m:design")):
            given_m = _lengths_m(row, keys)
            if len(given_m) != 2:
                continue
            first_m, second_m = given_m
            miss_m = min(self._miss_m(pile, first_m, second_m), self._miss_m(pile, second_m, first_m))
            if _SAME_DESIGN_M < miss_m < _OTHER_FRAME_M:
                cause = T(
                    "The sheet's design position of pile {name} is {distance} mm from the schedule's.",
                    name=pile.name,
                    distance=figure(1000 * miss_m, 0),
                )
                options = {OURS: T("Judge by the schedule")}
                answer = ask_about_row(row, keys[0], "own-design", cause, options, self.report)
                return reading if answer else None
        return reading

    def _miss_m(self, pile: ScheduledPile, first_m: float, second_m: float) -> float:
        """On whichever grid the point lies nearer."""
        grid = self.site.grid
        places = ((first_m, second_m), grid.to_construction(first_m, grid.easting_like_origin(second_m)))
        return min(math.dist(place, (pile.a_m, pile.b_m)) for place in places)

    def _own_judgement(self, row: Row, reading: Reading) -> Reading | None:
        """Ask where the sheet's limit or verdict is not ours. A driving record may fail on other grounds."""
        if OWN_LIMIT.key not in row.layout and OWN_VERDICT.key not in row.layout:
            return reading
        judged = self.judge(self.piles[reading.pile], reading)
        if own_band(row, "mm") and judged.limit and not is_same_limit(*own_limits(row)[0], judged.limit.value):
            ask_about_limit(row, f"{figure(judged.limit.value)} mm", judged.limit.clause, self.report)
        passes = judged.verdict == Verdict.WITHIN
        if judged.verdict not in (Verdict.WITHIN, Verdict.OVER) or (passes and self.is_part):
            return reading
        ours = T(
            "pile {name}, ΔA {a} and ΔB {b} mm, {verdict}.",
            name=reading.pile,
            a=judged.offset_a_mm,
            b=judged.offset_b_mm,
            verdict=VERDICTS[judged.verdict],
        )
        return reading if ask_about_verdict(row, passes, ours, self.report) else None


def _lengths_m(row: Row, keys: tuple[str, str]) -> list[float]:
    """The figures under these keys. A blank or unreadable one is left out."""
    lengths_m = []
    for key in keys:
        for heading, cell in row.written(key)[:1]:
            if found := own_figure(heading, cell, "m"):
                length_m, _ = found
                lengths_m.append(length_m)
    return lengths_m


def _own_figures(row: Row) -> list[_OwnOffset]:
    """Each offset that the sheet states for a row, with its axis: in its own column, or in a row of deviations."""
    # A zero under one side only says that the pile is not off that way.
    in_columns = [one for one in components_of(row) or () if not one.side or one.figure.strip("0.")]
    found = [_OwnOffset(one.axis, one.heading, one.figure) for one in in_columns]
    for key, axis in (("x_m", "X"), ("y_m", "Y"), ("a_m", "A"), ("b_m", "B")):
        if (cell := row.beside(key, Figures.DEVIATION)) is not None:
            found.append(_OwnOffset(axis, Heading(), cell))
    return found
