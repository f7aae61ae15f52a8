"""Checking that the audit trail is whole, that it accounts for every record, and that no stored file has changed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any

from django.apps import apps
from django.db import models

from wharfsite.database import one_moment
from wharfsite.projects.chain import ACCOUNTS, link
from wharfsite.projects.models import AuditEntry, Chain, Project, ProjectRecord, Role, Token, User
from wharfsite.projects.trail import Snapshot, side_as_json, snapshot
from wharfsite.storage import sha256_of
from wharfsite.text import T, Text

VERIFIERS = (Role.SUPERVISOR, Role.ADMIN)
MOST_FAULTS = 100
_ROWS = 2000
_SET_BY_LOGGING_IN = ("last_login", "password")  # Django renews a password's hash when its method is outdated


@dataclass(frozen=True)
class Verification:
    counts: dict[str, int]
    faults: tuple[Text, ...]
    heads: dict[int, str]  # each chain's latest hash, by project

    @property
    def as_data(self) -> dict[str, object]:
        """What the API and `verify --json` give."""
        return {"ok": not self.faults, "counts": self.counts, "faults": self.faults, "heads": self.heads}


def _chain_faults(entries: Any, chains: Any) -> Iterator[Text]:
    """Work each entry's hash out again, and hold the end of each chain against its recorded length and hash."""
    ends: dict[int, tuple[int, str]] = defaultdict(lambda: (0, ""))
    names = ("id", "digest", "project", "user", "at", "action", "model", "record", "label", "before", "after")
    for pk, digest, project, user, at, *entry, before, after in (
        entries.order_by("id").values_list(*names).iterator(_ROWS)
    ):
        length, previous = ends[project or ACCOUNTS]
        sides = (side_as_json(before), side_as_json(after))
        if link(previous, project, user, at, (*entry, *sides)) != digest:
            yield T("Audit entry {number} was edited or moved, or the one before it was removed.", number=pk)
        ends[project or ACCOUNTS] = length + 1, digest
    heads = {chain.key: (chain.length, chain.digest) for chain in chains}
    for key in sorted(heads.keys() | ends.keys()):
        if heads.get(key, (0, "")) != ends[key]:
            yield T("The audit trail of project {number} does not end where it should.", number=key)


def _replayed(entries: Any) -> Iterator[tuple[int, Snapshot]]:
    """Each record that the trail says exists, with its values, in order of id."""
    rows = entries.order_by("record", "id").values_list("record", "after").iterator(_ROWS)
    for pk, own in groupby(rows, lambda row: row[0]):
        values: Snapshot | None = None
        for _, after in own:
            values = None if after is None else (values or {}) | after
        if values is not None:
            yield pk, values


def _changed_fields(record: models.Model, expected: Snapshot) -> list[str]:
    values = snapshot(record)
    return [name for name, value in values.items() if value != expected[name] and name not in _SET_BY_LOGGING_IN]


def _record_faults(model: type[models.Model], records: Any, entries: Any) -> Iterator[Text]:
    """A field that is newer than a record's entries must still have its default."""
    label = model._meta.label_lower
    owned = issubclass(model, ProjectRecord)
    logged = _replayed(entries.filter(model=label))
    blank = snapshot(model())
    owners = {}  # by record, the project that it was created in
    if owned:
        creations = entries.filter(model=label, before__isnull=True).order_by("id")
        owners = dict(creations.values_list("record", "project"))
    # The records and the replayed trail are both in order of id, and are walked side by side.
    next_logged = next(logged, None)

    def removed_before(pk: float) -> Iterator[Text]:
        nonlocal next_logged
        while next_logged and next_logged[0] < pk:
            yield T("{model} {number} was removed outside the audit trail.", model=label, number=next_logged[0])
            next_logged = next(logged, None)

    for record in records.order_by("pk").iterator(_ROWS):
        yield from removed_before(record.pk)
        if next_logged is None or next_logged[0] != record.pk:
            yield T("{model} {number} was added outside the audit trail.", model=label, number=record.pk)
            continue
        _pk, logged_values = next_logged
        expected = blank | logged_values
        next_logged = next(logged, None)
        changed = _changed_fields(record, expected)
        if owned and owners.get(record.pk) != record.project_id:
            changed.append("project")
        if changed:
            yield T(
                "{model} {number} was changed outside the audit trail: {fields}.",
                model=label,
                number=record.pk,
                fields=changed,
            )
        if getattr(record, "file", None) and sha256_of(record.file.name) != expected["sha256"]:
            yield T("The file of {model} {number} is missing or changed.", model=label, number=record.pk)
    yield from removed_before(float("inf"))


def verify(project: Project | None = None, hashes: Sequence[str] = ()) -> Verification:
    """One project, or the whole site. Each of `hashes`, taken from an earlier print, must still be in a chain."""
    own = {"project": project} if project else {}
    entries = AuditEntry.objects.filter(**own)
    chains = Chain.objects.filter(key=project.pk) if project else Chain.objects.all()
    audited = ProjectRecord if project else ProjectRecord | Project | User | Token
    tables = {model: model._default_manager.filter(**own) for model in apps.get_models() if issubclass(model, audited)}

    def faults() -> Iterator[Text]:
        for digest in hashes:
            if not entries.filter(digest=digest.strip().lower()).exists():
                yield T("The hash {digest} is not in the audit trail.", digest=digest)
        yield from _chain_faults(entries, chains)
        for model, records in tables.items():
            yield from _record_faults(model, records, entries)

    with one_moment():
        counts = {model._meta.label: records.count() for model, records in (tables | {AuditEntry: entries}).items()}
        heads = {chain.key: chain.digest for chain in chains.order_by("key")}
        try:
            found = tuple(islice(faults(), MOST_FAULTS))
        except (ValueError, TypeError, ArithmeticError) as error:
            found = (T("A stored value cannot be read: {reason}", reason=error),)
    return Verification(counts, found, heads)
