"""A project's own rule is not loosened by someone whose reading has failed it."""

from math import inf

from qc.elements.readings.recording import subject_of
from qc.findings.cases import case_of
from qc.findings.own_limits import refuse_own_limit
from qc.models import Finding, Measurement, PileVerdict
from qc.piles.offsets.verdicts import judge_pile
from qc.piles.readings.verdicts import basis_of, widens
from qc.tolerances.judge import Band
from qc.tolerances.rulebook import Rulebook
from wharfsite.errors import BadFields
from wharfsite.projects.trail import Trail
from wharfsite.results import Verdict


def _excess(deviation: float, band: Band | None) -> float:
    """How far a deviation lies outside a band, in its own unit."""
    if band is None:
        return 0.0
    lower = -inf if band.lower is None else band.lower
    upper = inf if band.upper is None else band.upper
    return max(lower - deviation, deviation - upper, 0.0)


def _eases_reading(one: Measurement, before: Rulebook, after: Rulebook) -> bool:
    """Whether the new rules leave a reading less far outside its limit than the old ones did."""
    owner = one.element or one.pile
    assert owner
    subject = subject_of(owner)
    try:
        old = before.band(one.item, subject, one.condition, one.design)
        new = after.band(one.item, subject, one.condition, one.design)
    except BadFields:  # a rule needs a size that the element lacks, so no reading can pass by it
        return False
    return _excess(one.deviation, new) < _excess(one.deviation, old)


def _eases_pile(verdict: PileVerdict, before: Rulebook, after: Rulebook) -> bool:
    """Whether the new rules give a pile's reading a wider limit than the old ones did."""
    assert verdict.reading
    basis = basis_of(verdict)
    reading = verdict.reading.plain(basis.pile.name)
    old = judge_pile(basis.pile, reading, basis.site, own=before.own)
    new = judge_pile(basis.pile, reading, basis.site, own=after.own)
    return widens(old, new)


def refuse_own_loosening(trail: Trail, before: Rulebook, after: Rulebook) -> None:
    """Rules apply to later readings only, but the same figures could then be entered again and pass."""
    findings = Finding.objects.filter(project=trail.project, closed_at=None)
    cases = map(case_of, findings.exclude(subject=""))
    in_question = {case.record for case in cases if case.page == "measurement"}
    readings = Measurement.objects.filter(project=trail.project, verdict=Verdict.OVER, recorded_by=trail.user)
    names = [str(one) for one in readings if one.pk in in_question and _eases_reading(one, before, after)]
    verdicts = PileVerdict.objects.filter(findings__in=findings, reading__recorded_by=trail.user)
    names += [str(verdict) for verdict in verdicts if _eases_pile(verdict, before, after)]
    refuse_own_limit(dict.fromkeys(names))
