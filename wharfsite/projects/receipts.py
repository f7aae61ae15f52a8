"""A request that carries a key is saved once, however often it is sent."""

import uuid
from contextvars import ContextVar
from dataclasses import dataclass, field

from wharfsite.projects.models import Receipt


class Repeated(Exception):
    """An earlier request with this key has already saved its change."""


@dataclass(frozen=True)
class Attempt:
    key: str
    name: str = field(default_factory=lambda: uuid.uuid4().hex)


current: ContextVar[Attempt | None] = ContextVar("attempt", default=None)


def refuse_repeat() -> None:
    """Raise Repeated if another attempt with the current request's key has saved its change."""
    if (attempt := current.get()) and Receipt.objects.filter(key=attempt.key).exclude(attempt=attempt.name).exists():
        raise Repeated


def claim() -> None:
    """Inside the change's own transaction, so that the receipt exists exactly if the change does."""
    if attempt := current.get():
        receipt, _ = Receipt.objects.get_or_create(key=attempt.key, defaults={"attempt": attempt.name})
        if receipt.attempt != attempt.name:
            raise Repeated
