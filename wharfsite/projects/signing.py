"""What a printed record says of who signed it, and of its place in the audit trail."""

from datetime import datetime

from django.db import models
from django.utils import timezone

from wharfsite.projects.models import AuditEntry, User
from wharfsite.text import T, Text


def seal_of(record: models.Model) -> Text | None:
    """For a printed record: the hash of its latest entry, which covers it and all that went before it."""
    entries = AuditEntry.objects.filter(model=record._meta.label_lower, record=record.pk)
    digest = entries.order_by("id").values_list("digest", flat=True).last()
    return T("Audit hash {digest}", digest=digest) if digest else None


def signature(user: User | None, at: datetime | None) -> str | None:
    """Who signed and when, in local time to the minute. None if it is not signed."""
    return f"{user.username}, {timezone.localtime(at):%Y-%m-%d %H:%M}" if user and at else None
