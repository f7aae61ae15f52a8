"""Line charts and histograms as SVG, for pages and PDFs alike. Lines differ in weight and dashes as well as colour."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from wharfsite.reporting import svg
from wharfsite.text import figure

_LEFT = 42.0
_RIGHT = 384.0
_TOP = 22.0
_FOOT = 196.0
Points = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Series:
    """`style` is "built" for the subject, "other" for what it is compared with, or "limit"."""

    points: Points
    style: str = "built"
    label: object = ""
    dots: bool = True


def _span(values: Sequence[float]) -> tuple[float, float]:
    """The ends of an axis. If all its values are equal, it runs one unit to either side."""
    if max(values) > min(values):
        return min(values), max(values)
    return values[0] - 1, values[0] + 1


class _Frame:
    def __init__(self, points: Points) -> None:
        self.spans = [_span(values) for values in zip(*points, strict=True)]

    def at(self, x: float, y: float) -> tuple[float, float]:
        """Where a point is drawn. The drawing's y runs downwards."""
        (x_low, x_high), (y_low, y_high) = self.spans
        across = (x - x_low) / (x_high - x_low)
        up = (y - y_low) / (y_high - y_low)
        return _LEFT + across * (_RIGHT - _LEFT), _FOOT - up * (_FOOT - _TOP)

    def _ticks(self, axis: int, whole: bool) -> list[float]:
        """Round values about a quarter of the axis apart or more: 1, 2 or 5 times a power of ten."""
        low, high = self.spans[axis]
        power = 10 ** math.floor(math.log10((high - low) / 4))
        step = max(next(power * times for times in (1, 2, 5, 10) if power * times >= (high - low) / 4), whole)
        return [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]

    def axes(self, across: object, up: object, named: Callable[[float], str] | None = None) -> Iterator[svg.Markup]:
        for value in self._ticks(1, False):
            y = self.at(0, value)[1]
            yield svg.line((_LEFT, y), (_RIGHT, y), class_="rule")
            yield svg.text(figure(value, 3), _LEFT - 4, y + 4, "end")
        for value in self._ticks(0, named is not None):
            label = named(value) if named else figure(value, 3)
            x, _y = self.at(value, 0)
            yield svg.text(label, x, _FOOT + 15)
        yield svg.line((_LEFT, _TOP), (_LEFT, _FOOT), (_RIGHT, _FOOT), class_="axis")
        yield svg.text(up, 2.0, 11.0, "start")
        yield svg.text(across, _RIGHT, _FOOT + 31, "end")


def _chart(label: object, *parts: object) -> svg.Markup:
    return svg.drawing(label, (0, 0, 404, 232), *parts, class_="drawing chart")


def _series_parts(frame: _Frame, series: Series) -> list[svg.Markup]:
    """One line, with its dots and its label."""
    places = [frame.at(*point) for point in series.points]
    parts = [svg.line(*places, class_=series.style)]
    if series.style == "built" and series.dots:
        parts += [svg.element("circle", cx=x, cy=y, r=1.8, class_="known") for x, y in places]
    if series.label:
        x, y = places[0] if series.style == "limit" else places[-1]
        # Keep the label inside the chart: under a line at the top, and running towards the middle.
        label_y = y + 12 if y < _TOP + 12 else y - 3
        anchor = "start" if x < 200 else "end"
        parts.append(svg.text(series.label, x + 3, label_y, anchor))
    return parts


def line_chart(
    series: Sequence[Series], across: object, up: object, named: Callable[[float], str] | None = None
) -> str:
    """`named` prints a whole value of the horizontal axis, such as a day. With no points there is no chart."""
    series = [one for one in series if one.points]
    if not series:
        return ""
    frame = _Frame([point for one in series for point in one.points])
    parts = list(frame.axes(across, up, named))
    for one in series:
        parts += _series_parts(frame, one)
    return _chart(up, *parts)


def share_histogram(shares: Sequence[float], across: object, up: object) -> str:
    """Values as shares of their limits, in fifths. One on its limit is inside it, and the end bars take all beyond."""
    # Bar n runs from n/5 to (n + 1)/5 of the limit, so bars -5 to 4 are inside it.
    counts = dict.fromkeys(range(-8, 8), 0)
    for share in shares:
        step = min(max(math.ceil(round(abs(share) * 5, 6)) - 1, 0), 7)
        if share >= 0:
            counts[step] += 1
        else:
            counts[-step - 1] += 1
    tallest = max(*counts.values(), 4)
    frame = _Frame([(-1.6, 0), (1.6, tallest)])
    parts = list(frame.axes(across, up))
    for step, count in counts.items():
        left, top = frame.at(step / 5, count)
        right = frame.at((step + 1) / 5, 0)[0]
        style = "bar" if -5 <= step < 5 else "beyond"
        parts.append(svg.element("rect", x=left + 1, y=top, width=right - left - 2, height=_FOOT - top, class_=style))
    parts += [svg.line(frame.at(side, 0), frame.at(side, tallest), class_="limit") for side in (-1, 1)]
    return _chart(across, *parts)
