"""What a lot's pass rests on, and what is still outstanding. None of it bars a signature."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from qc.acceptance.lots.doubts import answered_bents
from qc.acceptance.lots.sheet import findings_in
from qc.findings.cases import CONCESSIONS, latest_findings
from qc.inspection.evidence import piles_in
from qc.models import Lot, PileVerdict, Route
from qc.piles.driving.sampling import counted_tests, samples
from qc.piles.driving.verdicts import TESTS
from qc.piles.readings.agreements import agreements_at
from qc.piles.readings.points import replacements_in
from qc.tolerances.items import SUPERSTRUCTURE, Work
from wharfsite.text import T, Text, some


@dataclass(frozen=True)
class LotTests:
    """One kind of test. The first two count the lot's own piles, and the others those of the whole schedule."""

    kind: str
    title: Text
    passed: int
    failed: int
    needed: int
    outstanding: int


def pile_tests_of(lot: Lot) -> list[LotTests]:
    """A pile's latest test of each kind counts. Sampling is by JTS 240-2020. Only pile driving has tests."""
    if lot.work != Work.PILING:
        return []
    piles = set(piles_in(lot).values_list("id", flat=True))
    latest = {(test.kind, test.pile_id): test.passed for test in counted_tests(lot.project) if test.pile_id in piles}
    outcomes = Counter((kind, passed) for (kind, _), passed in latest.items())
    needed = Counter[str]()
    outstanding = Counter[str]()
    for sample in samples(lot.project):
        needed[sample.kind] += sample.needed
        outstanding[sample.kind] += max(sample.needed - sample.tested, 0)
    return [
        LotTests(
            kind,
            title,
            passed=outcomes[kind, True],
            failed=outcomes[kind, False],
            needed=needed[kind],
            outstanding=outstanding[kind],
        )
        for kind, title in TESTS.items()
    ]


def _of_tests(lot: Lot) -> Iterator[Text]:
    tests = pile_tests_of(lot)
    if not any(one.passed or one.failed for one in tests):
        yield T("No test of the lot's piles is on record.")
    for one in tests:
        if one.outstanding:
            counts = {"outstanding": one.outstanding, "needed": one.needed}
            yield T("{test}: {outstanding} of the wharf's {needed} are outstanding.", test=one.title, **counts)


def _of_agreements(lot: Lot) -> Iterator[Text]:
    names = dict(piles_in(lot).values_list("id", "name"))
    for one in agreements_at(lot.project_id):
        if one.pile in names:
            yield T("Pile {name}: {what}", name=names[one.pile], what=one.text)


def _of_findings(lot: Lot) -> Iterator[Text]:
    findings = latest_findings(findings_in(lot))
    if still_open := [finding for finding in findings if not finding.route]:
        yield T("Findings that are still open: {list}.", list=some(still_open))
    for route in CONCESSIONS:
        if conceded := [finding for finding in findings if finding.route == route]:
            yield T("{route}: {list}.", route=Route(route).label, list=some(conceded))


def _of_piles_beneath(lot: Lot) -> Iterator[Text]:
    piles = piles_in(lot).exclude(pk__in=replacements_in(lot.project_id).values("pile"))
    clamped = PileVerdict.objects.filter(pile__in=piles, current=True, provisional=False).exclude(offset_a_mm=None)
    unmeasured = piles.exclude(pk__in=clamped.values("pile"))
    if names := unmeasured.order_by("id").values_list("name", flat=True):
        yield T("Piles beneath it that have no offset after clamping: {list}.", list=some(names))


def conditions_of(lot: Lot) -> list[Text]:
    """What a signer should know of the lot's tests, agreed limits, findings and rechecks, as the records now stand."""
    conditions: list[Text] = []
    if lot.work == Work.PILING:
        conditions += _of_tests(lot)
        conditions += _of_agreements(lot)
    if lot.work in SUPERSTRUCTURE:
        conditions += _of_piles_beneath(lot)
    conditions += _of_findings(lot)
    if bents := answered_bents(lot):
        conditions.append(
            T("Accepted on an appraisal or a repair, though the recheck fails: {list}.", list=some(bents))
        )
    return conditions
