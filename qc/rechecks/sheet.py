"""A recheck's calculation sheet, printed from what was stored with it."""

import json
from collections.abc import Iterable, Iterator

from django.utils import timezone

from design.models import Recheck
from design.recheck import drawings
from design.recheck.inputs import BentDesign
from design.recheck.run import Comparison
from design.tables import LOADS
from qc.piling.footing import on_moved_marks
from wharfsite.documents import from_stored, to_stored
from wharfsite.intake.writing import spelled
from wharfsite.reports import Document, Section, worst_first
from wharfsite.results import OUTCOMES, VERDICTS, Check, Step
from wharfsite.text import T, Text, figure, verbatim


def _standing(made: Recheck, result: Comparison) -> Section:
    warnings = (
        (made.stale, T("This recheck is stale: its inputs have changed since it was made.")),
        (
            made.provisional,
            T("A provisional recheck cannot be confirmed. Every pile of the bent needs a reading after clamping."),
        ),
        (
            not on_moved_marks(made.project).isdisjoint(made.readings),
            T("Some readings rest on a control mark that has since moved. Measure them again."),
        ),
    )
    confirmed: object = T("No")
    if made.confirmed_by and made.confirmed_at:
        confirmed = (
            f"{made.confirmed_by.username} {timezone.localtime(made.confirmed_at):%Y-%m-%d %H:%M} {made.comment}"
        )
    facts = [
        (T("As built"), OUTCOMES[result.outcome]),
        (T("As designed"), OUTCOMES[result.as_designed.outcome]),
        (T("When"), f"{timezone.localtime(made.created_at):%Y-%m-%d %H:%M}"),
        (T("Confirmed"), confirmed),
    ]
    return Section(T("Outcome"), [*(line for holds, line in warnings if holds), *result.as_built.missing], facts=facts)


def _checks(result: Comparison) -> Section:
    def shown(check: Check | None, key: str = "value") -> str | None:
        value = getattr(check, key, None)
        return None if check is None or value is None else f"{figure(value)} {check.unit}"

    designed = {(check.key, check.subject): check for check in result.as_designed.checks}
    rows = [
        (
            c.title,
            shown(designed.get((c.key, c.subject))),
            shown(c),
            shown(c, "limit"),
            VERDICTS[c.verdict],
            c.clause.clause,
        )
        for c in worst_first(result.as_built.checks)
    ]
    headings = (T("Check"), T("As designed"), T("As built"), T("Limiting value"), T("Verdict"), T("Clause"))
    return Section(T("Checks, worst first"), (), headings, rows)


def _inputs(design: BentDesign) -> Iterator[Section]:
    piles = [
        (pile.name, pile.size_mm, pile.a_m, pile.b_m, figure(pile.rake, 3))
        + ((pile.placement.offset_a_mm, pile.placement.offset_b_mm) if pile.placement else (T("Unmeasured"), None))
        for pile in design.piles
    ]
    headings = (T("Pile"), "D (mm)", "A (m)", "B (m)", T("Rake"), "ΔA (mm)", "ΔB (mm)")
    yield Section(T("Offsets used"), (), headings, piles)
    used = [column for column in LOADS.spec.columns[1:] if any(getattr(load, column.key) for load in design.loads)]
    loads = [[spelled(column, getattr(load, column.key)) for column in used] for load in design.loads]
    yield Section(T("Loads"), (), [column.heading for column in used], loads)


def _lines(steps: Iterable[Step]) -> list[Text]:
    def worked(step: Step) -> str:
        value = f"{step.value:.5g}" if abs(step.value) < 10 else figure(step.value)
        sums = " = ".join(filter(None, (step.formula, step.numbers, value)))
        return f"{sums} {step.unit}" + (f"  [{step.clause.clause}]" if step.clause else "")

    return [T("{place}: {cause}", place=step.label, cause=worked(step)) for step in steps]


def recheck_sheet(made: Recheck) -> Document:
    design, result = from_stored(BentDesign, made.inputs), from_stored(Comparison, made.result)
    built, legend = result.as_built, [T("Dashed: as designed. Solid: as built.")]
    again = [
        f"Wharfsite {made.software} · {made.fingerprint}",
        json.dumps(to_stored(design, defaults=False), ensure_ascii=False),
    ]
    sections = [
        _standing(made, result),
        _checks(result),
        *_inputs(design),
        Section(T("Assumptions"), built.assumptions),
        Section(T("Not checked"), built.not_checked),
        *(Section(title, legend, drawing=drawing) for title, drawing in drawings.diagrams(design, result)),
        Section(T("Stiffnesses and lengths in the frame"), _lines(built.working)),
        *(
            Section(check.title, [*filter(None, [check.combination]), *_lines(check.working)])
            for check in worst_first(built.checks)
            if check.value
        ),
        Section(T("Software and exact input"), list(map(verbatim, again))),
    ]
    title = T("Recheck of bent {name} (JTJ 291-98)", name=design.name)
    return Document(title, sections, (T("Computed by"), T("Checked by"), T("Approved by")), subtitle=made.project.name)
