"""What becomes of a designer's confirmation when a later version of the program runs the recheck again."""

from design.models import Recheck
from design.recheck.report import shortfall_lines
from design.recheck.run import Comparison
from qc.calculations.rechecks.inputs import Inputs
from qc.findings.cases import Case, follow_cases
from qc.models import Finding
from wharfsite import __version__
from wharfsite.projects.trail import Trail
from wharfsite.results import OUTCOMES, Outcome, Verdict
from wharfsite.serialisation import from_stored
from wharfsite.text import T, some

SUBJECT = "recheck"
_MOST_REASONS = 4


def confirmed_before_the_upgrade(bent: int, inputs: Inputs) -> Recheck | None:
    """The bent's latest recheck, if a designer confirmed it, and only the program has changed since."""
    latest = Recheck.objects.filter(bent=bent).defer("inputs", "result").order_by("id").last()
    if latest and latest.confirmed_at and latest.software != __version__ and inputs.are_those_of(latest):
        return latest
    return None


def carry_confirmation(earlier: Recheck, made: Recheck) -> None:
    """Onto a recheck that is not yet saved, where it comes to the same outcome. Nobody then signs twice."""
    if made.outcome == earlier.outcome:
        made.upholds_id = earlier.upholds_id or earlier.pk
        made.confirmed_by_id = earlier.confirmed_by_id
        made.confirmed_at = earlier.confirmed_at
        made.comment = earlier.comment


def _case(made: Recheck) -> Case:
    result = from_stored(Comparison, made.result)
    assert result.statement
    if made.outcome != Outcome.ADEQUATE:
        verdict = Verdict.OVER
        summary = T(
            "A confirmed recheck was run again after an upgrade, and now gives “{outcome}”: {why}",
            outcome=OUTCOMES[Outcome(made.outcome)],
            why=some([*shortfall_lines(result.statement), *result.as_built.missing], _MOST_REASONS),
        )
    elif made.confirmed_at:
        verdict = Verdict.WITHIN
        summary = T("The bent is adequate again, and a designer has confirmed it.")
    else:
        verdict = Verdict.NO_DATA
        summary = T("The bent is adequate again. A designer has not yet confirmed the recheck.")
    return Case(made.bent.name, summary, verdict, "bent", made.bent_id)


def follow_confirmation(trail: Trail, made: Recheck, earlier: Recheck | None = None) -> None:
    """A finding opens if `earlier` was adequate and this is not. Until it closes, it follows the bent's rechecks."""
    subject = f"{SUBJECT} {made.bent_id}"
    is_overturned = earlier is not None and earlier.outcome == Outcome.ADEQUATE and made.outcome != Outcome.ADEQUATE
    if is_overturned or Finding.objects.filter(project=made.project_id, subject=subject, closed_at=None).exists():
        follow_cases(trail, {subject: _case(made)})
