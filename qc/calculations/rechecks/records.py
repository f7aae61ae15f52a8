"""What the project's driving records, tests and findings say of its piles and caps, as inputs of a recheck."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from design import models as design
from design.recheck.inputs import AsFound, ConcreteFinding, Defect, Loss, StatedResistance
from qc.findings.cases import case_of
from qc.models import DrivingRecord, Finding, Measurement, PileEvent, PileTest, PileVerdict, Route
from qc.piles.driving.sampling import is_heeded
from qc.queries import among
from wharfsite.projects.models import Project
from wharfsite.results import Verdict

CAST_CONCRETE = "cast-concrete"  # the kind of element that a cap is registered as
_BREAK = "break"
# The findings that say something of a pile's resistance have these subjects, each followed by the pile's id.
OF_RESISTANCE = (_BREAK, "stopping", "static", "high-strain", "low-strain")


@dataclass
class PileHistory:
    """`faults` has what is wrong with the pile as the records now stand, by the subject of its finding."""

    driving: DrivingRecord | None = None
    faults: dict[str, str] = field(default_factory=dict)
    replaced_by: str = ""
    is_refused: bool = False
    is_repaired: bool = False
    stated: design.StatedResistance | None = None
    lingering: list[int] = field(default_factory=list)  # the numbers of open findings whose fault is off the record

    @property
    def grounds(self) -> list[str]:
        """What a designer who states its resistance has to go on."""
        grounds = [f"{kind} {detail}" for kind, detail in sorted(self.faults.items())]
        if self.driving and self.driving.found_toe_m is not None:
            grounds.append(f"toe {self.driving.found_toe_m}")
        return grounds

    def _loss(self) -> Loss | None:
        if _BREAK in self.faults and not self.is_repaired:
            return Loss.BROKEN
        if self.replaced_by:
            return Loss.REPLACED
        if self.is_refused:
            return Loss.REFUSED
        return None

    def _statement(self) -> StatedResistance | None:
        """The designer's stated resistance, unless a fault or a toe level is on record that they did not have."""
        stated = self.stated
        if stated is None or not set(self.grounds) <= set(stated.grounds):
            return None
        designer = stated.decided_by.username
        return StatedResistance(stated.compression_kN, stated.uplift_kN, stated.moment_kNm, stated.reason, designer)

    def as_found(self) -> AsFound | None:
        """The pile's loss, or its defects and levels as driven, for the recheck. None if nothing is on record."""
        if loss := self._loss():
            return AsFound(loss=loss, replaced_by=self.replaced_by)
        stated = self._statement()
        if stated and stated.compression_kN == 0:
            return AsFound(loss=Loss.WRITTEN_OFF, stated=stated)
        # A break that is no loss has been repaired.
        defects = [Defect.REPAIRED if kind == _BREAK else Defect(kind) for kind in sorted(self.faults)]
        found = AsFound(defects=tuple(defects), stated=stated)
        if self.driving:
            found = replace(
                found,
                toe_level_m=self.driving.found_toe_m,
                mudline_m=self.driving.mudline_m,
                head_level_m=self.driving.head_level_m,
                stopped_well=self.driving.verdict == Verdict.WITHIN,
            )
        if found == AsFound():
            return None
        return found


def _still_stands(finding: Finding) -> bool:
    """Whether the reading that a closed finding was signed on is still the one that counts."""
    if finding.verdict:
        current = PileVerdict.objects.filter(pile=finding.pile_id, current=True)
        return current.filter(reading=finding.verdict.reading_id).exists()
    return Measurement.objects.filter(pk=case_of(finding).record, current=True).exists()


def _latest_of_each_subject(findings: Iterable[Finding]) -> list[Finding]:
    latest = {(finding.pile_id, finding.subject): finding for finding in sorted(findings, key=lambda one: one.number)}
    return list(latest.values())


def _heed_endings(history: PileHistory, finding: Finding) -> None:
    kind = finding.subject.partition(" ")[0]
    if kind in OF_RESISTANCE and kind not in history.faults and finding.closed_at is None:
        history.lingering.append(finding.number)
    if kind == _BREAK and finding.route == Route.REPAIR:
        history.is_repaired = True
    if finding.route != Route.REFUSAL:
        return
    # A refusal lasts as long as the fault or the reading that it was given for.
    if kind in OF_RESISTANCE:
        history.is_refused |= kind in history.faults
    else:
        history.is_refused |= _still_stands(finding)


def _heed_driving(history: PileHistory, record: DrivingRecord) -> None:
    history.driving = record
    if record.verdict == Verdict.OVER:
        history.faults["stopping"] = f"set {record.stopping['set_mm']}"


def _heed_test(history: PileHistory, test: PileTest) -> None:
    """A test takes the place of an earlier one of its kind."""
    history.faults.pop(test.kind, None)
    if not test.passed:
        history.faults[test.kind] = test.tested_on.isoformat()


def _heed_event(history: PileHistory, event: PileEvent) -> None:
    if event.kind == _BREAK:
        history.faults[_BREAK] = event.happened_on.isoformat()
    if event.replacement:
        history.replaced_by = event.replacement.name


def histories(project: Project, bents: Collection[int]) -> dict[int, PileHistory]:
    """By pile id, for the piles of these bents. A pile's latest test of each kind counts."""
    found: dict[int, PileHistory] = defaultdict(PileHistory)
    for record in among(DrivingRecord.objects.all(), project, "pile__bent", bents):
        _heed_driving(found[record.pile_id], record)
    tests = PileTest.objects.select_related("pile__driving").order_by("tested_on")
    for test in filter(is_heeded, among(tests, project, "pile__bent", bents)):
        _heed_test(found[test.pile_id], test)
    events = PileEvent.objects.select_related("replacement").order_by("happened_on")
    for event in among(events, project, "pile__bent", bents):
        _heed_event(found[event.pile_id], event)
    findings = Finding.objects.exclude(pile=None).select_related("verdict").defer("verdict__basis")
    for finding in _latest_of_each_subject(among(findings, project, "pile__bent", bents)):
        assert finding.pile_id
        _heed_endings(found[finding.pile_id], finding)
    statements = design.StatedResistance.objects.filter(current=True).select_related("decided_by")
    for stated in among(statements, project, "pile__bent", bents):
        found[stated.pile_id].stated = stated
    return found


def concrete_findings(project: Project, bents: Collection[int]) -> dict[int | None, list[ConcreteFinding]]:
    """By bent id, those on its cast concrete that are open, or that ended in a refusal which still stands."""
    findings = Finding.objects.filter(element__kind=CAST_CONCRETE).select_related("element")
    found: dict[int | None, list[ConcreteFinding]] = defaultdict(list)
    for finding in _latest_of_each_subject(among(findings, project, "element__bent", bents)):
        assert finding.element
        if finding.closed_at is None or (finding.route == Route.REFUSAL and _still_stands(finding)):
            found[finding.element.bent_id].append(ConcreteFinding(finding.number, finding.element.name))
    return found
