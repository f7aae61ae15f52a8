"""Readings from a file that are hard to believe, or that the sheet's own answers contradict."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from design.piles import ScheduledPile
from qc.offsets.columns import DESIGN_PLACE, OFFSET_KEYS
from qc.offsets.geometry import Reading, Site, lean_mm_per_m, offsets_m, stated_reading
from qc.offsets.screening import surely_beyond
from qc.offsets.stated import StatedOffsets, components_of
from qc.offsets.verdicts import Judgement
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
    own_band,
    own_figure,
)
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Cell, shown
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T, Text, figure

Found = tuple[Row, Reading]
Judge = Callable[[ScheduledPile, Reading], Judgement]

_MOST_RAKE_ERROR_DEG = 4.0  # 3:1 or 6:1 where the design has 4:1
_MOST_DIRECTION_ERROR_DEG = 15.0
_MOST_LEAN_MM_PER_M = 100.0
_ON_THE_MARK_M = 0.01  # no rounding of the design position is further from it
_SAME_DESIGN_M = 0.01
_OTHER_FRAME_M = 10.0  # further off, the figures are in another unit or on another grid
_THROUGHOUT = 3  # piles; fewer may agree with the design by chance
_UNSIGNED = 6  # piles; with fewer, all their offsets may well be positive
_ROUNDING_MM = 1.0  # of the design's coordinates and the survey's, beside that of the figure compared
_MEASURED = "measured"


class Doubts:
    """`is_part` says that the sheet's verdict is on more than offsets, as on a driving record."""

    def __init__(
        self,
        piles: Mapping[str, ScheduledPile],
        site: Site,
        judge: Judge,
        stated: StatedOffsets,
        report: Report,
        is_part: bool,
    ) -> None:
        self.piles = piles
        self.site = site
        self.judge = judge
        self.stated = stated
        self.report = report
        self.is_part = is_part
        self.step_m = 0.001

    def sift(self, found: list[Found]) -> list[Found]:
        """The readings that stand: those that raise no doubt, and those that the user has vouched for."""
        points = ((reading.first_m, reading.second_m) for _, reading in found if reading.stated_a_mm is None)
        if all(round(value, 2) == value for point in points for value in point):
            self.step_m = 0.01
        found, is_perfect = self._if_perfect(found)
        self._doubt_levels(found)
        self._doubt_signs(found)
        readings = [reading for _, reading in found]
        are_off = surely_beyond([self.piles[one.pile] for one in readings], readings, self.site, _ON_THE_MARK_M)
        layouts = {id(row.layout): row for row, _ in found}
        checks = self._checks_for(list(layouts.values()))
        kept = []
        for (row, first), is_off in zip(found, are_off, strict=True):
            reading: Reading | None = first
            for check in checks:
                reading = reading and check(row, reading)
            if reading and not is_perfect and (reading is not first or not is_off):
                reading = self._on_the_mark(row, reading)
            if reading:
                kept.append((row, reading))
        return kept

    def _checks_for(self, rows: list[Row]) -> list[Callable[[Row, Reading], Reading | None]]:
        """Those that rows laid out like these can fail."""
        keys = {key for row in rows for key in (*row.layout, *row.values)}
        checks: list[Callable[[Row, Reading], Reading | None]] = []
        if not keys.isdisjoint(("rake", "direction_deg", "verticality_mm_per_m")):
            checks.append(self._axis)
        if not keys.isdisjoint(OFFSET_KEYS) or any(row.block and row.block.beside for row in rows):
            checks.append(self._own_offsets)
        if not keys.isdisjoint(column.key for column in DESIGN_PLACE):
            checks.append(self._own_design)
        if not keys.isdisjoint((OWN_LIMIT.key, OWN_VERDICT.key)):
            checks.append(self._own_judgement)
        return checks

    def _is_on_the_mark(self, reading: Reading, throughout: bool = False) -> bool:
        """Whether the point is the design's, to the last figure that it is given to.

        A design that was rounded on the other grid may be up to 1 mm away, which counts if it is so `throughout`.
        """
        pile = self.piles[reading.pile]
        design = (pile.a_m, pile.b_m)
        if reading.stated_a_mm is not None:
            return reading.stated_a_mm == reading.stated_b_mm == 0
        if not reading.on_construction_grid:
            design = self.site.grid.to_national(*design)
        point = (reading.first_m, reading.second_m)
        misses = [abs(value - designed) for value, designed in zip(point, design, strict=True)]
        is_finer_than_mm = any(round(value, 3) != value for value in point)
        if is_finer_than_mm and not throughout:
            return max(misses) < 0.00015
        return math.hypot(*misses) < 0.001 - 1e-7 or max(misses) < self.step_m / 2

    def _if_perfect(self, found: list[Found]) -> tuple[list[Found], bool]:
        """Design coordinates taken for measured ones would pass every pile. Beside offsets, they are the design's."""
        if len(found) < _THROUGHOUT or not all(self._is_on_the_mark(one, throughout=True) for _, one in found):
            return found, False
        if all(reading.stated_a_mm is None and components_of(row) for row, reading in found):
            self.report.note(T("The coordinates are the design's, so the offsets beside them were read."))
            readings = [(row, self._from_sheet(row, reading)) for row, reading in found]
            return [(row, reading) for row, reading in readings if reading], False
        cause = T("Every point is on its design position. Are these the design coordinates?")
        self.report.ask("as-designed", cause, {_MEASURED: T("No: they were measured")})
        return found, True

    def _from_sheet(self, row: Row, reading: Reading) -> Reading | None:
        offsets_mm = self.stated.of(row)
        return stated_reading(self.piles[reading.pile], reading, offsets_mm) if offsets_mm else None

    def _doubt_levels(self, found: list[Found]) -> None:
        """The design's cut-off levels taken for the points' would leave raked piles unprojected."""
        levelled = [pair for pair in found if pair[1].level_m is not None and pair[1].stated_a_mm is None]
        if len(levelled) < _THROUGHOUT or not any(self.piles[one.pile].rake for _, one in levelled):
            return
        row = levelled[0][0]
        heading = row.layout["level_m"].headings[0]
        is_plain_h = heading.figures == Figures.UNSAID and not re.search("桩顶|cutoff|head|top", heading.words)
        if not is_plain_h and all(one.level_m == self.piles[one.pile].cutoff_level_m for _, one in levelled):
            cause = T("“{column}” equals the design's in every row. Was it measured?", column=heading.text)
            options = {_MEASURED: T("Yes: the points are at cut-off level")}
            self.report.ask("as-designed:level", cause, options, row.place("level_m"))

    def _doubt_signs(self, found: list[Found]) -> None:
        """Sizes with no signs are enough for a verdict, but would mislead a recheck."""
        stated = [components_of(row) or [] for row, reading in found if reading.stated_a_mm is not None]
        is_signed = any(one.side or one.figure[0] in "+-" for components in stated for one in components)
        if len(stated) >= _UNSIGNED and not is_signed:
            cause = T("No offset has a sign or a side. A recheck needs to know which way each pile is off.")
            self.report.ask("unsigned-offsets", cause, {"positive": T("They are all toward +A and +B")})

    def _axis(self, row: Row, reading: Reading) -> Reading | None:
        if reading.rake is None and reading.direction_deg is None and reading.verticality_mm_per_m is None:
            return reading
        pile = self.piles[reading.pile]
        doubt = _far_from_design(pile, reading)
        if doubt is None:
            return reading
        options = {_MEASURED: T("It was measured so")}
        if pile.rake:
            options["design"] = T("It is something else: use the design's rake and direction")
        answer = ask_about_row(row, doubt[0], "axis", doubt[1], options, self.report)
        if answer == "design":
            return replace(reading, rake=None, direction_deg=None)
        return reading if answer else None

    def _on_the_mark(self, row: Row, reading: Reading) -> Reading | None:
        if not self._is_on_the_mark(reading):
            return reading
        cause = T("Pile {name} is exactly on its design position. Was it measured?", name=reading.pile)
        answer = ask_about_row(row, "pile", "on-the-mark", cause, {_MEASURED: T("It was measured so")}, self.report)
        return reading if answer else None

    def _own_offsets(self, row: Row, reading: Reading) -> Reading | None:
        """A sheet may give its offsets on either grid, with either sign, and with a raked pile projected or not."""
        has_own = not row.layout.keys().isdisjoint(OFFSET_KEYS) or (row.block and row.block.beside)
        if reading.stated_a_mm is not None or not has_own:
            return reading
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
            return self._from_sheet(row, reading)
        return reading if answer else None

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
        band = own_band(row, "mm")
        if band and judged.limit and not any(math.isclose(band[1] * n, judged.limit.value) for n in _scales(row)):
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


