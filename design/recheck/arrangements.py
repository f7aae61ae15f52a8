"""Every way in which a bent's loads may stand: cargo strip by strip, plant in each position, ships either way."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from design.codes.jtj291.combinations import PERMANENT, Case, Group
from design.mechanics.bent import LoadCase, PointLoad, UniformLoad, station
from design.recheck.inputs import BentDesign, Load
from wharfsite.errors import BadInput
from wharfsite.text import T

PATTERNED = ("general-cargo", "steel-cargo", "bulk-cargo", "crowd", "handling-plant", "vehicle")
STRIP_M, STEP_M = 0.5, 0.125
_BESIDE_M = 0.001
_MOST_CASES = 3000


def _divided(start: float, end: float, longest: float) -> list[float]:
    return [station(x) for x in np.linspace(start, end, math.ceil(station((end - start) / longest)) + 1).tolist()]


def _strips(start: float, end: float, design: BentDesign) -> Iterator[tuple[float, float]]:
    cuts = sorted({station(b) for b in (start, end, *(pile.b_m for pile in design.piles)) if start <= b <= end})
    return (strip for span in pairwise(cuts) for strip in pairwise(_divided(*span, STRIP_M)))


def _positions(train: list[Load], travel_m: float, design: BentDesign) -> list[float]:
    """Even steps, and each wheel or end of a track on and just beside each place where an effect jumps."""
    marks = [pile.b_m for pile in design.piles]
    marks += [cap.b_m + side * cap.length_mm / 2000 for cap in design.caps for side in (-1, 0, 1)]
    wheels = [b_m for load in train for b_m in (load.b_m, load.to_b_m) if b_m is not None]
    beside = (station(mark - wheel + gap) for mark, wheel, gap in product(marks, wheels, (-_BESIDE_M, 0, _BESIDE_M)))
    return sorted({*_divided(0, travel_m, STEP_M), *(moved for moved in beside if 0 <= moved <= travel_m)})


def _placed(design: BentDesign, start_m: float) -> Iterator[tuple[Case, PointLoad | UniformLoad]]:
    trains: dict[tuple[Group, float], list[Load]] = defaultdict(list)
    for load in sorted(design.loads, key=lambda load: load.kind != PERMANENT):
        if load.to_b_m is not None and load.kind in PATTERNED and not (load.in_one_piece or load.travel_m):
            for strip in _strips(load.b_m, load.to_b_m, design):
                placed = UniformLoad(strip[0] - start_m, strip[1] - start_m, load.down_kN_per_m or 0.0)
                yield Case(load.kind, load.action, strip=strip), placed
        else:
            trains[Case(load.kind, load.action).group, load.travel_m or 0.0].append(load)
    for (_, travel_m), train in trains.items():
        senses = (False, True) if any(load.either_way for load in train) else (False,)
        for moved, back, load in product(_positions(train, travel_m, design), senses, train):
            case, shift = Case(load.kind, load.action, travel_m, moved, back), moved - start_m
            if load.to_b_m is None:
                sign = -1 if back and load.either_way else 1
                sideways = sign * (load.along_kN or 0.0), sign * (load.moment_kNm or 0.0)
                yield case, PointLoad(load.b_m + shift, load.down_kN or 0.0, *sideways)
            else:
                yield case, UniformLoad(load.b_m + shift, load.to_b_m + shift, load.down_kN_per_m or 0.0)


def load_cases(design: BentDesign, start_m: float, length_m: float) -> dict[Case, LoadCase]:
    """Permanent loads come first."""
    if off := [
        T("Load {name} lies off the beam, or travels off it.", name=load.name)
        for load in design.loads
        if station(load.b_m - start_m) < 0
        or station((load.b_m if load.to_b_m is None else load.to_b_m) + (load.travel_m or 0) - start_m - length_m) > 0
    ]:
        raise BadInput(*off)
    loads: dict[Case, list[PointLoad | UniformLoad]] = defaultdict(list)
    for case, load in _placed(design, start_m):
        loads[case].append(load)
        if len(loads) > _MOST_CASES:
            raise BadInput(T("The loads have over {most} positions. Shorten their travel.", most=_MOST_CASES))
    return {
        case: LoadCase(
            tuple(load for load in loads[case] if isinstance(load, UniformLoad)),
            tuple(load for load in loads[case] if isinstance(load, PointLoad)),
        )
        for case in sorted(loads, key=lambda case: case.kind != PERMANENT)
    }


def exclusive_sets(design: BentDesign) -> list[set[Group]]:
    sets = defaultdict(set)
    for load in design.loads:
        if load.exclusive:
            sets[load.exclusive].add(Case(load.kind, load.action).group)
    return list(sets.values())
