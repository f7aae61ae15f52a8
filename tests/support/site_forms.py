"""Running a command or an upload on a made-up form, and answering what it asks."""

import contextlib
import io
import json
from dataclasses import dataclass
from itertools import accumulate

from design.piles import Directions, Waters
from qc.elements.columns import judge_row
from qc.elements.readings.reader import read_readings
from qc.piles.offsets.geometry import Site
from qc.piles.offsets.reader import read_survey
from qc.piles.offsets.verdicts import judge_pile
from qc.piles.schedule.reading import read_drawn_schedule
from qc.tolerances.items import SIZES
from qc.tolerances.rulebook import Rulebook, Subject
from survey.grid import Grid
from tests.support import files
from wharfsite.cli import main
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.ledger import Use
from wharfsite.intake.report import Report
from wharfsite.uploads import services

# A points east, so that A = Y − 500 000 and B = 3 300 000 − X.
SITE = Site(Grid(3_300_000, 500_000, 90), Waters.SHELTERED)


@dataclass
class Read:
    """`found` is None if the file is blocked."""

    found: object
    report: Report

    @property
    def asked(self):
        return files.faults(self.report)


def command(*arguments):
    """The exit status, the JSON printed if any, and standard error."""
    printed, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(errors):
        status = main(list(map(str, arguments)))
    return status, json.loads(printed.getvalue() or "null"), errors.getvalue()


def unaccounted(sheets, report):
    """The filled cells that are neither read, nor furniture, nor set aside."""
    return [
        (sheet.name, row, column)
        for sheet in sheets
        for row, cells in enumerate(sheet.rows, start=1)
        for column, cell in enumerate(cells)
        if cell is not None and report.ledger.use_of(sheet.name, row, column) == Use.OPEN
    ]


def answering(read, replies):
    """Read again and again, giving each open question the first of `replies` that it offers."""
    answers = {}
    while True:
        result = read(answers)
        new = {
            question.key: reply
            for question in result.report.open_questions
            for reply in reversed(replies)
            if reply in question.options
        }
        if not new:
            return result
        answers |= new


def _read(content, reader, replies):
    def attempt(answers):
        report = Report(answers)
        sheets = read_sheets(files.as_bytes(content), report)
        found = reader(sheets, report)
        assert report.blocked or not unaccounted(sheets, report)
        return Read(None if report.blocked else found, report)

    return answering(attempt, replies)


def schedule(content, *replies):
    """The piles by name."""
    return _read(
        content,
        lambda sheets, report: read_drawn_schedule(sheets, SITE.grid, Directions.A_TO_B, report, SITE.waters),
        replies,
    )


def survey(content, piles, *replies):
    """Each measured pile's (ΔA, ΔB, verdict)."""

    def judged(sheets, report):
        found = read_survey(sheets, piles, SITE, report)
        judgements = {reading.pile: judge_pile(piles[reading.pile], reading, SITE) for _, reading in found}
        return {name: (one.offset_a_mm, one.offset_b_mm, one.verdict.value) for name, one in judgements.items()}

    return _read(content, judged, replies)


def members(content, *replies):
    """Each reading's (element, item, deviation, verdict)."""

    def judged(sheets, report):
        lines = []
        for row in read_readings(sheets, Rulebook(), report):
            with row.reported_to(report):
                subject = Subject(row.values["kind"], **{size: row.values.get(size) for size in SIZES})
                key, one = judge_row(Rulebook(), subject, row.values)
                lines.append((row.values["element"], key, one.deviation, one.verdict.value))
        return lines

    return _read(content, judged, replies)


def send(member, kind, content, *replies, **options):
    """Upload a file, as its content tells if `kind` is None, and save it unless it is blocked."""
    content = files.as_bytes(content)
    if kind is None:
        upload = services.receive_untold(member, "file", content)
    else:
        upload = services.receive(member, kind, "file", content, options)

    def attempt(answers):
        if answers:
            services.answer(member, upload, answers)
        return services.preview(upload)

    preview = answering(attempt, replies)
    if preview.plan:
        assert not unaccounted(preview.file.sheets, preview.report)
        services.save(member, upload)
    return Read(upload if preview.plan else None, preview.report)


def on_a_fine_grid(rows, widths):
    """The rows and merges of a printed form, whose boxes are each merged over as many columns as `widths` says."""
    lefts = [0, *accumulate(widths)]
    spread = [
        [one for cell, width in zip(row, widths, strict=False) for one in (cell, *[None] * (width - 1))] for row in rows
    ]
    merges = [
        (index, lefts[column], index, lefts[column + 1] - 1)
        for index, row in enumerate(rows)
        for column in range(len(row))
        if widths[column] > 1
    ]
    return spread, merges
