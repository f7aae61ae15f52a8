"""A longitudinal beam, continuous over its segment (JTJ 291-98 4.2.5), checked in the spans beside one bent."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from design.codes.jtj291 import actions, clause
from design.codes.jtj291.combinations import Case, Combinations, Stance
from design.mechanics import sections
from design.mechanics.continuous_beam import ContinuousBeam
from design.mechanics.frame import Array
from design.recheck.arrangements import PATTERNED, divided, exclusive_sets
from design.recheck.deck import own_segment
from design.recheck.flat_slabs import Strip, band_checks
from design.recheck.inputs import BentDesign, LongBeam, LongLoad, Neighbour, Seat
from design.recheck.judging import at, worst_of
from wharfsite.errors import BadInput
from wharfsite.results import Check, Result, Step
from wharfsite.text import T, Text, figure

_SPACING_M = 0.25  # of the places in the spans beside the bent
_FAR_STEP_M = 0.5  # in the other spans
_BESIDE_M = 1e-6
_LONGEST_M = 500


@dataclass(frozen=True)
class _Line:
    beam: ContinuousBeam
    spans: list[Array]  # the places examined in each span or overhang beside the bent, just inside its ends
    edges: Array  # of the strips along the whole beam

    @property
    def places(self) -> Array:
        return np.concatenate(self.spans)


def _seat_of(bent: Neighbour, beam: LongBeam, built: bool) -> Seat | None:
    """As built, a neighbour's seat is where its piles landed, if that is known."""
    seats = bent.seats
    if built and bent.built_seats is not None:
        seats = bent.built_seats
    return next((seat for seat in seats if seat.beam == beam.name), None)


def _supports(design: BentDesign, beam: LongBeam, own: Seat, built: bool) -> list[Seat]:
    """The beam's seat on each bent of the segment, in order along A. `own` is that on this bent."""
    seats = []
    for bent in design.deck[own_segment(design)].bents:
        seat = own if bent.name == design.name else _seat_of(bent, beam, built)
        if seat is None or seat.beam != beam.name:
            raise BadInput(
                T("Bent {name} cannot hold beam {beam}. Recheck it to see why.", name=bent.name, beam=beam.name)
            )
        seats.append(seat)
    spans_m = [second.a_m - first.a_m for first, second in pairwise(seats)]
    if not spans_m or min(spans_m) < _FAR_STEP_M or sum(spans_m) > _LONGEST_M:
        raise BadInput(T("Beam {name} needs two or more bents, 0.5 m or more apart and within 500 m.", name=beam.name))
    return seats


def _line(design: BentDesign, beam: LongBeam, seats: list[Seat], own: Seat, EI: float) -> _Line:
    bents = design.deck[own_segment(design)].bents
    start_m = min(bents[0].a_m - beam.overhang_m, seats[0].a_m)
    end_m = max(bents[-1].a_m + beam.overhang_m, seats[-1].a_m)
    solved = ContinuousBeam(start_m, end_m, [(seat.a_m, seat.flexibility_m_per_kN) for seat in seats], EI)
    spans = []
    edges = []
    for from_m, to_m in pairwise(solved.nodes.tolist()):
        if to_m - from_m <= 3 * _BESIDE_M:
            continue
        if own.a_m in (from_m, to_m):
            cuts_m = np.array(divided(from_m, to_m, _SPACING_M))
            spans.append(np.clip(cuts_m, from_m + _BESIDE_M, to_m - _BESIDE_M))
        else:
            cuts_m = np.array(divided(from_m, to_m, _FAR_STEP_M))
        edges.append(cuts_m)
    return _Line(solved, spans, np.unique(np.concatenate(edges)))


def _facings(wheels: list[LongLoad]) -> Iterator[tuple[bool, Array]]:
    """Whether the train is turned round, and each wheel's distance from its start. A symmetric one is not turned."""
    loads = [(wheel.kind, wheel.situation, wheel.down_kN or 0.0) for wheel in wheels]

    def layout(gaps_m: Array) -> list[Any]:
        return sorted(zip(gaps_m.round(6).tolist(), loads, strict=True))

    forward_m = np.array([wheel.at_m for wheel in wheels])
    backward_m = forward_m.max() - forward_m
    yield False, forward_m
    if layout(backward_m) != layout(forward_m):
        yield True, backward_m


def _train(line: _Line, wheels: list[LongLoad], first: Case) -> Iterator[tuple[Case, Array]]:
    """It runs right through, facing either way, and stops with each wheel on both sides of each place examined."""
    places = line.places
    length = np.max([wheel.at_m for wheel in wheels])
    start = line.edges[0]
    end = line.edges[-1]
    for is_turned, gaps in _facings(wheels):
        beside_places = (places[:, None, None] - gaps[:, None] + [-_BESIDE_M / 2, _BESIDE_M / 2]).ravel()
        even_steps = divided(start - length, end, _FAR_STEP_M)
        stops = np.unique(np.concatenate([beside_places, even_steps, start - gaps, end - gaps]))
        by_case: dict[Case, Any] = defaultdict(float)
        for wheel, gap in zip(wheels, gaps, strict=True):
            case = first._replace(kind=wheel.kind, situation=wheel.situation)
            by_case[case] += (wheel.down_kN or 0.0) * line.beam.under_points(stops + gap, places)
        for case, effects in by_case.items():
            for index, stop in enumerate(stops.tolist()):
                yield case._replace(stance=Stance(stop - start, is_turned)), effects[:, index]


