"""A calculation's result as sections, and its sheet."""

import json
from collections.abc import Iterator

from design.calculators.declaring import Calculator, Given, spelled_out
from design.calculators.working import number
from wharfsite.reporting.reports import CALCULATION_SIGNATURES, Document, Section
from wharfsite.reporting.svg import Markup
from wharfsite.results import OUTCOMES, VERDICTS, Check, Result, Step
from wharfsite.text import T, Text, verbatim


def _figure(value: float | None, unit: str, sign: str = "") -> str | None:
    return None if value is None else f"{sign}{number(value)} {unit}"


def _check_row(check: Check) -> tuple[object, ...]:
    sign = "≥ " if check.limit_is_least else "≤ "
    value = _figure(check.value, check.unit)
    limit = _figure(check.limit, check.unit, sign)
    return check.title, VERDICTS[check.verdict], value, limit, check.clause.clause


def _step_row(step: Step) -> tuple[object, ...]:
    value = f"{number(step.value).strip('()')} {step.unit}"
    formula = " = ".join(part for part in (step.formula, step.numbers) if part)
    clause = step.clause.clause if step.clause else None
    return step.label, value, formula, clause


def sections(result: Result) -> Iterator[Section]:
    """Verdicts first, then what is unconfirmed, exhibits, working and notes. An empty section is left out."""
    if result.checks or result.missing:
        headings = (T("Check"), T("Verdict"), T("Value"), T("Limiting value"), T("Clause"))
        yield Section(OUTCOMES[result.outcome], result.missing, headings, list(map(_check_row, result.checks)))
    if result.unconfirmed:
        yield Section(T("Unconfirmed"), result.unconfirmed)
    for exhibit in result.exhibits:
        yield Section(exhibit.title, (), exhibit.headings, exhibit.rows, Markup(exhibit.drawing))
    if result.working:
        rows = list(map(_step_row, result.working))
        yield Section(T("Working"), (), ("", T("Value"), T("Formula"), T("Clause")), rows)
    if result.assumptions:
        yield Section(T("Assumptions"), result.assumptions)
    if result.not_checked:
        yield Section(T("Not checked"), result.not_checked)


def sheet(one: Calculator, given: Given, result: Result, software: str, subtitle: str = "") -> Document:
    """It ends with its input as the command takes it, so that anyone can run it again."""
    inputs = Section(
        T("Input"), [verbatim(f"{one.standard}: {', '.join(one.clauses)}")], facts=list(spelled_out(one.inputs, given))
    )
    source: Text
    if one.needs_project:
        source = T("Wharfsite {version}, from this input and the project's data as they then stood.", version=software)
    else:
        source = verbatim(f"Wharfsite {software}: wharfsite calc {one.name} INPUT.json")
    again = [source, verbatim(json.dumps(given, ensure_ascii=False))]
    parts = [inputs, *sections(result), Section(T("To reproduce it"), again)]
    return Document(one.title, parts, CALCULATION_SIGNATURES, subtitle=subtitle)
