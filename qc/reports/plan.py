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


_LEAST_NORTHING_M = 1e6  # a first coordinate beyond this is on the national grid
_SQUARE_CORNERS = ((1, 1), (1, -1), (-1, -1), (-1, 1))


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
        """Its A and B as built, in m. With no reading, they are those of the design."""
        return self.a_m + (self.offset_a_mm or 0) / 1000, self.b_m + (self.offset_b_mm or 0) / 1000

    @property
    def offsets(self) -> str:
        """ΔA and ΔB in mm as a label, with a star if they were read before clamping."""
        if self.offset_a_mm is None:
            return "—"
        star = "*" if self.provisional else ""
        return f"{self.offset_a_mm}, {self.offset_b_mm}{star}"


def _placed(project: Project) -> tuple[list[Placed], list[Placed], Grid]:
    """The piles; the corners, axes and fixed monitoring points (JTJ 291-98 14.0.6); and the grid."""
    paths = (
        "pile__name",
        "verdict",
        "pile__a_m",
        "pile__b_m",
        "offset_a_mm",
        "offset_b_mm",
        "provisional",
        "pile__size_mm",
        "pile__kind",
    )
    verdicts = PileVerdict.objects.filter(project=project, current=True).order_by("pile")
    site = site_of(project)
    if site is None or not verdicts.exists():
        raise WrongState(NOT_SET_UP)
    others = [
        Placed(*row) for row in SurveyPoint.objects.filter(project=project).values_list("name", "feature", "a_m", "b_m")
    ]
    for point in MonitorPoint.objects.filter(project=project, place="deck"):
        for first in point.readings.exclude(a_m=None).order_by("read_on")[:1]:
            a_m = first.a_m or 0.0
            b_m = first.b_m or 0.0
            if a_m > _LEAST_NORTHING_M:
                a_m, b_m = site.grid.to_construction(a_m, b_m)
            others.append(Placed(point.name, "monitoring", a_m, b_m))
    return list(map(Placed._make, verdicts.values_list(*paths))), others, site.grid


def _label(one: Placed) -> str:
    """A pile's name and offsets. Any other point has only its name."""
    return f"{one.name} ({one.offsets})" if one.kind else one.name


def _sheet(placed: list[Placed]) -> str:
    left_m = min(one.a_m for one in placed)
    top_m = min(one.b_m for one in placed)
    foot_m = max(one.b_m for one in placed)
    scale = min((_WIDTH - 110) / _SHEET_M, (_HEIGHT - 60) / max(foot_m - top_m, 1))  # drawing units to a metre
    parts = []
    for one in placed:
        a_m, b_m = one.built
        x = 50 + (a_m - left_m) * scale
        y = 25 + (b_m - top_m) * scale
        r = max(one.size_mm / 2000 * scale, 2.0)
        style = "beyond" if one.verdict == Verdict.OVER else "found"
        if one.kind == PileKind.CONCRETE_SQUARE:
            parts.append(svg.element("rect", x=x - r, y=y - r, width=2 * r, height=2 * r, class_=style))
        else:
            parts.append(svg.element("circle", cx=x, cy=y, r=r, class_=style if one.kind else "known"))
        label = _label(one)
        if one.kind and one.verdict == Verdict.OVER:
            label += "▲"
        parts.append(svg.element("text", label, x=x + r + 1.5, y=y + 2.5, style="font-size:7px"))
    parts += [
        svg.line((50, _HEIGHT - 6), (50 + 10 * scale, _HEIGHT - 6), class_="axis"),
        svg.text("10 m   A →   B ↓", 54 + 10 * scale, _HEIGHT - 3, "start"),
    ]
    return svg.drawing(T("As-built pile plan"), (0, 0, _WIDTH, _HEIGHT), *parts)


def sheets(project: Project) -> Iterator[Section]:
    """The plan for paper: a page for each 70 m along A that has anything on it."""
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
        from_m = figure(min(one.a_m for one in placed))
        to_m = figure(max(one.a_m for one in placed))
        title = T("{place} {name}", place="A =", name=f"{from_m} … {to_m} m")
        yield Section(
            title, [T("{first} {second}", first=key, second=origin)], drawing=_sheet(placed), new_page=count > 0
        )


def _add_outline(space: Any, grid: Grid, pile: Placed, centre: tuple[float, float], layer: str) -> None:
    """The pile's section about `centre`, which is A and B. CAD wants east first, so each point is reversed."""
    a_m, b_m = centre
    half_m = pile.size_mm / 2000
    if pile.kind == PileKind.CONCRETE_SQUARE:
        corners = [grid.to_national(a_m + i * half_m, b_m + j * half_m)[::-1] for i, j in _SQUARE_CORNERS]
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    else:
        space.add_circle(grid.to_national(a_m, b_m)[::-1], half_m, dxfattribs={"layer": layer})


def as_dxf(project: Project) -> bytes:
    """On the national grid, with east as x. Each verdict has its layer."""
    from ezdxf.filemanagement import new

    piles, others, grid = _placed(project)
    drawing = new("R2010", units=6)
    stream = io.StringIO()
    space = drawing.modelspace()
    for one in (*piles, *others):
        half = one.size_mm / 2000
        layer = one.verdict.upper()
        if one.provisional:
            layer += "-PROVISIONAL"
        if one.kind:
            _add_outline(space, grid, one, (one.a_m, one.b_m), "DESIGN")
            _add_outline(space, grid, one, one.built, layer)
        north, east = grid.to_national(*one.built)
        space.add_point((east, north), dxfattribs={"layer": layer})
        text = _label(one)
        space.add_text(text, height=0.3, dxfattribs={"layer": "NAMES", "insert": (east + half + 0.1, north)})
    drawing.write(stream)
    return stream.getvalue().encode("utf-8")


def as_geopackage(project: Project) -> bytes:
    """A layer of piles and one of other points, as built, on the national grid."""
    piles, others, grid = _placed(project)

    def row(one: Placed, *names: str) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name in names:
            value = getattr(one, name)
            values[name] = float("nan") if value is None else value
        north_m, east_m = grid.to_national(*one.built)
        return values | {"x_north": north_m, "y_east": east_m}

    layers = {"piles": [row(one, *Placed._fields) for one in piles]}
    layers["points"] = [row(one, "name") | {"kind": one.verdict} for one in others]
    return geopackage(layers, central_meridian_deg(project))
