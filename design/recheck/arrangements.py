"""Every way in which a bent's loads may stand: cargo strip by strip, plant in each position, ships either way."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product, starmap
from typing import Any

from design.codes.jtj291.actions import PERMANENT
from design.codes.jtj291.combinations import Case, Group, Stance
from design.mechanics.assembly import nearest_on
from design.mechanics.bent import LoadCase, PlacedLoad, PointLoad, UniformLoad, station
from design.recheck.inputs import BentDesign, CrossBeam, Load, LongLoad
from design.recheck.supports import supports_of
from wharfsite.errors import BadInput
from wharfsite.text import T

PATTERNED = ("general-cargo", "steel-cargo", "bulk-cargo", "crowd", "handling-plant", "vehicle")
STRIP_M = 0.5
STEP_M = 0.125
_BESIDE_M = 0.001
_LONGEST_ARM_M = 3.0
_MOST_CASES = 3000


def divided(start: float, end: float, longest: float) -> list[float]:
    count = max(math.ceil(station((end - start) / longest)), 1)
    return [station(start + (end - start) * step / count) for step in range(count + 1)]


def _strips(start: float, end: float, design: BentDesign) -> Iterator[tuple[float, float]]:
    marks = [start, end, *(pile.b_m for pile in design.piles), *supports_of(design).faces_b_m]
    cuts = sorted({station(b_m) for b_m in marks if start <= b_m <= end})
    return (strip for span in pairwise(cuts) for strip in pairwise(divided(*span, STRIP_M)))


def _positions(train: list[Load], travel_m: float, design: BentDesign) -> list[float]:
    """Even steps, and each wheel or end of a track on and just beside each place where an effect jumps."""
    marks = [pile.b_m for pile in design.piles]
    marks += [cap.b_m + side * cap.length_mm / 2000 for cap in design.caps for side in (-1, 0, 1)]
    marks += supports_of(design).faces_b_m
    wheels = [b_m for load in train for b_m in (load.b_m, load.to_b_m) if b_m is not None]
    beside = (station(mark - wheel + gap) for mark, wheel, gap in product(marks, wheels, (-_BESIDE_M, 0, _BESIDE_M)))
    return sorted({*divided(0, travel_m, STEP_M), *(moved for moved in beside if 0 <= moved <= travel_m)})


def _stances(train: list[Load], travel_m: float, design: BentDesign, elsewhere: Sequence[str]) -> Iterator[Stance]:
    senses = (False, True) if any(load.either_way for load in train) else (False,)
    along_a = (False, True) if any(load.along_a_kN and load.kind != PERMANENT for load in train) else (False,)
    struck = ("", *elsewhere) if any(load.shared for load in train) else ("",)
    return starmap(
        Stance, product(_positions(train, travel_m, design) if travel_m else (0.0,), senses, along_a, struck)
    )


def _standing(load: Load, stance: Stance, beam: CrossBeam) -> PointLoad | UniformLoad | PlacedLoad:
    shift = stance.moved_m - beam.start_b_m
    sign = -1 if stance.reversed and load.either_way else 1
    if load.to_b_m is not None:
        return UniformLoad(load.b_m + shift, load.to_b_m + shift, load.down_kN_per_m or 0.0)
    along = sign * (load.along_kN or 0.0)
    moment = sign * (load.moment_kNm or 0.0)
    if not _is_placed(load):
        return PointLoad(load.b_m + shift, load.down_kN or 0.0, along, moment)
    point = (
        station(load.b_m + shift),
        load.off_line_m or 0.0,
        beam.axis_level_m if load.level_m is None else load.level_m,
    )
    along_a = (load.along_a_kN or 0.0) * (-1 if stance.toward_minus_a else 1)
    return PlacedLoad(point, (along, along_a, -(load.down_kN or 0.0)), moment)


def _is_placed(load: Load) -> bool:
    return load.level_m is not None or bool(load.off_line_m or load.along_a_kN)


def _case(load: Load, **arranged: Any) -> Case:
    return Case(load.kind, load.action, load.situation, load.water_level, load.shared, **arranged)


def _arranged(design: BentDesign, beam: CrossBeam, elsewhere: Sequence[str]) -> Iterator[tuple[Case, Any]]:
    trains: dict[tuple[Group, float], list[Load]] = defaultdict(list)
    for load in sorted(design.loads, key=lambda load: load.kind != PERMANENT):
        if load.to_b_m is not None and load.kind in PATTERNED and not (load.in_one_piece or load.travel_m):
            for start, end in _strips(load.b_m, load.to_b_m, design):
                placed = UniformLoad(start - beam.start_b_m, end - beam.start_b_m, load.down_kN_per_m or 0.0)
                yield _case(load, strip=(start, end)), placed
        else:
            trains[_case(load).group, load.travel_m or 0.0].append(load)
    for (_, travel_m), train in trains.items():
        for stance, load in product(_stances(train, travel_m, design, elsewhere), train):
            yield _case(load, travel_m=travel_m, stance=stance), _standing(load, stance, beam)


def _astray(load: Load, design: BentDesign, beam: CrossBeam) -> bool:
    if not _is_placed(load):
        end = (load.b_m if load.to_b_m is None else load.to_b_m) + (load.travel_m or 0)
        return station(load.b_m - beam.start_b_m) < 0 or station(end - beam.start_b_m - beam.length_m) > 0
    place = load.b_m, beam.axis_level_m if load.level_m is None else load.level_m
    lines = [((m.from_b_m, m.from_level_m), (m.to_b_m, m.to_level_m), m.depth_mm) for m in design.members]
    lines.append(
        ((beam.start_b_m, beam.axis_level_m), (beam.start_b_m + beam.length_m, beam.axis_level_m), beam.height_mm)
    )
    far = all(nearest_on(start, end, place)[0] > _LONGEST_ARM_M + depth / 2000 for start, end, depth in lines)
    return far or bool(load.travel_m) or load.to_b_m is not None


def load_cases(design: BentDesign, beam: CrossBeam, elsewhere: Sequence[str]) -> dict[Case, LoadCase]:
    """Permanent loads come first. `elsewhere` names the other bents on which a shared force is tried."""
    if off := [load.name for load in design.loads if _astray(load, design, beam)]:
        raise BadInput(*(T("Load {name} lies off the beam, or travels off it.", name=name) for name in off))
    weighed = [Case(PERMANENT)] * any(member.weight_kN_per_m for member in design.members)
    loads: dict[Case, dict[type, list[Any]]] = {case: {} for case in weighed}
    for case, load in _arranged(design, beam, elsewhere):
        loads.setdefault(case, {}).setdefault(type(load), []).append(load)
        if len(loads) > _MOST_CASES:
            raise BadInput(T("The loads have over {most} positions. Shorten their travel.", most=_MOST_CASES))
    return {
        case: LoadCase(
            tuple(own.get(UniformLoad, ())),
            tuple(own.get(PointLoad, ())),
            tuple(own.get(PlacedLoad, ())),
            case in weighed,
        )
        for case, own in sorted(loads.items(), key=lambda item: item[0].kind != PERMANENT)
    }


def exclusive_sets(loads: Sequence[Load | LongLoad]) -> list[set[Group]]:
    sets = defaultdict(set)
    for load in loads:
        if load.exclusive:
            sets[load.exclusive].add(Case(load.kind, load.action).group)
    return list(sets.values())
