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
    """What tells a record from the others of its table. Names count by their `name_key`."""
    parts: list[object] = []
    for key in table.identity:
        part = values.get(key)
        if isinstance(part, str):
            part = name_key(part) or None
        parts.append(part)
    return tuple(parts)


def first_identity_key(table: Table) -> str:
    """The column at which a repeated record is reported. Empty for a table of one record."""
    return table.identity[0] if table.identity else ""


def _same(old: Any, new: Any) -> bool:
    """A spreadsheet keeps 15 digits, so a figure that comes back from one may differ in its last."""
    return math.isclose(old, new, rel_tol=1e-12) if isinstance(old, float) and isinstance(new, float) else old == new


def _refuse_if_barred(change: Change, was_frozen: Text | None) -> None:
    """A record that was or becomes frozen cannot change. Nor can filled values that its table refuses to alter."""
    if reason := was_frozen or change.table.frozen(change.record):
        raise WrongState(reason)
    altered = [key for key, (before, _) in change.fields.items() if before not in (None, "")]
    if faults := list(change.table.refusals(change.record, altered)):
        raise BadFields(*faults)


def _value_faults(table: Table, values: Values, whole: Values) -> list[tuple[str, Text]]:
    """Required values that the whole record lacks, and given values that are too long."""
    columns = table.spec.by_key
    faults = []
    for key, column in columns.items():
        if column.required and whole.get(key) in (None, ""):
            faults.append((key, T("A value is required.")))
    for key, value in values.items():
        if cause := too_long(columns[key], value):
            faults.append((key, cause))
    return faults


def _add_author(changes: list[Change], user_id: int) -> None:
    """Only some kinds of record keep a list of everyone who has edited them."""
    for change in changes:
        if hasattr(change.record, "authors"):
            change.record.authors = sorted({*change.record.authors, user_id})


class Batch:
    """Records as they will be once saved. Nothing is written until `save`."""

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
            by_identity = {}
            for record in records:
                identity = {key: table.value(record, key) for key in table.identity}
                by_identity[identity_of(table, identity)] = record
            self._known[part] = by_identity
        return self._known[part]

    def find(self, table: Table, values: Values) -> Any:
        """A few records of another register are fetched singly, which spares loading thousands to link to one."""
        if table not in self.register.tables and len(self._others) < _FETCHED_SINGLY:
            name = values.get("name")
            if record := self._others.get((table, name)) or table.records(self.project).filter(name=name).first():
                return self._others.setdefault((table, name), record)
        return self.known(table, values).get(identity_of(table, values))

    def by_id(self, table: Table, pk: int) -> Any:
        """The batch's own copy of a stored record, or None if the project has no such record."""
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
            _refuse_if_barred(made, frozen)
        self._set_linked_values(table, values, whole)
        return record

    def _set_linked_values(self, table: Table, values: Values, whole: Values) -> None:
        """Pass on the values of those columns that belong to a linked record."""
        for key, link in table.through.items():
            if values.get(key) is not None and whole.get(link) is not None:
                self._pass_on(table.links[link], whole[link], key, values[key])

    def _faults(self, table: Table, values: Values, whole: Values, record: Any) -> list[tuple[str, Text]]:
        """`values` are those given, and `whole` is the record with them. Each fault has its column's key."""
        faults = _value_faults(table, values, whole)
        if faults:
            return faults
        for key, target in table.links.items():
            name = values.get(key)
            if name is not None and key not in table.made_on_mention and not self.find(target, {"name": name}):
                faults.append((key, T("“{name}” is not among the {table}.", name=name, table=target.spec.title)))
        if self.find(table, whole) not in (None, record):
            faults.append((first_identity_key(table), T("A record like this exists already.")))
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
        original = fields[key][0] if key in fields else old  # a value may be set twice in one batch
        fields[key] = original, value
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
        """Write and log the changes, linked-to tables first. Then let the register redo what it derives."""
        for table in self.register.tables:
            changes = [change for change in self.changes.values() if change.table is table]
            if trail.user:
                _add_author(changes, trail.user.pk)
            trail.create_many([change.record for change in changes if change.before is None])
            for change in changes:
                if change.before is not None:
                    change.record.save()
                    trail.log(change.record, change.before, snapshot(change.record))
        if self.changes:
            self.register.after_change(trail)
