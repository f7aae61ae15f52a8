"""The pile plan and the offset scatter. Each verdict has its own shape, so neither rests on colour."""

from collections.abc import Iterator
from functools import lru_cache
from html import escape

import numpy as np

from qc.dashboard.figures import Mark
from wharfsite.reporting import svg
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T

_MARGIN_M = 8.0
_REMEMBERED = 30_000  # piles, of which few change between one view and the next
_SHAPES = {
    Verdict.WITHIN: "M-1,0a1,1 0 1 0 2,0a1,1 0 1 0 -2,0",
    Verdict.OVER: "M0,-1.9L1.8,1.3H-1.8Z",
    Verdict.UNMEASURED: "M-.8,-.8H.8V.8H-.8Z",
    Verdict.NO_LIMIT: "M0,-1.4L1.4,0L0,1.4L-1.4,0Z",
    Verdict.NO_DATA: "M0,-1.4L1.4,0L0,1.4L-1.4,0Z",
}


_ID_ENDINGS = {False: "", True: "-p"}  # by whether the verdict is provisional


def _style(verdict: str, provisional: bool) -> str:
    return f"mark {verdict} hollow" if provisional else f"mark {verdict}"


def _shapes(prefix: str, size: float) -> svg.Markup:
    """Provisional verdicts are drawn hollow."""
    shapes = []
    for verdict, path in _SHAPES.items():
        for provisional, ending in _ID_ENDINGS.items():
            name = f"{prefix}-{verdict}{ending}"
            style = _style(verdict, provisional)
            shapes.append(svg.element("path", id=name, d=path, transform=f"scale({size})", class_=style))
    return svg.element("defs", *shapes)


def legend(marks: list[Mark]) -> Iterator[tuple[svg.Markup, object]]:
    """A small drawing and a label for each shape that these marks use."""
    present = {(mark.verdict, mark.provisional) for mark in marks}
    for verdict, label in VERDICTS.items():
        for hollow in (False, True):
            if (verdict, hollow) in present:
                shape = svg.element("path", d=_SHAPES[verdict], class_=_style(verdict, hollow))
                words = T("{verdict}, provisional", verdict=label) if hollow else label
                yield svg.drawing("", (-2, -2, 4, 4), shape, class_="key"), words


@lru_cache(maxsize=_REMEMBERED)
def _pile(mark: Mark, pile_address: str, label: str) -> str:
    offsets = "" if mark.offset_a_mm is None else f" ΔA {mark.offset_a_mm} ΔB {mark.offset_b_mm}"
    return (
        f'<a href="{pile_address}{mark.id}/"><use href="#plan-{mark.verdict}{_ID_ENDINGS[mark.provisional]}" '
        f'x="{mark.a_m:.2f}" y="{mark.b_m:.2f}"><title>{escape(mark.name)}\u2003{label}{offsets}</title></use></a>'
    )


@lru_cache(maxsize=_REMEMBERED)
def _arrow(mark: Mark, magnify: int) -> str:
    """The path of an arrow along the pile's offset, `magnify` times as long. Empty if it has no offset."""
    a = mark.a_m
    b = mark.b_m
    x = (mark.offset_a_mm or 0) * magnify / 1000
    y = (mark.offset_b_mm or 0) * magnify / 1000
    barb = f"l{-0.25 * x - 0.1 * y:.2f},{-0.25 * y + 0.1 * x:.2f}"
    other_barb = f"m{0.2 * y:.2f},{-0.2 * x:.2f}L{a + x:.2f},{b + y:.2f}"
    return f"M{a:.2f},{b:.2f}l{x:.2f},{y:.2f}{barb}{other_barb}" if x or y else ""


def _arrows(marks: list[Mark], magnify: int, style: str) -> svg.Markup:
    return svg.element("path", d="".join([_arrow(mark, magnify) for mark in marks]), class_=style)


def _bounds(marks: list[Mark]) -> tuple[float, float, float, float]:
    """The left, top, width and height of the plan, in m."""
    left = min(mark.a_m for mark in marks) - _MARGIN_M
    top = min(mark.b_m for mark in marks) - _MARGIN_M
    right = max(mark.a_m for mark in marks) + _MARGIN_M
    bottom = max(mark.b_m for mark in marks) + _MARGIN_M
    return left, top, right - left, bottom - top


def plan(marks: list[Mark], magnify: int, pile_address: str) -> svg.Markup:
    """A runs to the right and B down, which is the view from above. Written as plain strings, for speed."""
    if not marks:
        return svg.Markup("")
    labels = {verdict.value: escape(str(label)) for verdict, label in VERDICTS.items()}
    over = [mark for mark in marks if mark.verdict == Verdict.OVER]
    rest = [mark for mark in marks if mark.verdict != Verdict.OVER]
    # Those over their limits are drawn last, so that they lie on top.
    piles = [_pile(mark, pile_address, labels[mark.verdict]) for mark in (*rest, *over)]
    return svg.drawing(
        T("Pile plan"),
        _bounds(marks),
        _shapes("plan", 0.5),
        svg.Markup("".join(piles)),
        _arrows(rest, magnify, "arrows"),
        _arrows(over, magnify, "arrows over"),
        role="group",
    )


def scatter(marks: list[Mark], pile_address: str) -> svg.Markup:
    """Each offset as a share of its own pile's limit, so that one box serves all. Far points are drawn at the edge."""
    marks = [mark for mark in marks if mark.offset_a_mm is not None and mark.limit_mm]
    figures = np.array([(mark.offset_a_mm, mark.offset_b_mm, mark.limit_mm) for mark in marks], float).reshape(-1, 3)
    offsets_mm = figures[:, :2]
    limits_mm = figures[:, 2:]
    shares = offsets_mm / limits_mm
    reach = min(max(1.5, 1.08 * float(np.abs(shares).max(initial=0))), 5.0)
    unit = 140 / reach
    places = np.rint(shares.clip(-reach, reach) * unit).astype(int).tolist()
    # Of the marks that share a shape and a place, only one is drawn.
    drawn = {
        (mark.verdict == Verdict.OVER, mark.verdict + _ID_ENDINGS[mark.provisional], x, y): mark
        for mark, (x, y) in zip(marks, places, strict=True)
    }
    uses = []
    for (over, shape, x, y), mark in sorted(drawn.items(), key=lambda pair: pair[0][0]):
        use = f'<use href="#dot-{shape}" x="{x}" y="{y}"/>'
        if over:
            use = f'<a href="{pile_address}{mark.id}/"><title>{escape(mark.name)}</title>{use}</a>'
        uses.append(use)
    return svg.drawing(
        T("Offsets against their limits"),
        (-160, -160, 320, 320),
        _shapes("dot", 2.6),
        svg.element("rect", x=-unit, y=-unit, width=2 * unit, height=2 * unit, class_="limit-box"),
        svg.line((-145, 0), (145, 0), class_="rule"),
        svg.line((0, -145), (0, 145), class_="rule"),
        svg.text("+A", 158, -6, "end"),
        svg.text("+B", 0, 158),
        svg.text(T("Limit"), -unit, -unit - 5, "start"),
        svg.Markup("".join(uses)),
        role="group",
    )
