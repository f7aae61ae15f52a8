"""The sheet's own answers as a checksum: its deviations, limits and verdicts, compared with ours."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal

from wharfsite.intake import units
from wharfsite.intake.columns import Column, Figures, Kind
from wharfsite.intake.headings import Heading
from wharfsite.intake.numbers import plain_number, split_unit
from wharfsite.intake.reader import Row
from wharfsite.intake.report import AT_YOUR_WORD, LEAVE_OUT, Report
from wharfsite.intake.sheets import Cell, shown
from wharfsite.intake.spelling import fold, squash
from wharfsite.text import T, Text

_FAILS = "不合格|不符合(要求)?|不满足(要求)?|超[限差标出]|不通过|fail(ed)?|ng|over|rejected|outoftolerance"
_PASSES = "合格|符合(要求)?|满足(要求)?|未超[限差标]|通过|优良|pass(ed)?|ok|within|accepted"
OURS = "ours"

OWN_VERDICT = Column(
    "own_verdict",
    T("The sheet's verdict"),
    Kind.TEXT,
    pattern="(是否|单[项点桩])?(合格|超[限差标])(与否|情况)?|(检[验查测]|质量|单项)?(结论|结果|评定|判定|评价)(结果)?"
    "|verdict|result|passfail|pass",
    cells=f"{_FAILS}|{_PASSES}",
    gathers=True,
)
OWN_LIMIT = Column(
    "own_limit",
    T("The sheet's limit"),
    unit="mm",
    pattern="(桩顶|偏位|规范)*((允许|容许)(偏[差位]|误差)?值?|限值|限差|允差|规范值|规定值)|tolerance|limit"
    "|(allowed|allowable|permissible)(deviation|offset)?",
    figures=Figures.LIMIT,
)


def own_verdicts(row: Row, key: str = OWN_VERDICT.key) -> list[bool]:
    """Whether each of the row's verdict cells says that it passes. Words that are no verdict are left out."""
    found = (_verdict(heading, cell) for heading, cell in row.written(key))
    return [verdict for verdict in found if verdict is not None]


def _verdict(heading: Heading, cell: Cell) -> bool | None:
    """Whether a cell says "pass". A yes under a heading such as 是否超限 is a fail."""
    word = squash(shown(cell)) or shown(cell)
    if re.fullmatch(_FAILS, word):
        return False
    if re.fullmatch(_PASSES, word):
        return True
    asks_if_over = re.search("超|不合格", heading.words) is not None
    if word in ("是", "√", "✓", "✔", "y", "yes", "true"):
        return not asks_if_over
    if word in ("否", "×", "✗", "x", "n", "no", "false"):
        return asks_if_over
    return None


def own_figure(heading: Heading, cell: Cell, wanted: str, otherwise: str | None = None) -> tuple[float, float] | None:
    """A figure in the unit `wanted`, and half of its last digit. None if the cell cannot be read so."""
    digits, unit = split_unit(shown(cell))
    digits = digits.replace(",", ".")
    value = plain_number(digits)
    scale = units.factor(unit or heading.unit or otherwise or wanted, wanted)
    if value is None or scale is None or abs(value) > 1e12:
        return None
    exponent = Decimal(digits).as_tuple().exponent
    assert isinstance(exponent, int)
    half_step = 10.0 ** min(exponent, 0) / 2
    return value * scale, min(half_step * scale, 5.0)  # a spreadsheet drops trailing zeros: 0.1 m may be 0.100


def own_limits(row: Row) -> list[tuple[Heading, Cell]]:
    """The row's limit as it is written: in a column, or in a row of limits above its readings."""
    above = (row.beside(key, Figures.LIMIT) for key in ("measured", "deviation"))
    return row.written(OWN_LIMIT.key) or [(Heading(), cell) for cell in above if cell is not None]


def own_band(row: Row, unit: str, title_unit: str | None = None) -> tuple[float | None, float] | None:
    """The row's own limit as (lower, upper), with no lower where it is one figure. None if it is a formula."""
    bands = (_band(heading, cell, unit, title_unit) for heading, cell in own_limits(row))
    return next(filter(None, bands), None)


