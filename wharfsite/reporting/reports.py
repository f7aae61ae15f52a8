"""A report as plain sections, which a page, a command, a PDF and a workbook each print in their own way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from wharfsite.results import VERDICTS, Check, Verdict
from wharfsite.text import T, Text, figure, fixed

CALCULATION_SIGNATURES = (T("Computed by"), T("Checked by"), T("Approved by"))
_SIGNS = {Verdict.WITHIN: "√", Verdict.OVER: "▲"}
_SHOWN_FIRST = {Verdict.OVER: 0, Verdict.NO_DATA: 1}


@dataclass(frozen=True)
class Section:
    title: Text
    lines: Sequence[Text] = ()
    headings: Sequence[object] = ()
    rows: Sequence[Sequence[object]] = ()
    drawing: str = ""  # SVG
    facts: Sequence[tuple[object, object]] = ()  # labelled values, as at the head of a form
    new_page: bool = False
    signatures: Sequence[Text] = ()


def numeric_columns(rows: Sequence[Sequence[object]]) -> list[bool]:
    """For each column, whether it holds any number, and so is aligned to the right."""
    return [any(isinstance(cell, int | float) for cell in column) for column in zip(*rows, strict=True)]


@dataclass(frozen=True)
class Document:
    title: Text
    sections: Sequence[Section]
    signatures: Sequence[Text] = ()
    wide: bool = False
    subtitle: str = ""
    seal: Text | None = None  # its audit hash, for the foot of each page


def worst_first(checks: Iterable[Check]) -> list[Check]:
    """Checks over their limits, then those that lack data, then the rest; each by falling utilisation."""
    return sorted(checks, key=lambda check: (_SHOWN_FIRST.get(check.verdict, 2), -(check.utilisation or 0)))


def _places_for(unit: str) -> int:
    """The decimals of a check's value. One with no unit is printed whole."""
    if not unit:
        return 0
    return 2 if unit == "km" else 1


def _limit_in_words(check: Check) -> str | None:
    if check.limit is None:
        return None
    sign = "≥" if check.limit_is_least else "≤"
    return f"{sign} {figure(check.limit, 2)} {check.unit}"


def check_rows(checks: Iterable[Check]) -> tuple[Sequence[object], list[Sequence[object]]]:
    """The headings and rows of a table of checks."""

    def row(check: Check) -> Sequence[object]:
        places = _places_for(check.unit)
        limit = _limit_in_words(check)
        working = "; ".join(f"{step.formula} = {step.numbers} = {figure(step.value, 2)}" for step in check.working)
        return (
            check.title,
            T("{sign} {verdict}", sign=_SIGNS.get(check.verdict, "?"), verdict=VERDICTS[check.verdict]),
            fixed(check.value, places),
            limit,
            check.clause.clause,
            working,
        )

    headings = (T("Check"), T("Verdict"), T("Value"), T("Limit"), T("Clause"), T("Working"))
    return headings, [row(check) for check in worst_first(checks)]
