"""Comparing a survey sheet's own offsets, design positions, limits and verdicts with ours."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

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
        projected = offsets_m(pile, reading, self.site) or (0.0, 0.0)
        a_m, b_m = reading.point(self.site.grid)
        ours = [complex(*projected) * 1000, complex(a_m - pile.a_m, b_m - pile.b_m) * 1000]
        wrong = [one for one in _own_figures(row) if not self._agrees(*one, ours)]
        if not wrong:
            return reading
        cause = T(
            "The sheet gives pile {name} an offset of {theirs}, but its coordinates give ΔA {a} and ΔB {b} mm.",
            name=pile.name,
            theirs=" ".join(filter(None, (wrong[0][1].text, shown(wrong[0][2])))),
            a=figure(ours[0].real, 0),
            b=figure(ours[0].imag, 0),
        )
        options = {OURS: T("Judge by the coordinates")}
        if sum(bool(one.axis or one.side) for one in components_of(row) or ()) >= 2:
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
        ours = complex(reading.stated_a_mm or 0.0, reading.stated_b_mm or 0.0)
        signed = [one for one in components if not one.side]
        wrong = [one for one in signed if not self._agrees(one.axis, one.heading, one.figure, [ours])]
        if not wrong:
            return reading
        cause = T(
            "The sheet gives pile {name} an offset of {theirs}, but its other offsets give ΔA {a} and ΔB {b} mm.",
            name=reading.pile,
            theirs=f"{wrong[0].heading.text} {wrong[0].figure}",
            a=figure(ours.real, 0),
            b=figure(ours.imag, 0),
        )
        key = next(key for key in OFFSET_KEYS if key in row.layout)
        options = {OURS: T("Judge by ΔA and ΔB")}
        return reading if ask_about_row(row, key, "further-offsets", cause, options, self.report) else None

    def _agrees(self, axis: str, heading: Heading, cell: Cell, ours: list[complex]) -> bool:
        turned = [offset * self.site.grid.a_axis for offset in ours]
        along = {"A": [o.real for o in ours], "B": [o.imag for o in ours]}
        along["X"] = along["A"] + [o.real for o in turned]
        along["Y"] = along["B"] + [o.imag for o in turned]
        sizes = along.get(axis) or [*along["X"], *along["Y"], *map(abs, ours)]
        known_unit = heading.unit in units.LENGTHS
        for unit in [heading.unit] if known_unit else ["mm", "cm", "m"]:
            found = own_figure(replace(heading, unit=unit), cell, "mm")
            if found is None:
                return True
            allowed_mm = found[1] + _ROUNDING_MM + 1000 * self.step_m / 2
            if any(abs(abs(found[0]) - abs(size)) <= allowed_mm for size in sizes):
                return True
        return False

    def _own_design(self, row: Row, reading: Reading) -> Reading | None:
        """The sheet's design position must be the schedule's. A raked pile's may be given at another level."""
        pile = self.piles[reading.pile]
        for axes in ("xy", "ab") if not pile.rake else ():
            cells = [row.written(f"{axis}_m:design") for axis in axes]
            given = [found[0] for one in cells if one and (found := own_figure(*one[0], "m"))]
            misses_m = [self._miss_m(pile, *point) for point in (given, given[::-1])] if len(given) == 2 else [0.0]
            if _SAME_DESIGN_M < min(misses_m) < _OTHER_FRAME_M:
                cause = T(
                    "The sheet's design position of pile {name} is {distance} mm from the schedule's.",
                    name=pile.name,
                    distance=figure(1000 * min(misses_m), 0),
                )
                options = {OURS: T("Judge by the schedule")}
                key = f"{axes[0]}_m:design"
                return reading if ask_about_row(row, key, "own-design", cause, options, self.report) else None
        return reading

    def _miss_m(self, pile: ScheduledPile, first_m: float, second_m: float) -> float:
        """On whichever grid the point lies nearer."""
        grid = self.site.grid
        places = ((first_m, second_m), grid.to_construction(first_m, grid.easting_like_origin(second_m)))
        return min(math.dist(place, (pile.a_m, pile.b_m)) for place in places)

    def _own_judgement(self, row: Row, reading: Reading) -> Reading | None:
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


def _own_figures(row: Row) -> list[tuple[str, Heading, Cell]]:
    """Each offset that the sheet states for a row, with its axis: in its own column, or in a row of deviations."""
    in_columns = [one for one in components_of(row) or () if not one.side or one.figure.strip("0.")]
    found: list[tuple[str, Heading, Cell]] = [(one.axis, one.heading, one.figure) for one in in_columns]
    for key in ("x_m", "y_m", "a_m", "b_m"):
        if (cell := row.beside(key, Figures.DEVIATION)) is not None:
            found.append((key[0].upper(), Heading(), cell))
    return found
