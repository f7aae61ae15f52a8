"""A recheck's calculation sheet, printed from what was stored with it."""

import json
from collections.abc import Iterable
from dataclasses import replace

from django.utils import timezone

from design.loading import stored_statement
from design.models import Recheck
from design.recheck import drawings
from design.recheck.amending import as_it_stands
from design.recheck.inputs import BentDesign
from design.recheck.report import checks_section, figure_sections, statement_sections
from design.recheck.run import Comparison
from qc.calculations.rechecks.services import STALE
from qc.piles.readings.provenance import on_moved_marks
from qc.reports.recheck_sections import input_sections
from wharfsite import __version__
from wharfsite.projects.signing import seal_of, signature
from wharfsite.reporting.reports import CALCULATION_SIGNATURES, Document, Section, worst_first
from wharfsite.results import OUTCOMES, Step
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import T, Text, figure, verbatim


def warnings_on(made: Recheck) -> list[Text]:
    """Why the recheck may not be relied on as it stands."""
    warnings = []
    if made.software != __version__:
        warnings.append(T("Wharfsite {version} made this recheck. This version checks more.", version=made.software))
    elif made.stale:
        warnings.append(STALE)
    if not on_moved_marks(made.project).isdisjoint(made.readings):
        warnings.append(T("Some readings rest on a control mark that has since moved. Measure them again."))
    return warnings


def confirmation_of(made: Recheck) -> Text | None:
    """Who confirmed the recheck and when, with their comment. None if nobody has."""
    if not made.confirmed_at:
        return None
    signed = f"{signature(made.confirmed_by, made.confirmed_at)} {made.comment}"
    if made.upholds is None:
        return verbatim(signed)
    return T(
        "{signed} (signed on the recheck by Wharfsite {version}, which this one bears out)",
        signed=signed,
        version=made.upholds.software,
    )


def _standing(made: Recheck, result: Comparison) -> list[Section]:
    statement = stored_statement(made)
    lines = warnings_on(made)
    if made.provisional:
        lines.append(
            T("A provisional recheck cannot be confirmed. Every pile of the bent needs a reading after clamping.")
        )
    facts = [
        (T("As built"), statement.headline),
        (T("As designed"), OUTCOMES[result.as_designed.outcome]),
        (T("When"), f"{timezone.localtime(made.created_at):%Y-%m-%d %H:%M}"),
        (T("Confirmed"), confirmation_of(made) or T("No")),
    ]
    outcome, not_checked = statement_sections(statement, [*lines, *result.as_built.missing])
    return [replace(outcome, title=T("Outcome"), facts=facts), not_checked]


def _lines(steps: Iterable[Step]) -> list[Text]:
    def worked(step: Step) -> str:
        value = f"{step.value:.5g}" if abs(step.value) < 10 else figure(step.value)
        sums = " = ".join(filter(None, (step.formula, step.numbers, value)))
        if step.clause:
            return f"{sums} {step.unit}  [{step.clause.clause}]"
        return f"{sums} {step.unit}"

    return [T("{place}: {cause}", place=step.label, cause=worked(step)) for step in steps]


def exact_input(made: Recheck) -> str:
    """The recheck's input as JSON without its defaults, which `wharfsite check-bent` can run again."""
    return json.dumps(to_stored(from_stored(BentDesign, made.inputs), defaults=False), ensure_ascii=False)


def recheck_sheet(made: Recheck) -> Document:
    """The outcome, checks, inputs, diagrams and working, with the exact input and the audit hash."""
    design = from_stored(BentDesign, made.inputs)
    result = from_stored(Comparison, made.result)
    built = result.as_built
    legend = [T("Dashed: as designed. Solid: as built.")]
    again = [
        f"Wharfsite {made.software} · {made.fingerprint}",
        "wharfsite check-bent INPUT.json",
        exact_input(made),
    ]
    sections = [
        *_standing(made, result),
        checks_section(result),
        *figure_sections(built),
        *input_sections(design),
        Section(T("Assumptions"), built.assumptions),
        *(
            Section(title, legend, drawing=drawing)
            for title, drawing in drawings.diagrams(as_it_stands(design), result)
        ),
        Section(T("Stiffnesses and lengths in the frame"), _lines(built.working)),
        *(
            Section(check.title, [*filter(None, [check.combination]), *_lines(check.working)])
            for check in worst_first(built.checks)
            if check.value
        ),
        Section(T("Software and exact input"), list(map(verbatim, again))),
    ]
    title = T("Recheck of bent {name} (JTJ 291-98)", name=design.name)
    return Document(
        title,
        sections,
        CALCULATION_SIGNATURES,
        subtitle=made.project.name,
        seal=seal_of(made),
    )
