"""A survey's row as a reading that is not yet tied to a pile."""

import math
import re
from dataclasses import replace

from qc.pile_reading import Reading
from qc.piles.offsets.columns import OFFSET_KEYS, SOLUTION, SURVEY
from qc.piles.offsets.frames import NEAR_M
from qc.piles.offsets.geometry import Site
from qc.piles.offsets.naming import PileNames, not_scheduled
from wharfsite.intake.furniture import holds_a_whole_row
from wharfsite.intake.own_answers import ask_about_row
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import shown
from wharfsite.intake.values import FAULT
from wharfsite.text import T

_MEASURES = ("x_m", "y_m", "a_m", "b_m", "level_m", "verticality_mm_per_m")
_FIXED = re.compile(r"固定|fix|narrow.?int|^4$", re.I)  # 4 is the fixed solution of an NMEA GGA sentence
_NOT_FIXED = re.compile("[非未]固定|no.?fix|unfix", re.I)


def reading_in(row: Row, names: PileNames, site: Site, report: Report) -> Reading | None:
    """None if the row has no reading, or a fault. One that gives only offsets has 0 for its stated ΔA, for now."""
    if row.faulty and not _is_readable(row, names, report):
        return None
    is_local = "x_m" not in row.values
    keys = ("a_m", "b_m") if is_local else ("x_m", "y_m")
    first, second = _coordinates(row, keys, is_local, names, site)
    has_point = first is not None and second is not None
    has_offsets = first is None and second is None and any(map(row.written, OFFSET_KEYS))
    if not has_point and not has_offsets:
        _account_for_gaps(row, keys, report)
        return None
    if SOLUTION.key in row.layout and not _has_a_fix(row, report):
        return None
    reading = _reading(row, first, second, is_local, site)
    return replace(reading, stated_a_mm=0.0) if has_offsets else reading


def _reading(row: Row, first: float | None, second: float | None, is_local: bool, site: Site) -> Reading:
    """The row's values as they stand. A name that is not text, and missing coordinates, are settled later."""
    values = row.values
    name = values["pile"] if isinstance(values["pile"], str) else ""
    return Reading(
        pile=name,
        first_m=first or 0.0,
        second_m=second or 0.0,
        level_m=values.get("level_m"),
        on_construction_grid=is_local,
        rake=values.get("rake"),
        direction_deg=_direction_deg(row, site),
        verticality_mm_per_m=values.get("verticality_mm_per_m"),
        measured_on=values.get("measured_on"),
        remark=values.get("remark") or "",
    )


def _coordinates(
    row: Row, keys: tuple[str, str], is_local: bool, names: PileNames, site: Site
) -> tuple[float | None, float | None]:
    """The row's two coordinates. A 0, 0 that only marks an unmeasured pile is blanked in the row, with its level."""
    first_key, second_key = keys
    first = row.values.get(first_key)
    second = row.values.get(second_key)
    if first == second == 0 and _stands_for_nothing(row, is_local, names, site):
        row.values |= dict.fromkeys((*keys, "level_m"))
        return None, None
    return first, second


def _direction_deg(row: Row, site: Site) -> float | None:
    """The measured plan direction as the drawings would give it. A file's heading may say that it is an azimuth."""
    direction_deg = row.values.get("direction_deg")
    if direction_deg is None or not row.block:
        return direction_deg
    words = row.source("direction_deg").headings[0].words
    return site.directions.of_heading(direction_deg, words, site.grid.azimuth_deg)


def _is_readable(row: Row, names: PileNames, report: Report) -> bool:
    """A bad date or remark need not hide what else is wrong with the row."""
    row.values |= {key: None for key in ("measured_on", "remark") if row.values.get(key) is FAULT}
    if row.faulty and row.values["pile"] is not FAULT and not names.of(row)[0]:
        report.problem(row.place("pile"), not_scheduled(row))
    return not row.faulty


def _stands_for_nothing(row: Row, is_local: bool, names: PileNames, site: Site) -> bool:
    """Whether a file's 0, 0 marks a pile that was not measured. It does, unless the pile is designed there."""
    zero = Reading("", 0.0, 0.0, on_construction_grid=is_local).point(site.grid)
    piles = [names.piles[name] for name in names.of(row)[0]]
    is_designed_there = any(math.dist(zero, (pile.a_m, pile.b_m)) <= NEAR_M for pile in piles)
    return row.block is not None and not row.values.get("level_m") and not is_designed_there


def _account_for_gaps(row: Row, keys: tuple[str, str], report: Report) -> None:
    """Set aside a row that holds no measurement, or report what a partly filled one lacks."""
    values = row.values
    if holds_a_whole_row(shown(values["pile"])):
        report.problem(row.place("pile"), T("The whole row seems to be in this one cell."))
    elif all(values.get(key) is None for key in _MEASURES):
        report.set_aside(row.place(), T("No measurement"), shown(values["pile"]))
    elif keys[0] not in values:
        report.problem(row.place(OFFSET_KEYS[0]), T("Give one offset along the wharf and one across it."))
    else:
        key = keys[0] if values[keys[0]] is None else keys[1]
        cause = T("{place}: {cause}", place=SURVEY.by_key[key].heading, cause=T("A value is required."))
        report.problem(row.place(key), cause)


def _has_a_fix(row: Row, report: Report) -> bool:
    """Whether a satellite reading has a fixed solution, states none, or is vouched for by the user."""
    solution = row.text(SOLUTION.key)
    if not solution or (_FIXED.search(solution) and not _NOT_FIXED.search(solution)):
        return True
    cause = T("The solution is “{word}”, not a fixed one, so it may be decimetres out.", word=solution[:40])
    return ask_about_row(row, SOLUTION.key, "no-fix", cause, {"read": T("Read it all the same")}, report) is not None
