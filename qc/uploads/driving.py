"""Driving records as a kind of upload. A form that also holds offsets gives both records and readings."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import Any

from design.models import Pile
from design.spellings import Spellings, joined_names
from qc.changes.driving import DRIVING
from qc.models import Stage
from qc.piles.driving.checksum import checked_bursts, checked_records
from qc.piles.driving.pile_logs import PileLog, is_pile_log, read_pile_logs
from qc.piles.driving.site_forms import (
    BURST_LOG,
    BURST_TABLE,
    CAST,
    EVENT_TABLE,
    RAKE,
    SUMMARY,
    TEST_TABLE,
    VERTICALITY,
)
from qc.piles.driving.tables import BURSTS, PILE_EVENTS, PILE_TESTS, RECORDS
from qc.piles.offsets.columns import OFFSET_KEYS
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from qc.uploads.pile_survey import plan_readings
from wharfsite.errors import WrongState
from wharfsite.intake import dates
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.names import name_key
from wharfsite.intake.reader import Row, read_extra, read_table
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Cell, Sheet, shown
from wharfsite.projects.models import Project
from wharfsite.records.batch import Batch
from wharfsite.records.importing import Importer, importer_of, read_rows, share_out, take_rows
from wharfsite.records.workbook import plan_of, upload_of
from wharfsite.text import T, some
from wharfsite.uploads.kinds import File, Plan


class _Reading:
    """One file's way into the register."""

    def __init__(self, project: Project, report: Report) -> None:
        self.project = project
        self.report = report
        self.batch = Batch(DRIVING, project)
        specs = {RECORDS: SUMMARY, BURSTS: BURST_TABLE, PILE_EVENTS: EVENT_TABLE, PILE_TESTS: TEST_TABLE}
        self.importers = {table: Importer(spec, self._read) for table, spec in specs.items()}

    @cached_property
    def _names(self) -> tuple[set[str], Spellings]:
        names = list(Pile.objects.filter(project=self.project).values_list("name", flat=True))
        return set(map(name_key, names)), Spellings(names)

    def _read(self, batch: Batch, sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Row]:
        return self._named(read_table(sheets, spec, report), report)

    def _named(self, rows: list[Row], report: Report) -> list[Row]:
        """With each pile named as the schedule names it: 26 and 4, or 26排4号, as 26-4."""
        respelt = []
        for row, joined in zip(rows, joined_names(rows, "pile"), strict=True):
            written = row.values["pile"]
            if not isinstance(written, str):
                continue
            if name := self._respelling(written, joined):
                row.values["pile"] = name
                as_read = joined or written
                respelt.append(name if as_read == name else f"{as_read} → {name}")
        if respelt:
            report.note(T("Names recovered from the schedule: {names}.", names=some(dict.fromkeys(respelt))))
        return rows

    def _respelling(self, written: str, joined: str | None) -> str | None:
        """The name to use in place of the written one, if any. `joined` is its bent and number put together."""
        keys, spellings = self._names
        if joined and (name := spellings.find(joined)):
            return name
        if name_key(written) in keys:
            return None
        return joined or spellings.find(written)

    def take(self, sheets: list[Sheet]) -> tuple[list[Row], list[Row]]:
        """Put the file in the batch. Gives the rows of records, from summaries and from piles' own logs."""
        report = self.report
        log_sheets, tables = _logs_and_tables(sheets, report)
        logs = [log for sheet in log_sheets for log in read_pile_logs(sheet, report)]
        shares = share_out(DRIVING, self.importers, tables, report, has_others=bool(log_sheets))
        logged = _first_pages(self._named([log.record for log in logs], report))
        summarised: list[Row] = []
        for table in DRIVING.tables:
            importer = importer_of(table, self.importers)
            rows = read_rows(self.batch, table, importer, shares[table], report) if table in shares else []
            if table is BURSTS:
                rows = checked_bursts(rows + _bursts_of(logs), report)
            if table is RECORDS:
                logged = checked_records(self.batch, _with_casting(logged), report)
                take_rows(self.batch, table, logged, report)
                summarised = checked_records(self.batch, _with_casting(rows), report)
                rows = summarised
            take_rows(self.batch, table, rows, report)
        return summarised, logged


