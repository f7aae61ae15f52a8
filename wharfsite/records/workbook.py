"""A register as a workbook: one sheet for each table. Importing adds and updates, and never deletes."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from types import MappingProxyType
from typing import Any

from django.utils.translation import gettext_lazy as _

from wharfsite.intake.report import Report
from wharfsite.intake.writing import form_listing, write_workbook
from wharfsite.projects.models import Project
from wharfsite.records.batch import Batch, Change
from wharfsite.records.importing import Importers, importer_of, read_rows, share_out, take_rows
from wharfsite.records.tables import Register, printed
from wharfsite.text import T, Text
from wharfsite.uploads.kinds import File, Plan, UploadKind
from wharfsite.web.lists import Badge, ListColumn
from wharfsite.web.pages import url
from wharfsite.web.telling import counted


def export(register: Register, project: Project) -> bytes:
    """A project's records as an xlsx that can be edited and uploaded again."""
    return write_workbook(
        form_listing(table.spec, (list(table.values(record).values()) for record in table.records(project)))
        for table in register.tables
    )


def plan_import(
    register: Register,
    project: Project,
    file: File,
    options: dict[str, Any],
    report: Report,
    importers: Importers = MappingProxyType({}),
) -> Plan:
    """What saving a file's tables would add to a register and change in it."""
    batch = Batch(register, project)
    shares = share_out(register, importers, file.sheets, report)
    for table in register.tables:
        if table in shares:
            rows = read_rows(batch, table, importer_of(table, importers), shares[table], report)
            take_rows(batch, table, rows, report)
    report.needs_rows(report.rows["data"])
    return plan_of(batch)


def plan_of(batch: Batch) -> Plan:
    """A batch as an upload's plan: counts by table, and a line for each record, changed ones first."""
    register = batch.register
    summary = []
    counts = Counter((change.table, change.before is None) for change in batch.changes.values())
    for table in register.tables:
        new = counts[table, True]
        changed = counts[table, False]
        if new or changed:
            summary.append(
                T("{table}: {new} new, {changed} changed.", table=table.spec.title, new=new, changed=changed)
            )
    changes = sorted(batch.changes.values(), key=lambda change: change.before is None)
    lines = [_Line(change.table.spec.title, str(change.record), change) for change in changes]
    columns = (
        ListColumn(_("Table"), lambda line: line.table),
        ListColumn(_("Name"), lambda line: line.name),
        ListColumn(_("State"), lambda line: _state_badge(line.change)),
        ListColumn(_("Values"), lambda line: _describe(line.change), "fine"),
    )
    nothing = (T("Everything in the file is already on record."),)
    return Plan(
        tuple(summary) or nothing,
        columns,
        lines,
        len(lines),
        lambda trail, upload: batch.save(trail),
        verdicts=partial(_verdicts, batch),
    )


def _verdicts(batch: Batch) -> list[Badge]:
    """Of a saved batch. Its records are read again, since their verdicts were worked out on saving."""
    badges = []
    for table in batch.register.tables:
        keys = [change.record.pk for change in batch.changes.values() if change.table is table]
        if keys and table.verdicts:
            saved = list(table.records(batch.project).in_bulk(keys).values())
            badges += counted(table.spec.title, table.verdicts(saved))
    return badges


def upload_of(register: Register, title: Text, importers: Importers = MappingProxyType({})) -> UploadKind:
    """The kind of upload that fills a register, for those roles that may edit it."""
    intro = T("Your own form, or the template's tables on their own sheets. Importing never deletes a record.")
    return UploadKind(
        title,
        intro,
        register.roles,
        [table.spec for table in register.tables],
        partial(plan_import, register, importers=importers),
        lambda upload: url(register.then, upload),
        forms=[importer.spec for importer in importers.values()],
    )


@dataclass(frozen=True)
class _Line:
    table: Text
    name: str
    change: Change


def _state_badge(change: Change) -> Badge:
    return Badge("done", _("New")) if change.before is None else Badge("provisional", _("Changed"))


def _describe(change: Change) -> str:
    columns = change.table.spec.by_key
    is_new = change.before is None
    described = []
    for key, (before, after) in change.fields.items():
        if key == "name" or (is_new and after == ""):
            continue
        values = [after] if is_new else [before, after]
        words = " → ".join(printed(columns[key], value) for value in values)
        described.append(f"{columns[key].heading}: {words}")
    return "; ".join(described)
