"""Points shot on piles' sides as a kind of upload. Each pile's fitted axis becomes a reading like any other."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from statistics import median
from typing import Any

from design.models import Pile
from design.piles import PileKind, ScheduledPile
from qc.piles.offsets.columns import SURVEY
from qc.piles.offsets.geometry import Site
from qc.piles.readings.provenance import footing_named
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from qc.piles.setting_out import design_axis
from qc.roles import RECORDERS
from qc.uploads.pile_survey import SurveyOptions, mentions_of_piles, plan_readings
from survey.surface_fit import fit_surface
from wharfsite.errors import BadInput, WrongState
from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.names import NameIndex
from wharfsite.intake.reader import Row, read_table
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import shown
from wharfsite.projects.models import Project
from wharfsite.text import T, figure
from wharfsite.uploads.kinds import File, Plan, UploadKind

_COLUMNS = (
    replace(SURVEY.by_key[key], required=True, hint=None, unit_found_later=False)
    for key in ("pile", "x_m", "y_m", "level_m")
)
SURFACE = TableSpec("surface", T("Surface points"), tuple(_COLUMNS), Figures.MEASURED, headerless=SURVEY.headerless)
_NEAR_M = 5.0  # a point that is further from the design axis is not on that pile


def _fitted(pile: ScheduledPile, rows: list[Row], site: Site, datum_m: float, report: Report) -> Row:
    """A row of a pile survey, from the axis that best fits the points shot on one pile. Raises BadInput."""
    design = design_axis(pile, site)
    grid = site.grid
    points = [
        (row.values["x_m"], grid.easting_like_origin(row.values["y_m"]), row.values["level_m"] + datum_m)
        for row in rows
    ]
    if any(abs(complex(x, y) - design.at(level)) > _NEAR_M for x, y, level in points):
        raise BadInput(T("The point is not on pile {name}.", name=pile.name))
    fit = fit_surface(points, design, pile.size_mm / 1000, pile.kind == PileKind.CONCRETE_SQUARE)
    remark = T(
        "Fitted to {count} surface points: centre ±{sigma} mm, worst residual {residual} mm",
        count=len(rows),
        sigma=figure(fit.centre_mm),
        residual=figure(fit.worst_residual_mm),
    )
    report.note(T("{place}: {cause}", place=pile.name, cause=remark))
    values: dict[str, Any] = {
        "pile": pile.name,
        "x_m": round(fit.axis.place.real, 5),
        "y_m": round(fit.axis.place.imag, 5),
        "level_m": fit.axis.level_m - datum_m,  # as shot, since the reading takes the datum again
        "remark": f"n = {len(rows)}, σ = {figure(fit.centre_mm)} mm",
    }
    if fit.found_rake:
        rake, turn = cmath.polar(fit.axis.per_metre_down / grid.a_axis)
        if pile.rake:
            values["rake"] = round(rake, 6)
        else:
            values["verticality_mm_per_m"] = round(1000 * rake, 2)
        values["direction_deg"] = round(site.directions.as_drawn(math.degrees(turn), grid.azimuth_deg), 4)
    else:
        report.note(T("Pile {name}: its points do not fix a rake, so the design's was used.", name=pile.name))
    return replace(rows[0], values=values, block=None)


def _by_pile(rows: list[Row], piles: Mapping[str, ScheduledPile], report: Report) -> dict[str, list[Row]]:
    """The points by their pile's name in the schedule. One that names no single pile is reported."""
    names = NameIndex(piles)
    shots = defaultdict[str, list[Row]](list)
    for row in rows:
        if row.faulty:
            continue
        matches = names.match(row.values["pile"])[0]
        if len(matches) == 1:
            shots[matches[0]].append(row)
        else:
            cause = T("Pile “{name}” is not in the schedule.", name=shown(row.values["pile"])[:60])
            report.problem(row.place("pile"), cause)
    return shots


def _plan(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    site = site_of(project)
    piles = Pile.schedule_of(Pile.objects.filter(project=project))
    if site is None or not piles:
        raise WrongState(NOT_SET_UP)
    shots = _by_pile(read_table(file.sheets, SURFACE, report), piles, report)
    fitted = []
    datum_m = footing_named(project, options).datum_m
    for name, rows in shots.items():
        try:
            fitted.append(_fitted(piles[name], rows, site, datum_m, report))
        except BadInput as refusal:
            report.problem(rows[0].place("pile"), refusal.reasons[0])
    return plan_readings(project, fitted, options, report)


def _likeness(project: Project, words: Counter[str]) -> float:
    """A survey has one point on a pile, and this has three or more."""
    mentions = mentions_of_piles(project, words)
    return 2.0 if mentions and median(mentions) >= 3 else -2.0


KIND = UploadKind(
    T("Find piles from surface points"),
    T(
        "Points on each pile's sides: pile name, X, Y and level. Three or more give its centre; five "
        "or more, at levels well apart, give its rake too. A square pile needs more, on two faces."
    ),
    RECORDERS,
    (SURFACE,),
    _plan,
    options=SurveyOptions,
    likeness=_likeness,
)
