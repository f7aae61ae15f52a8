"""Driving records against the sheet's own answers, and against what the design says."""

import math
import re
from collections.abc import Sequence
from dataclasses import fields
from typing import NamedTuple

from design.models import Pile
from design.tables import PILES
from qc.piles.driving.site_forms import DESIGN_SET, DESIGN_TOE, OWN_EMBEDMENT, OWN_HIGH, OWN_SET
from qc.piles.driving.stopping import Criterion, Log, Stopping, judge_stopping
from qc.piles.driving.tables import BURSTS, RECORDS
from qc.piles.driving.verdicts import blows_of, criteria_of
from qc.piles.offsets.columns import OFFSET_KEYS
from wharfsite.intake.columns import Column, Figures
from wharfsite.intake.headings import Heading
from wharfsite.intake.own_answers import OURS, OWN_VERDICT, ask_about_row, ask_about_verdict, own_figure
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.records.batch import Batch
from wharfsite.results import Verdict
from wharfsite.text import T, figure, some

_THROUGHOUT = 3  # piles; fewer may well stop exactly at their design level
_LEVEL_ROUNDING_M = 0.06  # of two levels, each written to 0.1 m at worst
_MOST_DEEP_M = 10.0  # below the design toe level
_EVENT_WORDS = "断桩|桩身?断裂|溜桩|补桩"
_BY_THE_FIGURES = {OURS: T("The figures are right: judge by them")}


class _OwnFigure(NamedTuple):
    """A figure of the sheet's, with half of its last digit. Both are in the unit of its column."""

    value: float
    rounding: float


def _own(row: Row, extra: Column) -> _OwnFigure | None:
    """What the sheet itself says under a column that is only compared. None if it is blank or unreadable."""
    written = row.written(extra.key)
    if not written:
        return None
    heading, cell = written[0]
    found = own_figure(heading, cell, extra.unit)
    return _OwnFigure(*found) if found else None


def checked_bursts(rows: Sequence[Row], report: Report) -> list[Row]:
    """A burst's own set must be its penetration over its blows. Where it has no other measure, the set gives it one."""
    return [row for row in rows if row.faulty or _set_agrees(row, report)]


def _set_agrees(row: Row, report: Report) -> bool:
    theirs = _own(row, OWN_SET)
    blows = row.values.get("blows")
    penetration_mm = row.values.get("penetration_mm")
    if theirs is None or not blows:
        return True
    if penetration_mm is None:
        if row.values.get("scale_m") is None:
            row.values["penetration_mm"] = round(theirs.value * blows, 6)
        return True
    ours_mm = penetration_mm / blows
    allowed_mm = theirs.rounding + 0.5 / blows  # the penetration is itself rounded to 1 mm
    if abs(theirs.value - ours_mm) > allowed_mm:
        cause = T(
            "The sheet's set is {theirs} mm, but the penetration and blows give {ours} mm.",
            theirs=figure(theirs.value, 2),
            ours=figure(ours_mm, 2),
        )
        return bool(ask_about_row(row, OWN_SET.key, "own-set", cause, _BY_THE_FIGURES, report))
    return True


def checked_records(batch: Batch, rows: Sequence[Row], report: Report) -> list[Row]:
    """The rows that stand. The bursts of the same file must be in the batch already."""
    known = _with_their_piles(batch, rows)
    criteria = criteria_of(batch.project)
    by_name = {criterion.name: criterion for criterion in criteria.values()}
    _doubt_if_as_designed(known, "toe_level_m", "toe_level_m", report)
    _doubt_if_as_designed(known, "head_level_m", "cutoff_level_m", report)
    _note_events_in_remarks(known, report)
    doubted = set()
    for row, pile in known:
        criterion = by_name.get(row.values.get("criterion") or "") or criteria[None]
        _compare_design(row, pile, criterion, report)
        if not _record_stands(batch, row, pile, criterion, report):
            doubted.add(id(row))
    return [row for row in rows if id(row) not in doubted]


