"""Leica GSI-8 and GSI-16, from total stations and digital levels."""

import re
from typing import NamedTuple

from survey.adjustment.network import Kind, Observation, Point
from survey.formats.building import Builder, unreadable
from survey.formats.levelling import Levelling
from wharfsite.errors import BadInput
from wharfsite.intake import angles
from wharfsite.text import T

_METRES = {"0": 1e-3, ".": 1e-3, "6": 1e-4, "8": 1e-5, "1": 0.3048e-3, "7": 0.3048e-4}
_DEGREES = {"2": 0.9e-5, "3": 1e-5, "5": 360 / 6400 * 1e-4}
_WORD = re.compile(r"(\d\d)(.)..(.)([-+])(.*)")
_BACKSIGHTS = ("331", "335")
_FORESIGHTS = ("332", "336")
_SIDE_SIGHTS = ("333", "334")


class _Word(NamedTuple):
    unit: str
    sign: str
    data: str

    @property
    def text(self) -> str:
        return self.data.lstrip("0 ") or "0"

    def figure(self, scales: dict[str, float]) -> float | None:
        """None where the instrument wrote dashes for no value."""
        if self.data.endswith("--"):
            return None
        if not (self.data.isascii() and self.data.isdigit()) or self.unit not in (
            *scales,
            *("4" * (scales is _DEGREES)),
        ):
            raise BadInput(
                T("“{cell}” is not {wanted}.", cell=self.sign + self.data, wanted=T("a number in a known unit"))
            )
        if self.unit in scales:
            return round(int(self.sign + self.data) * scales[self.unit], 8)
        try:
            return angles.packed(f"{self.sign}{self.data[:-5]}.{self.data[-5:]}")
        except ValueError as error:
            raise BadInput(T("“{cell}” is not {wanted}.", cell=self.data, wanted=T("an angle"))) from error


def is_gsi(text: str) -> bool:
    return re.match(r"\s*\*?[14]1[\d.]{4}[-+]\S", text) is not None


def _words(line: str) -> dict[str, _Word]:
    line = line.strip()
    width = 24 if line.startswith("*") else 16
    words = {}
    line = line.removeprefix("*")
    for start in range(0, len(line), width):
        found = _WORD.fullmatch(line[start : start + width - 1])
        if not found or len(found[0]) != width - 1:
            raise unreadable(line)
        index = found[1] + (found[2] if found[2].isdigit() and found[1] in ("33", "39", "57") else "")
        words[index] = _Word(found[3], found[4], found[5])
    return words


def read_gsi(text: str, builder: Builder) -> None:
    reader = _Reader(builder, is_level=re.search(r" 33[1256][\d.]{3}[-+]", text) is not None)
    for place, line in builder.lines(text):
        with builder.at(place):
            reader.block(_words(line), line)
    reader.levelling.finish()


class _Reader:
    def __init__(self, builder: Builder, is_level: bool) -> None:
        self.builder = builder
        self.is_level = is_level
        self.levelling = Levelling(builder)
        self.shot = Observation(Kind.DIRECTION, "", "", None, series="0")

    def block(self, words: dict[str, _Word], line: str) -> None:
        self.words = words
        if "41" in words:
            self.code(words, line)
        elif "11" not in words:
            raise unreadable(line)
        elif not (self.level if self.is_level else self.total_station)(words["11"].text):
            self.builder.skip(T("No measurement"), line)

    def metres(self, index: str) -> float | None:
        return self.words[index].figure(_METRES) if index in self.words else None

    def code(self, words: dict[str, _Word], line: str) -> None:
        """Firms mark a new station by codes of their own, so a code that carries a name is asked about."""
        code = words["41"].text
        if code.startswith("?"):
            self.levelling.new_line()
            return
        if "42" in words and not self.is_level:
            cause = T("Does code {code} start a new station, here {name}?", code=code, name=words["42"].text)
            if (
                self.builder.report.ask(f"code:{code}", cause, {"yes": T("Yes"), "no": T("No")}, self.builder.place)
                == "yes"
            ):
                self.set_up(words["42"].text)
                self.shot = self.shot._replace(instrument_height_m=self.metres("43") or 0.0)
                return
        self.builder.skip(T("A code or note"), line)

    def level(self, name: str) -> bool:
        readings = {
            index: reading
            for index in (*_BACKSIGHTS, *_FORESIGHTS, *_SIDE_SIGHTS)
            if (reading := self.metres(index)) is not None
        }
        for index, reading in readings.items():
            if index in _SIDE_SIGHTS:
                self.levelling.intermediate(name, reading, self.metres("32"))
            else:
                self.levelling.sight(index in _BACKSIGHTS, name, reading, self.metres("32"))
        if (height := self.metres("83")) is not None:
            self.levelling.recorded(name, height)
        return bool(readings) or height is not None

    def set_up(self, name: str) -> None:
        self.shot = self.shot._replace(at=name, series=str(int(self.shot.series) + 1), instrument_height_m=0.0)

    def total_station(self, name: str) -> bool:
        direction, zenith = (self.words[i].figure(_DEGREES) if i in self.words else None for i in ("21", "22"))
        slope = self.metres("31")
        level = self.metres("32")
        sighted = direction is not None or zenith is not None or bool(slope or level)
        is_station = not sighted and not {"84", "88"}.isdisjoint(self.words)
        if is_station:
            self.set_up(name)
        for index, field in (("87", "target_height_m"), ("88", "instrument_height_m")):
            if (height := self.metres(index)) is not None:
                self.shot = self.shot._replace(**{field: height})  # type: ignore[arg-type]
        east, north, height = map(self.metres, ("84", "85", "86") if is_station else ("81", "82", "83"))
        if placed := (east, north, height) != (None, None, None):
            self.builder.listed.append((self.builder.place, Point(name, north, east, height)))
        if sighted:
            if not self.shot.at:
                self.set_up(self.builder.unnamed_station())
            self.builder.sight(self.shot._replace(to=name), direction, zenith, slope)
            if level and not slope:
                self.builder.observe(self.shot._replace(kind=Kind.DISTANCE, to=name, value=level))
        return sighted or placed or is_station
