"""Common points as a kind of upload: the preview shows the fit, and saving makes it the construction grid."""

import math
from dataclasses import asdict, replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from design.schedule import SCHEDULE
from qc.changes.design import REGISTER
from qc.roles import DESIGN_EDITORS
from survey.formats.columns import POINTS, X, Y
from survey.grid import fit_grid
from survey.tables import GRID
from wharfsite.intake.angles import dms
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.reader import read_table
from wharfsite.intake.report import Report
from wharfsite.projects.models import Project
from wharfsite.records.batch import Batch
from wharfsite.text import T, figure, fixed, some
from wharfsite.uploads.kinds import File, Plan, UploadKind
from wharfsite.web.lists import ListColumn

COMMON = TableSpec(
    "common-points",
    T("Common points"),
    (
        POINTS.columns[0],
        replace(X, required=True),
        replace(Y, required=True),
        SCHEDULE.by_key["a_m"],
        SCHEDULE.by_key["b_m"],
    ),
)
_DOUBTFUL_MM = 20.0
_COLUMNS = (
    ListColumn(_("Point"), lambda line: line[0]),
    ListColumn("vA (mm)", lambda line: fixed(line[1], 1), "number"),
    ListColumn("vB (mm)", lambda line: fixed(line[2], 1), "number"),
)


def _plan(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    rows = read_table(file.sheets, COMMON, report)
    report.refuse_if_blocked()
    fit = fit_grid([(v["x_m"], v["y_m"], v["a_m"], v["b_m"]) for v in (row.values for row in rows)])
    grid = fit.grid
    worst = max(math.hypot(*miss) for miss in fit.residuals_mm)
    if worst > _DOUBTFUL_MM:
        cause = T(
            "The points fit only to {residual} mm. Check them, and that B lies clockwise from A.",
            residual=figure(worst),
        )
        misses = (
            f"{row.values['name']} {figure(math.hypot(*miss))} mm"
            for row, miss in zip(rows, fit.residuals_mm, strict=True)
        )
        report.note(T("{place}: {cause}", place=T("Residual"), cause=some(misses, 20)))
        report.ask("poor-fit", cause, {"use": T("Use this fit all the same")})
    if len(rows) == 2:
        report.note(T("Two points cannot show a mirrored grid, or which of them is wrong. Add a third."))
    batch = Batch(REGISTER, project)
    batch.put(GRID, asdict(grid), batch.find(GRID, {}))
    summary = (
        T(
            "Origin X {x}, Y {y}; azimuth {azimuth}.",
            x=fixed(grid.origin_x_m, 4),
            y=fixed(grid.origin_y_m, 4),
            azimuth=dms(grid.azimuth_deg, 2),
        ),
        T(
            "Worst residual {residual} mm. The scales differ by {ppm} ppm, which is not applied.",
            residual=figure(worst),
            ppm=figure(fit.scale_ppm),
        ),
        T("Saving makes this the construction grid, and judges every pile again.")
        if batch.changes
        else T("Everything in the file is already on record."),
    )
    lines = [(row.values["name"], *miss, grid) for row, miss in zip(rows, fit.residuals_mm, strict=True)]
    return Plan(summary, _COLUMNS, lines, len(batch.changes), lambda trail, upload: batch.save(trail))


KIND = UploadKind(
    T("Fit the grid from common points"),
    T("Points known on both grids: name, X, Y, A and B. The preview shows the residuals."),
    DESIGN_EDITORS,
    (COMMON,),
    _plan,
)