def _with_their_piles(batch: Batch, rows: Sequence[Row]) -> list[tuple[Row, Pile]]:
    """The sound rows that name a scheduled pile. The others are faulted elsewhere."""
    known = []
    for row in rows:
        if not row.faulty and (pile := batch.find(PILES, {"name": row.values["pile"]})):
            known.append((row, pile))
    return known


def _note_events_in_remarks(known: list[tuple[Row, Pile]], report: Report) -> None:
    names = [pile.name for row, pile in known if re.search(_EVENT_WORDS, row.values.get("remark") or "")]
    if names:
        report.note(
            T(
                "Remarks speak of a break, a run or a replacement at {piles}. Record each as an event.",
                piles=some(names),
            )
        )


def _record_stands(batch: Batch, row: Row, pile: Pile, criterion: Criterion, report: Report) -> bool:
    """Only the first doubt is raised. The order matters: the height above design may supply the toe level."""
    return (
        _toe_is_credible(row, pile, report)
        and _height_agrees(row, pile, report)
        and _embedment_agrees(row, pile, report)
        and _verdict_agrees(batch, row, pile, criterion, report)
    )


def _doubt_if_as_designed(known: list[tuple[Row, Pile]], key: str, design: str, report: Report) -> None:
    """The design's levels taken for actual ones would pass every pile. Under a plain heading, one row is enough."""
    filled = [(row, pile) for row, pile in known if row.values.get(key) is not None]
    if not filled or any(row.values[key] != getattr(pile, design) for row, pile in filled):
        return
    first_row, _ = filled[0]
    if _are_design_levels(first_row, key, len(filled), report):
        for row, _ in known:
            row.values.pop(key, None)


def _are_design_levels(row: Row, key: str, count: int, report: Report) -> bool:
    """Whether the user says so of a column that equals the design's in all its `count` rows."""
    heading = row.layout[key].headings[0] if key in row.layout else Heading(figures=Figures.MEASURED)
    says_measured = heading.figures == Figures.MEASURED or re.search("沉桩后|afterdriving", heading.words)
    if says_measured and count < _THROUGHOUT:
        return False
    cause = T("“{column}” equals the design's in every row. Was it measured?", column=heading.text)
    options = {"measured": T("It was measured so"), "design": T("No: those are the design's levels")}
    return report.ask(f"as-designed:{key}", cause, options, row.place(key)) == "design"


def _compare_design(row: Row, pile: Pile, criterion: Criterion, report: Report) -> None:
    """The sheet's design toe level and control set are its limits."""
    toe = _own(row, DESIGN_TOE)
    if toe and pile.toe_level_m is None:
        report.note(T("The schedule gives some piles no toe level. The sheet's design level does not replace it."))
    limits = (
        (DESIGN_TOE, toe, pile.toe_level_m),
        (DESIGN_SET, _own(row, DESIGN_SET), criterion.control_set_mm),
    )
    for extra, theirs, ours in limits:
        if theirs and ours is not None and abs(theirs.value - ours) > min(theirs.rounding, 0.05) + 1e-9:
            said = {
                "column": extra.heading,
                "name": pile.name,
                "theirs": figure(theirs.value, 3),
                "ours": figure(ours, 3),
            }
            cause = T("The sheet's “{column}” for pile {name} is {theirs}, but the project's is {ours}.", **said)
            key = f"own-limit:{extra.key}:{said['theirs']}:{said['ours']}"
            report.ask(key, cause, {OURS: T("Judge by our limit")}, row.place(extra.key), like="own-limit")


