"""Diagrams of a recheck. The design is dashed and what was built is solid."""

from collections.abc import Iterator
from typing import Any

from design.piles import PileKind, toward_toe
from design.recheck.idealise import landed
from design.recheck.inputs import BentDesign, Pile
from design.recheck.run import Comparison
from design.recheck.surround import seating
from wharfsite import svg
from wharfsite.text import T, Text, figure

_WIDTH, _LEFT, _RIGHT = 520.0, 50.0, 14.0
_ENVELOPES = (
    ("moment_kNm", T("Bending moment (kN·m), sagging positive")),
    ("shear_kN", T("Shear (kN)")),
    ("torsion_kNm", T("Torsion (kN·m)")),
)


def diagrams(design: BentDesign, result: Comparison) -> Iterator[tuple[Text, svg.Markup]]:
    """The bent's elevation, and under it the envelopes of its design forces, all to one scale along B."""
    if design.beam is None or not design.piles:
        return
    start, scale = design.beam.start_b_m, (_WIDTH - _LEFT - _RIGHT) / design.beam.length_m
    title = T("Elevation along B")
    yield title, svg.drawing(title, (0, 0, _WIDTH, 150), *_elevation(design, start, scale))
    before, after = (side.values.get("envelopes") for side in (result.as_designed, result.as_built))
    for key, title in _ENVELOPES if before and after else ():
        yield title, svg.drawing(title, (0, 0, _WIDTH, 150), *_envelope(key, before, after, start, scale))


def _elevation(design: BentDesign, start: float, scale: float) -> Iterator[svg.Markup]:
    def x(b_m: float) -> float:
        return _LEFT + (b_m - start) * scale

    yield svg.element("rect", x=_LEFT, y=24, width=_WIDTH - _LEFT - _RIGHT, height=14, class_="concrete")
    yield svg.text(f"B = {figure(start, 2)}", _LEFT, 17, "start")
    yield svg.text(figure(start + (_WIDTH - _LEFT - _RIGHT) / scale, 2), _WIDTH - _RIGHT, 17, "end")
    for cap in design.caps:
        length = cap.length_mm / 1000 * scale
        yield svg.element("rect", x=x(cap.b_m) - length / 2, y=38, width=length, height=14, class_="concrete")
    for pile in design.piles:
        for one, style in ((pile, "designed"), (landed(pile), "built")):
            foot = x(one.b_m) + toward_toe(one.rake, one.direction_deg, 76)[1]
            yield svg.line((x(one.b_m), 52), (foot, 128), class_=style)
        yield svg.text(pile.name, foot, 144)


def _envelope(key: str, before: Any, after: Any, start: float, scale: float) -> Iterator[svg.Markup]:
    values = [value for side in (before, after) for bound in side[key].values() for value in bound]
    low, high = min(0.0, *values), max(0.0, *values)

    def y(value: float) -> float:
        return 138 - (value - low) * 126 / max(high - low, 1.0)

    for value in {low, 0.0, high}:
        yield svg.line((_LEFT, y(value)), (_WIDTH - _RIGHT, y(value)), class_="rule" if value else "axis")
        if not value or abs(y(value) - y(0)) > 12:
            yield svg.text(figure(value, 0), _LEFT - 5, y(value) + 4, "end")
    for side, style in ((before, "designed"), (after, "built")):
        for bound in side[key].values():
            points = ((_LEFT + (b - start) * scale, y(value)) for b, value in zip(side["b_m"], bound, strict=True))
            yield svg.line(*points, class_=style)


def cap_plans(design: BentDesign) -> Iterator[tuple[Text, svg.Markup]]:
    """Each cap from above, with B to the right and A up, all to one scale."""
    seats = seating(design)
    reach = max((max(cap.length_mm, cap.width_mm) for cap in design.caps), default=0) * 0.56
    for cap in design.caps:
        scale = 100 / reach
        length, width = cap.length_mm * scale, cap.width_mm * scale
        parts = [svg.element("rect", x=-length / 2, y=-width / 2, width=length, height=width, class_="concrete")]
        for pile in (pile for pile in design.piles if seats.get(pile.name) is cap):
            for one, style in ((pile, "designed"), (landed(pile), "built")):
                x, y = (one.b_m - cap.b_m) * 1000 * scale, (design.a_m - one.a_m) * 1000 * scale
                parts.append(_outline(pile, x, y, pile.size_mm * scale / 2, style))
            parts.append(svg.text(pile.name, x, y + 4))
        title = T("Cap {name}", name=cap.name)
        yield title, svg.drawing(title, (-100, -width / 2 - 12, 200, width + 24), *parts)


def _outline(pile: Pile, x: float, y: float, half: float, style: str) -> svg.Markup:
    if pile.kind != PileKind.CONCRETE_SQUARE:
        return svg.element("circle", cx=x, cy=y, r=half, class_=style)
    turn = f"translate({x:.2f} {y:.2f}) rotate({pile.direction_deg:.1f})"
    return svg.element("rect", x=-half, y=-half, width=2 * half, height=2 * half, transform=turn, class_=style)
