"""Driving records against the sheet's own answers, and against what the design says."""

import math
import re
from collections.abc import Sequence
from dataclasses import fields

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
_MOST_DEEP_M = 10.0
_BY_THE_FIGURES = {OURS: T("The figures are right: judge by them")}


def _own(row: Row, extra: Column, unit: str | None = None) -> tuple[float, float] | None:
    return next((own_figure(heading, cell, extra.unit, unit) for heading, cell in row.written(extra.key)), None)


def checked_bursts(rows: Sequence[Row], report: Report) -> list[Row]:
    """A burst's own set must be its penetration over its blows. Where it has no other measure, the set gives it one."""
    kept = []
    for row in rows:
        own = None if row.faulty else _own(row, OWN_SET)
        blows = row.values.get("blows")
        penetration_mm = row.values.get("penetration_mm")
        if own and blows and penetration_mm is None and row.values.get("scale_m") is None:
            row.values["penetration_mm"] = round(own[0] * blows, 6)
        elif (
            own and blows and penetration_mm is not None and abs(own[0] - penetration_mm / blows) > own[1] + 0.5 / blows
        ):
            cause = T(
                "The sheet's set is {theirs} mm, but the penetration and blows give {ours} mm.",
                theirs=figure(own[0], 2),
                ours=figure(penetration_mm / blows, 2),
            )
            if not ask_about_row(row, OWN_SET.key, "own-set", cause, _BY_THE_FIGURES, report):
                continue
        kept.append(row)
    return kept


def checked_records(batch: Batch, rows: Sequence[Row], report: Report) -> list[Row]:
    """The rows that stand. The bursts of the same file must be in the batch already."""
    piles = [(row, None if row.faulty else batch.find(PILES, {"name": row.values["pile"]})) for row in rows]
    known = [(row, pile) for row, pile in piles if pile]
    criteria = criteria_of(batch.project)
    by_name = {criterion.name: criterion for criterion in criteria.values()}
    for key, design in (("toe_level_m", "toe_level_m"), ("head_level_m", "cutoff_level_m")):
        _doubt_if_as_designed(known, key, design, report)
    if broken := [
        pile.name for row, pile in known if re.search("断桩|桩身?断裂|溜桩|补桩", row.values.get("remark") or "")
    ]:
        report.note(
            T(
                "Remarks speak of a break, a run or a replacement at {piles}. Record each as an event.",
                piles=some(broken),
            )
        )
    doubted = set()
    for row, pile in known:
        criterion = by_name.get(row.values.get("criterion") or "") or criteria[None]
        _compare_design(row, pile, criterion, report)
        checks = (_toe_is_credible, _height_agrees, _embedment_agrees)
        if not (
            all(check(row, pile, report) for check in checks) and _verdict_agrees(batch, row, pile, criterion, report)
        ):
            doubted.add(id(row))
    return [row for row in rows if id(row) not in doubted]


def _doubt_if_as_designed(known: list[tuple[Row, Pile]], key: str, design: str, report: Report) -> None:
    """The design's levels taken for actual ones would pass every pile. Under a plain heading, one row is enough."""
    filled = [(row, pile) for row, pile in known if row.values.get(key) is not None]
    if not filled or any(row.values[key] != getattr(pile, design) for row, pile in filled):
        return
    row = filled[0][0]
    heading = row.layout[key].headings[0] if key in row.layout else Heading(figures=Figures.MEASURED)
    says_measured = heading.figures == Figures.MEASURED or re.search("沉桩后|afterdriving", heading.words)
    if len(filled) >= _THROUGHOUT or not says_measured:
        cause = T("“{column}” equals the design's in every row. Was it measured?", column=heading.text)
        options = {"measured": T("It was measured so"), "design": T("No: those are the design's levels")}
        if report.ask(f"as-designed:{key}", cause, options, row.place(key)) == "design":
            for row, _ in known:
                row.values.pop(key, None)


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
        if theirs and ours is not None and abs(theirs[0] - ours) > min(theirs[1], 0.05) + 1e-9:
            said = {"column": extra.heading, "name": pile.name, "theirs": figure(theirs[0], 3), "ours": figure(ours, 3)}
            cause = T("The sheet's “{column}” for pile {name} is {theirs}, but the project's is {ours}.", **said)
            key = f"own-limit:{extra.key}:{said['theirs']}:{said['ours']}"
            report.ask(key, cause, {OURS: T("Judge by our limit")}, row.place(extra.key), like="own-limit")


def _toe_is_credible(row: Row, pile: Pile, report: Report) -> bool:
    """A toe above the head has lost its minus sign. One far too deep would pass."""
    toe_m = row.values.get("toe_level_m")
    design_m = pile.toe_level_m
    if toe_m is None or (toe_m < pile.cutoff_level_m and (design_m is None or toe_m > design_m - _MOST_DEEP_M)):
        return True
    cause = T(
        "Pile {name} has {measured} here, far from the design's {design}.",
        name=pile.name,
        measured=f"{figure(toe_m, 2)} m",
        design="—" if design_m is None else f"{figure(design_m, 2)} m",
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
        row.values["toe_level_m"] = round(pile.toe_level_m + theirs[0], 6)
        report.note(T("Toe levels were worked out from the design's and the height above it."))
        return True
    if any(abs(theirs[0] - ours_m) <= theirs[1] + _LEVEL_ROUNDING_M for ours_m in heights_m):
        return True
    cause = T(
        "The sheet has the pile {theirs} m high, which its levels do not bear out. Check its levels and unit.",
        theirs=figure(theirs[0], 2),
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
    if any(abs(theirs[0] - ours_m * along) <= theirs[1] + _LEVEL_ROUNDING_M for along in (1, math.hypot(1, pile.rake))):
        return True
    cause = T(
        "The sheet's embedment is {theirs} m, but its mudline and toe level give {ours} m.",
        theirs=figure(theirs[0], 2),
        ours=figure(ours_m, 2),
    )
    return ask_about_row(row, OWN_EMBEDMENT.key, "own-embedment", cause, _BY_THE_FIGURES, report) is not None


def _stopping(batch: Batch, row: Row, pile: Pile, criterion: Criterion) -> Stopping:
    old = batch.find(RECORDS, row.values)
    values = (RECORDS.values(old) if old else {}) | row.values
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
