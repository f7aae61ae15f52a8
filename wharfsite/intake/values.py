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
        for position, value in enumerate(values) if low is not None and high is not None else ():
            if value is not None and value is not FAULT and not low <= value <= high:
                cause = T("{value} is outside the range {low} to {high}.", value=shown(value), low=low, high=high)
                self._fault(position, cause)
                values[position] = FAULT
        return values

    def _numbers(self, decimal_sign: str | None, title_units: set[str]) -> list[Any]:
        column = self.column

        def parse(cell: Cell) -> float | tuple[float]:
            """A figure that carries its own unit comes back converted, and wrapped to say so."""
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
                return (_or_else(angles.rake, T("a number"))(cell) * 1000,)
            digits, unit = numbers.split_unit(text)
            found = {} if isinstance(cell, datetime | timedelta) else numbers.readings(digits)
            scale = units.factor(unit, column.unit) if unit else 1.0
            if not found or scale is None:
                raise Unreadable(T("“{cell}” is not {wanted}.", cell=text[:40], wanted=T("a number")))
            if len(set(found.values())) > 1 and decimal_sign is None:
                return FAULT
            value = found.get(decimal_sign or "", next(iter(found.values())))
            return (round(value * scale, 10),) if unit else value

        values = self._all_plain(decimal_sign) or self._each(parse)
        bare = [position for position, value in enumerate(values) if isinstance(value, float)]
        scale = self._scale([values[position] for position in bare], bare[0], title_units) if bare else 1.0
        for position in bare if scale != 1 else ():
            values[position] = FAULT if scale is None else float(f"{values[position] * scale:.15g}")
        return (
            [value[0] if isinstance(value, tuple) else value for value in values] if len(bare) < len(values) else values
        )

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
        if not unit:
            return None if unit is None else 1.0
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
            order = self._ask(
                "names",
                self.cells.index(cell) if f"names:{self.topic}" not in self.report.questions else 0,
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
            if len(self.report.questions) > 200:
                raise Unreadable(cause)
            answer = self._ask(f"value:{word[:40]}", self.cells.index(cell), cause, labels)
            return next((value for value in self.column.choices if str(value) == answer), FAULT)

        return parse

    def _date_parser(self) -> Parser:
        found = {cell: dates.readings(cell) for cell in dict.fromkeys(self.cells) if not is_blank(cell)}
        yearless = [cell for cell, days in found.items() if not days and dates.without_year(cell, date.today())]
        until = self._end_of_year_asked(yearless[0]) if yearless else None
        for cell in yearless if until else ():
            day = dates.without_year(cell, until or date.today())
            found[cell] = dict.fromkeys(dates.ORDERS, day) if day else {}
        orders = [order for order in dates.ORDERS if all(order in days for days in found.values() if days)]
        doubtful = [cell for cell, days in found.items() if len({days[o] for o in orders or days if o in days}) > 1]
        order: str | None = orders[0] if orders else None
        if doubtful:
            days = found[doubtful[0]]
            options = {o: verbatim(days[o].isoformat()) for o in orders or days}
            cause = T("The date {cell} can be read in more than one way. Which day is it?", cell=shown(doubtful[0]))
            order = self._ask("dates", self.cells.index(doubtful[0]), cause, options)
        elif any(len(set(days.values())) > 1 for days in found.values()):
            names = {"ymd": T("year, month, day"), "dmy": T("day, month, year"), "mdy": T("month, day, year")}
            self.report.note(
                T("Dates were read as {order}, the only order that fits them all.", order=names[orders[0]])
            )

        @cache
        def parse(cell: Cell) -> date | Any:
            days = found[cell]
            if cell in yearless and not until:
                return FAULT
            if not days:
                raise Unreadable(
                    T("“{cell}” is not {wanted}.", cell=shown(cell)[:40], wanted=T("a date with its year"))
                )
            return next(iter(days.values())) if len(set(days.values())) == 1 else days.get(order or "", FAULT)

        return parse

    def _end_of_year_asked(self, cell: Cell) -> date | None:
        """The last day of the twelve months in which dates such as 3月10日 fall."""
        today = date.today()
        ends = {"recent": today} | {str(year): date(year, 12, 31) for year in range(today.year, today.year - 3, -1)}
        options = {key: T("The last twelve months") if key == "recent" else verbatim(key) for key in ends}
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
            units.GON: lambda cell: angles.bare(cell) * 0.9,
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
    def guarded(cell: Any) -> Any:
        try:
            return parse(cell)
        except ValueError as error:
            text = " ".join(map(shown, cell)) if isinstance(cell, tuple) else shown(cell)
            raise Unreadable(T("“{cell}” is not {wanted}.", cell=text[:40], wanted=wanted)) from error

    return guarded
