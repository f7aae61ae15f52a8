"""From a column's cells to its values. What is in doubt is settled for the whole column at once."""

import math
import re
from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import cache
from typing import Any

from wharfsite.intake import angles, dates, numbers, units
from wharfsite.intake.columns import Column, Kind
from wharfsite.intake.names import day_and_month, tidy
from wharfsite.intake.report import Place, Report
from wharfsite.intake.scales import unit_of
from wharfsite.intake.sheets import Cell, Faulty, error_cell, shown
from wharfsite.intake.sources import Source
from wharfsite.intake.spelling import ERROR_TEXT, fold, is_blank, squash
from wharfsite.text import CHINESE, ENGLISH, T, Text, figure, verbatim

FAULT: Any = object()  # stands for a value that could not be read; the report says why
Parser = Callable[[Any], Any]
_DateReadings = dict[Cell, dict[str, date]]  # for each distinct cell, the day that it means under each order
_MOST_QUESTIONS = 200  # beyond this, an unknown choice is a fault and no longer a question
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]*)?")
_SIZE = re.compile(r"[φΦϕøØ⌀∅□dD]?\s*([\d.,]+)(?:\s*[×xX*]\s*\1)?\s*([a-z]*)")


class Unreadable(Exception):
    """One cell cannot be read."""

    def __init__(self, cause: Text) -> None:
        self.cause = cause


