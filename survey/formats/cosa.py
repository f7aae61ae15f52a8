"""COSA (科傻) files: .in2 for plane networks, and .in1 for levelling."""

import math
import re
from typing import NamedTuple

from survey.adjustment.network import Kind, Observation, Point, Role
from survey.formats.building import Builder, number, unreadable
from wharfsite.errors import BadInput
from wharfsite.intake import angles
from wharfsite.intake.spelling import fold
from wharfsite.text import T

_KINDS = {"L": Kind.DIRECTION, "S": Kind.DISTANCE, "A": Kind.AZIMUTH}
_FIGURE = r"\s*[-+]?[\d.]+\s*"


class _Precisions(NamedTuple):
    """A line at the head of an .in2 file: the standard deviations of one group of observations."""

    direction_sec: float
    distance_mm: float
    distance_ppm: float


def _fields(line: str) -> list[str]:
    return [field.strip() for field in fold(line).strip().rstrip(", ").split(",")]


def is_in2(text: str) -> bool:
    """Three figures of precision first, and somewhere a line such as `target,L,value`."""
    starts = re.match(rf"\s*{_FIGURE},{_FIGURE},{_FIGURE}", fold(text[:200]))
    return bool(starts and re.search(r"(?m)^[^,\n]+,\s*[LSAlsa]\s*,\s*[-\d]", fold(text[:100_000]).replace("\r", "\n")))


def is_in1(text: str) -> bool:
    """Known heights of two fields, and then sections of four or five."""
    lines = [_fields(line) for line in text[:20_000].splitlines()[:200] if line.strip()]
    shape = "".join(map(_shape_of, lines))
    return re.match("1?2+[45]", shape) is not None


def _shape_of(fields: list[str]) -> str:
    """One character for a line: its count of fields, or x if it has several and does not end in a figure."""
    if re.fullmatch(_FIGURE, fields[-1]) or len(fields) == 1:
        return str(min(len(fields), 9))
    return "x"


def read_in2(text: str, builder: Builder) -> None:
    """A distance's deviation is √(a² + (b·km)²), and both ways of a line are adjusted as one mean, as COSA does."""
    builder.network.mean_distances = True
    builder.network.cautious = True
    reader = _In2Reader(builder)
    for place, line in builder.lines(text):
        with builder.at(place):
            reader.read(line)


class _In2Reader:
    """The precision groups come first, then the known points, and then each station with its observations."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.groups: dict[str, _Precisions] = {}
        self.station = ""
        self.series = 0
        self.in_head = True

    def read(self, line: str) -> None:
        fields = _fields(line)
        if self.in_head and self._is_group(fields):
            self._group(fields, line)
            return
        self.in_head = False
        if len(fields) == 1:
            self.station = fields[0]
            self.series += 1
        elif not self.station and len(fields) == 3:
            name, x, y = fields
            self.builder.point(Point(name, number(x), number(y), plane=Role.FIXED))
        elif self.station and len(fields) in (3, 4) and fields[1].upper() in _KINDS:
            self.builder.observe(_observation(self.station, str(self.series), fields, self.groups))
        else:
            raise unreadable(line)

    def _is_group(self, fields: list[str]) -> bool:
        """The first line always is. A later one must carry its number, and follow group 1."""
        return not self.groups or (len(fields) == 4 and "1" in self.groups and fields[3].isdigit())

    def _group(self, fields: list[str], line: str) -> None:
        if len(fields) not in (3, 4):
            raise unreadable(line)
        name = fields[3] if len(fields) == 4 else "1"
        self.groups[name] = _Precisions(*map(number, fields[:3]))


def _observation(station: str, series: str, fields: list[str], groups: dict[str, _Precisions]) -> Observation:
    """A fourth field is an azimuth's deviation, or else the precision group; 0 holds the observation."""
    target = fields[0]
    kind = _KINDS[fields[1].upper()]
    value = number(fields[2])
    extra = fields[3:]
    if kind != Kind.DISTANCE:
        try:
            value = angles.packed(fields[2])
        except ValueError as error:
            raise BadInput(T("“{cell}” is not {wanted}.", cell=fields[2], wanted=T("an angle"))) from error
    if extra and (kind == Kind.AZIMUTH or number(extra[0]) == 0):
        return Observation(kind, station, target, value, number(extra[0]), series)
    if extra and extra[0] not in groups:
        raise BadInput(T("The file has no precision group {name}.", name=extra[0]))
    group = groups[extra[0]] if extra else next(iter(groups.values()))
    sigma = group.direction_sec
    if kind == Kind.DISTANCE:
        sigma = math.hypot(group.distance_mm, group.distance_ppm * value / 1000)
    return Observation(kind, station, target, value, sigma, series)


def read_in1(text: str, builder: Builder) -> None:
    """Known heights as `name,m`, and then sections as `from,to,m,km`, with the set-ups if there is a fifth field."""
    for place, line in builder.lines(text):
        with builder.at(place):
            fields = _fields(line)
            if len(fields) == 1 and not builder.network.points:
                builder.skip(T("A title"), line)
            elif len(fields) == 2 and not builder.network.observations:
                builder.point(Point(fields[0], z=number(fields[1]), height=Role.FIXED))
            elif len(fields) in (4, 5):
                setups = int(number(fields[4])) if len(fields) == 5 else None
                start, end, rise_m, km = fields[:4]
                builder.observe(
                    Observation(Kind.LEVEL, start, end, number(rise_m), length_km=number(km), setups=setups)
                )
            else:
                raise unreadable(line)
