"""The audit trail's hash chains: one for each project, and one for the accounts. Their form is fixed for good."""

import hashlib
import json
from collections.abc import Sequence
from datetime import UTC, datetime

ACCOUNTS = 0  # the key of the chain that belongs to no project


def link(previous: str, project: int | None, user: int | None, at: datetime, entry: Sequence[object]) -> str:
    """`entry` is the action, model, record and label, and then the JSON text of the values before and after."""
    when = at.astimezone(UTC).isoformat(timespec="microseconds")
    return hashlib.sha256(json.dumps([previous, project, user, when, *entry]).encode()).hexdigest()
