"""Sokkia SDR33: fixed fields of 16 bytes, with units and axis order given by the header's last six digits."""

import re
from typing import NamedTuple

from survey.adjustment.network import Kind, Observation, Point
from survey.formats.building import Builder, number, unreadable
from wharfsite.errors import BadInput
from wharfsite.intake.report import Place
from wharfsite.text import T

_DEGREES = {"1": 1.0, "2": 0.9, "3": 360 / 6400}
_METRES = {"1": 1.0, "2": 0.3048}
_KEYED_IN = ("KI", "CO")

# The two digits that start each record.
_HEADER = "00"
_STATION = "02"
_TARGET_HEIGHT = "03"
_BACKSIGHT = "07"
_COORDINATES = "08"
_SHOT = "09"
_NOTES = ("01", "04", "05", "06", "10", "12", "13")


def is_sdr(text: str) -> bool:
    """Whether the text starts with an SDR header, after any start-of-text character."""
    return re.match(r"[\x02\s]*00..SDR", text) is not None


def read_sdr(text: str, builder: Builder) -> None:
    """Read shots and points. Only coordinates that were keyed in are taken as known."""
    reader = _Reader(builder)
    for place, line in builder.lines(text):
        with builder.at(place):
            if line.lstrip().startswith("\x03") or not line.strip("\x02 "):
                builder.skip(T("A code or note"), "")
            else:
                reader.record(line.lstrip("\x02"))
    reader.end_station()


class _Backsight(NamedTuple):
    place: Place
    direction: Observation


class _Reader:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.flags = ""
        self.shot = Observation(Kind.DIRECTION, "", "", None, series="0")
        self.backsight: _Backsight | None = None

    def record(self, line: str) -> None:
        kind = line[:2]
        raw = line[4:].encode("gb18030")  # widths are in bytes, and a Chinese character takes two
        fields = [raw[start : start + 16].decode("gb18030", "replace").strip() for start in range(0, 96, 16)]
        if kind == _HEADER:
            self.header(line)
        elif not self.flags:  # the header was refused, so the units are not known
            return
        elif kind in (_STATION, _COORDINATES):
            self.point(kind == _STATION, line[2:4], fields)
        elif kind == _TARGET_HEIGHT:
            self.shot = self.shot._replace(target_height_m=self.metres(fields[0]) or 0.0)
        elif kind == _BACKSIGHT:
            self.orient(fields)
        elif kind == _SHOT:
            self.sight(fields)
        elif kind in _NOTES:
            self.builder.skip(T("A code or note"), line)
        else:
            raise unreadable(line)

    def orient(self, fields: list[str]) -> None:
        """Start a new set. Its backsight waits, in case it is then shot."""
        self.end_station()
        station, target, _azimuth, direction = fields[:4]
        sight = self.shot._replace(at=station, to=target, value=self.degrees(direction))
        if sight.to and sight.value is not None:
            self.backsight = _Backsight(self.builder.place, sight)

    def sight(self, fields: list[str]) -> None:
        station, target, slope, zenith, direction = fields[:5]
        if self.backsight and self.backsight.direction.to == target:
            self.backsight = None
        shot = self.shot._replace(at=station, to=target)
        self.builder.sight(shot, self.degrees(direction), self.degrees(zenith), self.metres(slope))

    def header(self, line: str) -> None:
        flags = line.strip()[-6:]
        if "SDR33" not in line or not re.fullmatch(r"[123][12]\d\d[12]1", flags):
            raise BadInput(T("Only SDR33 with clockwise angles, in known units, can be read."))
        self.flags = flags

    def metres(self, text: str) -> float | None:
        return number(text) * _METRES[self.flags[1]] if text else None

    def degrees(self, text: str) -> float | None:
        return number(text) * _DEGREES[self.flags[0]] if text else None

    def point(self, is_station: bool, source: str, fields: list[str]) -> None:
        first, second, height = map(self.metres, fields[1:4])
        point = Point(fields[0], first, second, height)
        if self.flags[4] != "1":  # the header says that east comes first
            point = point._replace(x=second, y=first)
        if source in _KEYED_IN:
            point = point.held()
        self.builder.listed.append((self.builder.place, point))
        if is_station:
            self.end_station()
            self.shot = self.shot._replace(instrument_height_m=self.metres(fields[4]) or 0.0)

    def end_station(self) -> None:
        """The circle may be set anew from here. A backsight that was never shot still gives its direction."""
        if self.backsight:
            here = self.builder.place
            with self.builder.at(self.backsight.place):
                self.builder.observe(self.backsight.direction)
            self.builder.place = here
        self.backsight = None
        self.shot = self.shot._replace(series=str(int(self.shot.series) + 1))
