"""Sokkia SDR33: fixed fields of 16 bytes, with units and axis order given by the header's last six digits."""

import re

from survey.adjustment.network import Kind, Observation, Point, Role
from survey.formats.building import Builder, number, unreadable
from wharfsite.errors import BadInput
from wharfsite.intake.report import Place
from wharfsite.text import T

_DEGREES = {"1": 1.0, "2": 0.9, "3": 360 / 6400}
_METRES = {"1": 1.0, "2": 0.3048}
_KEYED_IN = ("KI", "CO")
_NOTES = ("01", "04", "05", "06", "10", "12", "13")


def is_sdr(text: str) -> bool:
    return re.match(r"[\x02\s]*00..SDR", text) is not None


def read_sdr(text: str, builder: Builder) -> None:
    reader = _Reader(builder)
    for place, line in builder.lines(text):
        with builder.at(place):
            if line.lstrip().startswith("\x03") or not line.strip("\x02 "):
                builder.skip(T("A code or note"), "")
            else:
                reader.record(line.lstrip("\x02"))
    reader.end_station()


class _Reader:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.flags = ""
        self.shot = Observation(Kind.DIRECTION, "", "", None, series="0")
        self.backsight: tuple[Place, Observation] | None = None

    def record(self, line: str) -> None:
        kind = line[:2]
        raw = line[4:].encode("gb18030")
        fields = [raw[start : start + 16].decode("gb18030", "replace").strip() for start in range(0, 96, 16)]
        if kind == "00":
            self.header(line)
        elif not self.flags:
            return
        elif kind in ("02", "08"):
            self.point(kind == "02", line[2:4], fields)
        elif kind == "03":
            self.shot = self.shot._replace(target_height_m=self.metres(fields[0]) or 0.0)
        elif kind == "07":
            self.end_station()
            sight = self.shot._replace(at=fields[0], to=fields[1], value=self.degrees(fields[3]))
            self.backsight = (self.builder.place, sight) if sight.to and sight.value is not None else None
        elif kind == "09":
            if self.backsight and self.backsight[1].to == fields[1]:
                self.backsight = None
            shot = self.shot._replace(at=fields[0], to=fields[1])
            self.builder.sight(shot, self.degrees(fields[4]), self.degrees(fields[3]), self.metres(fields[2]))
        elif kind in _NOTES:
            self.builder.skip(T("A code or note"), line)
        else:
            raise unreadable(line)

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
        north, east = (first, second) if self.flags[4] == "1" else (second, first)
        role = Role.FIXED if source in _KEYED_IN else None
        point = Point(
            fields[0], north, east, height, role if north is not None else None, role if height is not None else None
        )
        self.builder.listed.append((self.builder.place, point))
        if is_station:
            self.end_station()
            self.shot = self.shot._replace(instrument_height_m=self.metres(fields[4]) or 0.0)

    def end_station(self) -> None:
        """The circle may be set anew from here. A backsight that was never shot still gives its direction."""
        if self.backsight:
            here = self.builder.place
            with self.builder.at(self.backsight[0]):
                self.builder.observe(self.backsight[1])
            self.builder.place = here
        self.backsight, self.shot = None, self.shot._replace(series=str(int(self.shot.series) + 1))
