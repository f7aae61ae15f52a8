"""A recheck's results as tables."""

from collections.abc import Iterator, Sequence
from typing import Any

from design.codes.jtj291 import actions
from design.recheck.deck_forces import unchecked_in_deck
from design.recheck.run import Comparison
from design.recheck.statement import Statement
from wharfsite.reporting.reports import Section, worst_first
from wharfsite.results import VERDICTS, Result
from wharfsite.text import T, Text, figure, fixed


def _with_unit(value: float | None, unit: str) -> str | None:
    return None if value is None else f"{figure(value)} {unit}"


def checks_side_by_side(before: Result, after: Result, names: tuple[Text, Text]) -> Section:
    """The checks of `after`, worst first, each with its value in `before`. `names` head those two, `before` first."""
    earlier = {(check.key, check.subject): _with_unit(check.value, check.unit) for check in before.checks}
    rows = [
        (
            check.title,
            VERDICTS[check.verdict],
            _with_unit(check.value, check.unit),
            _with_unit(check.limit, check.unit),
            earlier.get((check.key, check.subject)),
            check.clause.clause,
        )
        for check in worst_first(after.checks)
    ]
    before_name, after_name = names
    headings = (T("Check"), T("Verdict"), after_name, T("Limiting value"), before_name, T("Clause"))
    return Section(T("Checks, worst first"), (), headings, rows)


def shortfall_lines(statement: Statement) -> list[Text]:
    """A line that names the checks that fail in strength, and one for those that fail in detailing."""
    lines = []
    if statement.in_strength:
        lines.append(T("{what}: {list}.", what=T("Short in strength"), list=statement.in_strength))
    if statement.in_detailing:
        lines.append(T("{what}: {list}.", what=T("Short in detailing"), list=statement.in_detailing))
    return lines


def statement_sections(statement: Statement, missing: Sequence[Text] = ()) -> list[Section]:
    """The outcome, what it rests on, and what was not checked. A sheet begins with these."""
    return [
        Section(statement.headline, [*shortfall_lines(statement), *missing, *statement.conditions]),
        Section(T("Not checked"), statement.not_checked),
    ]


def checks_section(result: Comparison) -> Section:
    """The checks as built, beside their values as designed."""
    return checks_side_by_side(result.as_designed, result.as_built, (T("As designed"), T("As built")))


def _service_section(service: dict[str, list[float | None]]) -> Section:
    rows = []
    for rule in actions.SERVICE:
        if rule.key in service:
            values = [fixed(value, 1) for value in service[rule.key]]
            rows.append((rule.label, *values, rule.clause))
    headings = ("", T("Sagging (kN·m)"), T("Hogging (kN·m)"), T("Sway (mm)"), T("Clause"))
    return Section(T("In service, as built"), (), headings, rows)


def _deck_section(in_deck: dict[str, Any]) -> Section:
    columns = [in_deck[key] for key in ("b_m", "level_m", "force_kN", "moment_kNm")]
    rows = [
        (b_m, level_m, fixed(force_kN, 1), fixed(moment_kNm, 1))
        for b_m, level_m, force_kN, moment_kNm in zip(*columns, strict=True)
    ]
    return Section(
        T("Forces passed into the deck along A, which are not checked"),
        [unchecked_in_deck(in_deck)],
        ("B (m)", T("Level (m)"), T("Force along A (kN)"), T("Moment about B (kN·m)")),
        rows,
    )


def _cross_check_section(frame: dict[str, Any], simple: dict[str, Any]) -> Section:
    compared = [
        (T("Pile {name}: axial force (kN)", name=name), force_kN, simple["piles"][name])
        for name, force_kN in frame["piles"].items()
    ]
    compared.append((T("Cross beam: largest sagging (kN·m)"), frame["sagging_kNm"], simple["sagging_kNm"]))
    compared.append((T("Cross beam: largest hogging (kN·m)"), frame["hogging_kNm"], simple["hogging_kNm"]))
    return Section(
        T("Cross-check by the simplified method (4.2.7.2)"),
        [T("Design values as built. With hinged piles in one plane, the raked pairs take all horizontal force.")],
        ("", T("Space frame"), T("Simplified")),
        [(label, fixed(by_frame, 1), fixed(by_simple, 1)) for label, by_frame, by_simple in compared],
    )


def figure_sections(built: Result) -> Iterator[Section]:
    """The figures that decide no verdict."""
    if service := built.values.get("service"):
        yield _service_section(service)
    if in_deck := built.values.get("deck_forces"):
        yield _deck_section(in_deck)
    if both := built.values.get("cross_check"):
        yield _cross_check_section(both["frame"], both["simplified"])
