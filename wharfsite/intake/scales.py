"""The unit of a column's bare figures: from its heading, else from a title that the figures fit, else by asking."""

import re
from collections.abc import Callable
from statistics import median

from wharfsite.intake import units
from wharfsite.intake.columns import Column
from wharfsite.intake.report import Report
from wharfsite.intake.sources import Source
from wharfsite.text import T, Text, verbatim

Ask = Callable[[Text, dict[str, Text]], str | None]
_IN_TEN_BLOWS = {
    "mm": T("mm a blow"),
    "cm": T("cm a blow"),
    "mm/10": T("mm in ten blows"),
    "cm/10": T("cm in ten blows"),
}
_SEVERAL_BLOWS = re.compile(r"(\d+|十)(击|锤|blows)|每阵|一阵")


def unit_options(column: Column, said: str = "") -> dict[str, Text]:
    """The units to offer for a column. `said` may name another count of blows than ten."""
    if column.per_blow:
        counts = sorted(set(re.findall(r"([1-9]\d{1,2})(?:击|锤|blows)", said)) - {"10"})
        options = {
            f"{unit}/{count}": T("{unit} in {count} blows", unit=unit, count=count)
            for count in counts
            for unit in ("mm", "cm")
        }
        return options | _IN_TEN_BLOWS
    return {name: verbatim(name) for name in units.convertible_to(column.unit)}


def unit_of(
    column: Column, source: Source, values: list[float], title_units: set[str], ask: Ask, report: Report
) -> str | None:
    """The unit that the figures are in; or "" if they stand as they are; or None while that is an open question."""
    unit = source.unit
    is_unknown = unit is not None and unit.startswith(units.UNKNOWN)
    if not column.unit:
        return "" if unit is None or is_unknown else unit
    heading = source.headings[0].text if source.headings else ""
    in_doubt = _doubtful_title_units(title_units, unit)
    said = _with_blow_counts(heading, in_doubt)
    if is_unknown or _may_be_of_several_blows(column, heading, unit, said):
        cause = T("The unit in the heading “{heading}” is not understood. Which is it?", heading=heading)
        return ask(cause, unit_options(column, said))
    return unit or _unit_where_heading_has_none(column, values, title_units - in_doubt, ask, report)


def _doubtful_title_units(title_units: set[str], heading_unit: str | None) -> set[str]:
    """Those that count blows without naming a length, or beside a heading that has a unit of its own."""
    return {name for name in title_units if name.startswith(units.UNKNOWN) or (heading_unit and "/" in name)}


def _with_blow_counts(heading: str, title_units: set[str]) -> str:
    """The heading followed by the count of blows in each unit: 10击 for "mm/10"."""
    counts = [name.partition("/")[2] + "击" for name in title_units]
    return " ".join([heading, *counts])


def _may_be_of_several_blows(column: Column, heading: str, unit: str | None, said: str) -> bool:
    """Whether several blows are spoken of, and the heading does not settle how many the set is for."""
    if not column.per_blow or not _SEVERAL_BLOWS.search(said):
        return False
    is_per_blow = re.search(r"/\s*(击|锤|blow)|平均", heading) is not None
    return not is_per_blow and "/" not in (unit or "")


def _unit_where_heading_has_none(
    column: Column, values: list[float], title_units: set[str], ask: Ask, report: Report
) -> str | None:
    if column.unit in units.SLOPES:
        return ask(_no_unit(column), unit_options(column))
    if column.unit in units.LENGTHS and not column.unit_found_later:
        usable = {unit for unit in title_units if column.per_blow or "/" not in unit}
        return _length_unit(column, median(map(abs, values)), usable, ask, report)
    return ""


def _no_unit(column: Column) -> Text:
    return T("The heading of “{column}” gives no unit. Which is it?", column=column.label)


def _length_unit(column: Column, size: float, title_units: set[str], ask: Ask, report: Report) -> str | None:
    """A title's unit is often meant for some columns only, so it is tested against the figures' median `size`."""
    allowed = (max(column.low or 0.0, 0.0), column.high or float("inf"))
    possible = _units_that_fit(column, size, title_units | {column.unit, "m", "mm"}, allowed)
    likely = _units_that_fit(column, size, set(possible), column.usual or allowed)
    if len(possible) == 1:
        return possible[0]
    if size == 0 or not possible:
        return column.unit
    if unit := _likeliest(column, likely, title_units, report):
        return unit
    return ask(_no_unit(column), {name: verbatim(name) for name in possible})


def _units_that_fit(column: Column, size: float, names: set[str], bounds: tuple[float, float]) -> list[str]:
    """The units in which `size` lies within `bounds`, which are in the column's own unit."""
    low, high = bounds
    fitting = []
    for name in sorted(names):
        scale = units.factor(name, column.unit) or 0
        if low <= size * scale <= high:
            fitting.append(name)
    return fitting


def _likeliest(column: Column, likely: list[str], title_units: set[str], report: Report) -> str | None:
    """The unit on which the titles and the usual size of the figures agree, if there is one."""
    titles_name_no_other = title_units <= {column.unit}
    if titles_name_no_other and (column.unit in likely or not likely):
        return column.unit
    small_units = title_units - {"m"}
    if column.unit == "mm" and len(small_units) == 1 and small_units <= set(likely):
        return small_units.pop()
    if len(likely) == 1 and likely[0] in title_units | {column.unit}:
        if likely[0] not in title_units:
            report.note(T("“{column}” does not fit the title's unit, and was read in its own.", column=column.heading))
        return likely[0]
    return None
