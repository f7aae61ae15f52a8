"""A site's monitoring sheet into readings, one for each point and time."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import cache, partial
from itertools import chain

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
from wharfsite.text import T, Text

_MOST_IN_A_DAY = 9
_MOST_MOVED_M = 1.0  # figures of one point that spread so far are hardly its levels


def _read(batch: Batch, sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Row]:
    """The rows that stand, in the file's order. Each point's are held against its readings on record."""
    rows = read_table(sheets, spec, report)
    if not _name_the_figures(rows, spec, report):
        return []
    _keep_totals_for_last_dates(rows)
    points: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if not row.faulty:
            points[name_key(row.values["point"])].append(row)
    # Asked once, and only if a settlement is taken from the sheet.
    down = cache(partial(_sign_of_settling, rows, report))
    kept = []
    for own in points.values():
        on_record = _on_record(batch, own[0])
        distinct = _one_to_a_moment(own, spec, on_record, report)
        kept += Checksum(on_record, down, report).settle(distinct)
    return sorted(kept, key=lambda row: (row.sheet, row.number))


def _on_record(batch: Batch, row: Row) -> list[Epoch]:
    """The saved readings of the row's point."""
    if batch.find(POINTS, {"name": row.values["point"]}) is None:
        return []
    return [epoch_of(reading) for reading in batch.known(READINGS, row.values).values()]


def _may_not_be_levels(unnamed: list[Row]) -> bool:
    """Whether a point's figures spread widely or include 0, or the title speaks of movements or of mm."""
    by_point: dict[object, list[float]] = defaultdict(list)
    for row in unnamed:
        if (value := plain_number(row.text(UNNAMED.key))) is not None:
            by_point[row.values["point"]].append(value)
    if any(max(figures) - min(figures) >= _MOST_MOVED_M or 0 in figures for figures in by_point.values()):
        return True
    titles = unnamed[0].block.titles if unnamed[0].block else ""
    return re.search("累计|沉降量|位移|mm|毫米", titles) is not None


def _read_as_total(row: Row, key: str) -> None:
    """Lay the row out as if its unnamed figure stood in the column `key`, under a heading that says cumulative."""
    source = row.layout[UNNAMED.key]
    heading = replace(source.headings[0], words="累计沉降")
    row.layout = row.layout | {key: replace(source, headings=(heading,))}


def _name_the_figures(rows: list[Row], spec: TableSpec, report: Report) -> bool:
    """Take figures under a bare point or date for levels, or for what the user says. False while that is asked."""
    unnamed = [row for row in rows if UNNAMED.key in row.layout and not row.faulty]
    if not unnamed:
        return True
    meaning: str | None = "level_m"
    if _may_not_be_levels(unnamed):
        options = {
            "level_m": T("Level H"),
            SETTLED.key: T("Cumulative settlement"),
            MOVED.key: T("Cumulative displacement"),
        }
        cause = T("What are the figures in this table?")
        meaning = report.ask("figures", cause, options, unnamed[0].place(UNNAMED.key))
    if meaning == "level_m":
        for row, level_m in zip(unnamed, read_extra(unnamed, spec, UNNAMED.key, report), strict=True):
            row.values["level_m"] = level_m
    elif meaning:
        for row in unnamed:
            _read_as_total(row, meaning)
    return meaning is not None


def _sign_of_settling(rows: list[Row], report: Report) -> int:
    """1 if the sheet writes a settlement as positive, and −1 if as negative. Structures settle more than they heave."""
    figures_mm = []
    for row in rows:
        for heading, cell in row.written(SETTLED.key):
            if found := own_figure(heading, cell, "mm"):
                value_mm, _ = found
                figures_mm.append(value_mm)
    if all(value_mm >= 0 for value_mm in figures_mm):
        return 1
    options = {"negative": T("Negative is down"), "positive": T("Positive is down")}
    usual = "negative" if sum(figures_mm) < 0 else "positive"
    answer = report.ask("settling", T("Which way does the sheet count a settlement?"), options, assumed=usual)
    return 1 if answer == "positive" else -1


