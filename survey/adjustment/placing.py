"""Approximate plane coordinates from the observations alone.

Points are placed outward from those that are known, by polar steps and then by intersection and resection. A part that
cannot be reached so, such as a traverse with no backsight, is built on axes of its own and fitted to the rest.
"""

import cmath
import math
from collections import deque
from collections.abc import Iterator
from typing import Self

from survey.adjustment.intersection import Clues
from survey.adjustment.sightings import Bundle, Sightings, wrap

_LOOK_AHEAD = 4  # doubtful points that may be guessed one after another before a guess must prove itself
_MOST_TRIALS = 200  # guesses in all, for one network


class Frame:
    """Places on one pair of axes. `scaled` is false while their unit is arbitrary, so that distances cannot be used."""

    def __init__(self, sightings: Sightings, scaled: bool = True) -> None:
        self.sightings = sightings
        self.scaled = scaled
        self.places: dict[str, complex] = {}
        self.zeros: dict[Bundle, float] = {}  # the azimuth of each oriented bundle's zero, in rad
        self.doubtful: dict[str, list[complex]] = {}  # points with two possible places
        self.trials = [_MOST_TRIALS]  # shared with its copies
        self._fresh: deque[str] = deque()
        self._spent: list[str] = []

    def copy(self) -> Self:
        """A frame on which to try a guess, leaving this one as it is."""
        other = type(self)(self.sightings, self.scaled)
        other.places = dict(self.places)
        other.zeros = dict(self.zeros)
        other.doubtful = dict(self.doubtful)
        other.trials = self.trials
        return other

    def place(self, point: str, where: complex) -> None:
        """Put a point at x + iy, and queue it for `spread` to work outward from."""
        self.places[point] = where
        self.doubtful.pop(point, None)
        self._fresh.append(point)

    def orient(self, bundle: Bundle, zero: float) -> None:
        """Carry the azimuth on through every line seen from both ends, which is steadier than going by coordinates."""
        self.zeros[bundle] = zero
        waiting = deque([bundle])
        while waiting:
            one = waiting.popleft()
            for target, direction in one.directions.items():
                for other in self.sightings.at[target]:
                    if other not in self.zeros and one.station in other.directions:
                        self.zeros[other] = self.zeros[one] + direction + math.pi - other.directions[one.station]
                        waiting.append(other)
            ends = (one.station,) if one.station in self.places else one.directions
            self._fresh.extend(end for end in ends if end in self.places)

    def _step_from(self, point: str) -> None:
        """Orient the bundles at a newly placed point and toward it, and then take every polar step from it."""
        sightings = self.sightings
        for bundle in (*sightings.at[point], *sightings.toward[point]):
            if bundle not in self.zeros and bundle.station in self.places:
                self._orient_on_longest_line(bundle)
        if not self.scaled:
            return
        here = self.places[point]
        for other, length_m in sightings.lengths[point].items():
            if other not in self.places and (azimuth := self._azimuth(point, other)) is not None:
                self.place(other, here + cmath.rect(length_m, azimuth))

    def _orient_on_longest_line(self, bundle: Bundle) -> None:
        station = self.places[bundle.station]
        lines = [(target - station, direction) for target, direction in self._placed_targets(bundle)]
        if lines:
            line, direction = max(lines, key=lambda pair: abs(pair[0]))
            self.orient(bundle, cmath.phase(line) - direction)

    def _placed_targets(self, bundle: Bundle) -> list[tuple[complex, float]]:
        """The place of each target that has one, and the direction read to it."""
        places = self.places
        return [(places[target], direction) for target, direction in bundle.directions.items() if target in places]

    def _azimuth(self, start: str, end: str) -> float | None:
        for station, target, turn in ((start, end, 0.0), (end, start, math.pi)):
            for bundle in self.sightings.at[station]:
                if bundle in self.zeros and target in bundle.directions:
                    return self.zeros[bundle] + bundle.directions[target] + turn
        return None

    def _clues(self, point: str) -> Clues:
        places = self.places
        clues = Clues()
        for other in filter(places.__contains__, self.sightings.neighbours(point)):
            if self.scaled and other in self.sightings.lengths[point]:
                clues.circles.append((places[other], self.sightings.lengths[point][other]))
            if (azimuth := self._azimuth(other, point)) is not None:
                clues.rays.append((places[other], cmath.rect(1, azimuth)))
        for bundle in self.sightings.at[point]:
            if bundle not in self.zeros:
                clues.fans.append(self._placed_targets(bundle))
        return clues

    def spread(self) -> None:
        """Place all that follows without a choice."""
        while self._fresh:
            while self._fresh:
                self._spent.append(self._fresh.popleft())
                self._step_from(self._spent[-1])
            near = dict.fromkeys(other for point in self._spent for other in self.sightings.neighbours(point))
            self._spent = []
            for point in [point for point in near if point not in self.places]:
                found = self._clues(point).places()
                if len(found) == 1:
                    self.place(point, found[0])
                elif found:
                    self.doubtful[point] = found

    def misfit_m(self) -> float:
        """The root sum of squares by which the places miss the lengths and, sideways, the directions."""
        places = self.places
        gaps = []
        for one in places:
            for other, length_m in self.sightings.lengths[one].items():
                if self.scaled and other in places:
                    gaps.append(abs(places[one] - places[other]) - length_m)
        for bundle, zero in self.zeros.items():
            for target, direction in bundle.directions.items():
                if bundle.station in places and target in places:
                    length, azimuth = cmath.polar(places[target] - places[bundle.station])
                    gaps.append(length * wrap(azimuth - zero - direction))
        return math.hypot(*gaps)


