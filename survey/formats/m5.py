"""Trimble and Zeiss M5, from DiNi levels and from total stations."""

import re

from survey.adjustment.network import Kind, Observation, Point
from survey.formats.building import Builder, number, unreadable
from survey.formats.levelling import Levelling
from wharfsite.errors import BadInput
from wharfsite.intake import angles
from wharfsite.intake.report import Place
from wharfsite.text import T

_SCALES = {"m": 1.0, "ft": 0.3048, "gon": 0.9, "deg": 1.0, "mil": 360 / 6400}
# Rb, Rf and Rz are staff readings: back, fore and side. Hz is a direction and V1 a zenith angle. SD and HD are the
# slope and horizontal distances, and th and ih the heights of target and instrument. Om is a new orientation.
_USED = ("Rb", "Rf", "Rz", "HD", "X", "Y", "Z", "SD", "Hz", "V1", "th", "ih", "Sh", "Om")


def is_m5(text: str) -> bool:
    """Whether the text starts with the mark that every M5 line carries."""
    return re.match(r"\s*For[ _]M5\|", text) is not None


def _values(blocks: list[str]) -> dict[str, float]:
    """The figures of a line's value blocks by label, in m or degrees. Each block is a label, a figure and a unit."""
    values = {}
    for block in blocks:
        label = block[:2].strip()
        words = block[2:].split()
        figure = words[0] if words else ""
        unit = words[1] if len(words) > 1 else ""
        if label in _USED:
            try:
                values[label] = angles.packed(figure) if unit == "DMS" else number(figure) * _SCALES[unit.lower()]
            except (KeyError, ValueError) as error:
                raise BadInput(
                    T("“{cell}” is not {wanted}.", cell=" ".join(block.split()), wanted=T("a number in a known unit"))
                ) from error
    return values


def read_m5(text: str, builder: Builder) -> None:
    """Offer each record to the level's reader and then to the total station's, and list those that neither takes."""
    levelling = Levelling(builder)
    station = _TotalStation(builder)
    for place, line in builder.lines(text):
        with builder.at(place):
            parts = line.strip().split("|")
            if len(parts) < 6 or not is_m5(line):
                raise unreadable(line)
            kind = parts[2][:3].strip()
            label = parts[2][4:]
            shown = "|".join(parts[2:])
            if "#####" in label:
                builder.skip(T("Discarded in the field"), shown)
                continue
            values = _values(parts[3:6])
            if not (_level(levelling, kind, label, values) or station.record(kind, label, values)):
                builder.skip(T("A code or note"), shown)
    levelling.finish()
    station.finish()


def _level(levelling: Levelling, kind: str, label: str, values: dict[str, float]) -> bool:
    """The point's name is cut by position, because the fields after it touch. `Z` beside `Sh` is only nominal."""
    name = label[:8].strip()
    if kind == "TO" and label.startswith("Start-Line"):
        levelling.new_line()
        return True
    if kind != "KD1" or "Sh" in values or values.keys().isdisjoint(("Rb", "Rf", "Rz", "Z")):
        return False
    if "Rz" in values:
        levelling.intermediate(name, values["Rz"], values.get("HD"))
    elif "Rb" in values:
        levelling.sight(True, name, values["Rb"], values.get("HD"))
    elif "Rf" in values:
        levelling.sight(False, name, values["Rf"], values.get("HD"))
    if "Z" in values:
        levelling.recorded(name, values["Z"])
    return True


class _TotalStation:
    """A station's own record, marked S, comes after its orientation sight, so shots wait until its set-up ends."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.station = ""
        self.series = 0
        self.heights = {"ih": 0.0, "th": 0.0}
        self.shots: list[tuple[Place, Observation, dict[str, float]]] = []

    def record(self, kind: str, label: str, values: dict[str, float]) -> bool:
        """Take a record of settings (TI) or of a point (PI). False if it holds nothing of use."""
        if kind == "TI":
            return self._settings(label, values)
        if kind.startswith("PI") and label.split():
            return self._point(label, values)
        return False

    def _settings(self, label: str, values: dict[str, float]) -> bool:
        new_station = "STAT" in label
        if new_station:
            self.finish()
        new_zero = new_station or "Om" in values
        if new_zero:
            self.series += 1
        heights = {key: values[key] for key in self.heights if key in values}
        self.heights |= heights
        return new_zero or bool(heights)

    def _point(self, label: str, values: dict[str, float]) -> bool:
        *marks, name = label.split()
        mark = marks[-1] if marks else ""
        if mark in ("S", "A"):
            name = mark + name
        if "X" in values and "Y" in values:
            if mark == "S":
                self.station = name
            self.builder.listed.append((self.builder.place, Point(name, values["X"], values["Y"], values.get("Z"))))
            return True
        if values.keys().isdisjoint(("SD", "HD", "Hz", "V1")):
            return False
        shot = Observation(
            Kind.DIRECTION,
            at="",
            to=name,
            value=None,
            series=str(self.series),
            instrument_height_m=self.heights["ih"],
            target_height_m=self.heights["th"],
        )
        self.shots.append((self.builder.place, shot, values))
        return True

    def finish(self) -> None:
        station = self.station
        if self.shots and not station:
            station = self.builder.unnamed_station()
        for place, shot, values in self.shots:
            with self.builder.at(place):
                self.builder.sight(shot._replace(at=station), values.get("Hz"), values.get("V1"), values.get("SD"))
                if values.get("HD") and not values.get("SD"):
                    self.builder.observe(shot._replace(kind=Kind.DISTANCE, at=station, value=values["HD"]))
        self.station = ""
        self.shots = []
