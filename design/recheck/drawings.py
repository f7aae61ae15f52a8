"""Diagrams of a recheck. The design is dashed and what was built is solid."""

from collections.abc import Iterator
from typing import Any

from design.piles import PileKind, toward_toe
from design.recheck.budget import Budget
from design.recheck.idealise import landed
from design.recheck.inputs import BentDesign, Cap, CrossBeam, Pile, Placement, Structure
from design.recheck.run import Comparison
from design.recheck.surround import seating
from wharfsite.reporting import svg
from wharfsite.text import T, Text, figure

_WIDTH = 520.0
_LEFT = 50.0
_RIGHT = 14.0
_PLOT_WIDTH = _WIDTH - _LEFT - _RIGHT
_HEIGHT = 150
_ENVELOPES = (
    ("moment_kNm", T("Bending moment (kN·m), sagging positive")),
    ("shear_kN", T("Shear (kN)")),
    ("torsion_kNm", T("Torsion (kN·m)")),
)


def diagrams(design: BentDesign, result: Comparison) -> Iterator[tuple[Text, svg.Markup]]:
    """The bent's elevation, and under it the envelopes of its design forces, all to one scale along B."""
    if design.beam is None or not design.piles:
        return
    start = design.beam.start_b_m
    scale = _PLOT_WIDTH / design.beam.length_m
    title = T("Elevation along B")
    depth = _frame_depth(design) * scale
    yield title, svg.drawing(title, (0, 0, _WIDTH, _HEIGHT + depth), *_elevation(design, design.beam, scale, depth))
    before = result.as_designed.values.get("envelopes")
    after = result.as_built.values.get("envelopes")
    if before and after:
        for key, title in _ENVELOPES:
            yield title, svg.drawing(title, (0, 0, _WIDTH, _HEIGHT), *_envelope(key, before, after, start, scale))
    yield from _long_beam_diagrams(result)


def _long_beam_diagrams(result: Comparison) -> Iterator[tuple[Text, svg.Markup]]:
    """The envelope of each longitudinal beam's moment, each to its own scale along A."""
    for name, after in result.as_built.values.get("long_beams", {}).items():
        before = result.as_designed.values.get("long_beams", {}).get(name, after)
        first, *_, last = after["b_m"]  # places along A, under the key that `_envelope` reads
        title = T(
            "Longitudinal beam {name}, A = {start} to {end} m: moment (kN·m)",
            name=name,
            start=figure(first, 2),
            end=figure(last, 2),
        )
        lines = _envelope("moment_kNm", before, after, first, _PLOT_WIDTH / (last - first))
        yield title, svg.drawing(title, (0, 0, _WIDTH, _HEIGHT), *lines)


def _frame_depth(design: BentDesign) -> float:
    """How far the frame members reach below the beam's axis, in m."""
    axis = design.beam.axis_level_m if design.beam else 0.0
    return max((0.0, *(axis - min(member.from_level_m, member.to_level_m) for member in design.members)))


def _elevation(design: BentDesign, beam: CrossBeam, scale: float, depth: float) -> Iterator[svg.Markup]:
    """Frame members are to scale. Piles show their rake, and are cut short."""

    def x(b_m: float) -> float:
        return _LEFT + (b_m - beam.start_b_m) * scale

    def y(level_m: float | None) -> float:
        return 38.0 if level_m is None else 31 + (beam.axis_level_m - level_m) * scale

    yield svg.element("rect", x=_LEFT, y=24, width=_PLOT_WIDTH, height=14, class_="concrete")
    yield svg.text(f"B = {figure(beam.start_b_m, 2)}", _LEFT, 17, "start")
    yield svg.text(figure(beam.start_b_m + beam.length_m, 2), _WIDTH - _RIGHT, 17, "end")
    for cap in design.caps:
        length = cap.length_mm / 1000 * scale
        yield svg.element(
            "rect", x=x(cap.b_m) - length / 2, y=y(cap.joint_level_m), width=length, height=14, class_="concrete"
        )
    for bar in design.members:
        start_x = x(bar.from_b_m)
        start_y = y(bar.from_level_m)
        end_x = x(bar.to_b_m)
        end_y = y(bar.to_level_m)
        yield svg.line((start_x, start_y), (end_x, end_y), class_="axis")
        yield svg.text(bar.name, 0.6 * start_x + 0.4 * end_x + 3, 0.6 * start_y + 0.4 * end_y - 3, "start")
    seats = seating(design)
    for pile in design.piles:
        over = seats.get(pile.name)
        top = y(over.joint_level_m) + 14 if over and over.name else 38.0
        for one, style in ((pile, "designed"), (landed(pile), "built")):
            _, run_b = toward_toe(one.rake, one.direction_deg, 128 + depth - top)
            foot = x(one.b_m) + run_b
            yield svg.line((x(one.b_m), top), (foot, 128 + depth), class_=style)
        if design.structure != Structure.DOLPHIN:
            yield svg.text(pile.name, foot, 144 + depth)


