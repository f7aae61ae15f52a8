"""Changes to a register, gathered in memory so that they can be previewed, and then saved together."""

import math
from dataclasses import dataclass, field
from typing import Any

from wharfsite.errors import BadFields, WrongState
from wharfsite.intake.names import name_key
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Snapshot, Trail, snapshot
from wharfsite.records.tables import Register, Table, Values
from wharfsite.text import T, Text
from wharfsite.web.fields import too_long

_FETCHED_SINGLY = 20


@dataclass
class Change:
    """`fields` maps a column's key to its value before and after."""

    table: Table = field(repr=False)
    record: Any = field(repr=False)
    before: Snapshot | None = field(repr=False)  # None for a new record
    fields: dict[str, tuple[Any, Any]] = field(default_factory=dict)


def identity_of(table: Table, values: Values) -> tuple[object, ...]:
    parts = (values.get(key) for key in table.identity)
    return tuple(name_key(part) or None if isinstance(part, str) else part for part in parts)


def _same(old: Any, new: Any) -> bool:
    """A spreadsheet keeps 15 digits, so a figure that comes back from one may differ in its last."""
    return math.isclose(old, new, rel_tol=1e-12) if isinstance(old, float) and isinstance(new, float) else old == new


class Batch:
    def __init__(self, register: Register, project: Project) -> None:
        self.register = register
        self.project = project
        self.changes: dict[int, Change] = {}
        self._known: dict[tuple[Table, str], dict[tuple[object, ...], Any]] = {}
        self._others: dict[tuple[Table, object], Any] = {}
        self._said: dict[tuple[int, str], Any] = {}

    def known(self, table: Table, values: Values) -> dict[tuple[object, ...], Any]:
        """The table's records by identity: all of them, or in a long table those in the scope of `values`."""
        part = table, name_key(values.get(table.scope) or "")
        if part not in self._known:
            records = table.records(self.project)
            if table.scope:
                owner = self.find(table.links[table.scope], {"name": values.get(table.scope)})
                records = records.filter(**{table.scope: owner.pk}) if owner and owner.pk else records.none()
            identities = (({key: table.value(r, key) for key in table.identity}, r) for r in records)
            self._known[part] = {identity_of(table, identity): record for identity, record in identities}
        return self._known[part]

    def find(self, table: Table, values: Values) -> Any:
        """A few records of another register are fetched singly, which spares loading thousands to link to one."""
        if table not in self.register.tables and len(self._others) < _FETCHED_SINGLY:
            key = table, values.get("name")
            if record := self._others.get(key) or table.records(self.project).filter(name=key[1]).first():
                return self._others.setdefault(key, record)
        return self.known(table, values).get(identity_of(table, values))

    def by_id(self, table: Table, pk: int) -> Any:
        stored = table.records(self.project).filter(pk=pk).first()
        known = self.known(table, table.values(stored)).values() if stored else ()
        return next((record for record in known if record.pk == pk), None)

    def put(self, table: Table, values: Values, record: Any = None) -> Any:
        """Set the given values of `record`, or of a new one. A blank restores the default. Raises BadFields."""
        frozen = record and table.frozen(record)
        old = table.values(record) if record else {}
        whole = old | dict(values)
        faults = self._faults(table, values, whole, record)
        if faults:
            raise BadFields(*faults)
        if record is None:
            record = table.model(project=self.project)
            self.changes[id(record)] = Change(table, record, None)
        else:
            del self.known(table, old)[identity_of(table, old)]
        self.known(table, whole)[identity_of(table, whole)] = record
        for key, value in values.items():
            if key not in table.through:
                self._set(table, record, key, value, old.get(key))
        if made := self.changes.get(id(record)):
            if reason := frozen or table.frozen(record):
                raise WrongState(reason)
            altered = [key for key, (before, _) in made.fields.items() if before not in (None, "")]
            if faults := list(table.refusals(record, altered)):
                raise BadFields(*faults)
        for key, link in table.through.items():
            if values.get(key) is not None and whole.get(link) is not None:
                self._pass_on(table.links[link], whole[link], key, values[key])
        return record

    def _faults(self, table: Table, values: Values, whole: Values, record: Any) -> list[tuple[str, Text]]:
        columns = table.spec.by_key
        faults = [
            (key, T("A value is required."))
            for key, c in columns.items()
            if c.required and whole.get(key) in (None, "")
        ]
        faults += [(key, cause) for key, value in values.items() if (cause := too_long(columns[key], value))]
        if faults:
            return faults
        for key, target in table.links.items():
            name = values.get(key)
            if name is not None and key not in table.made_on_mention and not self.find(target, {"name": name}):
                faults.append((key, T("“{name}” is not among the {table}.", name=name, table=target.spec.title)))
        if self.find(table, whole) not in (None, record):
            faults.append(((*table.identity, "")[0], T("A record like this exists already.")))
        return [*faults, *table.contradictions(whole)]

    def _set(self, table: Table, record: Any, key: str, value: Any, old: Any) -> None:
        stored = value
        if key in table.links and value is not None:
            stored = self.find(table.links[key], {"name": value}) or self.put(table.links[key], {"name": value})
            value = stored.name
        elif value is None:
            stored = value = table.model._meta.get_field(key).get_default()  # type: ignore[union-attr]
        if _same(old, value):
            return
        if id(record) not in self.changes:
            self.changes[id(record)] = Change(table, record, snapshot(record))
        fields = self.changes[id(record)].fields
        fields[key] = fields.get(key, (old,))[0], value
        setattr(record, key, stored)

    def _pass_on(self, table: Table, name: str, key: str, value: Any) -> None:
        """Set a linked record's value, which all the rows that mention that record must agree on."""
        record = self.find(table, {"name": name})
        if (id(record), key) not in self._said:
            self._said[id(record), key] = value
            self.put(table, {key: value}, record)
        elif name_key(earlier := self._said[id(record), key]) != name_key(value):
            cause = T(
                "An earlier row gives “{name}” the value “{earlier}” here. Each needs a name of its own.",
                name=name,
                earlier=earlier,
            )
            raise BadFields((key, cause))

    def save(self, trail: Trail) -> None:
        for table in self.register.tables:
            changes = [change for change in self.changes.values() if change.table is table]
            for record in (change.record for change in changes if hasattr(change.record, "authors") and trail.user):
                record.authors = sorted({*record.authors, trail.user and trail.user.pk})
            trail.create_many([change.record for change in changes if change.before is None])
            for change in changes:
                if change.before is not None:
                    change.record.save()
                    trail.log(change.record, change.before, snapshot(change.record))
        if self.changes:
            self.register.after_change(trail)
