"""When a finding opens on a pile's offset. Nothing here ever closes one: that takes a supervisor."""

from collections.abc import Sequence

from design.models import Recheck, Remedy
from qc.findings.opening import number_and_open
from qc.models import Finding, PileVerdict
from qc.queries import among
from wharfsite.projects.trail import Trail
from wharfsite.results import Outcome, Verdict


def _open(trail: Trail, cases: Sequence[tuple[PileVerdict, Finding | None]]) -> None:
    """Open a finding on each verdict. It links to the earlier one that it reopens, and to its bent's remedy."""
    remedies = Remedy.objects.filter(project=trail.project, current=True)
    remedy_of_pile = dict(remedies.values_list("bent__piles", "id")) if cases else {}
    findings = [
        Finding(
            pile_id=verdict.pile_id,
            opened_on=verdict,
            verdict=verdict,
            reopens=earlier,
            remedy_id=remedy_of_pile.get(verdict.pile_id),
        )
        for verdict, earlier in cases
    ]
    number_and_open(trail, findings)


def _facts(verdict: PileVerdict | None) -> tuple[object, ...]:
    assert verdict
    return verdict.verdict, verdict.reading_id, verdict.offset_a_mm, verdict.offset_b_mm, verdict.verticality_mm_per_m


def follow_verdicts(trail: Trail, verdicts: Sequence[PileVerdict]) -> None:
    """Each pile over its limit gets an open finding, unless one was closed on these very figures."""
    findings = Finding.objects.filter(subject="").select_related("verdict").order_by("number")
    piles = [verdict.pile_id for verdict in verdicts]
    latest = {finding.pile_id: finding for finding in among(findings, trail.project, "pile", piles)}
    due = []
    for verdict in verdicts:
        finding = latest.get(verdict.pile_id)
        if finding and finding.closed_at is None:
            trail.update(finding, verdict=verdict)
        elif verdict.verdict == Verdict.OVER and not (finding and _facts(finding.verdict) == _facts(verdict)):
            due.append((verdict, finding))
    _open(trail, due)


def follow_recheck(trail: Trail, recheck: Recheck) -> None:
    """An acceptance that rests on a recheck stands only while the bent is still shown to be adequate."""
    if recheck.outcome == Outcome.ADEQUATE:
        return
    latest = {
        finding.pile_id: finding
        for finding in Finding.objects.filter(pile__bent=recheck.bent, subject="").order_by("number")
    }
    accepted = {pile: finding for pile, finding in latest.items() if finding.recheck_id}
    over = PileVerdict.objects.filter(pile__in=accepted, current=True, verdict=Verdict.OVER)
    _open(trail, [(verdict, accepted[verdict.pile_id]) for verdict in over])
