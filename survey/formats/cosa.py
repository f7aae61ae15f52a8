"""COSA (科傻) files: .in2 for plane networks, and .in1 for levelling."""

import math
import re

from survey.adjustment.network import Kind, Observation, Point, Role
from survey.formats.building import Builder, number, unreadable
from wharfsite.errors import BadInput
from wharfsite.intake import angles
from wharfsite.intake.spelling import fold
from wharfsite.text import T

_KINDS = {"L": Kind.DIRECTION, "S": Kind.DISTANCE, "A": Kind.AZIMUTH}
_FIGURE = r"\s*[-+]?[\d.]+\s*"


def _fields(line: str) -> list[str]:
    return [field.strip() for field in fold(line).strip().rstrip(", ").split(",")]


def is_in2(text: str) -> bool:
    starts = re.match(rf"\s*{_FIGURE},{_FIGURE},{_FIGURE}", fold(text[:200]))
    return bool(starts and re.search(r"(?m)^[^,\n]+,\s*[LSAlsa]\s*,\s*[-\d]", fold(text[:100_000]).replace("\r", "\n")))


def is_in1(text: str) -> bool:
    """Known heights of two fields, and then sections of four or five."""
    lines = [_fields(line) for line in text[:20_000].splitlines()[:200] if line.strip()]
    shape = "".join(str(min(len(f), 9)) if re.fullmatch(_FIGURE, f[-1]) or len(f) == 1 else "x" for f in lines)
    return re.match("1?2+[45]", shape) is not None


def read_in2(text: str, builder: Builder) -> None:
    """A distance's deviation is √(a² + (b·km)²), and both ways of a line are adjusted as one mean, as COSA does."""
    groups: dict[str, list[float]] = {}
    station = ""
    series = 0
    in_head = True
    builder.network.mean_distances = builder.network.cautious = True
    for place, line in builder.lines(text):
        with builder.at(place):
            fields = _fields(line)
            if in_head and (not groups or (len(fields) == 4 and "1" in groups and fields[3].isdigit())):
                if len(fields) not in (3, 4):
                    raise unreadable(line)
                groups[([*fields, "1"])[3]] = [number(field) for field in fields[:3]]
                continue
            in_head = False
            if len(fields) == 1:
                station = fields[0]
                series = series + 1
            elif not station and len(fields) == 3:
                builder.point(Point(fields[0], number(fields[1]), number(fields[2]), plane=Role.FIXED))
            elif station and len(fields) in (3, 4) and fields[1].upper() in _KINDS:
                builder.observe(_observation(station, str(series), fields, groups))
            else:
                raise unreadable(line)


def _observation(station: str, series: str, fields: list[str], groups: dict[str, list[float]]) -> Observation:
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
    direction, constant, ppm = groups[extra[0]] if extra else next(iter(groups.values()))
    sigma = math.hypot(constant, ppm * value / 1000) if kind == Kind.DISTANCE else direction
    return Observation(kind, station, target, value, sigma, series)


def read_in1(text: str, builder: Builder) -> None:
    for place, line in builder.lines(text):
        with builder.at(place):
            fields = _fields(line)
            if len(fields) == 1 and not builder.network.points:
                builder.skip(T("A title"), line)
            elif len(fields) == 2 and not builder.network.observations:
                builder.point(Point(fields[0], z=number(fields[1]), height=Role.FIXED))
            elif len(fields) in (4, 5):
                setups = int(number(fields[4])) if len(fields) == 5 else None
                builder.observe(
                    Observation(
                        Kind.LEVEL, fields[0], fields[1], number(fields[2]), length_km=number(fields[3]), setups=setups
                    )
                )
            else:
                raise unreadable(line)
