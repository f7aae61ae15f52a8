"""From a drawing's national X and Y to A and B, proposing the grid and the bents where the project has none."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from statistics import median

from survey.grid import Grid
from survey.grid_proposal import lines_of, propose_grid
from wharfsite.intake.angles import dms
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.reporting import svg
from wharfsite.text import T, Text, fixed, some

Points = list[tuple[float, float]]

ON_SITE_M = 20_000  # from the origin of the construction grid
_BETWEEN_BENTS_M = 2.0
_BETWEEN_ROWS_M = 0.5
_MOST_DRAWN = 1500


def on_national_grid(rows: Sequence[Row]) -> list[Row]:
    """The sound rows that give both X and Y."""
    return [row for row in rows if not row.faulty and None not in (row.values.get("x_m"), row.values.get("y_m"))]


def place_rows(rows: Sequence[Row], grid: Grid, report: Report) -> bool:
    """Give each row its A and B, to 0.1 mm. False while the coordinates are in question."""
    places = _places_of(rows, grid, report)
    if places is None:
        return False
    for row, (a_m, b_m) in zip(rows, places, strict=True):
        row.values |= {"a_m": round(a_m, 4) + 0.0, "b_m": round(b_m, 4) + 0.0}
    return True


def _places_of(rows: Sequence[Row], grid: Grid, report: Report) -> Points | None:
    """A and B by the first way that puts the piles on site: X and Y as given, swapped, or meant as A and B."""
    points = _points_in(rows)
    places = _on_construction_grid(points, grid)
    if _is_on_site(places):
        report.note(T("X and Y were turned into A and B by the construction grid."))
        return places
    places = _on_construction_grid(_swapped(points), grid)
    if _is_on_site(places):
        report.note(T("X and Y were swapped: only so do the piles lie near the grid's origin."))
        return places
    cause = T("These X and Y lie over 20 km from the origin of the construction grid. Check the grid.")
    if not _is_on_site(points):
        report.problem(rows[0].place("x_m"), cause)
        return None
    options = {"construction": T("X is A and Y is B, on the construction grid")}
    answer = report.ask("schedule-grid", cause, options, rows[0].place("x_m"))
    return points if answer else None


def _points_in(rows: Sequence[Row]) -> Points:
    return [(row.values["x_m"], row.values["y_m"]) for row in rows]


def _swapped(points: Points) -> Points:
    return [(y_m, x_m) for x_m, y_m in points]


def _on_construction_grid(points: Points, grid: Grid) -> Points:
    return [grid.to_construction(x_m, grid.easting_like_origin(y_m)) for x_m, y_m in points]


def _is_on_site(places: Points) -> bool:
    return median(math.hypot(*place) for place in places) < ON_SITE_M


def ask_for_grid(rows: Sequence[Row], report: Report) -> Grid | None:
    """The grid that the piles' layout suggests, once the user has confirmed it."""
    points = _points_in(rows)
    if _is_easting_first(points):
        points = _swapped(points)
    bents = [row.values.get("bent") or _leading_part(row.values["name"]) for row in rows]
    grid = propose_grid(points, bents)
    if grid is None:
        report.problem(rows[0].place("x_m"), T("Set the construction grid first: so few piles cannot show it."))
        return None
    places = [grid.to_construction(*point) for point in points]
    cause = T(
        "The project has no construction grid. The piles stand in {bents} bents and {rows} rows on this one: origin "
        "X {x}, Y {y}; azimuth {azimuth}. A must run along the wharf. If the drawings give another, set that first.",
        bents=max(lines_of([a for a, _ in places], _BETWEEN_BENTS_M)) + 1,
        rows=max(lines_of([b for _, b in places], _BETWEEN_ROWS_M)) + 1,
        x=fixed(grid.origin_x_m, 4),
        y=fixed(grid.origin_y_m, 4),
        azimuth=dms(grid.azimuth_deg),
    )
    picture = _plan([row.values["name"] for row in rows], places)
    answer = report.ask("proposed-grid", cause, {"use": T("Use this grid")}, pictures={"use": picture})
    return grid if answer else None


def _is_easting_first(points: Sequence[tuple[float, float]]) -> bool:
    """As CAD lists them. In China a northing has seven figures, and an easting six, or eight with its zone."""
    first, second = points[0]
    return 1e6 <= second < 1e7 and not 1e6 <= first < 1e7 and first > 1e5


def _leading_part(name: str) -> str | None:
    """The bent in a name such as 26-4, 26A or A26."""
    found = re.fullmatch(r"(.+?)[-#排_]+[^-#排_]+", name) or re.fullmatch(r"[A-Za-z]?(\d+)[A-Za-z]?", name)
    return found[1] if found and not name.isdigit() else None


def propose_bents(rows: Sequence[Row], taken: Collection[str], report: Report) -> None:
    """Put piles that have no bent into those that their layout shows, unless the user declines."""
    lines: dict[int, list[Row]] = defaultdict(list)
    for row, line in zip(rows, lines_of([row.values["a_m"] for row in rows], _BETWEEN_BENTS_M), strict=True):
        lines[line].append(row)
    names = _bent_names(lines, taken)
    listed: list[Text] = [
        T("{name} ({count} piles)", name=name, count=len(lines[line])) for line, name in names.items()
    ]
    cause = T("The schedule names no bents. By their layout the piles form these: {bents}.", bents=some(listed))
    options = {"use": T("Use these bents"), "none": T("Leave the piles without bents")}
    if report.ask("proposed-bents", cause, options, assumed="use") == "use":
        for line, name in names.items():
            for row in lines[line]:
                row.values["bent"] = name


def _bent_names(lines: dict[int, list[Row]], taken: Collection[str]) -> dict[int, str | None]:
    """By line, in order along A: what its piles' names share if that tells all apart, or else a free number."""
    names = {line: _shared_part(lines[line]) for line in sorted(lines)}
    if None not in names.values() and len(set(names.values())) == len(names):
        return names
    free = (str(number) for number in range(1, len(taken) + len(lines) + 1) if str(number) not in taken)
    return {line: next(free) for line in sorted(lines)}


def _shared_part(rows: Sequence[Row]) -> str | None:
    parts = Counter(_leading_part(row.values["name"]) for row in rows)
    return next(iter(parts)) if len(parts) == 1 else None


def _plan(names: Sequence[str], places: Sequence[tuple[float, float]]) -> str:
    """The piles seen from above, with A to the right."""
    length_m = max(a for a, _ in places)
    width_m = max(b for _, b in places)
    scale = min(260 / max(length_m, 1), 110 / max(width_m, 1))
    step = len(places) // _MOST_DRAWN + 1
    dots = [svg.element("circle", cx=a * scale, cy=b * scale, r=1.6, class_="known") for a, b in places[::step]]
    right = length_m * scale + 16
    bottom = width_m * scale + 16
    labels = []
    for end in (0, -1):
        a_m, b_m = places[end]
        labels.append(svg.text(names[end][:10], a_m * scale, b_m * scale - 5))
    axes = [
        svg.line((0, bottom), (0, 0), (right, 0), class_="axis"),
        svg.text("+A", right + 3, 4, "start"),
        svg.text("+B", 0, bottom + 12),
    ]
    return svg.drawing(T("Plan"), (-24, -20, right + 50, bottom + 38), *axes, *dots, *labels)