def _envelope(key: str, before: Any, after: Any, start: float, scale: float) -> Iterator[svg.Markup]:
    """The least and greatest of one force, as designed and as built, between rules at zero and at the extremes."""
    values = []
    for bound in (*before[key].values(), *after[key].values()):
        values += bound
    low = min(0.0, *values)
    high = max(0.0, *values)

    def y(value: float) -> float:
        return 138 - (value - low) * 126 / max(high - low, 1.0)

    for value in {low, 0.0, high}:
        style = "rule" if value else "axis"
        yield svg.line((_LEFT, y(value)), (_WIDTH - _RIGHT, y(value)), class_=style)
        if not value or abs(y(value) - y(0)) > 12:
            yield svg.text(figure(value, 0), _LEFT - 5, y(value) + 4, "end")
    for side, style in ((before, "designed"), (after, "built")):
        for bound in side[key].values():
            points = ((_LEFT + (b - start) * scale, y(value)) for b, value in zip(side["b_m"], bound, strict=True))
            yield svg.line(*points, class_=style)


def cap_plans(design: BentDesign) -> Iterator[tuple[Text, svg.Markup]]:
    """Each cap from above, with B to the right and A up, all to one scale."""
    seats = seating(design)
    caps = tuple(set(seats.values())) if design.structure == Structure.DOLPHIN else design.caps
    reach = max((max(cap.length_mm, cap.width_mm) for cap in caps), default=0) * 0.56
    for cap in caps:
        piles = [pile for pile in design.piles if seats.get(pile.name) == cap]
        yield _cap_plan(cap, piles, design.a_m, 100 / reach)


def _cap_plan(cap: Cap, piles: list[Pile], line_a_m: float, scale: float) -> tuple[Text, svg.Markup]:
    """`scale` is in units of the drawing per mm. A pile's name is written where it landed."""
    length = cap.length_mm * scale
    width = cap.width_mm * scale
    parts = [svg.element("rect", x=-length / 2, y=-width / 2, width=length, height=width, class_="concrete")]
    for pile in piles:
        for one, style in ((pile, "designed"), (landed(pile), "built")):
            x = (one.b_m - cap.b_m) * 1000 * scale
            y = (line_a_m - one.a_m) * 1000 * scale
            parts.append(_outline(pile, x, y, pile.size_mm * scale / 2, style))
        parts.append(svg.text(pile.name, x, y + 4))
    title = T("Cap {name}", name=cap.name) if cap.name else T("Dolphin")
    return title, svg.drawing(title, (-100, -width / 2 - 12, 200, width + 24), *parts)


def _outline(pile: Pile, x: float, y: float, half: float, style: str) -> svg.Markup:
    if pile.kind != PileKind.CONCRETE_SQUARE:
        return svg.element("circle", cx=x, cy=y, r=half, class_=style)
    turn = f"translate({x:.2f} {y:.2f}) rotate({pile.direction_deg:.1f})"
    return svg.element("rect", x=-half, y=-half, width=2 * half, height=2 * half, transform=turn, class_=style)


def budget_plan(budget: Budget, limit_mm: float | None, landed_at: Placement | None) -> svg.Markup:
    """A pile's budget, its tolerance and where it landed, from above, with B to the right and A up."""
    edge = [(reach.offset_b_mm, -reach.offset_a_mm) for reach in budget.edge]
    spot = [(landed_at.offset_b_mm, -landed_at.offset_a_mm)] if landed_at else []
    scale = 130 / max(50, limit_mm or 0, *(abs(value) for place in edge + spot for value in place))
    outline = " ".join(f"{x * scale:.1f},{y * scale:.1f}" for x, y in edge)
    parts = [svg.element("polygon", points=outline, class_="bar")]
    parts += [svg.line((-145, 0), (145, 0), class_="axis"), svg.line((0, -145), (0, 145), class_="axis")]
    parts += [svg.text("+B", 150, 4, "start"), svg.text("+A", 0, -150)]
    if limit_mm:
        half = limit_mm * scale
        parts.append(svg.element("rect", x=-half, y=-half, width=2 * half, height=2 * half, class_="limit"))
        parts.append(svg.text(f"±{figure(limit_mm)} mm", half, -half - 4, "end"))
    parts += [svg.element("circle", cx=x * scale, cy=y * scale, r=4, class_="known") for x, y in spot]
    return svg.drawing(T("Offset budget"), (-175, -165, 350, 320), *parts, class_="drawing chart")