def _effects(line: _Line, beam: LongBeam) -> dict[Case, Array]:
    """For each case, [moment or shear, place]."""
    strips = line.beam.under_strips(line.edges, line.places)
    trains = defaultdict(list)
    effects: dict[Case, Any] = defaultdict(float)
    for load in sorted(beam.loads, key=lambda load: load.kind != actions.PERMANENT):
        case = Case(load.kind, load.action, load.situation)
        if load.down_kN_per_m is None:
            trains[case.group].append(load)
        elif load.kind in PATTERNED:
            for index, strip in enumerate(pairwise(line.edges.tolist())):
                effects[case._replace(strip=strip)] += load.down_kN_per_m * strips[:, index]
        else:
            effects[case] += load.down_kN_per_m * strips.sum(axis=1)
    for wheels in trains.values():
        first = Case(wheels[0].kind, wheels[0].action, travel_m=float(np.ptp(line.edges)))
        effects.update(_train(line, wheels, first))
    return effects


def _sag_mm(line: _Line, own: Seat, moments: Array, EI: float) -> Array:
    """By virtual work: from the chord of a span, or in an overhang from the tangent at its support."""
    sags = []
    first = 0
    for x in line.spans:
        weights = np.gradient(x) * np.r_[0.5, np.ones(len(x) - 2), 0.5]  # the trapezium rule
        own_moments = moments[:, first : first + len(x)]
        near = np.minimum.outer(x, x)
        far = np.maximum.outer(x, x)
        # `unit` is the moment at each place under a unit load at each other.
        if line.beam.supports[0] < x[0] and x[-1] < line.beam.supports[-1]:
            unit = (near - x[0]) * (x[-1] - far) / (x[-1] - x[0])
        else:
            out = np.abs(x - own.a_m)
            unit = -np.maximum(out - out[:, None], 0)
        sags.append((own_moments * weights) @ unit * 1000 / EI)
        first += len(x)
    return np.hstack(sags)


def _bending_stiffness_kNm2(beam: LongBeam) -> float:
    if beam.EI_kNm2:
        return beam.EI_kNm2
    return beam.E_MPa * 1000 * sections.rectangle(beam.width_mm / 1000, beam.height_mm / 1000).inertia_m4


def _named(beam: LongBeam, what: Text) -> Text:
    return T("Longitudinal beam {name}: {what}", name=beam.name, what=what)


def _working(beam: LongBeam, seats: list[Seat], EI: float) -> Iterator[Step]:
    yield Step(_named(beam, T("bending stiffness")), "EI", "", EI, "kN·m²")
    for seat in seats:
        label = _named(beam, T("support at A = {place} m", place=figure(seat.a_m, 3)))
        yield Step(label, "K", "", seat.flexibility_m_per_kN, "m/kN", clause("4.2.6"))


def _envelope(line: _Line, combinations: Combinations, moments: Array) -> dict[str, Any]:
    """In the shape of the cross beam's, for drawing. So its places along A are under "b_m"."""
    least = np.round(-combinations.greatest(-moments), 3).tolist()
    greatest = np.round(combinations.greatest(moments), 3).tolist()
    return {"b_m": np.round(line.places, 3).tolist(), "moment_kNm": {"least": least, "greatest": greatest}}


def long_beam_result(design: BentDesign, beam: LongBeam, own: Seat, built: bool) -> Result:
    """Bending and shear beside this bent (4.2.5), and deflection where it has a limit. `own` is the seat here."""
    if not any(load.kind == actions.PERMANENT for load in beam.loads):
        raise BadInput(T("Beam {name} has no permanent load.", name=beam.name))
    seats = _supports(design, beam, own, built)
    EI = _bending_stiffness_kNm2(beam)
    line = _line(design, beam, seats, own, EI)
    by_case = _effects(line, beam)
    combinations = Combinations(list(by_case), design.safety_class, exclusive_sets(beam.loads), axis="A")
    moments, shears = np.array(list(by_case.values())).transpose(1, 0, 2)

    def check(
        key: str, what: Text, effects: Array, limit: float | None, unit: str, under: Combinations = combinations
    ) -> Check:
        title = _named(beam, what)
        number = "3.2.4" if key == "deflection" else "4.2.5"
        return worst_of(
            under,
            effects,
            at("A", line.places),
            limit,
            T("{check}: enter its resistance.", check=title),
            either_sign=key == "shear",
            key=f"long-{key}",
            subject=beam.name,
            title=title,
            clause=clause(number),
            unit=unit,
        )

    if beam.flat_slab:
        is_uniform = np.array([[not case.travel_m] for case in by_case])
        uniform = moments * is_uniform
        strip = Strip("A", [(seat.a_m, seat.cap_m) for seat in seats], line.places, uniform, moments - uniform)
        checks = list(band_checks(strip, beam, combinations, partial(_named, beam), beam.name))
    else:
        checks = [
            check("sagging", T("sagging"), moments, beam.sagging_kNm, "kN·m"),
            check("hogging", T("hogging"), -moments, beam.hogging_kNm, "kN·m"),
        ]
    checks.append(check("shear", T("shear"), shears, beam.shear_kN, "kN"))
    if beam.deflection_mm is not None:
        sags = _sag_mm(line, own, moments, EI)
        service = combinations.under(*actions.SERVICE)
        checks.append(check("deflection", T("deflection"), sags, beam.deflection_mm, "mm", service))
    return Result(_envelope(line, combinations, moments), tuple(checks), tuple(_working(beam, seats, EI)))
