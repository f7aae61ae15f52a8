"""A lot's sheet, from the records as they stand.

The sheet is hashed and signed. A change to its order or its wording can outdate lots that were signed before.
"""

from collections.abc import Iterator

from django.db.models import Q, QuerySet

from qc.elements.lot_evidence import add_readings, add_sheet_piles
from qc.findings.cases import endings, latest_findings
from qc.inspection.assessment import Sheet
from qc.inspection.evidence import AddEvidence, Evidence, elements_in, piles_in, scope
from qc.models import Finding, Lot, Route
from qc.piles.lot_evidence import add_piles
from qc.piles.readings.points import replacements_in
from qc.tolerances.items import SUPERSTRUCTURE, WORKS, Work
from wharfsite.projects.trail import digest
from wharfsite.text import T, Text, some, verbatim

_SUBJECTS: tuple[AddEvidence, ...] = (add_piles, add_sheet_piles, add_readings)
# The subjects of findings on major items begin with one of these words.
_MAJOR = ("stopping", "low-strain", "high-strain", "static", "break", "sheet")


def findings_in(lot: Lot) -> QuerySet[Finding]:
    """Open and closed ones: on its piles if it is a lot of pile driving, and otherwise on its elements."""
    if lot.work == Work.PILING:
        return Finding.objects.filter(pile__in=piles_in(lot))
    return Finding.objects.filter(element__in=elements_in(lot))


def _is_major(finding: Finding, replaced: set[int]) -> bool:
    """Any finding on a pile that was replaced counts as major."""
    kind = finding.subject.split(" ")[0]
    return kind in _MAJOR or finding.pile_id in replaced


def _stands_refused(finding: Finding, replaced: set[int]) -> bool:
    """A refusal counts until its pile is replaced."""
    return finding.route == Route.REFUSAL and finding.pile_id not in replaced


def _failures(lot: Lot, replaced: set[int]) -> Iterator[Text]:
    """What fails in the lot's own work. A finding with no route is still open."""
    findings = latest_findings(findings_in(lot))
    if failed := [finding for finding in findings if _is_major(finding, replaced) and not finding.route]:
        yield T("Major items fail, and their findings are open: {list}.", list=some(failed))
    if refused := [finding for finding in findings if _stands_refused(finding, replaced)]:
        yield T("Work in the lot was refused: {list}.", list=some(refused))


def _holds(lot: Lot, replaced: set[int]) -> Iterator[Text]:
    """What a lot of superstructure waits for. A pile that is in no bent or segment may be under anything."""
    place = "pile__bent" if lot.bent_id else "pile__bent__segment"
    unplaced = Q(project=lot.project_id, **{place: None})
    under = Finding.objects.filter(scope(lot, "pile__bent", "pile__bent__segment") | unplaced).exclude(pile=None)
    held = [finding for finding in latest_findings(under) if not finding.route or _stands_refused(finding, replaced)]
    if held:
        yield T("Piles beneath it have findings that are open or ended in refusal: {list}.", list=some(held))


def _location(lot: Lot) -> Text:
    if not (lot.bent or lot.segment):
        return T("Whole wharf")
    place = T("Bent") if lot.bent else T("Segment")
    return T("{place} {name}", place=place, name=lot.bent or lot.segment)


def _heading(lot: Lot) -> tuple[tuple[Text, Text], ...]:
    """The boxes at the top of the sheet, as labels and values."""
    boxes = {
        T("Unit work"): lot.unit or lot.project.name,
        T("Division"): lot.division,
        T("Work item"): WORKS[Work(lot.work)],
        T("Location"): _location(lot),
        T("Contractor"): lot.contractor,
        T("Project manager"): lot.manager,
    }
    return tuple((label, verbatim(value)) for label, value in boxes.items())


def sheet_of(lot: Lot) -> Sheet:
    """What would be signed today: the lot's measured points, what fails or is missing, and what it waits for."""
    work = Work(lot.work)
    replaced = set(replacements_in(lot.project_id).values_list("pile", flat=True))
    evidence = Evidence(endings(lot.project), replaced)
    for add_evidence in _SUBJECTS:
        add_evidence(lot, evidence)
    lacks = [
        T("Missing {what}: {list}.", what=what, list=some(names)) for what, names in evidence.lacking.items() if names
    ]
    holds = tuple(_holds(lot, replaced)) if work in SUPERSTRUCTURE else ()
    return Sheet(
        heading=_heading(lot),
        work=work,
        points=tuple(evidence.points),
        failures=tuple(_failures(lot, replaced)),
        missing=(*lacks, *evidence.missing),
        holds=holds,
        notes=tuple(evidence.notes),
        records=digest(evidence.records),
        authors=tuple(sorted(evidence.authors)),
    )
