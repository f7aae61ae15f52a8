"""A file's rows into a register: which sheet is which table, and whether it adds records or only updates some."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from wharfsite.errors import BadFields
from wharfsite.intake.choosing import holds_table, may_hold_readings, pass_over
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.intake.spelling import squash
from wharfsite.records.batch import Batch, first_identity_key, identity_of
from wharfsite.records.tables import Register, Table, printed
from wharfsite.text import CHINESE, ENGLISH, T, Text


def _read_plainly(batch: Batch, sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Row]:
    return read_table(sheets, spec, report)


@dataclass(frozen=True)
class Importer:
    """How a table is read from a site's own forms. `read` gives rows that hold only the table's own keys."""

    spec: TableSpec
    read: Callable[[Batch, list[Sheet], TableSpec, Report], list[Row]] = _read_plainly


Importers = Mapping[Table, Importer]


def importer_of(table: Table, importers: Importers) -> Importer:
    """The table's own importer, or else one that reads it as the template lays it out."""
    return importers.get(table) or Importer(table.spec)


def _tables_by_title(register: Register) -> dict[str, Table]:
    """By each name that a table's sheet may have, squashed."""
    titles = {}
    for table in register.tables:
        for name in (table.name, table.spec.title.render(CHINESE), table.spec.title.render(ENGLISH)):
            titles[squash(name)] = table
    return titles


def _fullest_first(register: Register) -> list[Table]:
    """The tables that can be told by their required columns. One column, such as a name, would fit any sheet."""
    needs = {table: sum(column.required for column in table.spec.columns) for table in register.tables}
    return sorted((table for table in register.tables if needs[table] > 1), key=lambda table: -needs[table])


def share_out(
    register: Register, importers: Importers, sheets: list[Sheet], report: Report, has_others: bool = False
) -> dict[Table, list[Sheet]]:
    """A sheet belongs to the table that it is named after, or else to the fullest table whose columns it has.

    One that fits none is taken for the last table, if the file `has_others` of no use or it seems to hold readings.
    """
    titles = _tables_by_title(register)
    by_needs = _fullest_first(register)
    shares: dict[Table, list[Sheet]] = defaultdict(list)
    others = []
    for sheet in filter(lambda sheet: sheet.rows, sheets):
        fitting = (table for table in by_needs if holds_table(sheet, importer_of(table, importers).spec, report))
        if table := titles.get(squash(sheet.name)) or next(fitting, None):
            shares[table].append(sheet)
        else:
            others.append(sheet)
    last = register.tables[-1]
    takes_all = not shares and not has_others
    for sheet in others:
        if takes_all or may_hold_readings(sheet, importer_of(last, importers).spec):
            shares[last].append(sheet)
        else:
            pass_over(sheet, report)
    return shares


@cache
def _for_updates(spec: TableSpec, identity: tuple[str, ...]) -> TableSpec:
    columns = tuple(replace(column, required=column.key in identity) for column in spec.columns)
    return replace(spec, columns=columns, one_of=(), measures=())


def _without_blanks(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def read_rows(batch: Batch, table: Table, importer: Importer, sheets: list[Sheet], report: Report) -> list[Row]:
    """A file that lacks needed columns, and names records that exist, is an update: only its filled cells count."""
    is_whole = any(holds_table(sheet, importer.spec, report) for sheet in sheets)
    if not is_whole and table.identity:
        spec = _for_updates(importer.spec, table.identity)
        # A trial reading, with its own batch and report so that it leaves no trace.
        tried = importer.read(Batch(batch.register, batch.project), sheets, spec, Report(report.answers))
        known = [row for row in tried if not row.faulty and batch.find(table, row.values)]
        if 2 * len(known) > len(tried):
            report.note(T("The file updates records that exist. A blank cell changes nothing."))
            rows = importer.read(batch, sheets, spec, report)
            for row in rows:
                row.values = _without_blanks(row.values)
            return rows
    return importer.read(batch, sheets, importer.spec, report)


def _repeated(table: Table, row: Row, first: Row) -> Text:
    """The message for a row whose record an earlier row has given."""
    columns = [table.spec.by_key[key] for key in table.identity if row.values.get(key) not in (None, "")]
    name = " ".join(printed(column, row.values[column.key]) for column in columns) or table.spec.title
    if first.sheet != row.sheet:
        return T("“{name}” is already in sheet “{sheet}”.", name=name, sheet=first.sheet)
    return T("“{name}” is already in row {row}.", name=name, row=first.number)


def take_rows(batch: Batch, table: Table, rows: list[Row], report: Report) -> None:
    """Put each row into the batch. A record may have only one."""
    first_rows: dict[tuple[object, ...], Row] = {}
    for row in rows:
        if row.faulty:
            continue
        first = first_rows.setdefault(identity_of(table, row.values), row)
        with row.reported_to(report):
            if first is not row:
                raise BadFields((first_identity_key(table), _repeated(table, row, first)))
            batch.put(table, row.values, batch.find(table, row.values))
    if rows and not table.scope and (kept := len(batch.known(table, {})) - len(first_rows)) > 0:
        report.note(
            T("{table}: {count} on record are not in the file, and are kept.", table=table.spec.title, count=kept)
        )
