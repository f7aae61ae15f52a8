"""The record of a finding, and the roll-up."""

from django.utils import timezone

from design.loading import stored_statement
from design.recheck.report import statement_sections
from qc.actions.reinspection import background_of, route_text
from qc.findings.cases import case_of
from qc.listings.columns import offset_text
from qc.listings.findings import summary_of
from qc.models import Finding
from qc.reports.recheck_sections import adopted_section
from wharfsite.notes.services import notes_on
from wharfsite.projects.signing import signature
from wharfsite.reporting.reports import Section
from wharfsite.text import T, figure


def _facts(finding: Finding) -> list[tuple[object, object]]:
    where = case_of(finding).name if finding.subject else finding.pile
    facts: list[tuple[object, object]] = [
        (T("Pile or element"), where),
        (T("Opened"), timezone.localdate(finding.opened_at)),
        (T("What was found"), summary_of(finding)),
        (T("Earlier finding"), finding.reopens),
    ]
    if finding.opened_on and finding.opened_on_id != finding.verdict_id:
        facts.append((T("When the finding opened"), offset_text(finding.opened_on)))
    return facts


def _decision(finding: Finding) -> list[tuple[object, object]]:
    """The designer is whoever confirmed its recheck, or else whoever accepted it by a calculation."""
    outcome = None
    designer: object
    if recheck := finding.recheck:
        outcome = f"{stored_statement(recheck).headline}, {figure(recheck.utilisation or 0, 3)}"
        designer = signature(recheck.confirmed_by, recheck.confirmed_at)
    else:
        designer = finding.endorsed_by
    return [
        (T("Route"), route_text(finding) or T("Open")),
        (T("Report or plan"), finding.document),
        (T("Recheck"), outcome),
        (T("Designer"), designer),
        (T("Number of the calculation"), finding.calculation),
        (T("Supervisor"), signature(finding.closed_by, finding.closed_at)),
        (T("Comment"), finding.comment),
    ]


def _note_rows(finding: Finding) -> list[tuple[object, ...]]:
    """A photograph is named by its place in the handover archive."""
    rows: list[tuple[object, ...]] = []
    for note in notes_on(finding):
        photograph = f"photos/{note.pk}.jpg" if note.file else None
        rows.append((signature(note.written_by, note.written_at), note.text, photograph))
    return rows


def finding_record(finding: Finding) -> list[Section]:
    """What was found, any recheck and remedy, and how it was decided under JTS 257-2008 1.5.0.7."""
    sections = [Section(T("{place} {name}", place=T("Finding"), name=finding), facts=_facts(finding))]
    if finding.recheck:
        sections += statement_sections(stored_statement(finding.recheck))
    if background := background_of(finding):
        sections.append(Section(T("Limits and rechecks"), background))
    if finding.remedy:
        sections.append(adopted_section(finding.remedy))
    sections.append(Section(T("Decision, by JTS 257-2008 1.5.0.7"), facts=_decision(finding)))
    if notes := _note_rows(finding):
        sections.append(Section(T("Photographs and comments"), (), (T("Who"), T("Comment"), T("Photograph")), notes))
    return sections
