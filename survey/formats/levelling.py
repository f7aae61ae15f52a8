"""Staff readings to height differences, for digital levels and level books alike."""

from collections import Counter
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

from survey.adjustment.network import Kind, Observation, Point, Role
from survey.formats.building import Builder
from wharfsite.errors import BadInput
from wharfsite.intake.report import Place
from wharfsite.text import T, figure, some

_AGREES_M = 0.0011  # with a recorded height, which may be rounded to 1 mm
_ANOTHER_POINT_M = 0.1  # heights of one name that differ by more than this may be of two points
_KNOWN_START = 0  # the origin of heights that are carried from a recorded one


@dataclass
class _Sights:
    point: str = ""
    readings: list[float] = field(default_factory=list)
    lengths: list[float] = field(default_factory=list)

    def add(self, reading: float, length: float | None) -> None:
        self.readings.append(reading)
        if length is not None:
            self.lengths.append(length)


class _Step(NamedTuple):
    """One height difference, and the row on which it was completed."""

    place: Place
    observation: Observation


class _Reached(NamedTuple):
    """A height can be compared only with others of its origin: `_KNOWN_START`, or the number of a line."""

    height_m: float
    origin: int


@dataclass
class _Line:
    start: str = ""
    start_height: float | None = None
    heights: dict[str, float] = field(default_factory=dict)  # above its start
    steps: list[_Step] = field(default_factory=list)


class Levelling:
    """Each set-up gives the mean of its backsights less the mean of its foresights, in any order of reading."""

    def __init__(self, builder: Builder, digital: bool = True) -> None:
        self.builder = builder
        self.digital = digital
        self.lines = list[_Line]()
        self._back = _Sights()
        self._fore = _Sights()
        self._last_back = _Sights()
        self._recorded: dict[str, float] = {}

    def new_line(self) -> None:
        """Start another line of levels. A set-up that was left half read is reported."""
        self.end_setup(must=True)
        self.lines.append(_Line())
        self._recorded = {}
        self._last_back = _Sights()

    def sight(self, backward: bool, point: str, reading: float, length: float | None) -> None:
        """Take a backsight or a foresight, in m. One to another point than before starts the next set-up."""
        if not self.lines:
            self.new_line()
        if self._sights(backward).point not in ("", point):
            self.end_setup(must=True)
        sights = self._sights(backward)
        sights.point = point
        sights.add(reading, length)

    def _sights(self, backward: bool) -> _Sights:
        return self._back if backward else self._fore

    def intermediate(self, point: str, reading: float, length: float | None) -> None:
        """Take a side sight, in m, as a height difference from the latest backsight."""
        back = self._back if self._back.readings else self._last_back
        if not back.readings:
            raise BadInput(T("This sight has no backsight before it."))
        side = _Sights(point)
        side.add(reading, length)
        self._step(back, side)

    def end_setup(self, must: bool = False) -> None:
        """Close the set-up if it has both its sights. With `must`, one that has only half is reported and dropped."""
        back = self._back
        fore = self._fore
        if back.readings and fore.readings:
            self._back = _Sights()
            self._fore = _Sights()
            self._last_back = back
            self._step(back, fore)
        elif must and (back.readings or fore.readings):
            self._back = _Sights()
            self._fore = _Sights()
            cause = T("The set-up at {name} lacks its backsight or its foresight.", name=back.point or fore.point)
            self.builder.report.problem(self.builder.place, cause)

    def _step(self, back: _Sights, fore: _Sights) -> None:
        line = self.lines[-1]
        rise_m = round(fmean(back.readings) - fmean(fore.readings), 7)
        length_km = None
        if back.lengths and fore.lengths:
            length_km = (fmean(back.lengths) + fmean(fore.lengths)) / 1000
        line.start = line.start or back.point
        back_height_m = line.heights.setdefault(back.point, 0.0)
        line.heights.setdefault(fore.point, back_height_m + rise_m)
        observation = Observation(Kind.LEVEL, back.point, fore.point, rise_m, length_km=length_km, setups=1)
        line.steps.append(_Step(self.builder.place, observation))

    def recorded(self, point: str, height: float) -> None:
        """A height that the instrument wrote: the line's start, or a check on how its readings were understood."""
        if not self.lines:
            self.new_line()
        self.end_setup()
        line = self.lines[-1]
        if not line.steps:
            line.start = point
            line.start_height = height
        elif (step := line.steps[-1].observation).to == point and step.at in self._recorded:
            found = self._recorded[step.at] + (step.value or 0.0)
            if abs(found - height) > _AGREES_M:
                cause = T(
                    "The readings give {name} the height {found}, but the file records {height}.",
                    name=point,
                    found=figure(found, 5),
                    height=figure(height, 5),
                )
                self.builder.report.problem(self.builder.place, cause)
        self._recorded[point] = height

    def finish(self) -> None:
        """Hand over the height differences. A start height is held only if no earlier line reaches that point."""
        self.end_setup(must=True)
        handover = _Handover(self.builder, self.digital, self._turning_points())
        levelled = [line for line in self.lines if line.steps]
        for number, line in enumerate(levelled, start=1):
            handover.add(line, number)
        handover.note()

    def _turning_points(self) -> set[str]:
        """Names 1, 2, 3 that start again in each line, where their heights show that they are not the same points."""
        if not self.digital:
            return set()
        uses = Counter(name for line in self.lines for name in _serial_names(line))
        repeated = {name for name, count in uses.items() if count > 1}
        if any(self._height_range_m(name) > _ANOTHER_POINT_M for name in repeated):
            return repeated
        return set()

    def _height_range_m(self, name: str) -> float:
        heights_m = [line.heights[name] + (line.start_height or 0.0) for line in self.lines if name in line.heights]
        return max(heights_m) - min(heights_m)


