"""Readings that are hard to believe, or that the sheet's own deviations, limits and verdicts contradict."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from qc.elements.columns import judge_row
from qc.elements.readings.figures import own_deviations
from qc.elements.readings.site_forms import DEVIATION
from qc.tolerances.items import SIZES, Item, Work
from qc.tolerances.rulebook import Judged, Rulebook, Subject, band_text
from wharfsite.errors import BadFields
from wharfsite.intake.own_answers import (
    OURS,
    OWN_VERDICT,
    ask_about_limit,
    ask_about_row,
    ask_about_verdict,
    own_band,
    own_limits,
)
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T, figure

_THROUGHOUT = 6  # readings; fewer may all equal the design by chance
_ABSURD_MM = 1000.0
_MEASURED = {"measured": T("It was measured so")}
_ROUNDING = 0.5  # a sheet may round a limit or a deviation to a whole unit


class Line(NamedTuple):
    """A row with its item and our judgement of it."""

    row: Row
    item: Item
    judged: Judged


def believed(found: Sequence[tuple[Row, Subject]], book: Rulebook, report: Report) -> list[Row]:
    """The rows that stand. One that cannot be judged is kept, for its own refusal to be given later."""
    lines: list[Line] = []
    doubted: set[tuple[str, int]] = set()
    for row, subject in found:
        try:
            key, judged = judge_row(book, subject, row.values)
        except BadFields:
            continue
        item = book.item(key, subject.kind)
        assert item
        lines.append(Line(row, item, judged))
        _compare_limit(row, key, item, judged, report)
        if not _is_credible(row, item, subject, judged, report):
            doubted.add((row.sheet, row.number))
    _doubt_if_perfect(lines, report)
    doubted |= {(row.sheet, row.number) for row in _contradicted(lines, report)}
    return [row for row, _ in found if (row.sheet, row.number) not in doubted]


def _reading_key(row: Row) -> str:
    return "measured" if row.written("measured") else DEVIATION.key


def _is_credible(row: Row, item: Item, subject: Subject, judged: Judged, report: Report) -> bool:
    """A deviation as large as the member is more likely a size, a level or another unit."""
    if item.unit != "mm" or item.strict or item.work == Work.EARTHWORKS:
        return True
    if item.design in SIZES and judged.design:
        most_mm = abs(judged.design) / 2
    else:
        sizes_mm = [getattr(subject, name) for name in SIZES]
        most_mm = min([*filter(None, sizes_mm), _ABSURD_MM])
    if abs(judged.deviation) < most_mm:
        return True
    cause = T(
        "“{item}” is out by {deviation} mm, which is as large as the element. Check its design value and unit.",
        item=item.label,
        deviation=figure(judged.deviation),
    )
    return ask_about_row(row, _reading_key(row), "large", cause, _MEASURED, report) is not None


def _doubt_if_perfect(lines: list[Line], report: Report) -> None:
    """Ask about a sheet whose readings all equal their design values: they may have been copied."""
    sized = [(row, judged) for row, _, judged in lines if judged.design]
    if len(sized) >= _THROUGHOUT and all(row.values["measured"] == judged.design for row, judged in sized):
        cause = T("“{column}” equals the design's in every row. Was it measured?", column=T("Measured value"))
        first_row, _ = sized[0]
        report.ask("as-designed", cause, _MEASURED, first_row.place(_reading_key(first_row)))


def _compare_limit(row: Row, key: str, item: Item, judged: Judged, report: Report) -> None:
    """Ask about a row whose own limit is not the one that it is judged by."""
    if not own_limits(row) or judged.band is None:
        return
    lower = judged.band.lower
    upper = judged.band.upper
    theirs = [own_band(row, item.unit)]
    if row.values.get("scale") == 10:  # beside readings in cm, a bare limit may be in cm too
        theirs.append(own_band(row, item.unit, "cm"))

    def agrees(band: tuple[float | None, float] | None) -> bool:
        if band is None or upper is None:
            return True
        their_lower, their_upper = band
        same_lower = their_lower is None or item.unsigned or (lower is not None and math.isclose(their_lower, lower))
        return abs(their_upper - upper) <= _ROUNDING and same_lower

    if not any(map(agrees, theirs)):
        ask_about_limit(row, f"{band_text(key, lower, upper)} {item.unit}", judged.band.source, report)


def _contradicted(lines: list[Line], report: Report) -> list[Row]:
    """A deviation or a verdict that stands beside several readings may be the worst of them."""
    beside: dict[tuple[object, ...], list[Line]] = defaultdict(list)
    for line in lines:
        row = line.row
        if row.written("measured") and own_deviations(row, line.item):
            beside[DEVIATION.key, row.place(DEVIATION.key), row.values["item"], row.text(DEVIATION.key)].append(line)
        if row.written(OWN_VERDICT.key):
            beside[OWN_VERDICT.key, row.place(OWN_VERDICT.key)].append(line)
    rows = []
    for (column, *_), group in beside.items():
        compare = _deviation_agrees if column == DEVIATION.key else _verdict_agrees
        if not compare(group, report):
            rows.append(group[0].row)
    return rows


def _deviation_agrees(group: list[Line], report: Report) -> bool:
    """Whether each of the sheet's deviations has the size of one of ours, or the user says to go by the figures."""
    row, item, _ = group[0]
    ours = [line.row.values["measured"] - line.judged.design for line in group]
    for theirs, half_step in own_deviations(row, item):
        if not any(abs(abs(theirs) - abs(one)) < half_step + _ROUNDING for one in ours):
            cause = T(
                "The sheet gives “{item}” a deviation of {theirs}, but its figures give {ours}.",
                item=item.label,
                theirs=figure(theirs, 2),
                ours=[figure(one, 2) for one in ours],
            )
            options = {OURS: T("The figures are right: judge by them")}
            key = DEVIATION.key if DEVIATION.key in row.layout else "measured"
            return ask_about_row(row, key, "own-deviation", cause, options, report) is not None
    return True


def _severity(line: Line) -> tuple[bool, bool]:
    """Over the limit is worst, and not judged is worse than within it."""
    verdict = line.judged.verdict
    return verdict == Verdict.OVER, verdict != Verdict.WITHIN


def _verdict_agrees(group: list[Line], report: Report) -> bool:
    """Whether the rows stand, once the sheet's verdict is held against our worst."""
    row, item, judged = max(group, key=_severity)
    if judged.verdict not in (Verdict.WITHIN, Verdict.OVER):
        return True
    ours = T(
        "{item}, out by {deviation}, {verdict}.",
        item=item.label,
        deviation=f"{figure(judged.deviation)} {item.unit}",
        verdict=VERDICTS[judged.verdict],
    )
    return ask_about_verdict(row, judged.verdict == Verdict.WITHIN, ours, report)
