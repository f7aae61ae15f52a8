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
        """Append an observation, with the positions of the booked ones that it comes from."""
        self.observations.append(observation)
        self.sources.append(sources)


def reduce_sights(network: Network) -> Reduced:
    """Turn each slope distance with its zenith angle into what a plane network, or a height network, needs."""
    booked = network.observations
    if network.reduction == Reduction.NONE:
        return Reduced(booked, [(index,) for index in range(len(booked))])
    heights = network.reduction == Reduction.HEIGHTS
    needing_zenith = (Kind.SLOPE, Kind.DISTANCE) if heights else (Kind.SLOPE,)
    of_no_use = _PLANE_ONLY if heights else _HEIGHT_ONLY
    reduced = Reduced()
    distances = _hold_distances(booked, needing_zenith, reduced)
    for index, one in enumerate(booked):
        if one.kind in needing_zenith:
            continue
        if one.kind == Kind.ZENITH:
            _pair_zenith(network, index, distances[one.at, one.to], reduced)
        elif (one.kind in HEIGHT_ONLY) == heights:
            reduced.add(one, index)
        else:
            reduced.unused[index] = of_no_use
    return reduced


def _hold_distances(
    booked: list[Observation], kinds: tuple[Kind, ...], reduced: Reduced
) -> dict[tuple[str, str], deque[int]]:
    """Queue each line's distances. They count as unused until a zenith angle claims them."""
    distances = defaultdict[tuple[str, str], deque[int]](deque)
    for index, one in enumerate(booked):
        if one.kind in kinds:
            distances[one.at, one.to].append(index)
            reduced.unused[index] = _UNPAIRED
    return distances


def _pair_zenith(network: Network, zenith: int, waiting: deque[int], reduced: Reduced) -> None:
    """Reduce a zenith angle with its line's next distance. The last distance stays, for any further zenith angles."""
    heights = network.reduction == Reduction.HEIGHTS
    if not waiting:
        reduced.unused[zenith] = _UNPAIRED if heights else _HEIGHT_ONLY
        return
    distance = waiting.popleft() if len(waiting) > 1 else waiting[0]
    if not heights and distance not in reduced.unused:  # a second zenith angle adds nothing to one distance
        reduced.unused[zenith] = _HEIGHT_ONLY
        return
    reduced.unused.pop(distance, None)
    booked = network.observations
    reduced.add(_from_sight(network, booked[distance], booked[zenith]), distance, zenith)


def _from_sight(network: Network, distance: Observation, zenith: Observation) -> Observation:
    """A horizontal distance; or a height difference between the marks, with its propagated standard deviation."""
    heights = network.reduction == Reduction.HEIGHTS
    if distance.value is None or zenith.value is None:  # only planned
        if heights:
            return zenith._replace(kind=Kind.TRIG, value=None, sigma=None)
        return distance._replace(kind=Kind.DISTANCE)
    zenith_rad = math.radians(zenith.value)
    slope_m = distance.value
    if distance.kind != Kind.SLOPE:
        slope_m /= math.sin(zenith_rad)
    level_m, rise_m = reduce_sight(slope_m, zenith.value, network.earth)
    if not heights:
        return distance._replace(kind=Kind.DISTANCE, value=level_m)
    precision = network.precision
    along_mm = distance.sigma or precision.distance_mm + precision.distance_ppm * slope_m / 1000
    across_mm = math.radians((zenith.sigma or precision.zenith_sec) / 3600) * slope_m * 1000
    sigma_mm = math.hypot(along_mm * math.cos(zenith_rad), across_mm * math.sin(zenith_rad), _HEIGHTS_MM)
    rise_m += zenith.instrument_height_m - zenith.target_height_m
    return Observation(Kind.TRIG, zenith.at, zenith.to, rise_m, sigma_mm, length_km=level_m / 1000, group=zenith.group)


def take_means(reduced: Reduced, network: Network) -> Reduced:
    """Each line's trigonometric heights become one mean of its two ways, which cancels refraction. So may distances."""
    kinds = {Kind.TRIG, Kind.DISTANCE} if network.mean_distances else {Kind.TRIG}
    if kinds.isdisjoint(one.kind for one in reduced.observations):
        return reduced
    means = Reduced(unused=reduced.unused)
    for members in _to_average(reduced.observations, kinds):
        sources = dict.fromkeys(source for index in members for source in reduced.sources[index])
        means.add(_mean([reduced.observations[index] for index in members]), *sources)
    return means


def _to_average(observations: list[Observation], kinds: set[Kind]) -> list[list[int]]:
    """The positions of each line's observations of one of these kinds. Any other, or one that is held, stands alone."""
    lines: dict[object, list[int]] = defaultdict(list)
    for index, one in enumerate(observations):
        if one.kind in kinds and one.value is not None and one.sigma:
            lines[one.kind, frozenset((one.at, one.to))].append(index)
        else:
            lines[index].append(index)
    return list(lines.values())


def _mean(runs: list[Observation]) -> Observation:
    """In the sense of the first run. The two ways weigh the same, however many runs each has."""
    first = runs[0]
    if len(runs) == 1:
        return first
    terms = []
    sigmas = []
    ways = _ways(runs)
    for sign, way in ways:
        share = 1 / len(way) / len(ways)
        for run in way:
            value = run.value or 0.0
            sigma = run.sigma or 0.0
            terms.append(share * value * sign)
            sigmas.append(share * sigma)
    return first._replace(value=sum(terms), sigma=math.hypot(*sigmas))


def _ways(runs: list[Observation]) -> list[tuple[int, list[Observation]]]:
    """The runs out, and any back, each with its sign: a height difference changes sign on the way back."""
    first = runs[0]
    ways = [(1, [run for run in runs if run.at == first.at])]
    if back := [run for run in runs if run.at != first.at]:
        sign = -1 if first.kind == Kind.TRIG else 1
        ways.append((sign, back))
    return ways
