"""A monitoring sheet's own settlements and displacements: a check on ours, or the readings where it has no others."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from qc.monitoring.series import Epoch, in_order, movements
from qc.monitoring.site_forms import FIRST_LEVEL, MOVED, SETTLED, UNNAMED
from wharfsite.intake.columns import Column, Figures
from wharfsite.intake.headings import Heading
from wharfsite.intake.own_answers import OURS, ask_about_row, own_figure
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.text import T, figure

FIGURES = ("level_m", "a_m", "b_m", "line_mm")
_TOTAL = "total"  # a figure that is counted from the first reading
_STEP = "step"  # one that is counted from the reading before
_MOST_JUMP_MM = 100.0  # from one reading to the next
_ROUNDING_MM = 1.0  # of two levels that are each written to 1 mm
_HALF_STEP_OF_A_LEVEL_MM = 0.05


@dataclass(frozen=True)
class _Quantity:
    extra: Column  # the sheet's own columns for it
    stated: str  # the reading's field for a total that is taken from the sheet
    worked_out: str  # the field of `Moved`
    sources: tuple[str, ...]  # the reading's fields that it is worked out from


_SETTLEMENT = _Quantity(SETTLED, "settled_mm", "settlement_mm", ("level_m",))
_DISPLACEMENT = _Quantity(MOVED, "moved_mm", "displacement_mm", ("a_m", "b_m", "line_mm"))
_QUANTITIES = (_SETTLEMENT, _DISPLACEMENT)


@dataclass(frozen=True)
class _Stated:
    """One of the sheet's own figures, in mm. `span` is _TOTAL, _STEP, or "" if its heading does not say."""

    value: float
    half_step: float  # half of its last digit
    span: str
    heading: Heading

    def agrees_with(self, ours_mm: float) -> bool:
        """Whether the two are of one size, as far as the sheet's rounding can tell."""
        return abs(abs(self.value) - abs(ours_mm)) <= self.half_step + _ROUNDING_MM


def _span_of(heading: Heading) -> str:
    if re.search("累计|总|cumulative|total", heading.words):
        return _TOTAL
    if re.search("本[次期]|当[次期日]|单次|step|increment", heading.words):
        return _STEP
    return ""


def _moment(row: Row) -> tuple[date, str]:
    return row.values["read_on"], row.values["time"]


def _title_unit(row: Row) -> str | None:
    """The one unit that the table's title gives, leaving aside the metres of its levels."""
    if not row.block:
        return None
    titled = row.block.title_units - {"m"}
    return next(iter(titled)) if len(titled) == 1 else None


def _settlements_beside_level(row: Row, title_unit: str | None) -> list[_Stated]:
    """Those that a row states without a column for them: by an initial level, or by a figure beside its level."""
    stated = []
    for heading, cell in row.written(FIRST_LEVEL.key):
        found = own_figure(heading, cell, "mm", "m")
        if found and row.values.get("level_m") is not None and re.search("初|首|initial", heading.words):
            first_level_mm, _ = found
            settled_mm = round(first_level_mm - 1000 * row.values["level_m"], 6)
            stated.append(_Stated(settled_mm, _HALF_STEP_OF_A_LEVEL_MM, _TOTAL, heading))
    for key in ("level_m", UNNAMED.key):
        cell = row.beside(key, Figures.DEVIATION)
        if found := own_figure(Heading(), cell, "mm", title_unit):
            stated.append(_Stated(*found, span="", heading=Heading("沉降")))
    return stated


def _stated(row: Row, extra: Column) -> list[_Stated] | None:
    """The sheet's own figures for one quantity in a row. None if a cell cannot be read."""
    title_unit = _title_unit(row)
    stated = []
    for heading, cell in row.written(extra.key):
        found = own_figure(heading, cell, "mm", title_unit)
        if found is None:
            return None
        stated.append(_Stated(*found, span=_span_of(heading), heading=heading))
    if extra is SETTLED:
        stated += _settlements_beside_level(row, title_unit)
    return stated


def _nearest_to_totals(stated: list[_Stated]) -> list[_Stated]:
    """The totals; failing those, the figures that may be totals; failing those, the steps."""
    totals = [one for one in stated if one.span == _TOTAL]
    unsaid = [one for one in stated if not one.span]
    return totals or unsaid or stated


