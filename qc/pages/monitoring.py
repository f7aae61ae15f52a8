"""A monitoring point's page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from qc.listings.columns import finding_links
from qc.models import MonitorPoint
from qc.monitoring.tables import MONITORING, findings_on, state_badge
from qc.reports.surveys import monitoring
from wharfsite.projects.models import Member
from wharfsite.web.lists import Link
from wharfsite.web.pages import project_page, url


@project_page()
def point_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """The point's charts and then its readings, with its open findings."""
    point = get_object_or_404(MonitorPoint, project=member.project, pk=pk)
    new = url("edit-monitoring-readings-new", member, query={"point": point.name, "read_on": timezone.localdate()})
    actions = [Link(_("Enter a reading"), new), Link(_("Edit"), url("edit-monitoring-points-one", member, pk))]
    table, *plots = monitoring(point)
    context = {
        "title": point.name,
        "state": state_badge(point),
        "actions": actions if member.role in MONITORING.roles else [],
        "warnings": finding_links(findings_on(point).filter(closed_at=None)),
        "sections": [*plots, table],
        "printed": "monitoring",
        "printed_id": pk,
        "noted": point,
    }
    return render(request, "qc/record.html", context)
