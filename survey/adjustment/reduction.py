"""From observations as booked to those that are adjusted. Each booked one is used, or listed with why it is not."""

import math
from collections import defaultdict, deque
from dataclasses import dataclass, field

from survey.adjustment.network import HEIGHT_ONLY, Kind, Network, Observation, Reduction
from survey.earth import reduce_sight
from wharfsite.text import T, Text

_HEIGHTS_MM = 1.5  # measuring the instrument's height and the target's, to 1 mm each (JTJ 291-98 9.3.3.4)
_PLANE_ONLY = T("It says nothing of heights.")
_HEIGHT_ONLY = T("It says nothing of plan position.")
_UNPAIRED = T("It lacks the distance or the zenith angle that goes with it.")


@dataclass
class Reduced:
    """`sources` gives, for each observation, the positions in the booked list of those that it was made from."""

    observations: list[Observation] = field(default_factory=list)
    sources: list[tuple[int, ...]] = field(default_factory=list)
    unused: dict[int, Text] = field(default_factory=dict)

    def add(self, observation: Observation, *sources: int) -> None:
        self.observations.append(observation)
        self.sources.append(sources)


def reduce_sights(network: Network) -> Reduced:
    """Turn each slope distance with its zenith angle into what a plane network, or a height network, needs."""
    booked = network.observations
    heights = network.reduction == Reduction.HEIGHTS
    if network.reduction == Reduction.NONE:
        return Reduced(booked, [(index,) for index in range(len(booked))])
    reduced = Reduced()
    distances = defaultdict[tuple[str, str], deque[int]](deque)
    for index, one in enumerate(booked):
        if one.kind == Kind.SLOPE or (heights and one.kind == Kind.DISTANCE):
            distances[one.at, one.to].append(index)
            reduced.unused[index] = _UNPAIRED
    for index, one in enumerate(booked):
        if one.kind == Kind.ZENITH:
            waiting = distances[one.at, one.to]
            if not waiting:
                reduced.unused[index] = _UNPAIRED if heights else _HEIGHT_ONLY
                continue
            other = waiting.popleft() if len(waiting) > 1 else waiting[0]
            if not heights and other not in reduced.unused:  # a second zenith angle adds nothing to one distance
                reduced.unused[index] = _HEIGHT_ONLY
                continue
            reduced.unused.pop(other, None)
            reduced.add(_from_sight(network, booked[other], one), other, index)
        elif (one.kind in HEIGHT_ONLY) == heights and one.kind != Kind.SLOPE:
            reduced.add(one, index)
        elif one.kind != Kind.SLOPE and not (heights and one.kind == Kind.DISTANCE):
            reduced.unused[index] = _PLANE_ONLY if heights else _HEIGHT_ONLY
    return reduced


def _from_sight(network: Network, distance: Observation, zenith: Observation) -> Observation:
    heights = network.reduction == Reduction.HEIGHTS
    if distance.value is None or zenith.value is None:
        return (
            zenith._replace(kind=Kind.TRIG, value=None, sigma=None)
            if heights
            else distance._replace(kind=Kind.DISTANCE)
        )
    angle = math.radians(zenith.value)
    precision = network.precision
    slope = distance.value / (1.0 if distance.kind == Kind.SLOPE else math.sin(angle))
    level, rise = reduce_sight(slope, zenith.value, network.earth)
    if not heights:
        return distance._replace(kind=Kind.DISTANCE, value=level)
    along_mm = distance.sigma or precision.distance_mm + precision.distance_ppm * slope / 1000
    across_mm = math.radians((zenith.sigma or precision.zenith_sec) / 3600) * slope * 1000
    sigma = math.hypot(along_mm * math.cos(angle), across_mm * math.sin(angle), _HEIGHTS_MM)
    rise += zenith.instrument_height_m - zenith.target_height_m
    return Observation(Kind.TRIG, zenith.at, zenith.to, rise, sigma, length_km=level / 1000, group=zenith.group)


def take_means(reduced: Reduced, network: Network) -> Reduced:
    """Each line's trigonometric heights become one mean of its two ways, which cancels refraction. So may distances."""
    kinds = {Kind.TRIG, Kind.DISTANCE} if network.mean_distances else {Kind.TRIG}
    if kinds.isdisjoint(one.kind for one in reduced.observations):
        return reduced
    lines: dict[object, list[int]] = defaultdict(list)
    for index, one in enumerate(reduced.observations):
        averaged = one.kind in kinds and one.value is not None and one.sigma
        lines[(one.kind, frozenset((one.at, one.to))) if averaged else index].append(index)
    means = Reduced(unused=reduced.unused)
    for members in lines.values():
        sources = dict.fromkeys(source for index in members for source in reduced.sources[index])
        means.add(_mean([reduced.observations[index] for index in members]), *sources)
    return means


def _mean(runs: list[Observation]) -> Observation:
    first = runs[0]
    if len(runs) == 1:
        return first
    ways = [way for way in ([r for r in runs if r.at == first.at], [r for r in runs if r.at != first.at]) if way]
    shares = [(run, 1 / len(way) / len(ways)) for way in ways for run in way]
    turned = -1 if first.kind == Kind.TRIG else 1
    value = sum(share * (run.value or 0.0) * (1 if run.at == first.at else turned) for run, share in shares)
    return first._replace(value=value, sigma=math.hypot(*(share * (run.sigma or 0.0) for run, share in shares)))
