"""Staff readings to height differences, for digital levels and level books alike."""

from collections import Counter
from dataclasses import dataclass, field
from statistics import fmean

from survey.adjustment.network import Kind, Observation, Point, Role
from survey.formats.building import Builder
from wharfsite.errors import BadInput
from wharfsite.intake.report import Place
from wharfsite.text import T, figure, some

_AGREES_M = 0.0011  # with a recorded height, which may be rounded to 1 mm
_ANOTHER_POINT_M = 0.1


@dataclass
class _Sights:
    point: str = ""
    readings: list[float] = field(default_factory=list)
    lengths: list[float] = field(default_factory=list)


@dataclass
class _Line:
    start: str = ""
    start_height: float | None = None
    heights: dict[str, float] = field(default_factory=dict)  # above its start
    steps: list[tuple[Place, Observation]] = field(default_factory=list)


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
        self.end_setup(must=True)
        self.lines.append(_Line())
        self._recorded = {}
        self._last_back = _Sights()

    def sight(self, backward: bool, point: str, reading: float, length: float | None) -> None:
        if not self.lines:
            self.new_line()
        if (self._back if backward else self._fore).point not in ("", point):
            self.end_setup(must=True)
        sights = self._back if backward else self._fore
        sights.point = point
        sights.readings.append(reading)
        sights.lengths += [] if length is None else [length]

    def intermediate(self, point: str, reading: float, length: float | None) -> None:
        back = self._back if self._back.readings else self._last_back
        if not back.readings:
            raise BadInput(T("This sight has no backsight before it."))
        self._step(back, _Sights(point, [reading], [] if length is None else [length]))

    def end_setup(self, must: bool = False) -> None:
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
        rise = round(fmean(back.readings) - fmean(fore.readings), 7)
        length = (fmean(back.lengths) + fmean(fore.lengths)) / 1000 if back.lengths and fore.lengths else None
        line.start = line.start or back.point
        line.heights.setdefault(fore.point, line.heights.setdefault(back.point, 0.0) + rise)
        line.steps.append(
            (self.builder.place, Observation(Kind.LEVEL, back.point, fore.point, rise, length_km=length, setups=1))
        )

    def recorded(self, point: str, height: float) -> None:
        """A height that the instrument wrote: the line's start, or a check on how its readings were understood."""
        if not self.lines:
            self.new_line()
        self.end_setup()
        line = self.lines[-1]
        if not line.steps:
            line.start = point
            line.start_height = height
        elif (step := line.steps[-1][1]).to == point and step.at in self._recorded:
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
        builder = self.builder
        numbered = self._turning_points()
        heights: dict[str, tuple[float, int]] = {}  # of each point reached, above the start of the line that is given
        held = []
        renamed = []
        for count, line in enumerate((line for line in self.lines if line.steps), start=1):
            names: dict[str, str] = {}
            if line.start_height is not None and line.start not in heights:
                with builder.at(line.steps[0][0]):
                    builder.point(Point(line.start, z=line.start_height, height=Role.FIXED))
                    held.append(f"{line.start} = {figure(line.start_height, 5)}")
            for index, (place, step) in enumerate(line.steps, start=1):
                start = names.get(step.at, step.at)
                end = step.to
                base, origin = heights.setdefault(
                    start, (line.start_height or 0.0, 0 if line.start_height is not None else count)
                )
                height = base + (step.value or 0.0)
                (earlier, earlier_origin) = heights.get(end, (0.0, -1))
                gap = abs(height - earlier) if earlier_origin == origin else 0.0
                closes = index == len(line.steps) or end == line.start
                if (end in numbered and end != line.start) or (
                    gap > _ANOTHER_POINT_M and self._is_another(end, gap, closes, place)
                ):
                    end = next(
                        name for n in range(len(heights) + 1) if (name := f"{step.to}@{count}" + "'" * n) not in heights
                    )
                    renamed.append(end)
                names[step.to] = end
                heights.setdefault(end, (height, origin))
                with builder.at(place):
                    builder.observe(step._replace(at=start, to=end))
        if held:
            builder.report.note(
                T("Start heights were taken as known, though they may be dummies: {list}.", list=some(held))
            )
        if renamed:
            builder.report.note(
                T(
                    "Some names were used again for other points. These now carry their line's number: {names}.",
                    names=some(renamed),
                )
            )

    def _is_another(self, name: str, gap_m: float, closes: bool, place: Place) -> bool:
        """A digital level does not misread by so much, but a book or a closing point may hide a blunder."""
        if self.digital and not closes:
            return True
        cause = T(
            "Point {name} is reached again, {gap} m from its earlier height. Is it the same point?",
            name=name,
            gap=figure(gap_m, 3),
        )
        options = {"same": T("Yes: there is a blunder to find"), "other": T("No: the name was used again")}
        return self.builder.report.ask(place.key("point"), cause, options, place) == "other"

    def _turning_points(self) -> set[str]:
        """Names 1, 2, 3 that start again in each line, where their heights show that they are not the same points."""
        counted = []
        for line in self.lines:
            numbers = [name for name in line.heights if name.isdecimal() and name != line.start]
            counted.append(numbers if numbers == [str(n) for n in range(1, len(numbers) + 1)] else [])
        repeated = {name for name, count in Counter(name for names in counted for name in names).items() if count > 1}
        for name in repeated if self.digital else ():
            heights = [line.heights[name] + (line.start_height or 0.0) for line in self.lines if name in line.heights]
            if max(heights) - min(heights) > _ANOTHER_POINT_M:
                return repeated
        return set()
