"""Every write goes through a Trail, which logs it in the same transaction: who, when, before and after."""

import hashlib
import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, TypeVar

from django.contrib.admin.utils import NestedObjects
from django.db import DEFAULT_DB_ALIAS, connection, models, transaction
from django.utils import timezone

from wharfsite.errors import Conflict, NotAllowed, WrongState
from wharfsite.projects import receipts
from wharfsite.projects.chain import ACCOUNTS, link
from wharfsite.projects.models import Action, AuditEntry, Chain, Member, Project, Role, User
from wharfsite.text import T, Text, some

Record = TypeVar("Record", bound=models.Model)
Snapshot = dict[str, Any]
_PLAIN = (type(None), str, int, float, dict, list)
_COLUMNS = ("project_id", "user_id", "at", "action", "model", "record", "label", "before", "after", "digest")
_SECRETS = ("password", "digest")


_SECRET_HASH_DIGITS = 8  # enough to show that a secret changed
_LONGEST_LABEL = 200
_KEYS_PER_UPDATE = 500


def digest(data: object) -> str:
    """The SHA-256 of JSON data, in hex, whatever the order of its keys."""
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def snapshot(record: models.Model, names: Collection[str] | None = None) -> Snapshot:
    """A record's fields, or those named, as JSON data. Secrets and bulky fields are held by their hashes."""
    hashed = getattr(record, "audited_by_hash", ())
    values = {}
    for field in record._meta.concrete_fields:
        name = field.name
        if name in ("id", "project") or (names is not None and name not in names):
            continue
        value = getattr(record, field.attname)
        if name in _SECRETS:
            value = digest(value)[:_SECRET_HASH_DIGITS]
        elif name in hashed:
            value = digest(value)
        values[name] = value if isinstance(value, _PLAIN) else _written(value)
    return values


def _written(value: object) -> str:
    """The same whether a value was just set or has come back from the database."""
    if isinstance(value, Decimal):
        return f"{value.normalize() + 0:f}"
    return str(value.astimezone(UTC) if isinstance(value, datetime) else value)


def _action(before: Snapshot | None, after: Snapshot | None) -> Action:
    if before is None:
        return Action.CREATE
    return Action.DELETE if after is None else Action.CHANGE


def side_as_json(side: Snapshot | None) -> str | None:
    """The values before or after a change, as the text that is stored and hashed."""
    return None if side is None else json.dumps(side)


def cannot_be_deleted(record: models.Model, others: Iterable[models.Model]) -> Text:
    """The message that names the first few records which rest on this one."""
    named = some(sorted(f"{other._meta.verbose_name} {other}" for other in others), 5)
    return T("“{name}” cannot be deleted, because these rest on it: {others}.", name=record, others=named)


