"""Collecting a file's points and observations into a network, with each fault reported at its row."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from survey.adjustment.network import ANGULAR, COORDINATES, Kind, Network, Observation, Point, Role
from wharfsite.errors import BadInput
from wharfsite.intake.numbers import plain_number
from wharfsite.intake.report import Place, Report
from wharfsite.intake.sheets import MOST_ROWS, too_many
from wharfsite.text import T, Text, figure

LONGEST_NAME = 100
_SAME_M = 0.0005  # two listings of a known point agree within this
_POSITIVE = frozenset((Kind.DISTANCE, Kind.SLOPE))


def number(text: str | None) -> float:
    """The figure in a field. Raises BadInput if it is blank, not a number, or absurdly large."""
    text = text or ""
    value = plain_number(text.strip())
    if value is None or not abs(value) < 1e12:
        raise BadInput(T("“{cell}” is not {wanted}.", cell=text[:40], wanted=T("a number")))
    return value


def unreadable(line: str) -> BadInput:
    """The refusal, for the caller to raise, of a line that fits none of its format's records."""
    return BadInput(T("This line cannot be read: {line}", line=line.strip()[:80]))


def fault_in(one: Observation) -> Text | None:
    """What is plainly wrong with one observation, wherever it came from."""
    if fault := _fault_in_names(one):
        return fault
    if one.sigma is not None and not 0 <= one.sigma < 1e9:
        return T("A standard deviation cannot be negative.")
    if one.length_km is not None and one.length_km < 0:
        return T("A distance must be more than zero.")
    if one.value is None:
        return None
    return _fault_in_value(one.kind, one.value)


def _fault_in_names(one: Observation) -> Text | None:
    if not one.at or not one.to or (one.kind == Kind.ANGLE) != bool(one.back):
        return T("An observation needs its station and its target, and an angle its backsight.")
    if (one.at == one.to) != (one.kind in COORDINATES) or one.back == one.at or one.back == one.to:
        return T("A point cannot be observed from itself.")
    if max(len(one.at), len(one.to), len(one.back)) > LONGEST_NAME:
        return T("It may have at most {most} characters.", most=LONGEST_NAME)
    return None


def _fault_in_value(kind: Kind, value: float) -> Text | None:
    if kind in _POSITIVE and not value > 0:
        return T("A distance must be more than zero.")
    if kind == Kind.ZENITH and not 0 < value < 180:
        return T("A zenith angle must lie between 0° and 180°.")
    if kind in ANGULAR and abs(value) > 720:
        return T("{value} is outside the range {low} to {high}.", value=figure(value, 4), low=-720, high=720)
    return None


class Builder:
    """The network that a reader is filling. `place` is the row being read, and `format` is blank for a table."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.network = Network()
        self.place = Place()
        self.rows: list[int | None] = []  # of each observation
        self.listed: list[tuple[Place, Point]] = []  # points whose axis order, role and repeats are settled at the end
        self.format = ""
        self.axis_order_is_sure = True
        self._unnamed = 0

    def unnamed_station(self) -> str:
        """Make up the next of STN1, STN2 and so on, and say so in the report."""
        self._unnamed += 1
        name = f"STN{self._unnamed}"
        self.report.note(T("Some shots have no station record. Their station was named {name}.", name=name))
        return name

    def has_height(self, name: str) -> bool:
        """Whether the file has listed a height for this point so far."""
        return any(point.name == name and point.z is not None for _, point in self.listed)

    @contextmanager
    def at(self, place: Place) -> Iterator[None]:
        """Read one row. If it is refused, the fault is reported there and the next row is still read."""
        self.place = place
        try:
            yield
        except BadInput as refusal:
            for reason in refusal.reasons:
                self.report.problem(place, reason)

    def lines(self, text: str) -> Iterator[tuple[Place, str]]:
        """The lines that are not blank, whatever their endings. All are counted in the report."""
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        lines = text.rstrip().split("\n", MOST_ROWS)
        if len(lines) > MOST_ROWS:
            raise too_many(T("rows"), MOST_ROWS)
        for row, line in enumerate(lines, start=1):
            if line.strip():
                self.report.rows["data"] += 1
                yield Place(row=row), line
            else:
                self.report.rows["empty"] += 1

    def skip(self, reason: Text, line: str) -> None:
        """List the current row in the report as not used, with the reason and the start of its text."""
        self.report.set_aside(self.place, reason, " ".join(line.split())[:100])

    def observe(self, observation: Observation) -> None:
        """Add an observation from the current row. Raises BadInput if it is plainly wrong."""
        if fault := fault_in(observation):
            raise BadInput(fault)
        self.network.observations.append(observation)
        self.rows.append(self.place.row)

    def sight(self, shot: Observation, direction: float | None, zenith: float | None, slope: float | None) -> None:
        """A total station's shot, brought to the first face. A distance of 0 was not measured."""
        if zenith is not None and zenith % 360 > 180:
            zenith = 360 - zenith % 360
            if direction is not None:
                direction = (direction + 180) % 360
        for kind, value in ((Kind.DIRECTION, direction), (Kind.ZENITH, zenith), (Kind.SLOPE, slope or None)):
            if value is not None:
                self.observe(shot._replace(kind=kind, value=value))

    def point(self, point: Point) -> None:
        """Add a point, or add to what is known of it. Known coordinates must agree; approximate ones need not."""
        if not 0 < len(point.name) <= LONGEST_NAME:
            raise BadInput(T("A point needs a name of at most {most} characters.", most=LONGEST_NAME))
        if (point.x is None) != (point.y is None):
            raise BadInput(T("Point {name} has only one of X and Y.", name=point.name))
        self.network.points[point.name] = merged(self.network.points.get(point.name), point)


def merged(old: Point | None, new: Point) -> Point:
    """Two listings of a point as one. Known coordinates outrank approximate ones, and then the older stand.

    Raises BadInput if both are known and they disagree.
    """
    if old is None:
        return new
    plane = _merged_part(old, new, "plane", ("x", "y"))
    height = _merged_part(old, new, "height", ("z",))
    return old._replace(**plane, **height)


def _merged_part(old: Point, new: Point, role: str, axes: tuple[str, ...]) -> dict[str, Any]:
    """The merged fields of the position, or of the height. `role` and `axes` are their names."""
    fixed = [point for point in (old, new) if getattr(point, role) == Role.FIXED]
    known = _coordinates(fixed, axes)
    if len(known) == 2 and math.dist(*known) > _SAME_M:
        raise BadInput(T("Point {name} is given twice, with different coordinates.", name=new.name))
    fields: dict[str, Any] = {}
    if given := known or _coordinates([old, new], axes):
        fields.update(zip(axes, given[0], strict=True))
    if fixed:
        fields[role] = Role.FIXED
    else:
        fields[role] = getattr(new, role) or getattr(old, role)
    return fields


def _coordinates(points: list[Point], axes: tuple[str, ...]) -> list[list[float]]:
    """Of those points that have any on these axes."""
    return [[getattr(point, axis) for axis in axes] for point in points if getattr(point, axes[0]) is not None]
