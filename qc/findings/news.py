"""What a save has set off, to be said beside "Saved"."""

from datetime import datetime

from qc.models import Finding
from wharfsite.projects.models import Project
from wharfsite.text import T, Text, some


def findings_opened(project: Project, since: datetime) -> list[Text]:
    """One sentence that lists the findings opened at or after a moment, or nothing if there are none."""
    opened = Finding.objects.filter(project=project, opened_at__gte=since).only("number").order_by("number")
    if not opened:
        return []
    return [T("Findings opened: {list}.", list=some(opened))]
