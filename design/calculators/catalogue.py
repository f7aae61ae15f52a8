"""Every calculator by name, and a calculation as data and as a sheet."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from design.calculators import actions, caps, flat_slabs, piles, plates, sheet_piles, slabs
from design.calculators.declaring import Calculator, Given, spelled_out
from design.calculators.temporary_works import combining, earth, flow, plant, ships, waves, weather, weights
from design.calculators.working import number
from wharfsite.documents import to_printed
from wharfsite.errors import BadFields
from wharfsite.reports import Document, Section
from wharfsite.results import OUTCOMES, VERDICTS, Result
from wharfsite.svg import Markup
from wharfsite.text import T, Text, verbatim

GROUPS = {
    T("Actions"): actions.CALCULATORS,
    T("Slabs"): (*slabs.CALCULATORS, *plates.CALCULATORS),
    T("Beams and caps"): caps.CALCULATORS,
    T("Flat slabs"): flat_slabs.CALCULATORS,
    T("Piles, dolphins and girders"): piles.CALCULATORS,
    T("Temporary works: combinations and weights"): (*combining.CALCULATORS, *weights.CALCULATORS, *earth.CALCULATORS),
    T("Temporary works: vehicles and plant"): plant.CALCULATORS,
    T("Temporary works: water and weather"): (*waves.CALCULATORS, *flow.CALCULATORS, *weather.CALCULATORS),
    T("Temporary works: ships"): ships.CALCULATORS,
    T("Sheet-pile walls"): sheet_piles.CALCULATORS,
}
CALCULATORS = {one.name: one for group in GROUPS.values() for one in group}


def named(name: str) -> Calculator:
    if name not in CALCULATORS:
        raise BadFields(("calculator", T("It must be one of: {choices}.", choices=list(CALCULATORS))))
    return CALCULATORS[name]


def listed(calculators: Iterable[Calculator] = ()) -> list[dict[str, object]]:
    return [
        {key: getattr(one, key) for key in ("name", "title", "standard", "clauses", "example")}
        for one in (*calculators, *CALCULATORS.values())
    ]


def as_data(result: Result) -> dict[str, object]:
    """`outcome` is None where there is nothing to check."""
    rest = {
        name: getattr(result, name)
        for name in ("working", "checks", "assumptions", "not_checked", "missing", "unconfirmed")
    }
    return {"results": result.values, **rest, "outcome": result.outcome if result.checks or result.missing else None}


def calculate(name: str, given: dict[str, Any]) -> dict[str, Any]:
    """What `wharfsite calc NAME --json` prints, for a script or a notebook. Raises Refusal on bad input."""
    return dict(to_printed(as_data(named(name).run(given))))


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
    return Document(one.title, parts, (T("Computed by"), T("Checked by"), T("Approved by")), subtitle=subtitle)
