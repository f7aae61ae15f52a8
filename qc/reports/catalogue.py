"""Every record that can be printed, by name."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from design.models import Pile, Segment
from qc.acceptance.lots.sheet import sheet_of
from qc.acceptance.lots.signatures import signed_sheet
from qc.models import Element, Finding, Lot, LotRevision, MonitorPoint
from qc.reports import findings, piles, plan, surveys
from qc.reports.labels import labels
from qc.reports.lots import lot_form, lot_readings
from qc.tolerances.items import PRECAST
from wharfsite.errors import BadFields
from wharfsite.projects.models import Project
from wharfsite.projects.signing import seal_of
from wharfsite.reporting.printing import PRINTERS
from wharfsite.reporting.reports import Document, Section
from wharfsite.text import T, Text

DRAWINGS = {"dxf": plan.as_dxf, "gpkg": plan.as_geopackage}


@dataclass(frozen=True)
class Printable:
    """`sections` is given the project and a record of `model`. Where that is a segment, None stands for them all."""

    title: Text
    model: Any
    sections: Callable[[Project, Any], Iterable[Section]]
    signatures: Sequence[Text] = ()
    wide: bool = False


def piles_of(project: Project, segment: Segment | None) -> QuerySet[Pile]:
    """The piles of a segment, or with None those of the whole project."""
    within = {"bent__segment": segment} if segment else {}
    return Pile.objects.filter(project=project, **within)


def _revision(project: Project, revision: LotRevision) -> list[Section]:
    sheet = signed_sheet(revision)
    lot = revision.lot
    stands = lot.state != "outdated" and revision == lot.revisions.latest("number")
    sections = []
    if not stands:
        sections.append(Section(T("Superseded"), [T("The lot's records have changed since this revision was signed.")]))
    return [*sections, *lot_form(lot, sheet, revision), lot_readings(sheet)]


def _lot(project: Project, lot: Lot) -> list[Section]:
    if lot.is_signed:
        return _revision(project, lot.revisions.latest("number"))
    sheet = sheet_of(lot)
    return [*lot_form(lot, sheet, None), lot_readings(sheet)]


def _sheet_piles(project: Project, segment: Segment | None) -> list[Section]:
    within = {"element__segment": segment} if segment else {}
    return piles.sheet_summary(Q(project=project, **within))


_SURVEYED = (T("Supervisor"), T("Survey lead"), T("Compiled by"))
PRINTABLE = {
    "driving-log": Printable(
        T("Driving log"), Pile, lambda _, pile: [*piles.driving_log(pile), *piles.plots(pile)], piles.LOG_SIGNATURES
    ),
    "driving-summary": Printable(
        T("Driving summary"),
        Segment,
        lambda project, segment: piles.driving_summary(piles_of(project, segment)),
        piles.SUMMARY_SIGNATURES,
        True,
    ),
    "sheet-summary": Printable(T("Sheet pile summary"), Segment, _sheet_piles, piles.SUMMARY_SIGNATURES, True),
    "offsets": Printable(
        T("Offset record"),
        Segment,
        lambda project, segment: piles.offset_record(project, piles_of(project, segment)),
        _SURVEYED,
        True,
    ),
    "lot": Printable(T("Inspection lot record"), Lot, _lot),
    "lot-revision": Printable(T("Inspection lot record"), LotRevision, _revision),
    "finding": Printable(T("Record of a finding"), Finding, lambda _, finding: findings.finding_record(finding)),
    "monitoring": Printable(
        T("Monitoring record"), MonitorPoint, lambda _, point: surveys.monitoring(point), _SURVEYED
    ),
    "completion": Printable(T("Completion survey"), None, lambda project, _: surveys.completion(project), _SURVEYED),
    "plan": Printable(T("As-built pile plan"), None, lambda project, _: plan.sheets(project), wide=True),
}
RECORDS = (*PRINTABLE, "labels")
TYPES = (*PRINTERS, *DRAWINGS)


def document(project: Project, kind: Printable, sections: Iterable[Section], record: Any = None) -> Document:
    """Under the project's name, which says so if it is the demonstration."""
    named: list[object] = [project.name]
    if project.is_demo:
        named.append(T("Demonstration: all data here is made up."))
    title = T("{place}: {cause}", place=kind.title, cause=record) if record else kind.title
    return Document(title, list(sections), kind.signatures, kind.wide, " · ".join(map(str, named)))


def _seal(record: Any) -> Text | None:
    """The audit hash of a finding or a lot's revision. A signed lot has that of its latest revision."""
    if isinstance(record, Lot) and record.is_signed:
        record = record.revisions.order_by("number").last()
    return seal_of(record) if isinstance(record, LotRevision | Finding) else None


def render(project: Project, name: str, record: Any, extension: str) -> bytes:
    """One of PRINTABLE as a file. The plan comes as pdf, dxf or gpkg, and the others as pdf or xlsx."""
    if name == "plan" and extension in DRAWINGS:
        return DRAWINGS[extension](project)
    types = ["pdf", *DRAWINGS] if name == "plan" else list(PRINTERS)
    if extension not in types:
        raise BadFields(("type", T("It must be one of: {choices}.", choices=types)))
    kind = PRINTABLE[name]
    named = T("{place} {name}", place=T("Segment"), name=record) if isinstance(record, Segment) else record
    seal = _seal(record)
    unsealed = document(project, kind, kind.sections(project, record), named)
    return PRINTERS[extension](replace(unsealed, seal=seal))


def printed(project: Project, site: str, record: str, id: int | None = None, type: str = "pdf") -> tuple[bytes, str]:
    """A file and its name. With no id, labels are those of the precast elements that are not yet installed."""
    if record == "labels":
        elements = Element.objects.filter(project=project).select_related("project").order_by("id")
        chosen = elements.filter(pk=id) if id else elements.filter(kind__in=PRECAST).exclude(state="installed")
        return labels(chosen, site), "labels.pdf"
    kind = PRINTABLE[record]
    if id is None and kind.model not in (None, Segment):
        raise BadFields(("id", T("A value is required.")))
    found = get_object_or_404(kind.model, project=project, pk=id) if id and kind.model else None
    content = render(project, record, found, type)
    stem = f"{kind.title} {found or ''}".strip()
    return content, f"{stem}.{type}"
