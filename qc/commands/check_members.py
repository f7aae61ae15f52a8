"""`wharfsite check-members`: deviations and verdicts of readings of precast elements and the deck."""

import argparse
from pathlib import Path
from typing import Any

from qc.elements.columns import judge_row
from qc.elements.readings.reader import read_readings
from qc.tolerances.cover import cover_remark
from qc.tolerances.items import SIZES
from qc.tolerances.rulebook import Rulebook, Subject, band_text, label_of
from wharfsite import console
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T, whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the file of readings, and the options for answers and for JSON."""
    parser.add_argument("readings", type=Path, help=str(T("Element readings")))
    console.add_answer_option(parser)
    console.add_json_option(parser)


def _line(row: Row, report: Report) -> dict[str, Any]:
    """One reading's result, with the keys of the JSON output."""
    values = row.values
    subject = Subject(values["kind"], **{size: values[size] for size in SIZES if size in values})
    key, judged = judge_row(Rulebook(), subject, values)
    band = judged.band
    lower = band.lower if band else None
    upper = band.upper if band else None
    source = band.source if band else None
    line = {
        "member": values["element"],
        "item": key,
        "deviation_mm": whole(judged.deviation),
        "lower_mm": whole(lower),
        "upper_mm": whole(upper),
        "verdict": judged.verdict,
        "clause": source,
    }
    if remark := cover_remark(key, judged.deviation, lower, judged.verdict == Verdict.WITHIN):
        report.note(row.place("measured").says(remark))
        line["remark"] = remark
    if band and band.is_near(judged.deviation, values.get("uncertainty")):
        line["measure_again"] = True
    return line


def _judge(sheets: list[Sheet], report: Report) -> list[dict[str, Any]]:
    lines = []
    for row in read_readings(sheets, Rulebook(), report):
        with row.reported_to(report):
            lines.append(_line(row, report))
    report.needs_rows(lines)
    return lines


def run(options: argparse.Namespace) -> None:
    """Print each reading's deviation, limits and verdict, by the codes' limits alone."""
    lines = console.read_table_file(options.readings, _judge, options.answer)
    if options.json:
        console.print_json({"readings": lines})
        return
    console.print_table(
        (T("Element"), T("Item"), T("Deviation"), T("Limit"), T("Verdict")),
        (
            (
                line["member"],
                label_of(line["item"]),
                line["deviation_mm"],
                band_text(line["item"], line["lower_mm"], line["upper_mm"]),
                VERDICTS[line["verdict"]],
            )
            for line in lines
        ),
    )
