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
_TOTAL = "total"
_STEP = "step"
_MOST_JUMP_MM = 100.0  # from one reading to the next
_ROUNDING_MM = 1.0  # of two levels that are each written to 1 mm


@dataclass(frozen=True)
class _Quantity:
    extra: Column  # the sheet's own columns for it
    stated: str  # the reading's field for a total that is taken from the sheet
    worked_out: str  # the field of `Moved`
    sources: tuple[str, ...]  # the reading's fields that it is worked out from


_QUANTITIES = (
    _Quantity(SETTLED, "settled_mm", "settlement_mm", ("level_m",)),
    _Quantity(MOVED, "moved_mm", "displacement_mm", ("a_m", "b_m", "line_mm")),
)


@dataclass(frozen=True)
class _Stated:
    """One of the sheet's own figures, in mm. `span` is _TOTAL, _STEP, or "" if its heading does not say."""

    value: float
    half_step: float
    span: str
    heading: Heading


def _span_of(heading: Heading) -> str:
    if re.search("累计|总|cumulative|total", heading.words):
        return _TOTAL
    return _STEP if re.search("本[次期]|当[次期日]|单次|step|increment", heading.words) else ""


def _moment(row: Row) -> tuple[date, str]:
    return row.values["read_on"], row.values["time"]


def _stated(row: Row, extra: Column) -> list[_Stated] | None:
    """None if a cell cannot be read. An initial level beside the reading states a settlement too."""
    titled = (row.block.title_units if row.block else set()) - {"m"}
    title_unit = next(iter(titled)) if len(titled) == 1 else None
    stated = []
    for heading, cell in row.written(extra.key):
        found = own_figure(heading, cell, "mm", title_unit)
        if found is None:
            return None
        stated.append(_Stated(*found, _span_of(heading), heading))
    for heading, cell in row.written(FIRST_LEVEL.key) if extra is SETTLED else ():
        found = own_figure(heading, cell, "mm", "m")
        if found and row.values.get("level_m") is not None and re.search("初|首|initial", heading.words):
            stated.append(_Stated(round(found[0] - 1000 * row.values["level_m"], 6), 0.05, _TOTAL, heading))
    if extra is not SETTLED:
        return stated
    for key in ("level_m", UNNAMED.key):
        cell = row.beside(key, Figures.DEVIATION)
        if found := own_figure(Heading(), cell, "mm", title_unit):
            stated.append(_Stated(*found, "", Heading("沉降")))
    return stated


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
            day, time = moment = _moment(row)
            before = self.epochs.get(moment) or Epoch(day, time=time)
            self._put(row, {key: row.values[key] for key in FIGURES if key in row.values})
            if self._is_credible(row) and all(self._compare(row, quantity) for quantity in _QUANTITIES):
                kept.append(row)
            else:
                self.epochs[moment] = before
        return kept

    def _put(self, row: Row, values: dict[str, Any]) -> None:
        day, time = moment = _moment(row)
        row.values |= values
        self.epochs[moment] = (self.epochs.get(moment) or Epoch(day, time=time))._replace(**values)

    def _until(self, row: Row) -> list[Epoch]:
        return in_order(epoch for moment, epoch in self.epochs.items() if moment <= _moment(row))

    def _is_credible(self, row: Row) -> bool:
        """A jump in level may be a slip of the pen, or a mark that was set anew."""
        earlier = [epoch for epoch in self._until(row)[:-1] if epoch.level_m is not None]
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
            self._put(row, {"settled_mm": _values(self._until(row)[:-1], _QUANTITIES[0])[-1]})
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
        totals = [one for one in stated if one.span == _TOTAL]
        unsaid = [one for one in stated if not one.span]
        best = totals or unsaid or stated
        heading = best[0].heading
        if extra is SETTLED and not heading.chosen and not re.search("沉|settle", heading.words):
            cause = T("“{column}” does not say whether it is a settlement or a displacement.", column=heading.text)
            if not self.report.ask("unnamed-change", cause, {"settlement": T("Settlement")}, row.place(extra.key)):
                return False
        span: str | None = best[0].span
        if not span:
            cause = T("Is “{column}” counted from the first reading, or from the last?", column=best[0].heading.text)
            options = {_TOTAL: T("From the first: it is cumulative"), _STEP: T("From the last")}
            span = self.report.ask(f"span:{extra.key}", cause, options, row.place(extra.key))
        if span is None:
            return False
        are_components = extra is MOVED and len(best) == 2 and span == _TOTAL
        if len(best) > 1 and not are_components:
            self.report.problem(row.place(extra.key), T("Several columns could be “{column}”.", column=extra.label))
            return False
        total_mm = math.hypot(best[0].value, best[1].value) if are_components else best[0].value
        if extra is SETTLED:
            total_mm *= self.down()
        if span == _STEP:
            earlier = self._until(row)[:-1]
            stated_before = getattr(earlier[-1], quantity.stated) if earlier else None
            total_mm += [0.0, *_values(earlier, quantity)][-1] if stated_before is None else stated_before
        self._put(row, {quantity.stated: round(total_mm, 6)})
        return True

    def _check(self, row: Row, quantity: _Quantity, stated: list[_Stated]) -> bool:
        """Sheets differ on the sign of a settlement, so only sizes are compared."""
        epochs = self._until(row)
        values = _values(epochs, quantity) or [0.0]
        totals = values[-1:]
        steps = [values[-1] - before for before in values[-2:-1]]
        if quantity.extra is MOVED:
            totals += _components(epochs, 0)
            steps += _components(epochs, -2)
        for one in sorted(stated, key=lambda one: one.span == _STEP):
            sizes = {_TOTAL: totals, _STEP: steps, "": totals + steps}[one.span]
            if sizes and not any(abs(abs(one.value) - abs(size)) <= one.half_step + _ROUNDING_MM for size in sizes):
                return self._ask(row, quantity, one, sizes[0])
        return True

    def _ask(self, row: Row, quantity: _Quantity, theirs: _Stated, ours_mm: float) -> bool:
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
