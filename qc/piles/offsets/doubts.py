"""Readings from a file that are hard to believe."""

import math
import re
from dataclasses import replace

from design.piles import ScheduledPile
from qc.pile_reading import Reading
from qc.piles.offsets.checksum import Check, Checksum
from qc.piles.offsets.components import components_of
from qc.piles.offsets.geometry import lean_mm_per_m
from qc.piles.offsets.screening import surely_beyond
from wharfsite.intake.columns import Figures
from wharfsite.intake.own_answers import ask_about_row
from wharfsite.intake.reader import Row
from wharfsite.text import T, Text, figure

Found = tuple[Row, Reading]

_MOST_RAKE_ERROR_DEG = 4.0  # 3:1 or 6:1 where the design has 4:1
_MOST_DIRECTION_ERROR_DEG = 15.0
_MOST_LEAN_MM_PER_M = 100.0
_ON_THE_MARK_M = 0.01  # no rounding of the design position is further from it
_SAME_FINE_FIGURE_M = 0.00015  # for coordinates that are given to 0.1 mm
_THROUGHOUT = 3  # piles; fewer may agree with the design by chance
_UNSIGNED = 6  # piles; with fewer, all their offsets may well be positive
_MEASURED = "measured"


class Doubts:
    """Asks about readings that repeat the design, lie far from it, or disagree with the sheet's own answers."""

    def __init__(self, checksum: Checksum) -> None:
        self.checksum = checksum
        self.piles = checksum.piles
        self.site = checksum.site
        self.report = checksum.report

    def sift(self, found: list[Found]) -> list[Found]:
        """The readings that stand: those that raise no doubt, and those that the user has vouched for."""
        if _is_given_to_cm(found):
            self.checksum.step_m = 0.01
        found, is_perfect = self._if_perfect(found)
        self._doubt_levels(found)
        self._doubt_signs(found)
        one_row_per_layout = {id(row.layout): row for row, _ in found}
        checks = self._checks_for(list(one_row_per_layout.values()))
        kept = []
        for (row, as_read), is_off in zip(found, self._are_off_the_mark(found), strict=True):
            reading = _after_checks(checks, row, as_read)
            # `is_off` was worked out for the reading as it was read, and says nothing of one that a check replaced.
            may_be_on_the_mark = reading is not as_read or not is_off
            if reading and not is_perfect and may_be_on_the_mark:
                reading = self._on_the_mark(row, reading)
            if reading:
                kept.append((row, reading))
        return kept

    def _are_off_the_mark(self, found: list[Found]) -> list[bool]:
        """For each point, whether it is too far from its design position to be a copy of it."""
        readings = [reading for _, reading in found]
        piles = [self.piles[reading.pile] for reading in readings]
        return surely_beyond(piles, readings, self.site, _ON_THE_MARK_M)

    def _checks_for(self, rows: list[Row]) -> list[Check]:
        """Those that rows laid out like these can fail."""
        keys = {key for row in rows for key in (*row.layout, *row.values)}
        checks = self.checksum.checks_for(rows)
        if keys.isdisjoint(("rake", "direction_deg", "verticality_mm_per_m")):
            return checks
        return [self._axis, *checks]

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
            return max(misses) < _SAME_FINE_FIGURE_M
        return math.hypot(*misses) < 0.001 - 1e-7 or max(misses) < self.checksum.step_m / 2

    def _if_perfect(self, found: list[Found]) -> tuple[list[Found], bool]:
        """Design coordinates taken for measured ones would pass every pile. Beside offsets, they are the design's."""
        if len(found) < _THROUGHOUT or not all(self._is_on_the_mark(one, throughout=True) for _, one in found):
            return found, False
        if all(reading.stated_a_mm is None and components_of(row) for row, reading in found):
            self.report.note(T("The coordinates are the design's, so the offsets beside them were read."))
            readings = [(row, self.checksum.from_sheet(row, reading)) for row, reading in found]
            return [(row, reading) for row, reading in readings if reading], False
        cause = T("Every point is on its design position. Are these the design coordinates?")
        self.report.ask("as-designed", cause, {_MEASURED: T("No: they were measured")})
        return found, True

    def _doubt_levels(self, found: list[Found]) -> None:
        """The design's cut-off levels taken for the points' would leave raked piles unprojected."""
        levelled = _points_with_levels(found)
        if len(levelled) < _THROUGHOUT or not any(self.piles[one.pile].rake for _, one in levelled):
            return
        row, _ = levelled[0]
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
        """Ask about a measured rake, direction or lean that is far from the design's."""
        if reading.rake is None and reading.direction_deg is None and reading.verticality_mm_per_m is None:
            return reading
        pile = self.piles[reading.pile]
        doubt = _far_from_design(pile, reading)
        if doubt is None:
            return reading
        options = {_MEASURED: T("It was measured so")}
        if pile.rake:
            options["design"] = T("It is something else: use the design's rake and direction")
        key, cause = doubt
        answer = ask_about_row(row, key, "axis", cause, options, self.report)
        if answer == "design":
            return replace(reading, rake=None, direction_deg=None)
        return reading if answer else None

    def _on_the_mark(self, row: Row, reading: Reading) -> Reading | None:
        if not self._is_on_the_mark(reading):
            return reading
        cause = T("Pile {name} is exactly on its design position. Was it measured?", name=reading.pile)
        answer = ask_about_row(row, "pile", "on-the-mark", cause, {_MEASURED: T("It was measured so")}, self.report)
        return reading if answer else None


def _is_given_to_cm(found: list[Found]) -> bool:
    """Whether there are coordinates, and none has a third decimal."""
    points = [(reading.first_m, reading.second_m) for _, reading in found if reading.stated_a_mm is None]
    return bool(points) and all(round(value, 2) == value for point in points for value in point)


def _points_with_levels(found: list[Found]) -> list[Found]:
    return [(row, reading) for row, reading in found if reading.level_m is not None and reading.stated_a_mm is None]


def _after_checks(checks: list[Check], row: Row, reading: Reading) -> Reading | None:
    """Each check is given what the last let stand. None as soon as one leaves the row out."""
    for check in checks:
        standing = check(row, reading)
        if standing is None:
            return None
        reading = standing
    return reading


def _far_from_design(pile: ScheduledPile, reading: Reading) -> tuple[str, Text] | None:
    """The column that is hard to believe, and why."""
    if not pile.rake:
        return _far_from_plumb(pile, reading)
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


def _far_from_plumb(pile: ScheduledPile, reading: Reading) -> tuple[str, Text] | None:
    lean = lean_mm_per_m(pile, reading) or 0.0
    if lean <= _MOST_LEAN_MM_PER_M:
        return None
    key = "rake" if reading.rake else "verticality_mm_per_m"
    cause = T("Pile {name} is vertical in the schedule, but leans {lean} mm/m here.", name=pile.name, lean=figure(lean))
    return key, cause
