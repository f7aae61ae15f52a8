"""The XML input of GNU Gama's gama-local, in any of its axis and angle conventions."""

import math
import re

import numpy as np

from survey.adjustment.network import ANGULAR, BASELINES, COORDINATES, Kind, Observation, Point, Role, to_north_east
from survey.formats.building import Builder, number
from survey.formats.xml import XmlReader
from wharfsite.errors import BadInput
from wharfsite.intake.containers.archive import Attributes, LocalNames
from wharfsite.intake.report import Place
from wharfsite.text import T, some

_KINDS = {
    "direction": (Kind.DIRECTION, "direction-stdev"),
    "distance": (Kind.DISTANCE, "distance-stdev"),
    "angle": (Kind.ANGLE, "angle-stdev"),
    "s-distance": (Kind.SLOPE, "distance-stdev"),
    "z-angle": (Kind.ZENITH, "zenith-angle-stdev"),
    "azimuth": (Kind.AZIMUTH, "azimuth-stdev"),
    "dh": (Kind.LEVEL, ""),
}
_CLUSTERS = ("obs", "height-differences", "vectors", "coordinates")
_AXES = ("ne", "sw", "es", "wn", "en", "nw", "se", "ws")
_DEGREES = re.compile(r"\s*([-+]?)(\d+)-([0-5]?\d)-([0-5]?\d(?:\.\d*)?)\s*")
_SECONDS_IN_A_CC = 0.324
_MOST_CORRELATED = 1500
_local = LocalNames()


def read_gama(text: str, builder: Builder) -> None:
    reader = _Reader(builder)
    reader.parse(text)
    reader.finish()