def _toe_is_credible(row: Row, pile: Pile, report: Report) -> bool:
    """A toe above the head has lost its minus sign. One far too deep would pass."""
    toe_m = row.values.get("toe_level_m")
    design_m = pile.toe_level_m
    if toe_m is None or (toe_m < pile.cutoff_level_m and (design_m is None or toe_m > design_m - _MOST_DEEP_M)):
        return True
    design = "—" if design_m is None else f"{figure(design_m, 2)} m"
    cause = T(
        "Pile {name} has {measured} here, far from the design's {design}.",
        name=pile.name,
        measured=f"{figure(toe_m, 2)} m",
        design=design,
    )
    return ask_about_row(row, "toe_level_m", "toe", cause, {"measured": T("It was measured so")}, report) is not None


def _height_agrees(row: Row, pile: Pile, report: Report) -> bool:
    """超高 is how far a pile stands above its design level, at its toe or its head. It can give the toe level."""
    theirs = _own(row, OWN_HIGH)
    if theirs is None or pile.toe_level_m is None:
        return True
    designed = {"toe_level_m": pile.toe_level_m, "head_level_m": pile.cutoff_level_m}
    heights_m = [row.values[key] - level_m for key, level_m in designed.items() if row.values.get(key) is not None]
    if not heights_m and row.layout[OWN_HIGH.key].unit:
        row.values["toe_level_m"] = round(pile.toe_level_m + theirs.value, 6)
        report.note(T("Toe levels were worked out from the design's and the height above it."))
        return True
    if any(abs(theirs.value - ours_m) <= theirs.rounding + _LEVEL_ROUNDING_M for ours_m in heights_m):
        return True
    cause = T(
        "The sheet has the pile {theirs} m high, which its levels do not bear out. Check its levels and unit.",
        theirs=figure(theirs.value, 2),
    )
    return ask_about_row(row, OWN_HIGH.key, "own-high", cause, _BY_THE_FIGURES, report) is not None


def _embedment_agrees(row: Row, pile: Pile, report: Report) -> bool:
    """A raked pile's may be measured down or along it."""
    theirs = _own(row, OWN_EMBEDMENT)
    toe_m = row.values.get("toe_level_m")
    mudline_m = row.values.get("mudline_m")
    if theirs is None or toe_m is None or mudline_m is None:
        return True
    ours_m = mudline_m - toe_m
    along_pile_m = ours_m * math.hypot(1, pile.rake)
    allowed_m = theirs.rounding + _LEVEL_ROUNDING_M
    if abs(theirs.value - ours_m) <= allowed_m or abs(theirs.value - along_pile_m) <= allowed_m:
        return True
    cause = T(
        "The sheet's embedment is {theirs} m, but its mudline and toe level give {ours} m.",
        theirs=figure(theirs.value, 2),
        ours=figure(ours_m, 2),
    )
    return ask_about_row(row, OWN_EMBEDMENT.key, "own-embedment", cause, _BY_THE_FIGURES, report) is not None


def _stopping(batch: Batch, row: Row, pile: Pile, criterion: Criterion) -> Stopping:
    """How the record will be judged once the row is saved over what is on record."""
    old = batch.find(RECORDS, row.values)
    on_record = RECORDS.values(old) if old else {}
    values = on_record | row.values
    # After its bursts, rake and design toe level, a log's fields are named as a record's.
    stated = {field.name: values.get(field.name) for field in fields(Log)[3:]}
    bursts = blows_of(batch.known(BURSTS, row.values).values())
    return judge_stopping(Log(bursts, pile.rake, pile.toe_level_m, **stated), criterion)


def _verdict_agrees(batch: Batch, row: Row, pile: Pile, criterion: Criterion, report: Report) -> bool:
    """Where the sheet also holds offsets, it may fail a pile for those alone."""
    if not row.written(OWN_VERDICT.key):
        return True
    stopping = _stopping(batch, row, pile, criterion)
    passes = stopping.verdict == Verdict.WITHIN
    if stopping.verdict == Verdict.NO_DATA or (passes and any(map(row.written, OFFSET_KEYS))):
        return True
    return ask_about_verdict(row, passes, stopping.summary, report)