def _serial_names(line: _Line) -> list[str]:
    """A line's numbered points, if they run 1, 2, 3 without a gap, as an instrument counts them."""
    numbers = [name for name in line.heights if name.isdecimal() and name != line.start]
    serial = [str(number) for number in range(1, len(numbers) + 1)]
    return numbers if numbers == serial else []


class _Handover:
    """Gives finished lines to the builder, renaming each point whose name was already used for another."""

    def __init__(self, builder: Builder, digital: bool, turning_points: set[str]) -> None:
        self.builder = builder
        self.digital = digital
        self.turning_points = turning_points
        self.reached: dict[str, _Reached] = {}
        self.held: list[str] = []
        self.renamed: list[str] = []

    def add(self, line: _Line, number: int) -> None:
        self._hold_start(line)
        if line.start_height is None:
            line_start = _Reached(0.0, number)
        else:
            line_start = _Reached(line.start_height or 0.0, _KNOWN_START)
        names: dict[str, str] = {}  # what each booked name now stands for, in this line
        for index, (place, step) in enumerate(line.steps, start=1):
            start = names.get(step.at, step.at)
            base = self.reached.setdefault(start, line_start)
            here = _Reached(base.height_m + (step.value or 0.0), base.origin)
            end = step.to
            is_turning_point = end in self.turning_points and end != line.start
            closes = index == len(line.steps) or end == line.start
            if is_turning_point or self._is_another(end, here, closes, place):
                end = self._rename(end, number)
            names[step.to] = end
            self.reached.setdefault(end, here)
            with self.builder.at(place):
                self.builder.observe(step._replace(at=start, to=end))

    def _hold_start(self, line: _Line) -> None:
        if line.start_height is not None and line.start not in self.reached:
            with self.builder.at(line.steps[0].place):
                self.builder.point(Point(line.start, z=line.start_height, height=Role.FIXED))
                self.held.append(f"{line.start} = {figure(line.start_height, 5)}")

    def _is_another(self, name: str, here: _Reached, closes: bool, place: Place) -> bool:
        """Whether a name that is reached again at another height is another point.

        A digital level does not misread by so much, but a book or a closing point may hide a blunder.
        """
        earlier = self.reached.get(name)
        if earlier is None or earlier.origin != here.origin:
            return False
        gap_m = abs(here.height_m - earlier.height_m)
        if gap_m <= _ANOTHER_POINT_M:
            return False
        if self.digital and not closes:
            return True
        cause = T(
            "Point {name} is reached again, {gap} m from its earlier height. Is it the same point?",
            name=name,
            gap=figure(gap_m, 3),
        )
        options = {"same": T("Yes: there is a blunder to find"), "other": T("No: the name was used again")}
        return self.builder.report.ask(place.key("point"), cause, options, place) == "other"

    def _rename(self, name: str, line_number: int) -> str:
        """TP@2 for a TP of line 2, with primes added until the name is new."""
        name = f"{name}@{line_number}"
        while name in self.reached:
            name += "'"
        self.renamed.append(name)
        return name

    def note(self) -> None:
        report = self.builder.report
        if self.held:
            report.note(
                T("Start heights were taken as known, though they may be dummies: {list}.", list=some(self.held))
            )
        if self.renamed:
            report.note(
                T(
                    "Some names were used again for other points. These now carry their line's number: {names}.",
                    names=some(self.renamed),
                )
            )
