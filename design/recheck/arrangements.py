"""Every way in which a bent's loads may stand: cargo strip by strip, plant in each position, ships either way."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import Any

from design.codes.jtj291.actions import PERMANENT
from design.codes.jtj291.combinations import Case, Group, Stance
from design.mechanics.assembly import nearest_on
from design.mechanics.bent import LoadCase, Place, PlacedLoad, PointLoad, UniformLoad, station
from design.recheck.inputs import BentDesign, CrossBeam, Load, LongLoad
from design.recheck.supports import supports_of
from wharfsite.errors import BadInput
from wharfsite.text import T

# Uniform loads of these kinds may cover any part of their length, and so are tried strip by strip.
PATTERNED = ("general-cargo", "steel-cargo", "bulk-cargo", "crowd", "handling-plant", "vehicle")
STRIP_M = 0.5
STEP_M = 0.125
_BESIDE_M = 0.001
_LONGEST_ARM_M = 3.0  # from a placed load to the face of the beam or of a member
_MOST_CASES = 3000


def divided(start: float, end: float, longest: float) -> list[float]:
    """Places from start to end, both included, in equal steps that are no longer than `longest`."""
    count = max(math.ceil(station((end - start) / longest)), 1)
    return [station(start + (end - start) * step / count) for step in range(count + 1)]


def _strips(start: float, end: float, design: BentDesign) -> Iterator[tuple[float, float]]:
    """Short lengths that cover a load, none of which crosses a pile's centre or a support's face."""
    marks = [start, end, *(pile.b_m for pile in design.piles), *supports_of(design).faces_b_m]
    cuts = sorted({station(b_m) for b_m in marks if start <= b_m <= end})
    for span in pairwise(cuts):
        yield from pairwise(divided(*span, STRIP_M))


def _positions(train: list[Load], travel_m: float, design: BentDesign) -> list[float]:
    """Even steps, and each wheel or end of a track on and just beside each place where an effect jumps."""
    marks = [pile.b_m for pile in design.piles]
    marks += [cap.b_m + side * cap.length_mm / 2000 for cap in design.caps for side in (-1, 0, 1)]
    marks += supports_of(design).faces_b_m
    wheels = [b_m for load in train for b_m in (load.b_m, load.to_b_m) if b_m is not None]
    beside = (station(mark - wheel + gap) for mark, wheel, gap in product(marks, wheels, (-_BESIDE_M, 0, _BESIDE_M)))
    return sorted({*divided(0, travel_m, STEP_M), *(moved for moved in beside if 0 <= moved <= travel_m)})


def _stances(train: list[Load], travel_m: float, design: BentDesign, elsewhere: Sequence[str]) -> Iterator[Stance]:
    """Each position, in each sense along B and along A, with a shared force on each bent that is tried."""
    positions_m = _positions(train, travel_m, design) if travel_m else [0.0]
    reversals = [False]
    if any(load.either_way for load in train):
        reversals.append(True)
    toward_minus_a = [False]
    if any(load.along_a_kN and load.kind != PERMANENT for load in train):
        toward_minus_a.append(True)
    struck = [""]  # this bent itself
    if any(load.shared for load in train):
        struck += elsewhere
    for choice in product(positions_m, reversals, toward_minus_a, struck):
        yield Stance(*choice)


def _level_m(load: Load, beam: CrossBeam) -> float:
    return beam.axis_level_m if load.level_m is None else load.level_m


def _standing(load: Load, stance: Stance, beam: CrossBeam) -> PointLoad | UniformLoad | PlacedLoad:
    """A load as the frame takes it in one stance."""
    shift_m = stance.moved_m - beam.start_b_m
    if load.to_b_m is not None:
        return UniformLoad(load.b_m + shift_m, load.to_b_m + shift_m, load.down_kN_per_m or 0.0)
    along_kN = load.along_kN or 0.0
    moment_kNm = load.moment_kNm or 0.0
    if stance.reversed and load.either_way:
        along_kN = -along_kN
        moment_kNm = -moment_kNm
    down_kN = load.down_kN or 0.0
    if not _is_placed(load):
        return PointLoad(load.b_m + shift_m, down_kN, along_kN, moment_kNm)
    point = (station(load.b_m + shift_m), load.off_line_m or 0.0, _level_m(load, beam))
    return PlacedLoad(point, (along_kN, _along_a_kN(load, stance), -down_kN), moment_kNm)


def _along_a_kN(load: Load, stance: Stance) -> float:
    force_kN = load.along_a_kN or 0.0
    return -force_kN if stance.toward_minus_a else force_kN


def _is_placed(load: Load) -> bool:
    """Whether it acts off the beam's axis, or out of the bent's plane."""
    return load.level_m is not None or bool(load.off_line_m or load.along_a_kN)


def _case(load: Load, **arranged: Any) -> Case:
    return Case(load.kind, load.action, load.situation, load.water_level, load.shared, **arranged)


def _is_patterned(load: Load) -> bool:
    return load.kind in PATTERNED and not (load.in_one_piece or load.travel_m)


def _arranged(design: BentDesign, beam: CrossBeam, elsewhere: Sequence[str]) -> Iterator[tuple[Case, Any]]:
    """Each strip of a patterned load, and then each other load in each stance, with the case that it belongs to."""
    trains: dict[tuple[Group, float], list[Load]] = defaultdict(list)  # the loads that move together
    for load in sorted(design.loads, key=lambda load: load.kind != PERMANENT):
        if load.to_b_m is not None and _is_patterned(load):
            for start, end in _strips(load.b_m, load.to_b_m, design):
                placed = UniformLoad(start - beam.start_b_m, end - beam.start_b_m, load.down_kN_per_m or 0.0)
                yield _case(load, strip=(start, end)), placed
        else:
            trains[_case(load).group, load.travel_m or 0.0].append(load)
    for (_, travel_m), train in trains.items():
        for stance, load in product(_stances(train, travel_m, design, elsewhere), train):
            yield _case(load, travel_m=travel_m, stance=stance), _standing(load, stance, beam)


def _leaves_beam(load: Load, beam: CrossBeam) -> bool:
    last_b_m = load.b_m if load.to_b_m is None else load.to_b_m
    furthest_b_m = last_b_m + (load.travel_m or 0)
    return station(load.b_m - beam.start_b_m) < 0 or station(furthest_b_m - beam.start_b_m - beam.length_m) > 0


def _is_out_of_reach(load: Load, design: BentDesign, beam: CrossBeam) -> bool:
    """Whether a placed load is too far from the beam and from every member for an arm to carry it."""
    place = (load.b_m, _level_m(load, beam))

    def is_far(start: Place, end: Place, depth_mm: float) -> bool:
        distance_m, _ = nearest_on(start, end, place)
        return distance_m > _LONGEST_ARM_M + depth_mm / 2000

    for member in design.members:
        if not is_far((member.from_b_m, member.from_level_m), (member.to_b_m, member.to_level_m), member.depth_mm):
            return False
    end_b_m = beam.start_b_m + beam.length_m
    return is_far((beam.start_b_m, beam.axis_level_m), (end_b_m, beam.axis_level_m), beam.height_mm)


def _astray(load: Load, design: BentDesign, beam: CrossBeam) -> bool:
    """Whether the frame cannot take the load. A placed load must be a point load that does not travel."""
    if not _is_placed(load):
        return _leaves_beam(load, beam)
    return _is_out_of_reach(load, design, beam) or bool(load.travel_m) or load.to_b_m is not None


def load_cases(design: BentDesign, beam: CrossBeam, elsewhere: Sequence[str]) -> dict[Case, LoadCase]:
    """The frame's loads for each case, the permanent ones first.

    `elsewhere` names the other bents on which a shared force is tried.
    """
    if off := [load.name for load in design.loads if _astray(load, design, beam)]:
        raise BadInput(*(T("Load {name} lies off the beam, or travels off it.", name=name) for name in off))
    loads: dict[Case, dict[type, list[Any]]] = {}
    weighed = None  # the case that has the frame members' own weight
    if any(member.weight_kN_per_m for member in design.members):
        weighed = Case(PERMANENT)
        loads[weighed] = {}
    for case, load in _arranged(design, beam, elsewhere):
        by_type = loads.setdefault(case, {})
        by_type.setdefault(type(load), []).append(load)
        if len(loads) > _MOST_CASES:
            raise BadInput(T("The loads have over {most} positions. Shorten their travel.", most=_MOST_CASES))
    return {
        case: _load_case(loads[case], with_weight_of_bars=case == weighed)
        for case in sorted(loads, key=lambda case: case.kind != PERMANENT)
    }


def _load_case(by_type: dict[type, list[Any]], with_weight_of_bars: bool) -> LoadCase:
    return LoadCase(
        uniform_loads=tuple(by_type.get(UniformLoad, ())),
        point_loads=tuple(by_type.get(PointLoad, ())),
        placed_loads=tuple(by_type.get(PlacedLoad, ())),
        with_weight_of_bars=with_weight_of_bars,
    )


def exclusive_sets(loads: Sequence[Load | LongLoad]) -> list[set[Group]]:
    """The sets of actions of which no two act together."""
    sets = defaultdict(set)
    for load in loads:
        if load.exclusive:
            sets[load.exclusive].add(Case(load.kind, load.action).group)
    return list(sets.values())