class Trail:
    """The writes of one transaction, with their audit entries. Get one from `change` or `recording`."""

    def __init__(self, project: Project | None, user: User | None) -> None:
        self._project = project
        self.user = user
        self.now = timezone.now()
        self._entries: list[tuple[Any, ...]] = []
        self._changed: list[tuple[models.Model, Snapshot]] = []

    def changed(self, model: type[Record]) -> list[tuple[Record, Snapshot]]:
        """The records of a model that this change has touched so far, each with the old values that it replaced."""
        return [(record, before) for record, before in self._changed if isinstance(record, model)]

    @property
    def project(self) -> Project:
        """The project being changed. The trail of a change to an account must not be asked."""
        assert self._project, "a change to an account has no project"
        return self._project

    def log(self, record: models.Model, before: Snapshot | None, after: Snapshot | None) -> None:
        """A change keeps only the fields that changed."""
        action = _action(before, after)
        if before is not None and after is not None:
            changed = [name for name in after if after[name] != before[name]]
            if not changed:
                return
            before = {name: before[name] for name in changed}
            after = {name: after[name] for name in changed}
        self._changed.append((record, before or {}))
        label = str(record)[:_LONGEST_LABEL]
        self._entries.append(
            (action.value, record._meta.label_lower, record.pk, label, side_as_json(before), side_as_json(after))
        )

    def create(self, record: Record) -> Record:
        """Insert a new record, log all its values, and return it."""
        record.save(force_insert=True)
        self.log(record, None, snapshot(record))
        return record

    def create_many(self, records: Sequence[Record]) -> None:
        """As `create`, in bulk, for records of one model. Their `save` is not called."""
        if records:
            records[0]._meta.model._default_manager.bulk_create(records)
        for record in records:
            self.log(record, None, snapshot(record))

    def update(self, record: models.Model, **values: Any) -> None:
        """Set fields of a record that was read inside this change, and log those that differ."""
        self.update_many([record], **values)

    def update_many(self, records: Sequence[models.Model], **values: Any) -> None:
        """Give the same values to records that were read inside this change."""
        for record in records:
            before = snapshot(record, values)
            for name, value in values.items():
                setattr(record, name, value)
            self.log(record, before, snapshot(record, values))
        for start in range(0, len(records), _KEYS_PER_UPDATE):
            keys = [record.pk for record in records[start : start + _KEYS_PER_UPDATE]]
            records[0]._meta.model._default_manager.filter(pk__in=keys).update(**values)

    def delete(self, record: models.Model) -> None:
        """Delete a record with its parts, unless other records rest on it."""
        collector = NestedObjects(using=DEFAULT_DB_ALIAS)
        collector.collect([record])
        if collector.protected:
            raise WrongState(cannot_be_deleted(record, collector.protected))
        for parts in collector.model_objs.values():
            for part in parts:
                self.log(part, snapshot(part), None)
        record.delete()

    def flush(self) -> None:
        """Plain SQL, because an import makes tens of thousands of entries and the ORM takes ten times as long."""
        if not self._entries:
            return
        receipts.claim()
        quoted = connection.ops.quote_name
        columns = ", ".join(map(quoted, _COLUMNS))
        blanks = ", ".join(["%s"] * len(_COLUMNS))
        project_id = self._project.pk if self._project else None
        user_id = self.user.pk if self.user else None
        shared = (project_id, user_id, connection.ops.adapt_datetimefield_value(self.now))
        chain, _made = Chain.objects.select_for_update().get_or_create(key=project_id or ACCOUNTS)
        rows = []
        for entry in self._entries:
            chain.length += 1
            chain.digest = link(chain.digest, project_id, user_id, self.now, entry)
            rows.append((*shared, *entry, chain.digest))
        chain.save()
        with connection.cursor() as cursor:
            statement = f"INSERT INTO {quoted(AuditEntry._meta.db_table)} ({columns}) VALUES ({blanks})"
            cursor.executemany(statement, rows)
        self._entries = []


@contextmanager
def recording(project: Project | None, user: User | None = None) -> Iterator[Trail]:
    """One transaction with its trail. Changes to a project take turns, so what is read inside stays true."""
    with transaction.atomic():
        if project:
            Project.objects.select_for_update(no_key=True).only("id").get(pk=project.pk)
        receipts.refuse_repeat()
        trail = Trail(project, user)
        yield trail
        trail.flush()


def refuse_if_outdated(seen: str | None, now: str, differences: Sequence[Text] = ()) -> None:
    """`seen` is the version that an editor started from, if they said."""
    if seen is not None and seen != now:
        raise Conflict(now, T("Someone else has changed this since you opened it, so nothing was saved."), *differences)


def require(role: str | None, roles: Collection[Role]) -> None:
    """Raise NotAllowed, naming the roles, unless `role` is one of them."""
    if role not in roles:
        raise NotAllowed(T("Only these roles may do this: {roles}.", roles=[allowed.label for allowed in roles]))


@contextmanager
def change(member: Member, roles: Collection[Role]) -> Iterator[Trail]:
    """A change by a member, whose role is checked afresh inside the transaction."""
    with recording(member.project, member.user) as trail:
        require(Member.objects.filter(pk=member.pk).values_list("role", flat=True).first(), roles)
        yield trail
