"""What must work alike on SQLite and PostgreSQL."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.conf import settings
from django.db import connection, models, transaction


class ExactJSONField(models.JSONField):
    """JSON kept as text. PostgreSQL's own type would reorder keys and respell numbers, and so change their hashes."""

    def get_internal_type(self) -> str:
        """A text column, on every database."""
        return "TextField"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> str:
        """The value as JSON text, with its keys in their own order."""
        return json.dumps(value)


def column_defaults(model: type[models.Model]) -> dict[str, Any]:
    """By column, what a migration that adds it gives to the rows that are already there."""
    defaults = {}
    for field in model._meta.concrete_fields:
        default = field.get_default()
        defaults[field.attname] = None if default is None else field.to_python(default)
    return defaults


@contextmanager
def one_moment() -> Iterator[None]:
    """Everything that is read inside shows the same moment, and no writer has to wait."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # atomic() would take the write lock
            try:
                yield
            finally:
                connection.connection.rollback()
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


@contextmanager
def schema_lock() -> Iterator[None]:
    """Several servers may start at once. Only one of them migrates at a time."""
    if connection.vendor != "postgresql":
        # An empty database serves as a lock on any system, and is let go however its holder ends.
        with closing(sqlite3.connect(settings.HOME / "schema.lock", timeout=86400, isolation_level=None)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(291)")
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(291)")


def defer_references() -> None:
    """Until the transaction ends. On PostgreSQL, a migration leaves the keys that it adds to be checked at once."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def continue_ids_after(table: str, last: int) -> None:
    """Make a table's next id follow `last`, as is needed after loading rows that brought their own."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
        elif last:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [table, last])


def rows_at_once(records: models.QuerySet[Any, Any], *paths: str) -> list[Any]:
    """As `values_list`, for thousands of rows that are only drawn or counted.

    SQLite's driver gives way to other threads at every row, which on a busy server costs more than the query, so there
    the rows come as one JSON value. Figures may then keep only 15 digits, flags are 0 or 1, and dates are text.
    """
    rows = records.values_list(*paths)
    if connection.vendor != "sqlite":
        return list(rows)
    query, values = rows.query.sql_with_params()
    names = ", ".join(f"c{index}" for index in range(len(paths)))
    with connection.cursor() as cursor:
        cursor.execute(f"WITH t({names}) AS ({query}) SELECT json_group_array(json_array({names})) FROM t", values)
        return list(json.loads(cursor.fetchone()[0]))
