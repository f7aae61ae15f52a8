"""The rectangles that a drawing's ruling lines close, and which of them adjoin."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from wharfsite.intake.containers.dxf.page import Effort, Page

_MOST_SLOPE = 0.02
_BOXES_IN_A_FRAME = 4


class Box(NamedTuple):
    top: float
    left: float
    bottom: float
    right: float


class _Stroke(NamedTuple):
    """A level or plumb line: where it is, and from where to where it runs."""

    at: float
    start: float
    end: float


@dataclass(eq=False)
class _Rule:
    """Strokes that continue one another. `crossed` is in the order of `at`."""

    at: float
    start: float
    end: float
    crossed: list["_Rule"] = field(default_factory=list)


def groups_of_boxes(page: Page, tolerance: float) -> list[list[Box]]:
    """Boxes that share corners, without the frames round them. Lines closer than the tolerance are one line."""
    level_strokes = []
    plumb_strokes = []
    for start, end in page.lines:
        across = abs(end.real - start.real)
        down = abs(end.imag - start.imag)
        if down <= min(across * _MOST_SLOPE, 2 * tolerance):
            level_strokes.append(_Stroke((start.imag + end.imag) / 2, *sorted((start.real, end.real))))
        elif across <= min(down * _MOST_SLOPE, 2 * tolerance):
            plumb_strokes.append(_Stroke((start.real + end.real) / 2, *sorted((start.imag, end.imag))))
    levels = _rules(level_strokes, tolerance)
    plumbs = _rules(plumb_strokes, tolerance)
    _cross(levels, plumbs, tolerance, page.effort)
    plumbs = _rules([*plumb_strokes, *_open_sides(plumbs, tolerance)], tolerance)
    _cross(levels, plumbs, tolerance, page.effort)
    boxes = [box for top in levels for box in _boxes_under(top, tolerance, page.effort)]
    return _adjoining(_without_frames(boxes, page.effort))


def _in_line(strokes: list[_Stroke], tolerance: float) -> list[list[_Stroke]]:
    """Groups of strokes that lie on one straight line, whether or not they touch."""
    in_line: list[list[_Stroke]] = []
    for stroke in sorted(strokes):
        if in_line and stroke.at - in_line[-1][0].at <= tolerance:
            in_line[-1].append(stroke)
        else:
            in_line.append([stroke])
    return in_line


def _rules(strokes: list[_Stroke], tolerance: float) -> list[_Rule]:
    """The strokes joined wherever they touch end to end, without those too short to be a cell's side."""
    rules: list[_Rule] = []
    for alike in _in_line(strokes, tolerance):
        at = alike[len(alike) // 2].at
        for stroke in sorted(alike, key=lambda stroke: stroke.start):
            if rules and rules[-1].at == at and stroke.start <= rules[-1].end + tolerance:
                rules[-1].end = max(rules[-1].end, stroke.end)
            else:
                rules.append(_Rule(at, stroke.start, stroke.end))
    return [rule for rule in rules if rule.end - rule.start > 2 * tolerance]


def _cross(levels: list[_Rule], plumbs: list[_Rule], tolerance: float, effort: Effort) -> None:
    """Record in each rule the others that it meets."""
    xs = [plumb.at for plumb in plumbs]
    for level in levels:
        near = plumbs[bisect_left(xs, level.start - tolerance) : bisect_right(xs, level.end + tolerance)]
        level.crossed = [plumb for plumb in near if plumb.start - tolerance <= level.at <= plumb.end + tolerance]
        effort.spend(len(near) + 10 * len(level.crossed))
        for plumb in level.crossed:
            plumb.crossed.append(level)


def _open_sides(plumbs: list[_Rule], tolerance: float) -> Iterator[_Stroke]:
    """Many tables have no line down their sides. One is supplied where two row lines end together."""
    neighbours = {pair for plumb in plumbs for pair in pairwise(plumb.crossed)}
    for upper, lower in neighbours:
        overhang = min(rule.crossed[0].at - rule.start for rule in (upper, lower))
        if abs(upper.start - lower.start) <= 2 * tolerance < overhang / 2:
            yield _Stroke(max(upper.start, lower.start), upper.at, lower.at)
        overhang = min(rule.end - rule.crossed[-1].at for rule in (upper, lower))
        if abs(upper.end - lower.end) <= 2 * tolerance < overhang / 2:
            yield _Stroke(min(upper.end, lower.end), upper.at, lower.at)


def _boxes_under(top: _Rule, tolerance: float, effort: Effort) -> Iterator[Box]:
    """At each corner on this rule, the smallest rectangle that is closed."""
    sides = [plumb for plumb in top.crossed if plumb.crossed[-1].at > top.at]
    for index, left in enumerate(sides[:-1]):
        first_below = bisect_right(left.crossed, top.at, key=lambda rule: rule.at)
        for below in range(first_below, len(left.crossed)):
            bottom = left.crossed[below]
            right = _closing_side(sides, index + 1, bottom, tolerance, effort)
            if right:
                yield Box(top.at, left.at, bottom.at, right.at)
                break


def _closing_side(sides: list[_Rule], first: int, bottom: _Rule, tolerance: float, effort: Effort) -> _Rule | None:
    for index in range(first, len(sides)):
        effort.spend(1)
        if sides[index].at > bottom.end + tolerance:
            break
        if sides[index].end + tolerance >= bottom.at:
            return sides[index]
    return None


def _without_frames(boxes: list[Box], effort: Effort) -> list[Box]:
    """A box that has the middles of several others inside it is a frame, and no cell."""
    middles = sorted(((box.top + box.bottom) / 2, (box.left + box.right) / 2) for box in boxes)
    kept = []
    for box in boxes:
        band = middles[bisect_left(middles, (box.top,)) : bisect_left(middles, (box.bottom,))]
        effort.spend(len(band) // 4)
        if sum(box.left < x < box.right for _, x in band) <= _BOXES_IN_A_FRAME:
            kept.append(box)
    return kept


def _corners(box: Box) -> Iterable[tuple[float, float]]:
    return (box.top, box.left), (box.top, box.right), (box.bottom, box.left), (box.bottom, box.right)


def _adjoining(boxes: list[Box]) -> list[list[Box]]:
    at_corner = defaultdict(list)
    for box in boxes:
        for corner in _corners(box):
            at_corner[corner].append(box)
    groups = []
    seen = set()
    for first in boxes:
        if first in seen:
            continue
        seen.add(first)
        group = [first]
        for box in group:
            for corner in _corners(box):
                joined = [other for other in at_corner.pop(corner, ()) if other not in seen]
                seen.update(joined)
                group += joined
        groups.append(sorted(group))
    return groups
