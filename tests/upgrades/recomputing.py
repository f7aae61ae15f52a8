"""Working out afresh everything that a site has stored a digest of."""

from django.db import transaction

from design.models import Pile
from qc.changes.driving import redo_stopping
from qc.changes.refresh import refresh
from qc.elements.sheet_piles.verdicts import follow_sheets
from qc.models import Finding, Lot
from qc.project_rules.versions import make_version
from survey.control.adjusting import queue_changed
from wharfsite.projects.models import AuditEntry, Project, User
from wharfsite.projects.trail import recording


def recompute():
    """Returns the audit entries that it made. There are none if all that was stored still holds."""
    last = AuditEntry.objects.latest("id").pk
    with recording(Project.objects.get(), User.objects.get(username="admin")) as trail:
        redo_stopping(trail, list(Pile.objects.values_list("pk", flat=True)))
        follow_sheets(trail, None)
        refresh(trail)
        queue_changed(trail)
        make_version(trail)
    return list(AuditEntry.objects.filter(pk__gt=last))


def voided_by(model, **values):
    """What no longer holds once all of a model's records have these values. The site is left as it was."""
    with transaction.atomic():
        model.objects.update(**values)
        voided = set()
        for entry in recompute():
            after = entry.after or {}
            if after.get("state") == "outdated":
                voided.add(f"lot {Lot.objects.get(pk=entry.record).name}")
            if "endorsed_by" in after and entry.before:
                subject = Finding.objects.get(pk=entry.record).subject
                voided.add(f"endorsement of {subject.split()[0]}")
            if after.get("stale"):
                voided.add("recheck")
            if entry.model == "survey.controlnetwork":
                voided.add("draft network")
        transaction.set_rollback(True)
    return sorted(voided)