class ColumnReader:
    """Reads one declared column. `places` gives the place of the cell at each position."""

    def __init__(
        self,
        table: str,
        column: Column,
        source: Source,
        cells: list[Any],
        places: Callable[[int], Place],
        report: Report,
    ) -> None:
        self.column = column
        self.source = source
        self.cells = cells
        self.places = places
        self.report = report
        self.topic = f"{table}.{column.key}"

    def read(self, decimal_sign: str | None, title_units: set[str]) -> list[Any]:
        """A value, None or FAULT for each cell."""
        kind = self.column.kind
        if kind in (Kind.NUMBER, Kind.SIZE):
            return self._within_range(self._numbers(decimal_sign, title_units))
        parsers: dict[Kind, Callable[[], Parser]] = {
            Kind.NAME: self._name_parser,
            Kind.REFERENCE: lambda: lambda cell: cell,
            Kind.TEXT: lambda: shown,
            Kind.CHOICE: self._choice_parser,
            Kind.DATE: self._date_parser,
            Kind.TIME: lambda: _or_else(time_of_day, T("a time such as 08:30")),
            Kind.ANGLE: self._angle_parser,
            Kind.RAKE: self._rake_parser,
        }
        values = self._each(parsers[kind]())
        return self._within_range(values) if self.column.numeric else values

    def _each(self, parse: Parser) -> list[Any]:
        """Parse cell by cell. One that cannot be read is reported, and gives FAULT."""
        values: list[Any] = []
        blank = _is_empty if self.column.kind == Kind.TEXT else is_blank
        for position, cell in enumerate(self.cells):
            try:
                if isinstance(cell, str) and cell[0] in "#E" and ERROR_TEXT.fullmatch(cell):
                    cell = error_cell(cell)
                if isinstance(cell, Faulty):
                    raise Unreadable(cell.cause)
                if not blank(cell):
                    values.append(parse(cell))
                elif self.column.required:
                    raise Unreadable(T("A value is required."))
                else:
                    values.append(None)
            except Unreadable as fault:
                self._fault(position, fault.cause)
                values.append(FAULT)
        return values

    def _fault(self, position: int, cause: Text) -> None:
        self.report.problem(self.places(position), T("{place}: {cause}", place=self.column.heading, cause=cause))

    def _ask(self, about: str, position: int, cause: Text, options: dict[str, Text]) -> str | None:
        return self.report.ask(f"{about}:{self.topic}", cause, options, self.places(position))

    def _within_range(self, values: list[Any]) -> list[Any]:
        low = self.column.low
        high = self.column.high
        if low is None or high is None:
            return values
        for position, value in enumerate(values):
            if value is not None and value is not FAULT and not low <= value <= high:
                cause = T("{value} is outside the range {low} to {high}.", value=shown(value), low=low, high=high)
                self._fault(position, cause)
                values[position] = FAULT
        return values

    def _numbers(self, decimal_sign: str | None, title_units: set[str]) -> list[Any]:
        """The column's figures in its declared unit. Those that have no unit of their own share one."""
        values = self._all_plain(decimal_sign) or self._each(self._number_parser(decimal_sign))
        bare = [position for position, value in enumerate(values) if isinstance(value, float)]
        if bare:
            self._convert(values, bare, title_units)
        if len(bare) == len(values):
            return values
        # Unwrap the figures that came with their own unit.
        return [value[0] if isinstance(value, tuple) else value for value in values]

    def _convert(self, values: list[Any], bare: list[int], title_units: set[str]) -> None:
        """Turn the values at the positions `bare` into the declared unit, or into FAULT if theirs is not known."""
        scale = self._scale([values[position] for position in bare], bare[0], title_units)
        if scale == 1:
            return
        for position in bare:
            # Fifteen digits drop the binary noise that the product leaves.
            values[position] = FAULT if scale is None else float(f"{values[position] * scale:.15g}")

    def _number_parser(self, decimal_sign: str | None) -> Parser:
        column = self.column

        def parse(cell: Cell) -> float | tuple[float]:
            """A figure that carries its own unit comes back converted, and wrapped to say so."""
            # This runs for every cell, so its steps stay inline, with the commonest cases first.
            if isinstance(cell, float):
                return cell
            text = shown(cell)
            if (
                decimal_sign == numbers.POINT
                and (value := numbers.plain_number(text)) is not None
                and abs(value) < 1e99
            ):
                return value
            if column.kind == Kind.SIZE and (size := _SIZE.fullmatch(fold(text))):
                text = size[1] + size[2]
            if column.unit in units.SLOPES and re.search("[:/：]", text) and text[-1].isdigit():
                rake = _or_else(angles.rake, T("a number"))(cell)
                return (rake * 1000,)  # a slope written as a ratio, in mm/m
            digits, unit = numbers.split_unit(text)
            found = {} if isinstance(cell, datetime | timedelta) else numbers.readings(digits)
            scale = units.factor(unit, column.unit) if unit else 1.0
            if not found or scale is None:
                raise Unreadable(T("“{cell}” is not {wanted}.", cell=text[:40], wanted=T("a number")))
            if len(set(found.values())) > 1 and decimal_sign is None:
                return FAULT  # the decimal sign is still an open question
            value = found.get(decimal_sign or "", next(iter(found.values())))
            return (round(value * scale, 10),) if unit else value

        return parse

    def _all_plain(self, decimal_sign: str | None) -> list[Any] | None:
        """Most columns hold nothing but plain figures, and need no look at each cell."""
        kinds = set(map(type, self.cells))
        plain_text = kinds == {str} and decimal_sign == numbers.POINT and all(map(_PLAIN.fullmatch, self.cells))
        return list(map(float, self.cells)) if kinds == {float} or plain_text else None

    def _scale(self, values: list[float], first: int, title_units: set[str]) -> float | None:
        """What turns the column's bare figures into its declared unit."""
        column = self.column

        def ask(cause: Text, options: dict[str, Text]) -> str | None:
            return self._ask("unit", first, cause, options)

        unit = unit_of(column, self.source, values, title_units, ask, self.report)
        if unit is None:
            return None
        if not unit:
            return 1.0
        scale = units.factor(unit, column.unit)
        if scale is None:
            self._fault(first, T("The heading's unit, {unit}, cannot be used here.", unit=unit))
        elif scale != 1:
            self.report.note(T("“{column}” was converted from {unit}.", column=column.heading, unit=unit))
        return scale

    def _name_parser(self) -> Parser:
        def parse(cell: Cell) -> Any:
            parts = day_and_month(cell)
            if parts is None:
                return tidy(shown(cell))
            month, day = parts
            names = {"month-day": f"{month}-{day}", "day-month": f"{day}-{month}", "as-is": tidy(shown(cell))}
            # A question keeps the place where it was first asked, so the slow search is made only once.
            is_asked = f"names:{self.topic}" in self.report.questions
            position = 0 if is_asked else self.cells.index(cell)
            order = self._ask(
                "names",
                position,
                T(
                    "The spreadsheet has turned names into dates, such as {cell}. How were they typed?",
                    cell=shown(cell),
                ),
                {
                    "month-day": T("Month first: {name}", name=names["month-day"]),
                    "day-month": T("Day first: {name}", name=names["day-month"]),
                    "as-is": T("They are right as they stand"),
                },
            )
            return names[order] if order else FAULT

        return parse

    def _choice_parser(self) -> Parser:
        spellings = spellings_of(self.column)
        labels = {str(value): verbatim(names[0]) for value, names in self.column.choices.items()}

        @cache
        def parse(cell: Cell) -> Any:
            word = squash(shown(cell)) or shown(cell)
            if word in spellings:
                return spellings[word]
            cause = T(
                "“{cell}” is not a known value of “{column}”. Which is it?",
                cell=shown(cell)[:40],
                column=self.column.label,
            )
            if len(self.report.questions) > _MOST_QUESTIONS:
                raise Unreadable(cause)
            answer = self._ask(f"value:{word[:40]}", self.cells.index(cell), cause, labels)
            return next((value for value in self.column.choices if str(value) == answer), FAULT)

        return parse

    def _date_parser(self) -> Parser:
        """The year, where it is missing, and the order of day and month are each settled once for the column."""
        found = {cell: dates.readings(cell) for cell in dict.fromkeys(self.cells) if not is_blank(cell)}
        awaiting_year = self._add_years(found)
        order = self._date_order(found)

        @cache
        def parse(cell: Cell) -> date | Any:
            days = found[cell]
            if cell in awaiting_year:
                return FAULT
            if not days:
                raise Unreadable(
                    T("“{cell}” is not {wanted}.", cell=shown(cell)[:40], wanted=T("a date with its year"))
                )
            if len(set(days.values())) == 1:
                return next(iter(days.values()))
            return days.get(order or "", FAULT)

        return parse

    def _add_years(self, found: _DateReadings) -> list[Cell]:
        """Put into `found` the dates such as 3月10日, in the year that the user says. Gives those that await it."""
        yearless = [cell for cell, days in found.items() if not days and dates.without_year(cell, date.today())]
        if not yearless:
            return []
        until = self._end_of_year_asked(yearless[0])
        if until is None:
            return yearless
        for cell in yearless:
            day = dates.without_year(cell, until)
            found[cell] = dict.fromkeys(dates.ORDERS, day) if day else {}
        return []

    def _date_order(self, found: _DateReadings) -> str | None:
        """The order of year, month and day. It is asked if those that fit every date disagree about one."""
        orders = _orders_that_fit(found)
        for cell, days in found.items():
            possible = {order: days[order] for order in orders or days if order in days}
            if len(set(possible.values())) > 1:
                return self._ask_date_order(cell, possible)
        if any(len(set(days.values())) > 1 for days in found.values()):
            names = {"ymd": T("year, month, day"), "dmy": T("day, month, year"), "mdy": T("month, day, year")}
            self.report.note(
                T("Dates were read as {order}, the only order that fits them all.", order=names[orders[0]])
            )
        return next(iter(orders), None)

    def _ask_date_order(self, cell: Cell, possible: dict[str, date]) -> str | None:
        options = {order: verbatim(day.isoformat()) for order, day in possible.items()}
        cause = T("The date {cell} can be read in more than one way. Which day is it?", cell=shown(cell))
        return self._ask("dates", self.cells.index(cell), cause, options)

    def _end_of_year_asked(self, cell: Cell) -> date | None:
        """The last day of the twelve months in which dates such as 3月10日 fall."""
        today = date.today()
        ends = {"recent": today} | {str(year): date(year, 12, 31) for year in range(today.year, today.year - 3, -1)}
        options = {key: verbatim(key) for key in ends}
        options["recent"] = T("The last twelve months")
        cause = T("Dates such as {cell} have no year. In which do they fall?", cell=shown(cell))
        return ends.get(self._ask("year", self.cells.index(cell), cause, options) or "")

    def _rake_parser(self) -> Parser:
        """A bare number is n:1, unless the heading makes it a slope or an angle from the vertical."""
        unit = self.source.unit

        def parse(cell: Cell) -> float:
            digits, own_unit = numbers.split_unit(shown(cell))
            if own_unit in units.SLOPES and (slope := numbers.plain_number(digits)) is not None and abs(slope) <= 100:
                return abs(slope) * units.SLOPES[own_unit] / 1000
            if unit is None or not angles.is_bare(cell):
                return angles.rake(cell)
            if unit != units.DECIMAL and unit not in units.SLOPES:
                raise Unreadable(T("The heading's unit, {unit}, cannot be used here.", unit=unit))
            size = angles.bare(cell)
            rake = math.tan(math.radians(size)) if unit == units.DECIMAL else size * units.SLOPES[unit] / 1000
            if not 0 <= rake <= 1 or size > 1000:
                raise ValueError
            return rake

        return _or_else(parse, T("a rake such as 4:1"))

    def _angle_parser(self) -> Parser:
        wanted = T("an angle")
        if len(self.source.columns) > 1:
            return _or_else(lambda parts: angles.in_three_columns(*parts), wanted)
        notations: dict[str, Parser] = {
            units.DECIMAL: angles.bare,
            units.PACKED: angles.packed,
            units.GON: lambda cell: angles.bare(cell) * angles.DEGREES_PER_GON,
        }
        is_said = self.source.unit and not self.source.unit.startswith(units.UNKNOWN)
        notation = self.source.unit if is_said else self._notation()

        def parse(cell: Cell) -> Any:
            if not angles.is_bare(cell):
                return angles.spelled_out(cell)
            if notation is not None and notation not in notations:
                raise Unreadable(T("The heading's unit, {unit}, cannot be used here.", unit=notation))
            return notations[notation](cell) if notation else FAULT

        return _or_else(parse, wanted)

    def _notation(self) -> str | None:
        """Whole degrees read alike either way. Any other bare number may be packed or decimal, and is asked."""
        for position, cell in enumerate(self.cells):
            if not is_blank(cell) and angles.is_bare(cell) and not angles.bare(cell).is_integer():
                options = {
                    "decimal": T("Decimal degrees: {angle}°", angle=figure(angles.bare(cell), 8)),
                    "packed": T("Packed degrees, minutes and seconds (D.MMSS)"),
                    "gon": T("Gon"),
                }
                cause = T(
                    "The heading of “{column}” does not say how {cell} is written.",
                    column=self.column.label,
                    cell=shown(cell),
                )
                answer = self._ask("angles", position, cause, options)
                return {"decimal": units.DECIMAL, "packed": units.PACKED, "gon": units.GON}.get(answer or "")
        return units.DECIMAL


