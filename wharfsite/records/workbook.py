"""A register as a workbook: one sheet for each table. Importing adds and updates, and never deletes."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from wharfsite.errors import BadFields
from wharfsite.intake.blocks import holds_table, pass_over
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet, shown
from wharfsite.intake.spelling import squash
from wharfsite.intake.writing import form_listing, write_workbook
from wharfsite.projects.models import Project
from wharfsite.records.batch import Batch, Change, identity_of
from wharfsite.records.tables import Register, Table, printed
from wharfsite.text import CHINESE, ENGLISH, T, Text
from wharfsite.uploads.kinds import File, Plan, UploadKind
from wharfsite.web.lists import Badge, ListColumn
from wharfsite.web.pages import url


def export(register: Register, project: Project) -> bytes:
    return write_workbook(
        form_listing(table.spec, (list(table.values(record).values()) for record in table.records(project)))
        for table in register.tables
    )


def _share_out(register: Register, sheets: list[Sheet], report: Report) -> dict[Table, list[Sheet]]:
    """A sheet belongs to the table that it is named after, or else to the fullest table whose columns it has."""
    titles = {
        squash(name): table
        for table in register.tables
        for name in (table.name, table.spec.title.render(CHINESE), table.spec.title.render(ENGLISH))
    }
    by_needs = sorted(register.tables, key=lambda table: -sum(column.required for column in table.spec.columns))
    shares, others = defaultdict[Table, list[Sheet]](list), []
    for sheet in filter(lambda sheet: sheet.rows, sheets):
        fitting = (
            t for t in by_needs if sum(c.required for c in t.spec.columns) > 1 and holds_table(sheet, t.spec, report)
        )
        if table := titles.get(squash(sheet.name)) or next(fitting, None):
            shares[table].append(sheet)
        else:
            others.append(sheet)
    for sheet in others if shares else ():
        pass_over(sheet, report)
    return shares or {register.tables[-1]: others}


def plan_import(register: Register, project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    batch, shares, summary = Batch(register, project), _share_out(register, file.sheets, report), list[Text]()
    for table in register.tables:
        if table in shares:
            _take(batch, table, table.read(shares[table], report), report)
    report.needs_rows(report.rows["data"])
    counts = Counter((change.table, change.before is None) for change in batch.changes.values())
    for table in register.tables:
        if counts[table, True] or counts[table, False]:
            new, changed = counts[table, True], counts[table, False]
            summary.append(
                T("{table}: {new} new, {changed} changed.", table=table.spec.title, new=new, changed=changed)
            )
    changes = sorted(batch.changes.values(), key=lambda change: change.before is None)
    lines = [_Line(change.table.spec.title, str(change.record), change) for change in changes]
    columns = (
        ListColumn(_("Table"), lambda line: line.table),
        ListColumn(_("Name"), lambda line: line.name),
        ListColumn(
            _("State"),
            lambda line: Badge("done", _("New")) if line.change.before is None else Badge("provisional", _("Changed")),
        ),
        ListColumn(_("Values"), lambda line: _describe(line.change), "fine"),
    )
    nothing = (T("Everything in the file is already on record."),)
    return Plan(tuple(summary) or nothing, columns, lines, len(lines), lambda trail, upload: batch.save(trail))


def upload_of(register: Register, title: Text) -> UploadKind:
    intro = T("One of the template's tables, or several on their own sheets. Importing never deletes a record.")
    specs, plan = [table.spec for table in register.tables], partial(plan_import, register)
    return UploadKind(title, intro, register.roles, specs, plan, lambda upload: url(register.then, upload))


@dataclass(frozen=True)
class _Line:
    table: Text
    name: str
    change: Change


def _take(batch: Batch, table: Table, rows: list[Row], report: Report) -> None:
    first_rows: dict[tuple[object, ...], Row] = {}
    for row in rows:
        if row.faulty:
            continue
        first = first_rows.setdefault(identity_of(table, row.values), row)
        with row.reported_to(report):
            if first is not row:
                name = " ".join(shown(row.values[key]) for key in table.identity) or table.spec.title
                raise BadFields(
                    ((*table.identity, "")[0], T("“{name}” is already in row {row}.", name=name, row=first.number))
                )
            batch.put(table, row.values, batch.find(table, row.values))

    if rows and not table.scope and (kept := len(batch.known(table, {})) - len(first_rows)) > 0:
        report.note(
            T("{table}: {count} on record are not in the file, and are kept.", table=table.spec.title, count=kept)
        )


def _describe(change: Change) -> str:
    columns, is_new = change.table.spec.by_key, change.before is None
    return "; ".join(
        f"{columns[key].heading}: " + " → ".join(printed(columns[key], value) for value in values[is_new:])
        for key, values in change.fields.items()
        if key != "name" and not (is_new and values[1] == "")
    )