def _scales(row: Row) -> tuple[int, ...]:
    """A limit with no unit may be in mm, cm or m."""
    return (1,) if row.layout[OWN_LIMIT.key].unit else (1, 10, 1000)


def _own_figures(row: Row) -> list[tuple[str, Heading, Cell]]:
    """Each offset that the sheet states for a row, with its axis: in its own column, or in a row of deviations."""
    in_columns = [one for one in components_of(row) or () if not one.side or one.figure.strip("0.")]
    found: list[tuple[str, Heading, Cell]] = [(one.axis, one.heading, one.figure) for one in in_columns]
    for key in ("x_m", "y_m", "a_m", "b_m"):
        if (cell := row.beside(key, Figures.DEVIATION)) is not None:
            found.append((key[0].upper(), Heading(), cell))
    return found


def _far_from_design(pile: ScheduledPile, reading: Reading) -> tuple[str, Text] | None:
    """The column that is hard to believe, and why."""
    if not pile.rake:
        lean = lean_mm_per_m(pile, reading) or 0.0
        if lean <= _MOST_LEAN_MM_PER_M:
            return None
        cause = T(
            "Pile {name} is vertical in the schedule, but leans {lean} mm/m here.", name=pile.name, lean=figure(lean)
        )
        return ("rake" if reading.rake else "verticality_mm_per_m"), cause
    if reading.rake and abs(math.degrees(math.atan(reading.rake) - math.atan(pile.rake))) > _MOST_RAKE_ERROR_DEG:
        figures = {"measured": f"{figure(1 / reading.rake, 2)}:1", "design": f"{figure(1 / pile.rake, 2)}:1"}
        return "rake", T("Pile {name} has {measured} here, far from the design's {design}.", name=pile.name, **figures)
    if reading.direction_deg is not None:
        turn_deg = (reading.direction_deg - (pile.direction_deg or 0.0) + 180) % 360 - 180
        if abs(turn_deg) > _MOST_DIRECTION_ERROR_DEG:
            figures = {"measured": f"{figure(reading.direction_deg)}°", "design": f"{figure(pile.direction_deg or 0)}°"}
            cause = T("Pile {name} has {measured} here, far from the design's {design}.", name=pile.name, **figures)
            return "direction_deg", cause
    return None
