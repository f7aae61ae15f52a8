"""A recheck's results as tables."""

from collections.abc import Iterator

from design.codes.jtj291 import actions
from design.recheck.run import Comparison
from wharfsite.reports import Section, worst_first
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


def checks_section(result: Comparison) -> Section:
    return checks_side_by_side(result.as_designed, result.as_built, (T("As designed"), T("As built")))


def figure_sections(built: Result) -> Iterator[Section]:
    """The figures that decide no verdict."""
    sagging, hogging = T("Cross beam: largest sagging (kN·m)"), T("Cross beam: largest hogging (kN·m)")
    if service := built.values.get("service"):
        rows = [
            (rule.label, *(fixed(value, 1) for value in service[rule.key]), rule.clause)
            for rule in actions.SERVICE
            if rule.key in service
        ]
        headings = ("", T("Sagging (kN·m)"), T("Hogging (kN·m)"), T("Sway (mm)"), T("Clause"))
        yield Section(T("In service, as built"), (), headings, rows)
    if both := built.values.get("cross_check"):
        frame, simple = both["frame"], both["simplified"]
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