def _logs_and_tables(sheets: list[Sheet], report: Report) -> tuple[list[Sheet], list[Sheet]]:
    """The sheets that are single piles' own logs, and the rest."""
    logs = []
    tables = []
    for sheet in sheets:
        if sheet.rows and not sheet.hidden and is_pile_log(sheet, report):
            logs.append(sheet)
        else:
            tables.append(sheet)
    return logs, tables


def _first_pages(records: list[Row]) -> list[Row]:
    """A long log repeats its boxes on each page."""
    return [row for index, row in enumerate(records) if not index or row.values != records[index - 1].values]


def _bursts_of(logs: list[PileLog]) -> list[Row]:
    """Numbered in their order. A line with a scale reading and no blows is the pile settling under the hammer."""
    counts = Counter[object]()
    for log in logs:
        pile = log.record.values["pile"]
        for row in log.bursts:
            counts[pile] += 1
            row.values |= {"pile": pile, "blows": row.values.get("blows") or 0.0}
            if row.values.get("number") is None:
                row.values["number"] = float(counts[pile])
    return [row for log in logs for row in log.bursts]


def _casting_in(cell: Cell) -> dict[str, Any]:
    """The date cast, if the cell can be read as one date only. Bare digits are a date only as eight: 20240315."""
    text = shown(cell)
    if not text.isdigit() or len(text) == 8:
        days = set(dates.readings(cell).values())
        if len(days) == 1:
            return {"cast_on": days.pop()}
    return {"casting_number": text}


def _with_casting(rows: list[Row]) -> list[Row]:
    """制桩日期或编号 holds a date or a number."""
    for row in rows:
        for _, cell in row.written(CAST.key):
            row.values |= _casting_in(cell)
    return rows


def _ask_about_lone_verticality(records: list[Row], with_offsets: list[Row], report: Report) -> None:
    leaning = {row.values["pile"] for row in records if row.written(VERTICALITY.key)}
    if unplaced := sorted(leaning - {row.values["pile"] for row in with_offsets}):
        cause = T(
            "Piles {piles} have a verticality but no offset. A verticality is recorded with a survey.",
            piles=some(unplaced),
        )
        report.ask("verticality-alone", cause, {"set-aside": T("Leave it out")})


def _as_survey_rows(rows: list[Row], stage: Stage, report: Report) -> list[Row]:
    """Rows of driving records as rows of a pile survey, dated by the clamping or else by the driving."""
    rakes = read_extra(rows, SUMMARY, RAKE.key, report)
    leans = read_extra(rows, SUMMARY, VERTICALITY.key, report)
    readings = []
    for row, rake, lean in zip(rows, rakes, leans, strict=True):
        day = row.values.get("clamped_on") if stage == Stage.CLAMPED else None
        values = {"pile": row.values["pile"], "measured_on": day or row.values.get("driven_on")}
        readings.append(replace(row, values=values | {RAKE.key: rake, VERTICALITY.key: lean}))
    return readings


def _offsets_plan(project: Project, records: list[Row], stage: Stage, report: Report) -> Plan | None:
    """The summary holds the offset after clamping, and a pile's own log that read when the follower was lifted."""
    sound = [row for row in records if not row.faulty]
    with_offsets = [row for row in sound if any(map(row.written, OFFSET_KEYS))]
    _ask_about_lone_verticality(sound, with_offsets, report)
    if not with_offsets:
        return None
    if site_of(project) is None:
        raise WrongState(NOT_SET_UP)
    readings = _as_survey_rows(with_offsets, stage, report)
    return plan_readings(project, readings, {"stage": stage.value}, report, is_part=True)


def _plan(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    reading = _Reading(project, report)
    summarised, logged = reading.take(file.sheets)
    report.needs_rows(report.rows["data"])
    records = plan_of(reading.batch)
    offsets = []
    for rows, stage in ((logged, Stage.DRIVEN), (summarised, Stage.CLAMPED)):
        if plan := _offsets_plan(project, rows, stage, report):
            offsets.append(plan)
    if offsets and report.open_questions:
        waiting = T("The offsets are saved only if the questions on them are answered first.")
        return replace(records, summary=(*records.summary, waiting))
    return records.followed_by(offsets)


UPLOAD = replace(
    upload_of(DRIVING, T("Upload driving records")),
    plan=_plan,
    forms=(SUMMARY, BURST_TABLE, BURST_LOG, EVENT_TABLE, TEST_TABLE),
)
