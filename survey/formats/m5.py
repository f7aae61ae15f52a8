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
_USED = ("Rb", "Rf", "Rz", "HD", "X", "Y", "Z", "SD", "Hz", "V1", "th", "ih", "Sh", "Om")


def is_m5(text: str) -> bool:
    return re.match(r"\s*For[ _]M5\|", text) is not None


def _values(blocks: list[str]) -> dict[str, float]:
    values = {}
    for block in blocks:
        label = block[:2].strip()
        (figure, unit, *_) = (*block[2:].split(), "", "")
        if label in _USED:
            try:
                values[label] = angles.packed(figure) if unit == "DMS" else number(figure) * _SCALES[unit.lower()]
            except (KeyError, ValueError) as error:
                raise BadInput(
                    T("“{cell}” is not {wanted}.", cell=" ".join(block.split()), wanted=T("a number in a known unit"))
                ) from error
    return values


def read_m5(text: str, builder: Builder) -> None:
    levelling = Levelling(builder)
    station = _TotalStation(builder)
    for place, line in builder.lines(text):
        with builder.at(place):
            parts = line.strip().split("|")
            if len(parts) < 6 or not is_m5(line):
                raise unreadable(line)
            kind = parts[2][:3].strip()
            label = parts[2][4:]
            if "#####" in label:
                builder.skip(T("Discarded in the field"), "|".join(parts[2:]))
            elif not (
                _level(levelling, kind, label, _values(parts[3:6])) or station.record(kind, label, _values(parts[3:6]))
            ):
                builder.skip(T("A code or note"), "|".join(parts[2:]))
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
    elif reading := next((key for key in ("Rb", "Rf") if key in values), None):
        levelling.sight(reading == "Rb", name, values[reading], values.get("HD"))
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
        if kind == "TI":
            if "STAT" in label:
                self.finish()
            self.series += "STAT" in label or "Om" in values
            self.heights |= {key: values[key] for key in self.heights if key in values}
            return "STAT" in label or not values.keys().isdisjoint(("Om", *self.heights))
        if not kind.startswith("PI") or not label.split():
            return False
        *marks, name = label.split()
        name = "".join((*marks[-1:], name)) if marks[-1:] in (["S"], ["A"]) else name
        if "X" in values and "Y" in values:
            self.station = name if marks[-1:] == ["S"] else self.station
            self.builder.listed.append((self.builder.place, Point(name, values["X"], values["Y"], values.get("Z"))))
        elif not values.keys().isdisjoint(("SD", "HD", "Hz", "V1")):
            shot = Observation(
                Kind.DIRECTION, "", name, None, None, str(self.series), "", self.heights["ih"], self.heights["th"]
            )
            self.shots.append((self.builder.place, shot, values))
        else:
            return False
        return True

    def finish(self) -> None:
        station = self.station or (self.builder.unnamed_station() if self.shots else "")
        for place, shot, values in self.shots:
            with self.builder.at(place):
                self.builder.sight(shot._replace(at=station), values.get("Hz"), values.get("V1"), values.get("SD"))
                if values.get("HD") and not values.get("SD"):
                    self.builder.observe(shot._replace(kind=Kind.DISTANCE, at=station, value=values["HD"]))
        self.station = ""
        self.shots = []