def _orders_that_fit(found: _DateReadings) -> list[str]:
    """The orders of year, month and day under which every date of a column is a real day."""
    return [order for order in dates.ORDERS if all(order in days for days in found.values() if days)]


def spellings_of(column: Column) -> dict[str, object]:
    """Each way of writing one of a column's choices, with the value that it stands for."""
    spellings: dict[str, object] = {}
    for value, names in column.choices.items():
        words = [str(value)]
        for name in names:
            words += [name.render(CHINESE), name.render(ENGLISH)] if isinstance(name, Text) else [name]
        spellings |= {squash(word) or word: value for word in words}
    return spellings


def time_of_day(cell: Cell) -> str:
    """ "HH:MM", or "#2" for the day's second reading where its time is not known. Raises ValueError."""
    text = fold(shown(cell))
    if found := dates.time_in(text) or (re.fullmatch("#[1-9]", text) and text):
        return found
    raise ValueError


def _is_empty(cell: Cell) -> bool:
    return cell is None


def _or_else(parse: Parser, wanted: Text) -> Parser:
    """The parser, with its ValueError turned into a fault that says what was `wanted`."""

    def guarded(cell: Any) -> Any:
        try:
            return parse(cell)
        except ValueError as error:
            text = " ".join(map(shown, cell)) if isinstance(cell, tuple) else shown(cell)
            raise Unreadable(T("“{cell}” is not {wanted}.", cell=text[:40], wanted=wanted)) from error

    return guarded
