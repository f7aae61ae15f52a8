"""Leica GSI-8 and GSI-16, from total stations and digital levels."""

import re
from typing import NamedTuple

from survey.adjustment.network import Kind, Observation, Point
from survey.formats.building import Builder, unreadable
from survey.formats.levelling import Levelling
from wharfsite.errors import BadInput
from wharfsite.intake import angles
from wharfsite.text import T

# What one count of a word's data is worth, by its digit for the unit.
_METRES = {"0": 1e-3, ".": 1e-3, "6": 1e-4, "8": 1e-5, "1": 0.3048e-3, "7": 0.3048e-4}
_DEGREES = {"2": 0.9e-5, "3": 1e-5, "5": 360 / 6400 * 1e-4}
_SEXAGESIMAL = "4"  # the unit of an angle written DDDMMSSs
_WORD = re.compile(r"(\d\d)(.)..(.)([-+])(.*)")

# The index that starts each word.
_POINT_NAME = "11"
_DIRECTION = "21"
_ZENITH = "22"
_SLOPE_DISTANCE = "31"
_HORIZONTAL_DISTANCE = "32"
_CODE = "41"
_CODE_NAME = "42"
_CODE_HEIGHT = "43"
_HEIGHT = "83"
_TARGET_EAST_NORTH_HEIGHT = ("81", "82", _HEIGHT)
_STATION_EAST = "84"
_STATION_EAST_NORTH_HEIGHT = (_STATION_EAST, "85", "86")
_TARGET_HEIGHT = "87"
_INSTRUMENT_HEIGHT = "88"
_BACKSIGHTS = ("331", "335")
_FORESIGHTS = ("332", "336")
_SIDE_SIGHTS = ("333", "334")
_WITH_A_THIRD_DIGIT = ("33", "39", "57")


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
        is_figure = self.data.isascii() and self.data.isdigit()
        has_known_unit = self.unit in scales or (scales is _DEGREES and self.unit == _SEXAGESIMAL)
        if not is_figure or not has_known_unit:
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
    """Whether the text starts with the word of a point's name or of a code."""
    return re.match(r"\s*\*?[14]1[\d.]{4}[-+]\S", text) is not None


def _words(line: str) -> dict[str, _Word]:
    """A line's words by index. Each has 16 characters with its space, or 24 if the line starts with an asterisk."""
    line = line.strip()
    width = 24 if line.startswith("*") else 16
    words = {}
    line = line.removeprefix("*")
    for start in range(0, len(line), width):
        found = _WORD.fullmatch(line[start : start + width - 1])
        if not found or len(found[0]) != width - 1:
            raise unreadable(line)
        index, third_digit, unit, sign, data = found.groups()
        if third_digit.isdigit() and index in _WITH_A_THIRD_DIGIT:
            index += third_digit
        words[index] = _Word(unit, sign, data)
    return words


def read_gsi(text: str, builder: Builder) -> None:
    """Read a file as a digital level's if it has any staff readings, and otherwise as a total station's."""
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
        if _CODE in words:
            self.code(words, line)
            return
        if _POINT_NAME not in words:
            raise unreadable(line)
        name = words[_POINT_NAME].text
        used = self.level(name) if self.is_level else self.total_station(name)
        if not used:
            self.builder.skip(T("No measurement"), line)

    def degrees(self, index: str) -> float | None:
        return self.words[index].figure(_DEGREES) if index in self.words else None

    def metres(self, index: str) -> float | None:
        return self.words[index].figure(_METRES) if index in self.words else None

    def code(self, words: dict[str, _Word], line: str) -> None:
        """Firms mark a new station by codes of their own, so a code that carries a name is asked about."""
        code = words[_CODE].text
        if code.startswith("?"):  # a level's method, which starts a line
            self.levelling.new_line()
            return
        if _CODE_NAME in words and not self.is_level:
            name = words[_CODE_NAME].text
            cause = T("Does code {code} start a new station, here {name}?", code=code, name=name)
            answer = self.builder.report.ask(
                f"code:{code}", cause, {"yes": T("Yes"), "no": T("No")}, self.builder.place
            )
            if answer == "yes":
                self.set_up(name)
                self.shot = self.shot._replace(instrument_height_m=self.metres(_CODE_HEIGHT) or 0.0)
                return
        self.builder.skip(T("A code or note"), line)

    def level(self, name: str) -> bool:
        """Take a level's block. False if it holds nothing of use."""
        readings_m = {}
        for index in (*_BACKSIGHTS, *_FORESIGHTS, *_SIDE_SIGHTS):
            if (reading_m := self.metres(index)) is not None:
                readings_m[index] = reading_m
        for index, reading_m in readings_m.items():
            length_m = self.metres(_HORIZONTAL_DISTANCE)
            if index in _SIDE_SIGHTS:
                self.levelling.intermediate(name, reading_m, length_m)
            else:
                self.levelling.sight(index in _BACKSIGHTS, name, reading_m, length_m)
        if (height_m := self.metres(_HEIGHT)) is not None:
            self.levelling.recorded(name, height_m)
        return bool(readings_m) or height_m is not None

    def set_up(self, name: str) -> None:
        self.shot = self.shot._replace(at=name, series=str(int(self.shot.series) + 1), instrument_height_m=0.0)

    def total_station(self, name: str) -> bool:
        """Take a total station's block: a set-up, a shot, or a point. False if it holds nothing of use."""
        direction_deg = self.degrees(_DIRECTION)
        zenith_deg = self.degrees(_ZENITH)
        slope_m = self.metres(_SLOPE_DISTANCE)
        level_m = self.metres(_HORIZONTAL_DISTANCE)
        sighted = direction_deg is not None or zenith_deg is not None or bool(slope_m or level_m)
        is_station = not sighted and not {_STATION_EAST, _INSTRUMENT_HEIGHT}.isdisjoint(self.words)
        if is_station:
            self.set_up(name)
        self.take_heights()
        placed = self.take_coordinates(name, is_station)
        if sighted:
            self.take_shot(name, direction_deg, zenith_deg, slope_m, level_m)
        return sighted or placed or is_station

    def take_heights(self) -> None:
        """Each holds for later shots too, until another is recorded."""
        if (target_m := self.metres(_TARGET_HEIGHT)) is not None:
            self.shot = self.shot._replace(target_height_m=target_m)
        if (instrument_m := self.metres(_INSTRUMENT_HEIGHT)) is not None:
            self.shot = self.shot._replace(instrument_height_m=instrument_m)

    def take_coordinates(self, name: str, is_station: bool) -> bool:
        indices = _STATION_EAST_NORTH_HEIGHT if is_station else _TARGET_EAST_NORTH_HEIGHT
        east, north, height = map(self.metres, indices)
        if (east, north, height) == (None, None, None):
            return False
        self.builder.listed.append((self.builder.place, Point(name, north, east, height)))
        return True

    def take_shot(
        self,
        name: str,
        direction_deg: float | None,
        zenith_deg: float | None,
        slope_m: float | None,
        level_m: float | None,
    ) -> None:
        """Beside a slope distance, a horizontal one was only worked out, and is no second observation."""
        if not self.shot.at:
            self.set_up(self.builder.unnamed_station())
        self.builder.sight(self.shot._replace(to=name), direction_deg, zenith_deg, slope_m)
        if level_m and not slope_m:
            self.builder.observe(self.shot._replace(kind=Kind.DISTANCE, to=name, value=level_m))
