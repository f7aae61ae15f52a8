"""A network as it was observed. Values are in m or degrees, and standard deviations in mm or arc seconds."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from survey.earth import Earth
from wharfsite.text import T, Text


class Role(StrEnum):
    """What a point's position, or its height, is to the adjustment."""

    FIXED = "fixed"
    UNKNOWN = "unknown"  # any coordinates are only approximate
    DATUM = "datum"  # unknown, and one of those whose total movement a free network keeps least


ROLES = {Role.FIXED: T("Known"), Role.UNKNOWN: T("To be found"), Role.DATUM: T("Datum of a free network")}


class Kind(StrEnum):
    DIRECTION = "direction"
    ANGLE = "angle"
    AZIMUTH = "azimuth"
    DISTANCE = "distance"
    SLOPE = "slope-distance"
    ZENITH = "zenith-angle"
    LEVEL = "height-difference"
    TRIG = "trigonometric-height"
    DX = "baseline-x"
    DY = "baseline-y"
    DZ = "baseline-z"
    X = "coordinate-x"
    Y = "coordinate-y"
    Z = "coordinate-z"


KINDS = {
    Kind.DIRECTION: T("Direction"),
    Kind.ANGLE: T("Horizontal angle"),
    Kind.AZIMUTH: T("Azimuth"),
    Kind.DISTANCE: T("Horizontal distance"),
    Kind.SLOPE: T("Slope distance"),
    Kind.ZENITH: T("Zenith angle"),
    Kind.LEVEL: T("Height difference"),
    Kind.TRIG: T("Trigonometric height difference"),
    Kind.DX: T("Baseline ΔX"),
    Kind.DY: T("Baseline ΔY"),
    Kind.DZ: T("Baseline ΔH"),
    Kind.X: T("Observed X"),
    Kind.Y: T("Observed Y"),
    Kind.Z: T("Observed H"),
}
ANGULAR = frozenset((Kind.DIRECTION, Kind.ANGLE, Kind.AZIMUTH, Kind.ZENITH))
BASELINES = (Kind.DX, Kind.DY, Kind.DZ)
COORDINATES = (Kind.X, Kind.Y, Kind.Z)
HEIGHT_ONLY = frozenset((Kind.LEVEL, Kind.TRIG, Kind.DZ, Kind.Z))
SPATIAL = frozenset((Kind.SLOPE, Kind.ZENITH))


class Point(NamedTuple):
    """A role of None means that none was stated: the point is unknown if it is observed, and passed over if not."""

    name: str
    x: float | None = None
    y: float | None = None
    z: float | None = None
    plane: Role | None = None
    height: Role | None = None

    def held(self) -> "Point":
        """Known at whatever coordinates it has."""
        plane = None if self.x is None else Role.FIXED
        height = None if self.z is None else Role.FIXED
        return self._replace(plane=plane, height=height)


class Observation(NamedTuple):
    """From `at` to `to`; an angle turns there from `back`. An observed coordinate has `to` the same as `at`.

    A planned observation has no value. With no `sigma` it is weighted by the instrument, and with 0 it is held.
    Directions at one station that share a `series` share a zero. Other observations that share one are correlated
    if they carry `covariances`: their row, in mm², of a matrix in which they are number `place`.
    """

    kind: Kind
    at: str
    to: str
    value: float | None
    sigma: float | None = None
    series: str = ""
    back: str = ""
    instrument_height_m: float = 0.0
    target_height_m: float = 0.0
    length_km: float | None = None
    setups: int | None = None
    group: str = ""
    covariances: tuple[float, ...] = ()
    place: int = 0

    @property
    def label(self) -> Text:
        """How reports and refusals name it: its kind, and its points in the order of sighting."""
        if self.back:
            ends = [self.back, self.at, self.to]
        elif self.at == self.to:
            ends = [self.at]
        else:
            ends = [self.at, self.to]
        return T("{kind} {points}", kind=KINDS[self.kind], points=" → ".join(ends))


@dataclass(frozen=True)
class Precision:
    """An instrument's standard deviations. Centring applies at each end of a sight."""

    direction_sec: float = 2.0
    zenith_sec: float = 3.0
    distance_mm: float = 2.0
    distance_ppm: float = 2.0
    centring_mm: float = 0.0
    level_mm_per_root_km: float = 5.0
    level_mm_per_setup: float = 0.5
    by_setups: bool = False


class Reduction(StrEnum):
    """What is made of a slope distance with its zenith angle."""

    NONE = "none"  # both are adjusted, in three dimensions
    PLANE = "plane"  # a horizontal distance
    HEIGHTS = "heights"  # a trigonometric height difference


@dataclass
class Network:
    """Points and observations as booked, with the choices of how they are weighted and reduced."""

    points: dict[str, Point] = field(default_factory=dict)
    observations: list[Observation] = field(default_factory=list)
    precision: Precision = field(default_factory=Precision)
    earth: Earth | None = field(default_factory=Earth)  # None for plain Cartesian space
    reduction: Reduction = Reduction.NONE
    mean_distances: bool = False  # each line's distances, either way, are adjusted as their mean
    a_priori: bool = False  # precisions are not scaled by the standard deviation of unit weight
    cautious: bool = False  # they are scaled only if that makes them worse
    axes: str = "ne"  # where the source's own x and y point, for giving results back on them

    def all_points(self) -> dict[str, Point]:
        """The listed points, and then those that only the observations name."""
        named = (name for one in self.observations for name in (one.at, one.to, one.back))
        return self.points | {name: Point(name) for name in dict.fromkeys(named) if name and name not in self.points}


def to_north_east(axes: str, x: float, y: float) -> tuple[float, float]:
    """A source's x and y as north and east. `axes` says where its x and y point, such as "en" or "sw"."""
    along = dict(zip(axes, (x, y), strict=True))
    north = along["n"] if "n" in along else -along["s"]
    east = along["e"] if "e" in along else -along["w"]
    return north, east


def from_north_east(axes: str, north: float, east: float) -> tuple[float, float]:
    """The inverse of `to_north_east`: x and y on the source's own axes."""
    along = {"n": north, "s": -north, "e": east, "w": -east}
    return along[axes[0]], along[axes[1]]