def _band(heading: Heading, cell: Cell, unit: str, title_unit: str | None) -> tuple[float | None, float] | None:
    """One figure such as ≤50 or ±50, or two such as +10,-5, as (lower, upper) in `unit`."""
    text, cell_unit = split_unit(fold(shown(cell)))
    scale = units.factor(cell_unit or heading.unit or title_unit or unit, unit)
    if scale is None:
        return None
    if found := re.fullmatch(r"(±|[≤<≦]=?|\+)?\s*(\d+(?:\.\d+)?)", text):
        upper = float(found[2]) * scale
        if found[1] == "±":
            return -upper, upper
        return None, upper
    if found := re.fullmatch(r"([-+]?\d+(?:\.\d+)?)\s*(?:[,;~/、\s]|(?=[-+]))\s*([-+]?\d+(?:\.\d+)?)", text):
        lower, upper = sorted((float(found[1]) * scale, float(found[2]) * scale))
        is_signed = "~" in text or re.search("[-+]", text[0] + found[2][0]) is not None
        return (lower, upper) if is_signed else None
    return None


def is_same_limit(heading: Heading, cell: Cell, ours_mm: float) -> bool:
    """Whether a cell plainly gives our limit on the size of an offset. With no unit, it may be in mm, cm or m."""
    for unit in ("mm", "cm", "m"):
        band = _band(heading, cell, "mm", unit)
        if band is None:
            continue
        lower_mm, upper_mm = band
        if math.isclose(upper_mm, ours_mm) and lower_mm in (None, 0, -upper_mm):
            return True
    return False


def ask_about_row(
    row: Row, key: str, topic: str, cause: Text, options: Mapping[str, Text], report: Report
) -> str | None:
    """Ask about one row, which may always be left out. None unless the row is to be kept."""
    answer = answer_about_row(row, key, topic, cause, options, report)
    return None if answer == LEAVE_OUT else answer


def answer_about_row(
    row: Row, key: str, topic: str, cause: Text, options: Mapping[str, Text], report: Report
) -> str | None:
    """One of `options`; or LEAVE_OUT, which sets the row aside; or None while the question is open."""
    place = row.place(key)
    named_at = row.place("pile") if "pile" in row.layout else place
    question = f"{row.place().key(topic)}:{named_at.cell.rstrip('0123456789')}"
    is_new = question not in report.questions
    answer = report.ask(question, cause, {**options, LEAVE_OUT: T("Leave this row out")}, place, like=topic)
    if answer == LEAVE_OUT and is_new:
        report.set_aside(row.place(), AT_YOUR_WORD, " | ".join(shown(cell) for cell in row.cells[:4] if cell))
    return answer


def ask_about_verdict(row: Row, passes: bool, ours: Text, report: Report) -> bool:
    """Whether the row is to be kept. `passes` is our verdict, and `ours` what it rests on."""
    theirs = own_verdicts(row)
    if not theirs or all(theirs) == passes:
        return True
    cause = T(
        "The sheet says “{theirs}”, but we find otherwise: {ours}",
        theirs=row.text(OWN_VERDICT.key),
        ours=ours,
    )
    options = {OURS: T("The figures are right: judge by them")}
    return ask_about_row(row, OWN_VERDICT.key, "own-verdict", cause, options, report) is not None


def ask_about_limit(
    row: Row, ours: str, clause: object, report: Report, cell: Cell = None, remedy: Text | None = None
) -> None:
    """One question for all the rows that have the same two limits. Ours always counts.

    `cell` is the limit in question, where the row has several. `remedy` says how to make it count.
    """
    if cell is None:
        _, cell = own_limits(row)[0]
    theirs = shown(cell)
    cause = T(
        "The sheet's limit is {theirs}, and ours is {ours} ({clause}). Check what the limit depends on.",
        theirs=theirs,
        ours=ours,
        clause=clause,
    )
    if remedy:
        cause = T("{cause} {remedy}", cause=cause, remedy=remedy)
    options = {OURS: T("Judge by our limit")}
    key = f"own-limit:{squash(theirs)[:20]}:{squash(ours)[:20]}"
    report.ask(key, cause, options, row.place(OWN_LIMIT.key), like="own-limit")
