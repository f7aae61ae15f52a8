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


def finding_record(finding: Finding) -> list[Section]:
    recheck = finding.recheck
    facts = [
        (T("Pile or element"), case_of(finding).name if finding.subject else finding.pile),
        (T("Opened"), timezone.localdate(finding.opened_at)),
        (T("What was found"), summary_of(finding)),
        (T("Earlier finding"), finding.reopens),
    ]
    if finding.opened_on and finding.opened_on_id != finding.verdict_id:
        facts.append((T("When the finding opened"), offset_text(finding.opened_on)))
    decision = [
        (T("Route"), route_text(finding) or T("Open")),
        (T("Report or plan"), finding.document),
        (T("Recheck"), recheck and f"{stored_statement(recheck).headline}, {figure(recheck.utilisation or 0, 3)}"),
        (T("Designer"), signature(recheck.confirmed_by, recheck.confirmed_at) if recheck else finding.endorsed_by),
        (T("Number of the calculation"), finding.calculation),
        (T("Supervisor"), signature(finding.closed_by, finding.closed_at)),
        (T("Comment"), finding.comment),
    ]
    notes = [
        (signature(n.written_by, n.written_at), n.text, f"photos/{n.pk}.jpg" if n.file else None)
        for n in notes_on(finding)
    ]
    sections = [Section(T("{place} {name}", place=T("Finding"), name=finding), facts=facts)]
    if recheck:
        sections += statement_sections(stored_statement(recheck))
    if background := background_of(finding):
        sections.append(Section(T("Limits and rechecks"), background))
    if finding.remedy:
        sections.append(adopted_section(finding.remedy))
    sections.append(Section(T("Decision, by JTS 257-2008 1.5.0.7"), facts=decision))
    if notes:
        sections.append(Section(T("Photographs and comments"), (), (T("Who"), T("Comment"), T("Photograph")), notes))
    return sections
