"""Common points as a kind of upload: the preview shows the fit, and saving makes it the construction grid."""

import math
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from design.schedule import SCHEDULE
from qc.changes.design import REGISTER
from qc.roles import DESIGN_EDITORS
from survey.formats.columns import POINTS, X, Y
from survey.grid import Grid, fit_grid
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
_DOUBTFUL_MM = 20.0  # a worse residual is asked about


class _Residual(NamedTuple):
    """A line of the preview. It carries the grid because its repr must show all that would be saved."""

    point: str
    a_mm: float
    b_mm: float
    grid: Grid

    @property
    def length_mm(self) -> float:
        """How far the point misses in plan."""
        return math.hypot(self.a_mm, self.b_mm)


_COLUMNS = (
    ListColumn(_("Point"), lambda residual: residual.point),
    ListColumn("vA (mm)", lambda residual: fixed(residual.a_mm, 1), "number"),
    ListColumn("vB (mm)", lambda residual: fixed(residual.b_mm, 1), "number"),
)


def _ask_about_poor_fit(residuals: list[_Residual], worst_mm: float, report: Report) -> None:
    cause = T(
        "The points fit only to {residual} mm. Check them, and that B lies clockwise from A.",
        residual=figure(worst_mm),
    )
    misses = [f"{residual.point} {figure(residual.length_mm)} mm" for residual in residuals]
    report.note(T("{place}: {cause}", place=T("Residual"), cause=some(misses, 20)))
    report.ask("poor-fit", cause, {"use": T("Use this fit all the same")})


def _plan(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    rows = read_table(file.sheets, COMMON, report)
    report.refuse_if_blocked()
    points = [row.values for row in rows]
    fit = fit_grid([(point["x_m"], point["y_m"], point["a_m"], point["b_m"]) for point in points])
    grid = fit.grid
    residuals = [
        _Residual(point["name"], a_mm, b_mm, grid) for point, (a_mm, b_mm) in zip(points, fit.residuals_mm, strict=True)
    ]
    worst_mm = max(residual.length_mm for residual in residuals)
    if worst_mm > _DOUBTFUL_MM:
        _ask_about_poor_fit(residuals, worst_mm, report)
    if len(rows) == 2:
        report.note(T("Two points cannot show a mirrored grid, or which of them is wrong. Add a third."))

    batch = Batch(REGISTER, project)
    batch.put(GRID, asdict(grid), batch.find(GRID, {}))
    if batch.changes:
        effect = T("Saving makes this the construction grid, and judges every pile again.")
    else:
        effect = T("Everything in the file is already on record.")
    summary = (
        T(
            "Origin X {x}, Y {y}; azimuth {azimuth}.",
            x=fixed(grid.origin_x_m, 4),
            y=fixed(grid.origin_y_m, 4),
            azimuth=dms(grid.azimuth_deg, 2),
        ),
        T(
            "Worst residual {residual} mm. The scales differ by {ppm} ppm, which is not applied.",
            residual=figure(worst_mm),
            ppm=figure(fit.scale_ppm),
        ),
        effect,
    )
    return Plan(summary, _COLUMNS, residuals, len(batch.changes), lambda trail, upload: batch.save(trail))


KIND = UploadKind(
    T("Fit the grid from common points"),
    T("Points known on both grids: name, X, Y, A and B. The preview shows the residuals."),
    DESIGN_EDITORS,
    (COMMON,),
    _plan,
)
