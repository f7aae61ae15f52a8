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

_LOOK_AHEAD = 4
_MOST_TRIALS = 200


class Frame:
    """Places on one pair of axes. `scaled` is false while their unit is arbitrary, so that distances cannot be used."""

    def __init__(self, sightings: Sightings, scaled: bool = True) -> None:
        self.sightings = sightings
        self.scaled = scaled
        self.places: dict[str, complex] = {}
        self.zeros: dict[Bundle, float] = {}
        self.doubtful: dict[str, list[complex]] = {}
        self.trials = [_MOST_TRIALS]  # shared with its copies
        self._fresh: deque[str] = deque()
        self._spent: list[str] = []

    def copy(self) -> Self:
        other = type(self)(self.sightings, self.scaled)
        other.places = dict(self.places)
        other.zeros = dict(self.zeros)
        other.doubtful = dict(self.doubtful)
        other.trials = self.trials
        return other

    def place(self, point: str, where: complex) -> None:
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
        sightings = self.sightings
        places = self.places
        here = self.places[point]
        for bundle in (*sightings.at[point], *sightings.toward[point]):
            if bundle not in self.zeros and bundle.station in places:
                lines = [(places[t] - places[bundle.station], d) for t, d in bundle.directions.items() if t in places]
                if lines:
                    line, direction = max(lines, key=lambda pair: abs(pair[0]))
                    self.orient(bundle, cmath.phase(line) - direction)
        for other, length in sightings.lengths[point].items() if self.scaled else ():
            if other not in places and (azimuth := self._azimuth(point, other)) is not None:
                self.place(other, here + cmath.rect(length, azimuth))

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
        loose = (bundle for bundle in self.sightings.at[point] if bundle not in self.zeros)
        clues.fans += [[(places[t], d) for t, d in bundle.directions.items() if t in places] for bundle in loose]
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
        places = self.places
        lines = ((a, b, d) for a in places for b, d in self.sightings.lengths[a].items() if b in places and self.scaled)
        gaps = [abs(places[a] - places[b]) - length for a, b, length in lines]
        for bundle, zero in self.zeros.items():
            for target, direction in bundle.directions.items():
                if bundle.station in places and target in places:
                    length, azimuth = cmath.polar(places[target] - places[bundle.station])
                    gaps.append(length * wrap(azimuth - zero - direction))
        return math.hypot(*gaps)


def _better(first: Frame, second: Frame) -> Frame | None:
    """The one that fits the observations plainly better, if either does."""
    (least, best), (most, _) = sorted(
        ((frame.misfit_m(), frame) for frame in (first, second)), key=lambda pair: pair[0]
    )
    return best if most > 3 * least + 0.05 else None


def _settled(frame: Frame, depth: int = 0, either_hand: bool = False) -> Frame:
    """Spread, and where a point has two possible places follow both until the observations tell them apart.

    On axes of its own a network of distances has a mirror image that is just as good, so one such choice is free.
    """
    frame.spread()
    tried: set[str] = set()
    while (
        depth < _LOOK_AHEAD
        and frame.trials[0] > 0
        and (point := next((p for p in frame.doubtful if p not in tried), None))
    ):
        tried.add(point)
        frame.trials[0] -= 1
        branches = [frame.copy(), frame.copy()]
        for branch, where in zip(branches, frame.doubtful[point], strict=True):
            branch.place(point, where)
        if either_hand and len(frame.places) == 2 and not frame.zeros:
            return _settled(branches[0], depth)
        frame = _better(*(_settled(branch, depth + 1) for branch in branches)) or frame
    return frame


def _fits(whole: Frame, part: Frame) -> Iterator[dict[str, complex]]:
    """The part's places on the whole's axes, either way round if it has no angles to give it a hand."""
    common = [point for point in part.places if point in whole.places]
    norths = [zero + bundle.north for bundle, zero in part.zeros.items() if bundle.north is not None]
    for own in (part.places, *([] if part.zeros else [{p: z.conjugate() for p, z in part.places.items()}])):
        here, there = (sum((places[p] for p in common), 0j) / max(len(common), 1) for places in (own, whole.places))
        spread = sum(abs(own[point] - here) ** 2 for point in common)
        if spread > 0:
            turn = sum((whole.places[p] - there) * (own[p] - here).conjugate() for p in common) / spread
        elif (norths and common and part.scaled) or len(whole.places) == len(common):
            turn = cmath.rect(1, -norths[0]) if norths else 1
        else:
            return
        yield {point: there + turn * (where - here) for point, where in own.items() if point not in whole.places}
        if not whole.places or spread == 0:
            return


def _join_a_part(whole: Frame, points: list[str]) -> Frame | None:
    sightings = whole.sightings
    seen = set[str]()
    for start in sorted(
        (point for point in points if point not in whole.places), key=lambda p: not sightings.lengths[p]
    ):
        neighbours = sightings.neighbours(start)
        if start in seen or not neighbours:
            continue
        second = max(
            neighbours, key=lambda other: (other in sightings.lengths[start], len(sightings.neighbours(other)))
        )
        part = Frame(sightings, scaled=second in sightings.lengths[start])
        part.trials = whole.trials
        part.place(start, 0j)
        part.place(second, sightings.lengths[start].get(second, 1000.0))
        part = _settled(part, either_hand=True)
        seen.update(part.places)
        joined = []
        for places in _fits(whole, part):
            joined.append(whole.copy())
            for point, where in places.items():
                joined[-1].place(point, where)
            joined[-1].spread()
        if best := _better(*joined) if len(joined) == 2 else next(iter(joined), None):
            return _settled(best)
    return None


def place_points(sightings: Sightings, known: dict[str, complex], points: list[str]) -> Frame:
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
