"""A recheck's results as tables."""

from collections.abc import Iterator, Sequence

from design.codes.jtj291 import actions
from design.recheck.deck_forces import unchecked_in_deck
from design.recheck.run import Comparison
from design.recheck.statement import Statement
from wharfsite.reporting.reports import Section, worst_first
from wharfsite.results import VERDICTS, Check, Result
from wharfsite.text import T, Text, figure, fixed


def checks_side_by_side(before: Result, after: Result, names: tuple[Text, Text]) -> Section:
    def shown(check: Check | None, key: str = "value") -> str | None:
        value = getattr(check, key, None)
        return None if check is None or value is None else f"{figure(value)} {check.unit}"

    earlier = {(check.key, check.subject): check for check in before.checks}
    rows = [
        (
            c.title,
            VERDICTS[c.verdict],
            shown(c),
            shown(c, "limit"),
            shown(earlier.get((c.key, c.subject))),
            c.clause.clause,
        )
        for c in worst_first(after.checks)
    ]
    headings = (T("Check"), T("Verdict"), names[1], T("Limiting value"), names[0], T("Clause"))
    return Section(T("Checks, worst first"), (), headings, rows)


def shortfall_lines(statement: Statement) -> list[Text]:
    lines = []
    if statement.in_strength:
        lines.append(T("{what}: {count}.", what=T("Short in strength"), count=statement.in_strength))
    if statement.in_detailing:
        lines.append(T("{what}: {count}.", what=T("Short in detailing"), count=statement.in_detailing))
    return lines


def statement_sections(statement: Statement, missing: Sequence[Text] = ()) -> list[Section]:
    """The outcome, what it rests on, and what was not checked. A sheet begins with these."""
    return [
        Section(statement.headline, [*shortfall_lines(statement), *missing, *statement.conditions]),
        Section(T("Not checked"), statement.not_checked),
    ]


def checks_section(result: Comparison) -> Section:
    return checks_side_by_side(result.as_designed, result.as_built, (T("As designed"), T("As built")))


def figure_sections(built: Result) -> Iterator[Section]:
    """The figures that decide no verdict."""
    sagging = T("Cross beam: largest sagging (kN·m)")
    hogging = T("Cross beam: largest hogging (kN·m)")
    if service := built.values.get("service"):
        rows = [
            (rule.label, *(fixed(value, 1) for value in service[rule.key]), rule.clause)
            for rule in actions.SERVICE
            if rule.key in service
        ]
        headings = ("", T("Sagging (kN·m)"), T("Hogging (kN·m)"), T("Sway (mm)"), T("Clause"))
        yield Section(T("In service, as built"), (), headings, rows)
    if in_deck := built.values.get("deck_forces"):
        columns = [in_deck[key] for key in ("b_m", "level_m", "force_kN", "moment_kNm")]
        yield Section(
            T("Forces passed into the deck along A, which are not checked"),
            [unchecked_in_deck(in_deck)],
            ("B (m)", T("Level (m)"), T("Force along A (kN)"), T("Moment about B (kN·m)")),
            [
                (b_m, level_m, fixed(force, 1), fixed(moment, 1))
                for b_m, level_m, force, moment in zip(*columns, strict=True)
            ],
        )
    if both := built.values.get("cross_check"):
        frame = both["frame"]
        simple = both["simplified"]
        pairs = [
            (T("Pile {name}: axial force (kN)", name=name), force, simple["piles"][name])
            for name, force in frame["piles"].items()
        ]
        pairs += [
            (label, frame[key], simple[key]) for key, label in (("sagging_kNm", sagging), ("hogging_kNm", hogging))
        ]
        yield Section(
            T("Cross-check by the simplified method (4.2.7.2)"),
            [T("Design values as built. With hinged piles in one plane, the raked pairs take all horizontal force.")],
            ("", T("Space frame"), T("Simplified")),
            [(label, fixed(first, 1), fixed(second, 1)) for label, first, second in pairs],
        )