class _Reader(XmlReader):
    def __init__(self, builder: Builder) -> None:
        super().__init__(builder.report)
        self.builder = builder
        self.network = builder.network
        self.network.earth = None
        self.turn = 1
        self.sigma_apr = 10.0
        self.series = "0"
        self.defaults: Attributes = {}
        self.cluster: Attributes = {}
        self.band: Attributes = {}
        self.inside = ""
        self.members: list[tuple[int, float]] = []  # each observation of the cluster, and its covariances' factor
        self.by_length: list[int] = []

    def start(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        try:
            if tag in _KINDS:
                self.observation(*_KINDS[tag], attributes)
            else:
                self.other(tag, attributes)
        except BadInput as refusal:
            self.report.problem(self.place, refusal.reasons[0])

    def other(self, tag: str, attributes: Attributes) -> None:
        self.chunks.clear()
        if tag in _CLUSTERS:
            self.inside, self.cluster, self.members, self.series = tag, attributes, [], str(int(self.series) + 1)
        elif tag == "point":
            self.point(attributes)
        elif tag == "vec":
            dx, dy, dz = (number(attributes.get(key)) for key in ("dx", "dy", "dz"))
            raised = number(attributes.get("to_dh", "0")) - number(attributes.get("from_dh", "0"))
            self.components(BASELINES, attributes.get("from", ""), attributes.get("to", ""), dx, dy, dz - raised)
        elif tag == "cov-mat":
            self.band = attributes
        elif tag == "network":
            axes = attributes.get("axes-xy", "ne").strip()
            angles = attributes.get("angles", "left-handed").strip()
            if axes not in _AXES or angles not in ("left-handed", "right-handed"):
                raise BadInput(T("It must be one of: {choices}.", choices=[*_AXES, "left-handed", "right-handed"]))
            self.network.axes = axes
            self.turn = 1 if angles == "left-handed" else -1
        elif tag == "parameters":
            self.sigma_apr = number(attributes.get("sigma-apr", "10"))
            self.network.a_priori = attributes.get("sigma-act", "").strip() == "apriori"
        elif tag == "points-observations":
            self.defaults = attributes
        elif tag not in ("gama-local", "description"):
            raise BadInput(T("The element <{tag}> is not known.", tag=tag))

    def end(self, name: str) -> None:
        if name in _KINDS:
            return
        if _local[name] == "cov-mat":
            with self.builder.at(self.place):
                self.covariances()
        elif _local[name] in _CLUSTERS:
            self.inside = ""
            self.cluster = {}

    def add(self, observation: Observation, factor: float) -> None:
        self.builder.place = self.place
        self.builder.observe(observation)
        self.report.rows["data"] += 1
        self.members.append((len(self.network.observations) - 1, factor))

    def observation(self, kind: Kind, default: str, given: Attributes) -> None:
        text = given.get("val", "")
        unit = 1.0
        turn = 1 if kind == Kind.ZENITH else self.turn
        if kind not in ANGULAR:
            value = number(text)
            turn = 1
        elif found := _DEGREES.fullmatch(text):
            degrees, minutes, seconds = map(number, found.groups()[1:])
            value = (-turn if found[1] == "-" else turn) * (degrees + minutes / 60 + seconds / 3600)
        else:
            value = turn * number(text) * 0.9
            unit = _SECONDS_IN_A_CC
        sigma = number(given["stdev"]) * unit if "stdev" in given else self.implied(default, value, unit)
        at = given.get("from") or self.cluster.get("from", "")
        to = given.get("to") or given.get("fs", "")
        one = Observation(kind, at.strip(), to.strip(), value, sigma, self.series, given.get("bs", "").strip())
        if kind in (Kind.SLOPE, Kind.ZENITH):
            heights = (given.get("from_dh") or self.cluster.get("from_dh", "0"), given.get("to_dh", "0"))
            one = one._replace(instrument_height_m=number(heights[0]), target_height_m=number(heights[1]))
            if kind == Kind.ZENITH and value > 180:
                one = one._replace(value=360 - value)
                turn = -1
        elif "dist" in given:
            one = one._replace(length_km=number(given["dist"]))
        self.add(one, unit * turn)
        if sigma is None and one.length_km:
            self.by_length.append(self.members[-1][0])

    def implied(self, default: str, value: float, unit: float) -> float | None:
        """A distance's default is a + b·D^c, in mm with D in km."""
        terms = [number(term) for term in self.defaults.get(default, "").split()]
        if not terms or default != "distance-stdev":
            return terms[0] * unit if terms else None
        a, b, c = (*terms, *(0.0, 1.0)[len(terms) - 1 :])[:3]
        return a + b * (abs(value) / 1000) ** min(abs(c), 9)

    def components(self, kinds: tuple[Kind, ...], at: str, to: str, *values: float | None) -> None:
        """In the file's order, which is that of its covariances. Its x or y may run south or west."""
        for letter, value in zip((*self.network.axes, "z"), values, strict=True):
            if value is not None:
                kind = kinds[{"n": 0, "s": 0, "e": 1, "w": 1, "z": 2}[letter]]
                sign = -1 if letter in "sw" else 1
                self.add(Observation(kind, at.strip(), to.strip(), sign * value, None, self.series), sign)

    def point(self, given: Attributes) -> None:
        name = given.get("id", "").strip()
        fix = given.get("fix", "").lower()
        adjust = given.get("adj", "")
        x, y, z = (number(given[axis]) if axis in given else None for axis in "xyz")
        if not set(fix + adjust.lower()) <= set("xyz "):
            raise BadInput(T("It must be one of: {choices}.", choices=["xy", "z", "xyz", "XY", "Z", "XYZ"]))

        def role(axis: str) -> Role | None:
            return (
                Role.FIXED
                if axis in fix
                else Role.DATUM
                if axis.upper() in adjust
                else Role.UNKNOWN
                if axis in adjust
                else None
            )

        north, east = (x, y) if x is None or y is None else to_north_east(self.network.axes, x, y)
        self.builder.point(Point(name, north, east, z, role("x"), role("z")))
        if self.inside == "coordinates":
            self.components(COORDINATES, name, name, x, y, z)
        else:
            self.report.rows["data"] += 1

    def covariances(self) -> None:
        """The upper band of the cluster's matrix, row by row."""
        size, band = (int(number(self.band.get(key))) for key in ("dim", "band"))
        values = [number(value) for value in "".join(self.chunks).split()]
        wanted = (
            size == len(self.members) and band >= 0 and len(values) == sum(min(band + 1, size - i) for i in range(size))
        )
        if not wanted or (band and size > _MOST_CORRELATED):
            raise BadInput(T("The covariance matrix does not fit its {count} observations.", count=len(self.members)))
        observations = self.network.observations
        factors = np.array([factor for _, factor in self.members])
        if band == 0:
            for (index, factor), variance in zip(self.members, values, strict=True):
                if variance < 0:
                    raise BadInput(T("A standard deviation cannot be negative."))
                observations[index] = observations[index]._replace(sigma=math.sqrt(variance) * abs(factor))
            return
        rows, columns = np.triu_indices(size)
        matrix = np.zeros((size, size))
        in_band = columns - rows <= band
        matrix[rows[in_band], columns[in_band]] = matrix[columns[in_band], rows[in_band]] = values
        for place, ((index, _), row) in enumerate(zip(self.members, matrix * np.outer(factors, factors), strict=True)):
            observations[index] = observations[index]._replace(covariances=tuple(row.tolist()), place=place)

    def finish(self) -> None:
        observations = self.network.observations
        points = self.network.all_points()
        for index in self.by_length:
            if observations[index].sigma is None:
                observations[index] = observations[index]._replace(
                    sigma=self.sigma_apr * math.sqrt(observations[index].length_km or 0)
                )
        for one, row in zip(observations, self.builder.rows, strict=True):
            if one.sigma is None and not one.covariances and not self.report.problems:
                self.report.problem(
                    Place(row=row), T("{observation} has no standard deviation.", observation=one.label)
                )
        # Gama leaves such a point's observations out. A mistyped name must not cost them silently.
        named = {name for one in observations for name in (one.at, one.to, one.back)}
        if undeclared := [
            name for name, point in points.items() if name in named and not (point.plane or point.height)
        ]:
            self.report.problem(
                Place(),
                T("These points are observed, but are neither fixed nor adjusted: {names}.", names=some(undeclared)),
            )
