"""A calculation's result as sections, and its sheet."""

import json
from collections.abc import Iterator

from design.calculators.declaring import Calculator, Given, spelled_out
from design.calculators.working import number
from wharfsite.reporting.reports import CALCULATION_SIGNATURES, Document, Section
from wharfsite.reporting.svg import Markup
from wharfsite.results import OUTCOMES, VERDICTS, Result
from wharfsite.text import T, Text, verbatim


def _figure(value: float | None, unit: str, sign: str = "") -> str | None:
    return None if value is None else f"{sign}{number(value)} {unit}"


def sections(result: Result) -> Iterator[Section]:
    if result.checks or result.missing:
        rows = [
            (
                c.title,
                VERDICTS[c.verdict],
                _figure(c.value, c.unit),
                _figure(c.limit, c.unit, "≥ " if c.limit_is_least else "≤ "),
                c.clause.clause,
            )
            for c in result.checks
        ]
        headings = (T("Check"), T("Verdict"), T("Value"), T("Limiting value"), T("Clause"))
        yield Section(OUTCOMES[result.outcome], result.missing, headings, rows)
    if result.unconfirmed:
        yield Section(T("Unconfirmed"), result.unconfirmed)
    yield from (Section(one.title, (), one.headings, one.rows, Markup(one.drawing)) for one in result.exhibits)
    steps = [
        (
            s.label,
            f"{number(s.value).strip('()')} {s.unit}",
            " = ".join(filter(None, (s.formula, s.numbers))),
            s.clause and s.clause.clause,
        )
        for s in result.working
    ]
    if steps:
        yield Section(T("Working"), (), ("", T("Value"), T("Formula"), T("Clause")), steps)
    for title, lines in ((T("Assumptions"), result.assumptions), (T("Not checked"), result.not_checked)):
        if lines:
            yield Section(title, lines)


def sheet(one: Calculator, given: Given, result: Result, software: str, subtitle: str = "") -> Document:
    """It ends with its input as the command takes it, so that anyone can run it again."""
    inputs = Section(
        T("Input"), [verbatim(f"{one.standard}: {', '.join(one.clauses)}")], facts=list(spelled_out(one.inputs, given))
    )
    again: list[Text] = [
        verbatim(f"Wharfsite {software}: wharfsite calc {one.name} INPUT.json"),
        verbatim(json.dumps(given, ensure_ascii=False)),
    ]
    if one.needs_project:
        again[0] = T(
            "Wharfsite {version}, from this input and the project's data as they then stood.", version=software
        )
    parts = [inputs, *sections(result), Section(T("To reproduce it"), again)]
    return Document(one.title, parts, CALCULATION_SIGNATURES, subtitle=subtitle)