def _better(first: Frame, second: Frame) -> Frame | None:
    """The one that fits the observations plainly better, if either does."""
    first_m = first.misfit_m()
    second_m = second.misfit_m()
    if second_m > 3 * first_m + 0.05:
        return first
    if first_m > 3 * second_m + 0.05:
        return second
    return None


def _settled(frame: Frame, depth: int = 0, either_hand: bool = False) -> Frame:
    """Spread, and where a point has two possible places follow both until the observations tell them apart.

    On axes of its own a network of distances has a mirror image that is just as good, so one such choice is free.
    """
    frame.spread()
    tried: set[str] = set()
    while depth < _LOOK_AHEAD and frame.trials[0] > 0:
        point = next((name for name in frame.doubtful if name not in tried), None)
        if not point:
            break
        tried.add(point)
        frame.trials[0] -= 1
        first, second = _both_guesses(frame, point)
        if either_hand and len(frame.places) == 2 and not frame.zeros:
            return _settled(first, depth)
        frame = _better(_settled(first, depth + 1), _settled(second, depth + 1)) or frame
    return frame


def _both_guesses(frame: Frame, point: str) -> list[Frame]:
    """A copy of the frame for each of a doubtful point's two places."""
    branches = [frame.copy(), frame.copy()]
    for branch, where in zip(branches, frame.doubtful[point], strict=True):
        branch.place(point, where)
    return branches


def _fits(whole: Frame, part: Frame) -> Iterator[dict[str, complex]]:
    """The part's places on the whole's axes, either way round if it has no angles to give it a hand."""
    common = [point for point in part.places if point in whole.places]
    there = _centroid(whole.places, common)
    for own in _hands(part):
        here = _centroid(own, common)
        spread = sum(abs(own[point] - here) ** 2 for point in common)
        turn: complex | None
        if spread > 0:  # a Helmert fit: the rotation and the scale, as one complex factor
            turn = sum((whole.places[p] - there) * (own[p] - here).conjugate() for p in common) / spread
        else:
            turn = _turn_without_a_base(whole, part, common)
        if turn is None:
            return
        yield _carried_over(own, whole, here, there, turn)
        if not whole.places or spread == 0:  # nothing could tell the mirror image from this one
            return


def _hands(part: Frame) -> list[dict[str, complex]]:
    """Its places, and their mirror image if no bundle is oriented."""
    if part.zeros:
        return [part.places]
    return [part.places, {point: where.conjugate() for point, where in part.places.items()}]


def _centroid(places: dict[str, complex], points: list[str]) -> complex:
    return sum((places[point] for point in points), 0j) / max(len(points), 1)


def _turn_without_a_base(whole: Frame, part: Frame, common: list[str]) -> complex | None:
    """With no two common points, a part is turned by an azimuth. Any turn serves if the whole has no other points."""
    norths = [zero + bundle.north for bundle, zero in part.zeros.items() if bundle.north is not None]
    if (norths and common and part.scaled) or len(whole.places) == len(common):
        return cmath.rect(1, -norths[0]) if norths else 1
    return None


def _carried_over(
    own: dict[str, complex], whole: Frame, here: complex, there: complex, turn: complex
) -> dict[str, complex]:
    """The places that the whole lacks, turned about `here` and moved to `there`."""
    return {point: there + turn * (where - here) for point, where in own.items() if point not in whole.places}


def _join_a_part(whole: Frame, points: list[str]) -> Frame | None:
    """The whole with one more part fitted to it, or None if no part can be."""
    sightings = whole.sightings
    seen = set[str]()
    unplaced = [point for point in points if point not in whole.places]
    unplaced.sort(key=lambda point: not sightings.lengths[point])  # those with a distance first, for their scale
    for start in unplaced:
        neighbours = sightings.neighbours(start)
        if start in seen or not neighbours:
            continue
        part = _part_from(whole, start, neighbours)
        seen.update(part.places)
        if best := _best_join(whole, part):
            return _settled(best)
    return None


def _part_from(whole: Frame, start: str, neighbours: list[str]) -> Frame:
    """All that can be placed on axes whose origin is `start`, with X toward its best connected neighbour."""
    sightings = whole.sightings
    lengths_m = sightings.lengths[start]
    second = max(neighbours, key=lambda other: (other in lengths_m, len(sightings.neighbours(other))))
    part = Frame(sightings, scaled=second in lengths_m)
    part.trials = whole.trials
    part.place(start, 0j)
    part.place(second, lengths_m.get(second, 1000.0))
    return _settled(part, either_hand=True)


def _best_join(whole: Frame, part: Frame) -> Frame | None:
    """None if the part cannot be fitted, or fits as well either way round."""
    joined = []
    for places in _fits(whole, part):
        frame = whole.copy()
        for point, where in places.items():
            frame.place(point, where)
        frame.spread()
        joined.append(frame)
    if len(joined) == 2:
        return _better(*joined)
    return next(iter(joined), None)


def place_points(sightings: Sightings, known: dict[str, complex], points: list[str]) -> Frame:
    """Place as many of `points` as the sightings allow, as x + iy in m on the axes of those that are `known`."""
    frame = Frame(sightings)
    for point, where in known.items():
        frame.place(point, where)
    for bundle in sightings.bundles:
        if bundle.north is not None and bundle not in frame.zeros:
            frame.orient(bundle, -bundle.north)
    frame = _settled(frame)
    while len(frame.places) < len(points) and (grown := _join_a_part(frame, points)):
        frame = grown
    return frame
