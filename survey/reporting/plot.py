"""A network from above, north up, with magnified error ellipses and its suspect lines."""

import math
from collections.abc import Iterator

from survey.adjustment.statistics import Adjustment
from wharfsite.reporting import svg
from wharfsite.text import T, figure

_WIDTH = 640.0
_HEIGHT = 440.0
_MARGIN = 50.0
_MOST_NAMED = 80
_MOST_DRAWN = 3000


def _round_below(value: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step * power <= value * (1 + 1e-9))


def _places(adjustment: Adjustment) -> tuple[dict[str, tuple[float, float]], bool]:
    """East and north. A levelling network has no plan, so its points are set round a ring in the order of its lines."""
    placed = {p.name: (p.y, p.x) for p in adjustment.points if p.x is not None and p.y is not None}
    if placed:
        return placed, True
    names = list(dict.fromkeys(name for r in adjustment.residuals for name in (r.observation.at, r.observation.to)))
    turns = (math.tau * index / len(names) for index in range(len(names)))
    return {name: (1.4 * math.sin(turn), math.cos(turn)) for name, turn in zip(names, turns, strict=True)}, False


def plot(adjustment: Adjustment) -> svg.Markup:
    places, to_scale = _places(adjustment)
    if len(places) > _MOST_DRAWN:
        return svg.Markup("")
    (west, east), (south, north) = ((min(values), max(values)) for values in zip(*places.values(), strict=True))
    scale = min((_WIDTH - 2 * _MARGIN) / max(east - west, 1e-3), (_HEIGHT - 2 * _MARGIN) / max(north - south, 1e-3))
    at = {
        name: (_WIDTH / 2 + (e - (west + east) / 2) * scale, _HEIGHT / 2 - 8 - (n - (south + north) / 2) * scale)
        for name, (e, n) in places.items()
    }
    parts = [*_lines(adjustment, at), *_points(adjustment, at)]
    if to_scale:
        bar = _round_below(120 / scale)
        parts += [
            svg.line((12, _HEIGHT - 10), (12 + bar * scale, _HEIGHT - 10), class_="axis"),
            svg.text(f"{figure(bar, 3)} m", 12, _HEIGHT - 16, "start"),
        ]
        parts += [svg.text("↑ X", _WIDTH - 12, 18, "end"), *_ellipses(adjustment, at)]
    else:
        parts.append(svg.text(T("A diagram, not to scale"), 12, _HEIGHT - 10, "start"))
    return svg.drawing(T("Network plot"), (0, 0, _WIDTH, _HEIGHT), *parts)


def _lines(adjustment: Adjustment, at: dict[str, tuple[float, float]]) -> Iterator[svg.Markup]:
    for residuals, style in ((adjustment.residuals, "rule"), (adjustment.suspects[:5], "suspect")):
        ends = (sorted((r.observation.at, end)) for r in residuals for end in (r.observation.to, r.observation.back))
        for one, other in dict.fromkeys(map(tuple, ends)):
            if one in at and other in at:
                x, y = at[one]
                yield (
                    svg.line(at[one], at[other], class_=style)
                    if one != other
                    else svg.element("circle", cx=x, cy=y, r=9, class_=style)
                    if style == "suspect"
                    else svg.Markup("")
                )


def _points(adjustment: Adjustment, at: dict[str, tuple[float, float]]) -> Iterator[svg.Markup]:
    for point in (point for point in adjustment.points if point.name in at):
        x, y = at[point.name]
        if point.sx_mm is None and (point.x is not None or point.sz_mm is None):
            yield svg.element("path", d=f"M{x:.1f},{y - 7:.1f}l6,11h-12Z", class_="known")
        else:
            yield svg.element("circle", svg.element("title", point.name), cx=x, cy=y, r=2.5, class_="found")
        if len(at) <= _MOST_NAMED:
            yield svg.text(point.name, x + 8, y - 7, "start")


def _ellipses(adjustment: Adjustment, at: dict[str, tuple[float, float]]) -> Iterator[svg.Markup]:
    largest = max((point.ellipse.a_mm for point in adjustment.points if point.ellipse), default=0.0)
    if largest < 1e-3:
        return
    scale = min(36.0, 130 / math.sqrt(len(at))) / largest
    for point in adjustment.points:
        if point.ellipse:
            turn = "translate({:.1f} {:.1f}) rotate({:.1f})".format(*at[point.name], point.ellipse.azimuth_deg)
            yield svg.element(
                "ellipse", rx=point.ellipse.b_mm * scale, ry=point.ellipse.a_mm * scale, transform=turn, class_="built"
            )
    bar = _round_below(60 / scale)
    yield svg.line((_WIDTH - 12 - bar * scale, _HEIGHT - 10), (_WIDTH - 12, _HEIGHT - 10), class_="built")
    yield svg.text(T("Ellipses: {size} mm", size=figure(bar, 3)), _WIDTH - 12, _HEIGHT - 16, "end")