def _drop_undated_totals(row: Row) -> None:
    undated = [key for key in (SETTLED.key, MOVED.key) if key in row.layout and not row.source(key).headings[0].member]
    row.layout = {key: source for key, source in row.layout.items() if key not in undated}


def _keep_totals_for_last_dates(rows: list[Row]) -> None:
    """Where dates stand across, a settlement in a column that is under no date is that of the row's last reading."""
    lines: dict[object, list[Row]] = defaultdict(list)  # by the line of the sheet that they were read from
    for row in rows:
        if not row.faulty and row.layout["read_on"].fixed and row.layout["read_on"].headings[0].member:
            lines[row.sheet, row.number].append(row)
    for line in lines.values():
        by_date = sorted(line, key=lambda row: row.values["read_on"])
        for row in by_date[:-1]:
            _drop_undated_totals(row)


def _figures(row: Row) -> tuple[object, ...]:
    return *(row.values.get(key) for key in FIGURES), row.text(SETTLED.key), row.text(MOVED.key)


def _read_twice(first: Row, row: Row) -> Text:
    return T(
        "{name} was read more than once on {day}: rows {first} and {row}.",
        row=row.number,
        name=row.values["point"],
        day=row.values["read_on"],
        first=first.number,
    )


def _ask_about_twin(row: Row, twin: Row, earlier: list[Row], spec: TableSpec, report: Report) -> bool:
    """Whether to keep a row that differs from another of the same moment. It may displace that from `earlier`."""
    options = {"replace": T("Use this row, and leave the earlier one out")}
    if not row.values["time"] and len(earlier) < _MOST_IN_A_DAY:
        options = {"both": T("Keep both, in this order")} | options
    column = next(key for key in spec.measures if key in row.layout)
    answer = ask_about_row(row, column, "twice", _read_twice(twin, row), options, report)
    if answer is None:
        return False
    if answer == "both":
        row.values["time"] = f"#{len(earlier) + 1}"
    else:
        earlier.remove(twin)
        report.set_aside(twin.place(), AT_YOUR_WORD, row.values["point"])
    return True


def _add_to_its_day(row: Row, earlier: list[Row], spec: TableSpec, report: Report) -> None:
    """Add the row to the `earlier` ones of its point and day, unless a question on it is still open."""
    twin = next((one for one in earlier if one.values["time"] == row.values["time"]), None)
    if twin is None and earlier:
        report.note(T("{first} {second}", first=_read_twice(earlier[0], row), second=T("Each is kept, with its time.")))
    if twin and _figures(twin) != _figures(row) and not _ask_about_twin(row, twin, earlier, spec, report):
        return
    earlier.append(row)


def _one_to_a_moment(rows: list[Row], spec: TableSpec, on_record: list[Epoch], report: Report) -> list[Row]:
    """Readings of one day are told apart by their times. Those with none are asked about, if they differ."""
    untimed = {(epoch.day, epoch.level_m, epoch.a_m, epoch.b_m) for epoch in on_record if not epoch.time}
    days: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        values = row.values
        earlier = days[values["read_on"]]
        is_on_record = (values["read_on"], values.get("level_m"), values.get("a_m"), values.get("b_m")) in untimed
        # A day's first reading that was saved without its time stays so, or it would be saved twice.
        if (is_on_record and not earlier) or not values.get("time"):
            values["time"] = ""
        _add_to_its_day(row, earlier, spec, report)
    return list(chain.from_iterable(days.values()))


IMPORTER = Importer(form_of(READINGS.spec), _read)
UPLOAD = replace(
    upload_of(MONITORING, T("Upload monitoring readings"), {READINGS: IMPORTER}),
    register=("edit-monitoring-points", POINTS.spec.title),
)
