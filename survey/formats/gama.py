"""The XML input of GNU Gama's gama-local, in any of its axis and angle conventions."""

import math
import re
from typing import NamedTuple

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
_DEGREES_IN_A_GON = 0.9
_SECONDS_IN_A_CC = 0.324  # a cc is 0.0001 gon
_AXIS_OF_LETTER = {"n": 0, "s": 0, "e": 1, "w": 1, "z": 2}
_MOST_CORRELATED = 1500
_local = LocalNames()


class _Value(NamedTuple):
    value: float  # in m or degrees
    unit: float  # of its standard deviation in the file, in mm or ″
    turn: int  # −1 if its sense was reversed


def read_gama(text: str, builder: Builder) -> None:
    """Read a network in plain Cartesian space, turned to X north, Y east and clockwise angles in degrees."""
    reader = _Reader(builder)
    reader.parse(text)
    reader.finish()


def _role(axis: str, fix: str, adjust: str) -> Role | None:
    """From a point's `fix` and `adj` attributes. A capital letter in `adj` makes it a datum point."""
    if axis in fix:
        return Role.FIXED
    if axis.upper() in adjust:
        return Role.DATUM
    if axis in adjust:
        return Role.UNKNOWN
    return None


def _optional_number(given: Attributes, key: str) -> float | None:
    return number(given[key]) if key in given else None


