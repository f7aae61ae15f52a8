"""Ending a finding because its reading is now within its limit (JTS 257-2008 1.5.0.7), and what that rests on."""

from django.db.models import QuerySet

from design.loading import stored_statement
from design.models import Recheck
from qc.actions.limit_changes import LimitChange, agreements_on, corrections, first_case, limit_changes
from qc.calculations.rechecks.services import is_fresh
from qc.models import Finding, PileVerdict, Route
from qc.piles.readings.agreements import Agreement, needs_its_agreement, rests_on_agreement_by
from wharfsite.errors import NotAllowed, Refusal, WrongState
from wharfsite.projects.models import User
from wharfsite.results import Outcome
from wharfsite.text import T, Text, figure

RESTS_ON_A_REMEDY = T("The recheck rests on a remedy, so the finding ends by repair.")
NO_FRESH_RECHECK = T("The bent has no recheck that is up to date.")


def _rechecks(finding: Finding) -> QuerySet[Recheck]:
    bent = finding.pile.bent_id if finding.pile else None
    return Recheck.objects.filter(bent=bent).defer("inputs", "result").order_by("id")


def _was_not_measured_again(finding: Finding) -> bool:
    if finding.verdict is None or finding.opened_on is None:
        return False
    return finding.verdict.reading_id == finding.opened_on.reading_id


def _limit_moved(finding: Finding) -> bool:
    """Whether a pile that is now within its limit got there without moving."""
    if finding.verdict is None:
        return bool(limit_changes(finding))
    return _was_not_measured_again(finding) or needs_its_agreement(finding.verdict)


def _reader_set_the_limit(verdict: PileVerdict, agreements: list[Agreement], changes: list[LimitChange]) -> bool:
    """Whether whoever took the reading agreed the limit that it rests on, or changed one afterwards."""
    reading = verdict.reading
    if reading is None:
        return False
    if rests_on_agreement_by(verdict, reading.recorded_by_id, agreements):
        return True
    since_reading = [change for change in changes if change.changed_at > reading.recorded_at]
    return any(change.changed_by == reading.recorded_by for change in since_reading)


def _against_people(finding: Finding, user: User) -> Refusal | None:
    """Measuring, setting the limit and closing take three people."""
    changes = limit_changes(finding)
    agreements = agreements_on(finding)
    verdict = finding.verdict
    closer_agreed = verdict is not None and rests_on_agreement_by(verdict, user.pk, agreements)
    closer_changed = any(change.changed_by == user for change in changes)
    if closer_agreed or closer_changed:
        return NotAllowed(T("Whoever changed the limit cannot also close the finding as within it."))
    if verdict is not None and _reader_set_the_limit(verdict, agreements, changes):
        return WrongState(
            T("The limit or the design was changed by the person who took the reading. Have someone else measure it.")
        )
    return None


def _queues_a_recheck(finding: Finding) -> bool:
    """A finding on an offset does, if its pile is in a bent."""
    return finding.verdict is not None and finding.pile is not None and finding.pile.bent_id is not None


def _is_failure(recheck: Recheck | None) -> bool:
    return recheck is not None and recheck.outcome == Outcome.NOT_ADEQUATE


def _is_up_to_date(recheck: Recheck | None) -> bool:
    return recheck is not None and is_fresh(recheck)


def _against_rechecks(finding: Finding) -> Refusal | None:
    """A recheck that failed stands until a later one is adequate, or the pile itself is found to be within limits."""
    rechecks = _rechecks(finding)
    current = rechecks.filter(stale=False).first()
    decided = rechecks.exclude(outcome=Outcome.CANNOT_TELL).last()
    has_failed = _is_failure(decided)
    limit_moved = _limit_moved(finding)
    must_be_fresh = has_failed or (limit_moved and _queues_a_recheck(finding))
    if must_be_fresh and not _is_up_to_date(current):
        return WrongState(NO_FRESH_RECHECK)
    if has_failed and (limit_moved or decided == current):
        return WrongState(T("The bent's recheck is not adequate, and no limit changes that."))
    if limit_moved and finding.remedy_id:
        return WrongState(RESTS_ON_A_REMEDY)
    return None


def against_reinspection(finding: Finding, user: User) -> Refusal | None:
    """For a finding whose verdict is now within its limit."""
    return _against_people(finding, user) or _against_rechecks(finding)


def route_text(finding: Finding) -> object:
    """How it ended. A pile that only got another limit was not inspected again."""
    if finding.route == Route.REINSPECTION and _was_not_measured_again(finding):
        return T("Not measured again: within its limit since the limit or the design was changed")
    return finding.get_route_display()


def _recheck_text(made: Recheck) -> Text:
    outcome = stored_statement(made).headline
    if made.utilisation is None:
        return outcome
    return T("{outcome}, utilisation {share}", outcome=outcome, share=figure(made.utilisation, 3))


def background_of(finding: Finding) -> list[Text]:
    """Who agreed or changed what, and what the bent's rechecks say where the decision did not rest on one."""
    lines = []
    if first := first_case(finding):
        lines.append(T("{place}: {cause}", place=T("When the finding opened"), cause=first.summary))
    lines += corrections(finding)
    lines += [one.text for one in agreements_on(finding)]
    lines += [change.text for change in limit_changes(finding)]
    rechecks = _rechecks(finding)
    then = rechecks.filter(created_at__lte=finding.closed_at).last() if finding.closed_at else None
    if then and then.pk != finding.recheck_id:
        lines.append(T("The bent's recheck when the finding was closed: {outcome}.", outcome=_recheck_text(then)))
    latest = rechecks.last()
    if latest and latest != then and latest.outcome != Outcome.ADEQUATE:
        lines.append(T("The bent's latest recheck: {outcome}.", outcome=_recheck_text(latest)))
    return lines
