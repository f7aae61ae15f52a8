"""When a finding opens. Nothing here ever closes one: that takes a supervisor."""

from collections.abc import Sequence

from django.db.models import Max

from qc.models import Finding
from wharfsite.projects.trail import Trail


def number_and_open(trail: Trail, findings: Sequence[Finding]) -> None:
    """Save new findings as opened now, numbered on from the project's last."""
    last = Finding.objects.filter(project=trail.project).aggregate(last=Max("number"))["last"] or 0
    for number, finding in enumerate(findings, start=last + 1):
        finding.project = trail.project
        finding.number = number
        finding.opened_at = trail.now
    trail.create_many(findings)
