"""The as-built pile plan, for paper, CAD and GIS. A pile that was not measured is drawn as designed, and says so."""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

from design.piles import PileKind
from qc.models import MonitorPoint, PileVerdict, SurveyPoint
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from survey.control.marks import central_meridian_deg
from survey.formats.writing import geopackage
from survey.grid import Grid
from wharfsite.errors import WrongState
from wharfsite.projects.models import Project
from wharfsite.reporting import svg
from wharfsite.reporting.reports import Section
from wharfsite.results import Verdict
from wharfsite.text import T, figure

_SHEET_M = 70.0
_WIDTH = 900.0
_HEIGHT = 440.0


class Placed(NamedTuple):
    """`verdict` is a pile's, or the kind of any other point."""

    name: str
    verdict: str
    a_m: float
    b_m: float
    offset_a_mm: int | None = None
    offset_b_mm: int | None = None
    provisional: bool = False
    size_mm: float = 0.0
    kind: str = ""

    @property
    def built(self) -> tuple[float, float]:
        return self.a_m + (self.offset_a_mm or 0) / 1000, self.b_m + (self.offset_b_mm or 0) / 1000

    @property
    def offsets(self) -> str:
        return "—" if self.offset_a_mm is None else f"{self.offset_a_mm}, {self.offset_b_mm}" + "*" * self.provisional


def _placed(project: Project) -> tuple[list[Placed], list[Placed], Grid]:
    """The piles; the corners, axes and fixed monitoring points (JTJ 291-98 14.0.6); and the grid."""
    paths = ("pile__name", "verdict", "pile__a_m", "pile__b_m", *Placed._fields[4:7], "pile__size_mm", "pile__kind")
    verdicts = PileVerdict.objects.filter(project=project, current=True).order_by("pile")
    site = site_of(project)
    if site is None or not verdicts.exists():
        raise WrongState(NOT_SET_UP)
    others = [
        Placed(*row) for row in SurveyPoint.objects.filter(project=project).values_list("name", "feature", "a_m", "b_m")
    ]
    for point in MonitorPoint.objects.filter(project=project, place="deck"):
        for first in point.readings.exclude(a_m=None).order_by("read_on")[:1]:
            place = first.a_m or 0.0, first.b_m or 0.0
            others.append(
                Placed(point.name, "monitoring", *(site.grid.to_construction(*place) if place[0] > 1e6 else place))
            )
    return list(map(Placed._make, verdicts.values_list(*paths))), others, site.grid


def _sheet(placed: list[Placed]) -> str:
    (left, _), (top, foot) = ((min(v), max(v)) for v in zip(*((p.a_m, p.b_m) for p in placed), strict=True))
    scale = min((_WIDTH - 110) / _SHEET_M, (_HEIGHT - 60) / max(foot - top, 1))
    parts = []
    for one in placed:
        x = 50 + (one.built[0] - left) * scale
        y = 25 + (one.built[1] - top) * scale
        r = max(one.size_mm / 2000 * scale, 2.0)
        style = "beyond" if one.verdict == Verdict.OVER else "found"
        if one.kind == PileKind.CONCRETE_SQUARE:
            parts.append(svg.element("rect", x=x - r, y=y - r, width=2 * r, height=2 * r, class_=style))
        else:
            parts.append(svg.element("circle", cx=x, cy=y, r=r, class_=style if one.kind else "known"))
        label = f"{one.name} ({one.offsets})" + "▲" * (one.verdict == Verdict.OVER) if one.kind else one.name
        parts.append(svg.element("text", label, x=x + r + 1.5, y=y + 2.5, style="font-size:7px"))
    parts += [
        svg.line((50, _HEIGHT - 6), (50 + 10 * scale, _HEIGHT - 6), class_="axis"),
        svg.text("10 m   A →   B ↓", 54 + 10 * scale, _HEIGHT - 3, "start"),
    ]
    return svg.drawing(T("As-built pile plan"), (0, 0, _WIDTH, _HEIGHT), *parts)


def sheets(project: Project) -> Iterator[Section]:
    piles, others, grid = _placed(project)
    start = min(one.a_m for one in (*piles, *others))
    by_sheet = dict[int, list[Placed]]()
    for one in (*piles, *others):
        by_sheet.setdefault(int((one.a_m - start) // _SHEET_M), []).append(one)
    key = T("Each pile has its offsets ΔA, ΔB in mm. ▲ is over its limit, * is before clamping, and — is not measured.")
    origin = T(
        "Origin X {x}, Y {y}; azimuth {azimuth}.",
        x=grid.origin_x_m,
        y=grid.origin_y_m,
        azimuth=f"{grid.azimuth_deg:.12g}°",
    )
    for count, (_, placed) in enumerate(sorted(by_sheet.items())):
        ends = (figure(end(one.a_m for one in placed)) for end in (min, max))
        title = T("{place} {name}", place="A =", name="{} … {} m".format(*ends))
        yield Section(
            title, [T("{first} {second}", first=key, second=origin)], drawing=_sheet(placed), new_page=count > 0
        )


def as_dxf(project: Project) -> bytes:
    """On the national grid, with east as x. Each verdict has its layer."""
    from ezdxf.filemanagement import new

    (piles, others, grid) = _placed(project)
    drawing = new("R2010", units=6)
    stream = io.StringIO()
    space = drawing.modelspace()
    for one in (*piles, *others):
        half = one.size_mm / 2000
        layer = one.verdict.upper() + "-PROVISIONAL" * one.provisional
        for (a, b), on in (((one.a_m, one.b_m), "DESIGN"), (one.built, layer)) if one.kind else ():
            if one.kind == PileKind.CONCRETE_SQUARE:
                corners = (
                    grid.to_national(a + i * half, b + j * half)[::-1] for i, j in ((1, 1), (1, -1), (-1, -1), (-1, 1))
                )
                space.add_lwpolyline(corners, close=True, dxfattribs={"layer": on})
            else:
                space.add_circle(grid.to_national(a, b)[::-1], half, dxfattribs={"layer": on})
        north, east = grid.to_national(*one.built)
        space.add_point((east, north), dxfattribs={"layer": layer})
        text = f"{one.name} ({one.offsets})" if one.kind else one.name
        space.add_text(text, height=0.3, dxfattribs={"layer": "NAMES", "insert": (east + half + 0.1, north)})
    drawing.write(stream)
    return stream.getvalue().encode("utf-8")


def as_geopackage(project: Project) -> bytes:
    piles, others, grid = _placed(project)

    def row(one: Placed, *names: str) -> dict[str, Any]:
        values = {name: float("nan") if (value := getattr(one, name)) is None else value for name in names}
        return values | dict(zip(("x_north", "y_east"), grid.to_national(*one.built), strict=True))

    layers = {"piles": [row(one, *Placed._fields) for one in piles]}
    layers["points"] = [row(one, "name") | {"kind": one.verdict} for one in others]
    return geopackage(layers, central_meridian_deg(project))
