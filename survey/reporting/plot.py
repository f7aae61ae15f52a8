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
_MOST_SUSPECTS = 5

_Places = dict[str, tuple[float, float]]


def _round_below(value: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step * power <= value * (1 + 1e-9))


def _places(adjustment: Adjustment) -> tuple[_Places, bool]:
    """East and north. A levelling network has no plan, so its points are set round a ring in the order of its lines."""
    placed = {p.name: (p.y, p.x) for p in adjustment.points if p.x is not None and p.y is not None}
    if placed:
        return placed, True
    names = list(dict.fromkeys(name for r in adjustment.residuals for name in (r.observation.at, r.observation.to)))
    turns = (math.tau * index / len(names) for index in range(len(names)))
    return {name: (1.4 * math.sin(turn), math.cos(turn)) for name, turn in zip(names, turns, strict=True)}, False


def plot(adjustment: Adjustment) -> svg.Markup:
    """The network as an SVG drawing, which is empty if there are too many points to draw."""
    places, to_scale = _places(adjustment)
    if len(places) > _MOST_DRAWN:
        return svg.Markup("")
    at, pixels_per_m = _on_the_page(places)
    parts = [*_lines(adjustment, at), *_points(adjustment, at)]
    if to_scale:
        bar_m = _round_below(120 / pixels_per_m)
        parts += [
            svg.line((12, _HEIGHT - 10), (12 + bar_m * pixels_per_m, _HEIGHT - 10), class_="axis"),
            svg.text(f"{figure(bar_m, 3)} m", 12, _HEIGHT - 16, "start"),
            svg.text("↑ X", _WIDTH - 12, 18, "end"),
            *_ellipses(adjustment, at),
        ]
    else:
        parts.append(svg.text(T("A diagram, not to scale"), 12, _HEIGHT - 10, "start"))
    return svg.drawing(T("Network plot"), (0, 0, _WIDTH, _HEIGHT), *parts)


def _on_the_page(places: _Places) -> tuple[_Places, float]:
    """The places centred within the margins, with y down the page; and the scale, in pixels to a metre."""
    easts, norths = zip(*places.values(), strict=True)
    width_m = max(max(easts) - min(easts), 1e-3)
    height_m = max(max(norths) - min(norths), 1e-3)
    scale = min((_WIDTH - 2 * _MARGIN) / width_m, (_HEIGHT - 2 * _MARGIN) / height_m)
    middle_east = (min(easts) + max(easts)) / 2
    middle_north = (min(norths) + max(norths)) / 2
    at = {}
    for name, (east, north) in places.items():
        x = _WIDTH / 2 + (east - middle_east) * scale
        y = _HEIGHT / 2 - 8 - (north - middle_north) * scale
        at[name] = (x, y)
    return at, scale


def _lines(adjustment: Adjustment, at: _Places) -> Iterator[svg.Markup]:
    """Each observed line once, and then the worst suspects over them. A suspect coordinate is a ring."""
    for residuals, style in ((adjustment.residuals, "rule"), (adjustment.suspects[:_MOST_SUSPECTS], "suspect")):
        ends = (sorted((r.observation.at, end)) for r in residuals for end in (r.observation.to, r.observation.back))
        for one, other in dict.fromkeys(map(tuple, ends)):
            if one in at and other in at:
                yield _line(at, one, other, style)


def _line(at: _Places, one: str, other: str, style: str) -> svg.Markup:
    if one != other:
        return svg.line(at[one], at[other], class_=style)
    if style == "suspect":
        x, y = at[one]
        return svg.element("circle", cx=x, cy=y, r=9, class_=style)
    return svg.Markup("")


def _points(adjustment: Adjustment, at: _Places) -> Iterator[svg.Markup]:
    """A triangle for a known point and a dot for one that was found, with names if there is room."""
    for point in adjustment.points:
        if point.name not in at:
            continue
        x, y = at[point.name]
        if point.sx_mm is None and (point.x is not None or point.sz_mm is None):
            yield svg.element("path", d=f"M{x:.1f},{y - 7:.1f}l6,11h-12Z", class_="known")
        else:
            yield svg.element("circle", svg.element("title", point.name), cx=x, cy=y, r=2.5, class_="found")
        if len(at) <= _MOST_NAMED:
            yield svg.text(point.name, x + 8, y - 7, "start")


def _ellipses(adjustment: Adjustment, at: _Places) -> Iterator[svg.Markup]:
    """The error ellipses, at a scale of their own that shrinks as points crowd, and its bar."""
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
