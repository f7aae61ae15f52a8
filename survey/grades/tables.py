"""The grades of JTJ 291-98 tables 9.2.2-1 to -3, 9.3.2 and 9.3.3, and the checks that they are applied by."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from survey.adjustment.network import Reduction
from wharfsite.errors import BadFields
from wharfsite.results import Check, Clause, Step, Verdict
from wharfsite.text import T, Text, figure


class Method(StrEnum):
    """How a network was surveyed, which decides the table that it is judged by."""

    TRIANGULATION = "triangulation"
    EDM_TRAVERSE = "edm-traverse"
    TAPED_TRAVERSE = "taped-traverse"
    SPATIAL = "spatial"
    LEVELLING = "levelling"
    TRIGONOMETRIC = "trigonometric"

    @property
    def gives_heights_only(self) -> bool:
        """Whether it is height control (9.3) and not plane control (9.2)."""
        return self in (Method.LEVELLING, Method.TRIGONOMETRIC)

    @property
    def reduction(self) -> Reduction:
        """What this method makes of a slope distance with its zenith angle."""
        if self == Method.SPATIAL:
            return Reduction.NONE
        if self.gives_heights_only:
            return Reduction.HEIGHTS
        return Reduction.PLANE


METHODS = {
    Method.TRIANGULATION: T("Triangulation or trilateration"),
    Method.EDM_TRAVERSE: T("EDM traverse"),
    Method.TAPED_TRAVERSE: T("Taped traverse"),
    Method.SPATIAL: T("3D or GNSS network"),
    Method.LEVELLING: T("Levelling"),
    Method.TRIGONOMETRIC: T("Trigonometric heights"),
}
GRADES = {
    "third-order": T("Third order"),
    "fourth-order": T("Fourth order"),
    "first-grade": T("First grade"),
    "second-grade": T("Second grade"),
    "mapping": T("Mapping grade"),
}
WEAKEST_MM = (50, 100, 200)


class Triangles(NamedTuple):
    """A row of table 9.2.2-1. `weakest_side` is the least N of a relative error 1/N."""

    angle_sec: float
    mean_side_m: float
    closure_sec: float
    weakest_side: int


class Traverses(NamedTuple):
    """A row of table 9.2.2-2 or -3. `mean_side_m` is a range, and `closure` the least N of a closure 1/N."""

    mean_side_m: tuple[float, float] | None
    length_m: float
    angle_sec: float
    azimuth_sec: float  # times √n
    closure: int


class Levels(NamedTuple):
    """A row of table 9.3.2: MΔ and Mw per km, the misclosures, and the longest routes."""

    random_mm: float | None
    total_mm: float
    repeat_mm: float  # times √L
    closure_mm: float  # times √R
    double_km: float
    single_km: float | None
    spur_km: float


class Trigonometric(NamedTuple):
    """A row of table 9.3.3, with lengths D in km."""

    reciprocal_mm: float  # times √D
    closure_mm: float  # times √ΣD, where the print has √D


_TRIANGLES = {
    "fourth-order": Triangles(2.5, 2500, 9, 40_000),
    "first-grade": Triangles(5, 2000, 15, 20_000),
    "second-grade": Triangles(10, 1000, 30, 10_000),
    "mapping": Triangles(20, 500, 50, 5_000),
}
LIMITS: dict[Method, dict[str, Any]] = {
    Method.TRIANGULATION: _TRIANGLES,
    Method.SPATIAL: _TRIANGLES,
    Method.TAPED_TRAVERSE: {
        "first-grade": Traverses((100, 300), 4000, 5, 10, 10_000),
        "second-grade": Traverses((50, 150), 2000, 10, 20, 5_000),
        "mapping": Traverses(None, 1000, 20, 60, 2_000),
    },
    Method.EDM_TRAVERSE: {
        "fourth-order": Traverses((0, 1500), 15_000, 2.5, 6, 40_000),
        "first-grade": Traverses(None, 8000, 5, 10, 20_000),  # 10 000 m where the sides average over 1000 m
        "second-grade": Traverses((0, 400), 5000, 10, 20, 10_000),
        "mapping": Traverses(None, 2500, 20, 60, 5_000),
    },
    Method.LEVELLING: {
        "third-order": Levels(3, 6, 20, 12, 50, None, 25),
        "fourth-order": Levels(5, 10, 30, 20, 20, 15, 10),
        "mapping": Levels(None, 20, 60, 40, 16, 16, 4),  # no double-run length is printed, so the single-run's serves
    },
    Method.TRIGONOMETRIC: {"fourth-order": Trigonometric(40, 20), "mapping": Trigonometric(60, 30)},
}
_TABLES = {
    Method.TRIANGULATION: "9.2.2-1",
    Method.EDM_TRAVERSE: "9.2.2-3",
    Method.TAPED_TRAVERSE: "9.2.2-2",
    Method.SPATIAL: "9.2.2-1",
    Method.LEVELLING: "9.3.2",
    Method.TRIGONOMETRIC: "9.3.3",
}
NODAL_SHARE = 0.7  # of the tabled length, for a route that ends on a node
_ADVISED_SAMPLE = 20  # 9.3.2.2


def clause(number: str) -> Clause:
    """A citation of JTJ 291-98, by the number of a clause, table or formula."""
    return Clause("JTJ 291", "98", number)


@dataclass(frozen=True)
class Standard:
    """The grade that a network is to meet. `weakest_mm` is the point error aimed at, which scales some lengths."""

    method: Method
    grade: str
    weakest_mm: int = 100

    def __post_init__(self) -> None:
        if self.grade not in LIMITS[self.method]:
            grades = [GRADES[grade] for grade in LIMITS[self.method]]
            raise BadFields(("grade", T("The code has these grades for this method: {grades}.", grades=grades)))

    @property
    def limits(self) -> Any:
        """The table's row for this grade: a Triangles, Traverses, Levels or Trigonometric."""
        return LIMITS[self.method][self.grade]

    def check(
        self, key: str, title: Text, value: float | None, limit: float, unit: str, *working: Step, least: bool = False
    ) -> Check:
        """A value against the table's greatest, or `least`. It is None where the observations cannot give it."""
        shared: dict[str, Any] = {"key": key, "subject": "", "title": title, "unit": unit, "working": working}
        shared |= {"clause": clause(_TABLES[self.method]), "limit_is_least": least}
        if value is None:
            return Check(
                verdict=Verdict.NO_DATA,
                limit=limit or None,
                missing=(T("{what}: the observations do not give it.", what=title),),
                **shared,
            )
        return Check.judged(value, limit, **shared)

    def spread(self, key: str, estimate: Step, count: int, limit: float, notes: list[Text]) -> list[Check]:
        """A root mean square of misclosures. That of just one only repeats it, and the table has a limit for that."""
        if count == 1:
            notes.append(
                T(
                    "{what} is {value} {unit} from one misclosure, which is judged by its own limit instead.",
                    what=estimate.label,
                    value=figure(estimate.value),
                    unit=estimate.unit,
                )
            )
            return []
        if count < _ADVISED_SAMPLE:
            notes.append(
                T(
                    "{what} rests on a sample of only {count}, so it is a rough estimate.",
                    what=estimate.label,
                    count=count,
                )
            )
        return [self.check(key, estimate.label, round(estimate.value, 1), limit, estimate.unit, estimate)]

    def by_root(
        self, key: str, title: Text, value: float | None, factor: float, count: float | None, symbol: str, unit: str
    ) -> Check:
        """A misclosure, to a tenth of its unit, against a limit that grows as a square root."""
        if not count or value is None:
            return self.check(key, title, None, 0, unit)
        formula = f"±{factor:g}·√{symbol}"
        numbers = f"{factor:g} × √{figure(count, 3)}"
        limit = Step(T("Limit"), formula, numbers, factor * math.sqrt(count), unit)
        return self.check(key, title, round(abs(value), 1), limit.value, unit, limit)
