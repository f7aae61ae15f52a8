"""The audit trail's hash chains: one for each project, and one for the accounts. Their form is fixed for good."""

import hashlib
import json
from collections.abc import Sequence
from datetime import UTC, datetime

from django.db import models

from wharfsite.projects.models import AuditEntry
from wharfsite.text import T, Text

ACCOUNTS = 0  # the key of the chain that belongs to no project


def link(previous: str, project: int | None, user: int | None, at: datetime, entry: Sequence[object]) -> str:
    """`entry` is the action, model, record and label, and then the JSON text of the values before and after."""
    when = at.astimezone(UTC).isoformat(timespec="microseconds")
    return hashlib.sha256(json.dumps([previous, project, user, when, *entry]).encode()).hexdigest()


def seal_of(record: models.Model) -> Text | None:
    """For a printed record: the hash of its latest entry, which covers it and all that went before it."""
    entries = AuditEntry.objects.filter(model=record._meta.label_lower, record=record.pk)
    digest = entries.order_by("id").values_list("digest", flat=True).last()
    return T("Audit hash {digest}", digest=digest) if digest else None
