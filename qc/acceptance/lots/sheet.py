"""A lot's sheet, from the records as they stand."""

from collections.abc import Iterator

from django.db.models import Q, QuerySet

from qc.elements.lot_evidence import add_readings, add_sheet_piles
from qc.findings.cases import endings, latest_findings
from qc.inspection.assessment import Sheet
from qc.inspection.evidence import AddEvidence, Evidence, elements_in, piles_in, scope
from qc.models import (
    Finding,
    Lot,
    Route,
)
from qc.piles.lot_evidence import add_piles
from qc.piles.readings.points import replacements_in
from qc.tolerances.items import SUPERSTRUCTURE, WORKS, Work
from wharfsite.projects.trail import digest
from wharfsite.text import T, Text, some, verbatim

_SUBJECTS: tuple[AddEvidence, ...] = (add_piles, add_sheet_piles, add_readings)
_MAJOR = ("stopping", "low-strain", "high-strain", "static", "break", "sheet")


def findings_in(lot: Lot) -> QuerySet[Finding]:
    own = Q(pile__in=piles_in(lot)) if lot.work == Work.PILING else Q(element__in=elements_in(lot))
    return Finding.objects.filter(own)


def _failures(lot: Lot, replaced: set[int]) -> Iterator[Text]:
    findings = latest_findings(findings_in(lot))
    major = (f for f in findings if f.subject.split(" ")[0] in _MAJOR or f.pile_id in replaced)
    if failed := [finding for finding in major if not finding.route]:
        yield T("Major items fail, and their findings are open: {list}.", list=some(failed))
    if refused := [f for f in findings if f.route == Route.REFUSAL and f.pile_id not in replaced]:
        yield T("Work in the lot was refused: {list}.", list=some(refused))


def _holds(lot: Lot, replaced: set[int]) -> Iterator[Text]:
    """A pile that is in no bent or segment may be under anything."""
    unplaced = Q(project=lot.project_id, **{"pile__bent" if lot.bent_id else "pile__bent__segment": None})
    under = Finding.objects.filter(scope(lot, "pile__bent", "pile__bent__segment") | unplaced).exclude(pile=None)
    held = [
        f for f in latest_findings(under) if not f.route or (f.route == Route.REFUSAL and f.pile_id not in replaced)
    ]
    if held:
        yield T("Piles beneath it have findings that are open or ended in refusal: {list}.", list=some(held))


def sheet_of(lot: Lot) -> Sheet:
    work = Work(lot.work)
    replaced = set(replacements_in(lot.project_id).values_list("pile", flat=True))
    found = Evidence(endings(lot.project), replaced)
    for add_evidence in _SUBJECTS:
        add_evidence(lot, found)
    lacks = [
        T("Missing {what}: {list}.", what=what, list=some(names)) for what, names in found.lacking.items() if names
    ]
    heading = {
        T("Unit work"): lot.unit or lot.project.name,
        T("Division"): lot.division,
        T("Work item"): WORKS[work],
        T("Location"): T("{place} {name}", place=T("Bent") if lot.bent else T("Segment"), name=lot.bent or lot.segment)
        if lot.bent or lot.segment
        else T("Whole wharf"),
        T("Contractor"): lot.contractor,
        T("Project manager"): lot.manager,
    }
    return Sheet(
        tuple((label, verbatim(value)) for label, value in heading.items()),
        work,
        tuple(found.points),
        tuple(_failures(lot, replaced)),
        (*lacks, *found.missing),
        tuple(_holds(lot, replaced)) if work in SUPERSTRUCTURE else (),
        tuple(found.notes),
        digest(found.records),
        tuple(sorted(found.authors)),
    )
