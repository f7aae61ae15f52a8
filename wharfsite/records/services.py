"""Editing a register's records one at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from wharfsite.errors import WrongState
from wharfsite.projects.models import Member
from wharfsite.projects.trail import change, refuse_if_outdated
from wharfsite.records.batch import Batch
from wharfsite.records.tables import Register, Table, Values, printed
from wharfsite.text import T


@contextmanager
def editing(member: Member, register: Register) -> Iterator[Batch]:
    """A batch that is saved when the block ends, in one change by a member with one of the register's roles."""
    with change(member, register.roles) as trail:
        batch = Batch(register, member.project)
        yield batch
        batch.save(trail)


def existing(batch: Batch, table: Table, pk: int) -> Any:
    """The batch's copy of a record. Raises WrongState if it has been deleted."""
    record = batch.by_id(table, pk)
    if record is None:
        raise WrongState(T("The record no longer exists."))
    return record


def _refuse_if_outdated(table: Table, record: Any, values: Values) -> None:
    theirs = table.values(record) if record else {}
    columns = table.spec.by_key
    differences = [
        T(
            "{field} is now “{value}”.",
            field=columns[key].heading,
            value=printed(columns[key], value),
        )
        for key, value in theirs.items()
        if values.get(key, value) != value and (value or values[key])
    ]
    refuse_if_outdated(values.get("version"), table.version(record), differences)


def save_record(member: Member, register: Register, table: Table, values: Values, pk: int | None = None) -> Any:
    """With a `version` among the values, the record must still be that version."""
    with editing(member, register) as batch:
        if pk:
            record = existing(batch, table, pk)
        elif table.identity:
            record = None
        else:
            record = batch.find(table, {})  # the table's only record, if it has one yet
        if pk or not table.identity:
            _refuse_if_outdated(table, record, values)
        saved = batch.put(table, {key: value for key, value in values.items() if key != "version"}, record)
    return table.records(member.project).get(pk=saved.pk)


def delete_record(member: Member, register: Register, table: Table, pk: int, version: str | None = None) -> None:
    """Delete a record, unless it is frozen or kept, others rest on it, or it is no longer `version`."""
    with change(member, register.roles) as trail:
        record = existing(Batch(register, member.project), table, pk)
        if reason := table.frozen(record) or table.kept(record):
            raise WrongState(reason)
        _refuse_if_outdated(table, record, {"version": version})
        trail.delete(record)
        register.after_change(trail)
