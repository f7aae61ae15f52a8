"""Saving a calculation under a name, telling whether it still holds, and printing it."""

from dataclasses import replace

from design.calculators import sheets
from design.models import Calculation
from qc.calculations.calculators import catalogue
from wharfsite import __version__
from wharfsite.errors import BadFields, BadInput
from wharfsite.projects.models import WRITERS, Member
from wharfsite.projects.signing import seal_of
from wharfsite.projects.trail import change
from wharfsite.reporting.printing import as_pdf
from wharfsite.reporting.reports import Section
from wharfsite.results import OUTCOMES, Result, Verdict
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import T, Text


def keep(member: Member, name: str, calculator: str, input: object) -> Calculation:
    """Work a calculation and keep it under a name. The same one sent again saves once."""
    one = catalogue.named(calculator, member.project)
    given = one.checked(input)
    result = to_stored(one.run(given))
    with change(member, WRITERS) as trail:
        values = {"project": member.project, "name": name}
        if earlier := Calculation.objects.filter(**values).first():
            if (earlier.calculator, earlier.input, earlier.result) != (calculator, given, result):
                raise BadFields(("name", T("A record like this exists already.")))
            return earlier
        made = {"result": result, "software": __version__, "saved_by": member.user, "saved_at": trail.now}
        return trail.create(Calculation(calculator=calculator, input=given, **values, **made))


def result_of(kept: Calculation) -> Result:
    """The result as it was saved. It is not worked again."""
    return from_stored(Result, kept.result)


def _failing(result: Result) -> set[tuple[str, str]]:
    return {(check.key, check.subject) for check in result.checks if check.verdict != Verdict.WITHIN}


def outdated_because(kept: Calculation) -> Text | None:
    """One that was worked from the project's records is worked again, to see whether its answer still holds."""
    calculator = catalogue.named(kept.calculator, kept.project)
    if not calculator.needs_project:
        return None
    then = result_of(kept)
    try:
        now = calculator.run(calculator.checked(kept.input))
    except BadInput as lack:
        now = Result(missing=lack.reasons)
    if now.outcome == then.outcome and _failing(now) <= _failing(then):
        return None
    return T(
        "This no longer holds. Worked from today's records, the outcome is: {outcome}.", outcome=OUTCOMES[now.outcome]
    )


def sheet_of(kept: Calculation) -> bytes:
    """The PDF of a calculation as it was worked, by the version of the day, with a warning if it no longer holds."""
    subtitle = " · ".join((kept.project.name, kept.name, kept.saved_by.username))
    calculator = catalogue.named(kept.calculator, kept.project)
    sheet = sheets.sheet(calculator, kept.input, result_of(kept), kept.software, subtitle)
    if outdated := outdated_because(kept):
        sheet = replace(sheet, sections=[Section(T("Stale"), [outdated]), *sheet.sections])
    return as_pdf(replace(sheet, seal=seal_of(kept)))