class _Reader(XmlReader):
    def __init__(self, builder: Builder) -> None:
        super().__init__(builder.report)
        self.builder = builder
        self.network = builder.network
        self.network.earth = None
        self.turn = 1  # −1 if the file's angles run anticlockwise
        self.sigma_apr = 10.0
        self.series = "0"
        self.defaults: Attributes = {}
        self.cluster: Attributes = {}
        self.band: Attributes = {}
        self.inside = ""
        self.members: list[tuple[int, float]] = []  # each observation of the cluster, and its covariances' factor
        self.by_length: list[int] = []  # observations to be weighted by their route's length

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
            self.open_cluster(tag, attributes)
        elif tag == "point":
            self.point(attributes)
        elif tag == "vec":
            self.vector(attributes)
        elif tag == "cov-mat":
            self.band = attributes
        elif tag == "network":
            self.conventions(attributes)
        elif tag == "parameters":
            self.sigma_apr = number(attributes.get("sigma-apr", "10"))
            self.network.a_priori = attributes.get("sigma-act", "").strip() == "apriori"
        elif tag == "points-observations":
            self.defaults = attributes
        elif tag not in ("gama-local", "description"):
            raise BadInput(T("The element <{tag}> is not known.", tag=tag))

    def open_cluster(self, tag: str, attributes: Attributes) -> None:
        """A cluster's directions share a zero, and its observations may share a covariance matrix."""
        self.inside = tag
        self.cluster = attributes
        self.members = []
        self.series = str(int(self.series) + 1)

    def vector(self, given: Attributes) -> None:
        dx = number(given.get("dx"))
        dy = number(given.get("dy"))
        dz = number(given.get("dz"))
        raised = number(given.get("to_dh", "0")) - number(given.get("from_dh", "0"))
        self.components(BASELINES, given.get("from", ""), given.get("to", ""), dx, dy, dz - raised)

    def conventions(self, given: Attributes) -> None:
        axes = given.get("axes-xy", "ne").strip()
        angles = given.get("angles", "left-handed").strip()
        if axes not in _AXES or angles not in ("left-handed", "right-handed"):
            raise BadInput(T("It must be one of: {choices}.", choices=[*_AXES, "left-handed", "right-handed"]))
        self.network.axes = axes
        self.turn = 1 if angles == "left-handed" else -1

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
        """`factor` turns the file's covariances of this observation into ours, in unit and in sign."""
        self.builder.place = self.place
        self.builder.observe(observation)
        self.report.rows["data"] += 1
        self.members.append((len(self.network.observations) - 1, factor))

    def observation(self, kind: Kind, default: str, given: Attributes) -> None:
        """`default` names the attribute that holds the standard deviation of those that state none."""
        value, unit, turn = self.value_of(kind, given.get("val", ""))
        sigma = number(given["stdev"]) * unit if "stdev" in given else self.implied(default, value, unit)
        at = given.get("from") or self.cluster.get("from", "")
        to = given.get("to") or given.get("fs", "")
        one = Observation(kind, at.strip(), to.strip(), value, sigma, self.series, given.get("bs", "").strip())
        if kind in (Kind.SLOPE, Kind.ZENITH):
            one = self.with_heights(one, given)
            if kind == Kind.ZENITH and value > 180:  # the second face
                one = one._replace(value=360 - value)
                turn = -1
        elif "dist" in given:
            one = one._replace(length_km=number(given["dist"]))
        self.add(one, unit * turn)
        if sigma is None and one.length_km:
            self.by_length.append(len(self.network.observations) - 1)

    def value_of(self, kind: Kind, text: str) -> _Value:
        """An angle is in gon, unless it is written as degrees-minutes-seconds."""
        if kind not in ANGULAR:
            return _Value(number(text), 1.0, 1)
        turn = 1 if kind == Kind.ZENITH else self.turn
        if found := _DEGREES.fullmatch(text):
            degrees, minutes, seconds = map(number, found.groups()[1:])
            sign = -turn if found[1] == "-" else turn
            return _Value(sign * (degrees + minutes / 60 + seconds / 3600), 1.0, turn)
        return _Value(turn * number(text) * _DEGREES_IN_A_GON, _SECONDS_IN_A_CC, turn)

    def with_heights(self, one: Observation, given: Attributes) -> Observation:
        instrument_m = number(given.get("from_dh") or self.cluster.get("from_dh", "0"))
        target_m = number(given.get("to_dh", "0"))
        return one._replace(instrument_height_m=instrument_m, target_height_m=target_m)

    def implied(self, default: str, value: float, unit: float) -> float | None:
        """A distance's default is a + b·D^c, in mm with D in km."""
        terms = [number(term) for term in self.defaults.get(default, "").split()]
        if not terms:
            return None
        if default != "distance-stdev":
            return terms[0] * unit
        a = terms[0]
        b = terms[1] if len(terms) > 1 else 0.0
        c = terms[2] if len(terms) > 2 else 1.0
        return a + b * (abs(value) / 1000) ** min(abs(c), 9)

    def components(self, kinds: tuple[Kind, ...], at: str, to: str, *values: float | None) -> None:
        """In the file's order, which is that of its covariances. Its x or y may run south or west."""
        for letter, value in zip((*self.network.axes, "z"), values, strict=True):
            if value is not None:
                kind = kinds[_AXIS_OF_LETTER[letter]]
                sign = -1 if letter in "sw" else 1
                self.add(Observation(kind, at.strip(), to.strip(), sign * value, None, self.series), sign)

    def point(self, given: Attributes) -> None:
        name = given.get("id", "").strip()
        fix = given.get("fix", "").lower()
        adjust = given.get("adj", "")
        x = _optional_number(given, "x")
        y = _optional_number(given, "y")
        z = _optional_number(given, "z")
        if not set(fix + adjust.lower()) <= set("xyz "):
            raise BadInput(T("It must be one of: {choices}.", choices=["xy", "z", "xyz", "XY", "Z", "XYZ"]))
        north = x
        east = y
        if x is not None and y is not None:
            north, east = to_north_east(self.network.axes, x, y)
        self.builder.point(Point(name, north, east, z, _role("x", fix, adjust), _role("z", fix, adjust)))
        if self.inside == "coordinates":
            self.components(COORDINATES, name, name, x, y, z)
        else:
            self.report.rows["data"] += 1

    def covariances(self) -> None:
        """The upper band of the cluster's matrix, row by row."""
        size = int(number(self.band.get("dim")))
        band = int(number(self.band.get("band")))
        values = [number(value) for value in "".join(self.chunks).split()]
        if not self.fits_cluster(size, band, len(values)):
            raise BadInput(T("The covariance matrix does not fit its {count} observations.", count=len(self.members)))
        if band == 0:
            self.take_variances(values)
        else:
            self.take_matrix(size, band, values)

    def fits_cluster(self, size: int, band: int, count: int) -> bool:
        if size != len(self.members) or band < 0:
            return False
        if band and size > _MOST_CORRELATED:
            return False
        return count == sum(min(band + 1, size - row) for row in range(size))

    def take_variances(self, variances: list[float]) -> None:
        observations = self.network.observations
        for (index, factor), variance in zip(self.members, variances, strict=True):
            if variance < 0:
                raise BadInput(T("A standard deviation cannot be negative."))
            observations[index] = observations[index]._replace(sigma=math.sqrt(variance) * abs(factor))

    def take_matrix(self, size: int, band: int, values: list[float]) -> None:
        observations = self.network.observations
        rows, columns = np.triu_indices(size)
        in_band = columns - rows <= band
        matrix = np.zeros((size, size))
        matrix[rows[in_band], columns[in_band]] = values
        matrix[columns[in_band], rows[in_band]] = values
        factors = np.array([factor for _, factor in self.members])
        matrix = matrix * np.outer(factors, factors)
        for place, (index, _) in enumerate(self.members):
            observations[index] = observations[index]._replace(covariances=tuple(matrix[place].tolist()), place=place)

    def finish(self) -> None:
        self.weigh_by_length()
        self.report_unweighted()
        self.report_undeclared()

    def weigh_by_length(self) -> None:
        observations = self.network.observations
        for index in self.by_length:
            one = observations[index]
            if one.sigma is None:
                observations[index] = one._replace(sigma=self.sigma_apr * math.sqrt(one.length_km or 0))

    def report_unweighted(self) -> None:
        """Only the first, and only if nothing else is wrong: a refused matrix would leave all its members so."""
        for one, row in zip(self.network.observations, self.builder.rows, strict=True):
            if one.sigma is None and not one.covariances and not self.report.problems:
                cause = T("{observation} has no standard deviation.", observation=one.label)
                self.report.problem(Place(row=row), cause)

    def report_undeclared(self) -> None:
        """Gama leaves such a point's observations out. A mistyped name must not cost them silently."""
        named = {name for one in self.network.observations for name in (one.at, one.to, one.back)}
        points = self.network.all_points()
        undeclared = [name for name, point in points.items() if name in named and not (point.plane or point.height)]
        if undeclared:
            cause = T("These points are observed, but are neither fixed nor adjusted: {names}.", names=some(undeclared))
            self.report.problem(Place(), cause)
