"""A site's monitoring sheet into readings, one for each point and time."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import cache, partial

from qc.monitoring.checksum import FIGURES, Checksum
from qc.monitoring.series import Epoch
from qc.monitoring.site_forms import MOVED, SETTLED, UNNAMED, form_of
from qc.monitoring.tables import MONITORING, POINTS, READINGS
from qc.monitoring.verdicts import epoch_of
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.names import name_key
from wharfsite.intake.numbers import plain_number
from wharfsite.intake.own_answers import ask_about_row, own_figure
from wharfsite.intake.reader import Row, read_extra, read_table
from wharfsite.intake.report import AT_YOUR_WORD, Report
from wharfsite.intake.sheets import Sheet
from wharfsite.records.batch import Batch
from wharfsite.records.importing import Importer
from wharfsite.records.workbook import upload_of
from wharfsite.text import T

_MOST_IN_A_DAY = 9
_MOST_MOVED_M = 1.0


def _read(batch: Batch, sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Row]:
    rows = read_table(sheets, spec, report)
    if not _name_the_figures(rows, spec, report):
        return []
    _keep_totals_for_last_dates(rows)
    points: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if not row.faulty:
            points[name_key(row.values["point"])].append(row)
    down = cache(partial(_sign_of_settling, rows, report))
    kept = []
    for own in points.values():
        is_known = batch.find(POINTS, {"name": own[0].values["point"]}) is not None
        on_record = [epoch_of(one) for one in batch.known(READINGS, own[0].values).values()] if is_known else []
        kept += Checksum(on_record, down, report).settle(_one_to_a_moment(own, spec, on_record, report))
    return sorted(kept, key=lambda row: (row.sheet, row.number))


def _name_the_figures(rows: list[Row], spec: TableSpec, report: Report) -> bool:
    """Take figures under a bare point or date for levels, or for what the user says. False while that is asked."""
    unnamed = [row for row in rows if UNNAMED.key in row.layout and not row.faulty]
    if not unnamed:
        return True
    figures: dict[object, list[float]] = defaultdict(list)
    for row in unnamed:
        if (value := plain_number(row.text(UNNAMED.key))) is not None:
            figures[row.values["point"]].append(value)
    jumps = any(max(own) - min(own) >= _MOST_MOVED_M or 0 in own for own in figures.values())
    titles = unnamed[0].block.titles if unnamed[0].block else ""
    meaning: str | None = "level_m"
    if jumps or re.search("累计|沉降量|位移|mm|毫米", titles):
        options = {
            "level_m": T("Level H"),
            SETTLED.key: T("Cumulative settlement"),
            MOVED.key: T("Cumulative displacement"),
        }
        meaning = report.ask(
            "figures", T("What are the figures in this table?"), options, unnamed[0].place(UNNAMED.key)
        )
    if meaning == "level_m":
        for row, level_m in zip(unnamed, read_extra(unnamed, spec, UNNAMED.key, report), strict=True):
            row.values["level_m"] = level_m
    elif meaning:
        for row in unnamed:
            source = row.layout[UNNAMED.key]
            row.layout = row.layout | {
                meaning: replace(source, headings=(replace(source.headings[0], words="累计沉降"),))
            }
    return meaning is not None


def _sign_of_settling(rows: list[Row], report: Report) -> int:
    """1 if the sheet writes a settlement as positive, and −1 if as negative. Structures settle more than they heave."""
    figures = [found[0] for row in rows for cell in row.written(SETTLED.key) if (found := own_figure(*cell, "mm"))]
    if all(value >= 0 for value in figures):
        return 1
    options = {"negative": T("Negative is down"), "positive": T("Positive is down")}
    usual = "negative" if sum(figures) < 0 else "positive"
    return (
        1
        if report.ask("settling", T("Which way does the sheet count a settlement?"), options, assumed=usual)
        == "positive"
        else -1
    )


def _keep_totals_for_last_dates(rows: list[Row]) -> None:
    """Where dates stand across, a settlement in a column that is under no date is that of the row's last reading."""
    lines: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        if not row.faulty and row.layout["read_on"].fixed and row.layout["read_on"].headings[0].member:
            lines[row.sheet, row.number].append(row)
    for line in lines.values():
        for row in sorted(line, key=lambda row: row.values["read_on"])[:-1]:
            undated = [
                key for key in (SETTLED.key, MOVED.key) if key in row.layout and not row.source(key).headings[0].member
            ]
            row.layout = {key: source for key, source in row.layout.items() if key not in undated}


def _figures(row: Row) -> tuple[object, ...]:
    return *(row.values.get(key) for key in FIGURES), row.text(SETTLED.key), row.text(MOVED.key)


def _one_to_a_moment(rows: list[Row], spec: TableSpec, on_record: list[Epoch], report: Report) -> list[Row]:
    """Readings of one day are told apart by their times. Those with none are asked about, if they differ."""
    untimed = {(epoch.day, epoch.level_m, epoch.a_m, epoch.b_m) for epoch in on_record if not epoch.time}
    days: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        values = row.values
        is_on_record = (values["read_on"], *map(values.get, FIGURES[:3])) in untimed
        values["time"] = "" if is_on_record and not days[values["read_on"]] else values.get("time") or ""
        earlier = days[values["read_on"]]
        twin = next((one for one in earlier if one.values["time"] == values["time"]), None)
        said = {"name": values["point"], "day": values["read_on"], "first": (twin or [*earlier, row][0]).number}
        if twin is None and earlier:
            cause = T("{name} was read more than once on {day}: rows {first} and {row}.", row=row.number, **said)
            report.note(T("{first} {second}", first=cause, second=T("Each is kept, with its time.")))
        elif twin and _figures(twin) != _figures(row):
            cause = T("{name} was read more than once on {day}: rows {first} and {row}.", row=row.number, **said)
            options = {"replace": T("Use this row, and leave the earlier one out")}
            if not values["time"] and len(earlier) < _MOST_IN_A_DAY:
                options = {"both": T("Keep both, in this order")} | options
            answer = ask_about_row(
                row, next(key for key in spec.measures if key in row.layout), "twice", cause, options, report
            )
            if answer is None:
                continue
            if answer == "both":
                values["time"] = f"#{len(earlier) + 1}"
            else:
                earlier.remove(twin)
                report.set_aside(twin.place(), AT_YOUR_WORD, values["point"])
        earlier.append(row)
    return [row for own in days.values() for row in own]


IMPORTER = Importer(form_of(READINGS.spec), _read)
UPLOAD = replace(
    upload_of(MONITORING, T("Upload monitoring readings"), {READINGS: IMPORTER}),
    register=("edit-monitoring-points", POINTS.spec.title),
)