def _one_figure_mm(stated: list[_Stated], extra: Column, span: str) -> float | None:
    """The only figure, or the length of two total displacements, one along each axis. None if there are several."""
    if len(stated) == 1:
        return stated[0].value
    if extra is MOVED and len(stated) == 2 and span == _TOTAL:
        return math.hypot(stated[0].value, stated[1].value)
    return None


class Checksum:
    """One point's readings, on record and in the file, taken in order of time."""

    def __init__(self, on_record: list[Epoch], down: Callable[[], int], report: Report) -> None:
        """`down` gives the sign with which the sheet writes a settlement."""
        self.down = down
        self.epochs = {(epoch.day, epoch.time): epoch for epoch in on_record}
        self.report = report

    def settle(self, rows: list[Row]) -> list[Row]:
        """The rows that stand, each with the totals that it takes from the sheet."""
        kept = []
        for row in sorted(rows, key=_moment):
            moment = _moment(row)
            before = self._epoch_at(moment)
            self._put(row, {key: row.values[key] for key in FIGURES if key in row.values})
            if self._is_credible(row) and all(self._compare(row, quantity) for quantity in _QUANTITIES):
                kept.append(row)
            else:
                self.epochs[moment] = before
        return kept

    def _epoch_at(self, moment: tuple[date, str]) -> Epoch:
        """The reading of that moment, or an empty one."""
        day, time = moment
        return self.epochs.get(moment) or Epoch(day, time=time)

    def _put(self, row: Row, values: dict[str, Any]) -> None:
        """Give these figures to the row, and to its place in the series."""
        moment = _moment(row)
        row.values |= values
        self.epochs[moment] = self._epoch_at(moment)._replace(**values)

    def _until(self, row: Row) -> list[Epoch]:
        """The series up to the row, whose own reading is the last."""
        return in_order(epoch for moment, epoch in self.epochs.items() if moment <= _moment(row))

    def _before(self, row: Row) -> list[Epoch]:
        return self._until(row)[:-1]

    def _is_credible(self, row: Row) -> bool:
        """A jump in level may be a slip of the pen, or a mark that was set anew."""
        earlier = [epoch for epoch in self._before(row) if epoch.level_m is not None]
        level_m = row.values.get("level_m")
        if level_m is None or not earlier or self.epochs[_moment(row)].settled_mm is not None:
            return True
        jump_mm = 1000 * (level_m - (earlier[-1].level_m or 0.0))
        if round(abs(jump_mm), 6) <= _MOST_JUMP_MM:
            return True
        cause = T("The level of {name} jumps by {jump} mm.", name=row.values["point"], jump=figure(jump_mm))
        options = {"measured": T("It was measured so"), "reset": T("The mark was set anew: go on from its last total")}
        answer = ask_about_row(row, "level_m", "jump", cause, options, self.report)
        if answer == "reset":
            last_total_mm = _values(self._before(row), _SETTLEMENT)[-1]
            self._put(row, {"settled_mm": last_total_mm})
        return answer is not None

    def _compare(self, row: Row, quantity: _Quantity) -> bool:
        """False if the row is not to be kept."""
        stated = _stated(row, quantity.extra)
        if any(row.values.get(source) is not None for source in quantity.sources):
            return not stated or self._check(row, quantity, stated)
        if stated is None:
            cause = T("“{cell}” is not {wanted}.", cell=row.text(quantity.extra.key)[:40], wanted=T("a number"))
            self.report.problem(row.place(quantity.extra.key), cause)
            return False
        return not stated or self._adopt(row, quantity, stated)

    def _adopt(self, row: Row, quantity: _Quantity, stated: list[_Stated]) -> bool:
        """With nothing to work it out from, the sheet's figure is the reading."""
        extra = quantity.extra
        best = _nearest_to_totals(stated)
        first = best[0]
        if extra is SETTLED and not self._is_a_settlement(row, first.heading):
            return False
        span = first.span or self._ask_span(row, extra, first.heading)
        if span is None:
            return False

        total_mm = _one_figure_mm(best, extra, span)
        if total_mm is None:
            self.report.problem(row.place(extra.key), T("Several columns could be “{column}”.", column=extra.label))
            return False
        if extra is SETTLED:
            total_mm *= self.down()
        if span == _STEP:
            total_mm += self._total_before_mm(row, quantity)
        self._put(row, {quantity.stated: round(total_mm, 6)})
        return True

    def _is_a_settlement(self, row: Row, heading: Heading) -> bool:
        """A heading such as 累计变化, "cumulative change", does not say so, and is asked about."""
        if heading.chosen or re.search("沉|settle", heading.words):
            return True
        cause = T("“{column}” does not say whether it is a settlement or a displacement.", column=heading.text)
        return bool(self.report.ask("unnamed-change", cause, {"settlement": T("Settlement")}, row.place(SETTLED.key)))

    def _ask_span(self, row: Row, extra: Column, heading: Heading) -> str | None:
        cause = T("Is “{column}” counted from the first reading, or from the last?", column=heading.text)
        options = {_TOTAL: T("From the first: it is cumulative"), _STEP: T("From the last")}
        return self.report.ask(f"span:{extra.key}", cause, options, row.place(extra.key))

    def _total_before_mm(self, row: Row, quantity: _Quantity) -> float:
        """What a step adds to: the total that the reading before states, or else the last that was worked out."""
        earlier = self._before(row)
        if not earlier:
            return 0.0
        stated_mm = getattr(earlier[-1], quantity.stated)
        if stated_mm is not None:
            return stated_mm
        totals_mm = _values(earlier, quantity)
        return totals_mm[-1] if totals_mm else 0.0

    def _check(self, row: Row, quantity: _Quantity, stated: list[_Stated]) -> bool:
        """Sheets differ on the sign of a settlement, so only sizes are compared."""
        epochs = self._until(row)
        values = _values(epochs, quantity) or [0.0]
        totals = values[-1:]
        steps = []
        if len(values) > 1:
            steps.append(values[-1] - values[-2])
        if quantity.extra is MOVED:
            totals += _components(epochs, since=0)
            steps += _components(epochs, since=-2)
        steps_last = sorted(stated, key=lambda one: one.span == _STEP)
        for one in steps_last:
            sizes = {_TOTAL: totals, _STEP: steps, "": totals + steps}[one.span]
            if sizes and not any(map(one.agrees_with, sizes)):
                return self._ask(row, quantity, one, sizes[0])
        return True

    def _ask(self, row: Row, quantity: _Quantity, theirs: _Stated, ours_mm: float) -> bool:
        """Ask whether the readings or the sheet's figure count. False while there is no answer that keeps the row."""
        cause = T(
            "The sheet has {theirs} mm for {name} under “{column}”, but its readings give {ours} mm.",
            theirs=figure(theirs.value),
            name=row.values["point"],
            column=theirs.heading.text,
            ours=figure(ours_mm),
        )
        options = {OURS: T("Judge by the readings")}
        if theirs.span != _STEP:
            options["sheet"] = T("The sheet counts from an earlier reading: take its figure")
        key = quantity.extra.key if quantity.extra.key in row.layout else FIRST_LEVEL.key
        answer = ask_about_row(row, key, f"own-{quantity.worked_out}", cause, options, self.report)
        if answer == "sheet":
            self._put(row, {quantity.stated: math.copysign(theirs.value, ours_mm or 1)})
        return answer is not None


def _values(epochs: list[Epoch], quantity: _Quantity) -> list[float]:
    """Our total at each reading that gives one, in mm."""
    found = (getattr(move, quantity.worked_out) for move in movements(epochs))
    return [value for value in found if value is not None]


def _components(epochs: list[Epoch], since: int) -> list[float]:
    """How far the point has moved along each axis and in all, in mm, from an earlier reading to its last."""
    places = [1000 * complex(one.a_m, one.b_m) for one in epochs if one.a_m is not None and one.b_m is not None]
    places = places or [complex(one.line_mm) for one in epochs if one.line_mm is not None]
    if len(places) < 2:
        return []
    moved = places[-1] - places[since]
    return [moved.real, moved.imag, abs(moved)]
