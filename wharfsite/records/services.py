"""Editing a register's records one at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from wharfsite.errors import WrongState
from wharfsite.projects.models import Member
from wharfsite.projects.trail import change
from wharfsite.records.batch import Batch, refuse_if_frozen
from wharfsite.records.tables import Register, Table, Values
from wharfsite.text import T


@contextmanager
def editing(member: Member, register: Register) -> Iterator[Batch]:
    with change(member, register.roles) as trail:
        batch = Batch(register, member.project)
        yield batch
        batch.save(trail)


def existing(batch: Batch, table: Table, pk: int) -> Any:
    record = batch.by_id(table, pk)
    if record is None:
        raise WrongState(T("The record no longer exists."))
    return record


def save_record(member: Member, register: Register, table: Table, values: Values, pk: int | None = None) -> Any:
    with editing(member, register) as batch:
        record = existing(batch, table, pk) if pk else None if table.identity else batch.find(table, {})
        saved = batch.put(table, values, record)
    return table.records(member.project).get(pk=saved.pk)


def delete_record(member: Member, register: Register, table: Table, pk: int) -> None:
    with change(member, register.roles) as trail:
        record = existing(Batch(register, member.project), table, pk)
        refuse_if_frozen(table, record)
        trail.delete(record)
        register.after_change(trail)
