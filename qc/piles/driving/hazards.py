"""What driving a pile may harm: another pile (JTJ 291-98 11.1.1), or young concrete (13.0.8)."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Max, Min, Q
from django.utils import timezone

from design.models import Pile
from design.piles import PileKind, toward_toe
from qc.models import DrivingRecord, PileVerdict, Pour
from qc.piles.driving.clearance import NEAR_M, Shaft, gaps
from qc.piles.offsets.geometry import Site
from qc.piles.readings.verdicts import site_of
from wharfsite.projects.models import Project
from wharfsite.text import T, Text, figure

LEAST_FROM_CONCRETE_M = 30.0
LEAN = 0.01  # the limit on verticality. The code has none on rake, so this serves there too.
_NO_LIMIT_MM = 300.0  # for a pile that has no limit on its offset: the widest that the tables give on water


class _Row(NamedTuple):
    id: int
    name: str
    kind: str
    size_mm: float
    a_m: float
    b_m: float
    cutoff_level_m: float
    toe_level_m: float | None
    rake: float
    direction_deg: float | None
    offset_a_mm: int | None
    offset_b_mm: int | None
    limit_mm: float | None
    verticality_mm_per_m: float | None
    found_rake: float | None
    found_direction_deg: float | None
    found_toe_m: float | None
    record: int | None

    @property
    def driven(self) -> bool:
        return self.offset_a_mm is not None or self.record is not None


_PATHS = (
    *(f"pile__{name}" for name in _Row._fields[:10]),
    *_Row._fields[10:14],
    *("reading__rake", "reading__direction_deg", "pile__driving__found_toe_m", "pile__driving"),
)


@dataclass(frozen=True)
class Clash:
    """`ahead` is set where just one of the two is driven, and `pile` is then the other."""

    pile: str
    pile_id: int
    other: str
    other_id: int
    nominal_m: float
    least_m: float
    level_m: float
    driven: int
    ahead: bool

    @property
    def warning(self) -> Text:
        return T(
            "Pile {pile} may strike pile {other} near level {level} m: the clearance is {nominal} m, "
            "and {least} m at worst.",
            pile=self.pile,
            other=self.other,
            level=figure(self.level_m),
            nominal=figure(self.nominal_m, 3),
            least=figure(self.least_m, 3),
        )


def _shaft(row: _Row, site: Site) -> Shaft | None:
    """A square pile is taken as the circle round it. The limit bounds each component, so its diagonal is allowed."""
    toe_m = row.toe_level_m if row.found_toe_m is None else row.found_toe_m
    if toe_m is None or toe_m >= row.cutoff_level_m:
        return None
    rake = row.rake
    direction = row.direction_deg
    slack_m = 0.0
    spread = 0.0
    if row.offset_a_mm is None:
        slack_m = math.sqrt(2) * (row.limit_mm or _NO_LIMIT_MM) / 1000
        spread = LEAN
    elif row.rake:
        rake = row.found_rake or rake
        direction = direction if row.found_direction_deg is None else row.found_direction_deg
    elif row.found_direction_deg is None:
        spread = min((row.verticality_mm_per_m or 0) / 1000, 0.5)
    else:
        rake = (row.verticality_mm_per_m or 0) / 1000
        direction = row.found_direction_deg
    a = row.a_m + (row.offset_a_mm or 0) / 1000
    b = row.b_m + (row.offset_b_mm or 0) / 1000
    along_a, along_b = toward_toe(rake, site.turned(direction or 0.0), row.cutoff_level_m - toe_m) if rake else (0, 0)
    radius_m = row.size_mm / 2000 * (math.sqrt(2) if row.kind == PileKind.CONCRETE_SQUARE else 1)
    return Shaft((a, b, row.cutoff_level_m), (a + along_a, b + along_b, toe_m), radius_m, slack_m, spread)


def _reach_m(project: Project) -> float:
    """Further apart than this along A, no two piles can meet."""
    most = Pile.objects.filter(project=project).aggregate(
        rake=Max("rake"), top=Max("cutoff_level_m"), toe=Min("toe_level_m"), size=Max("size_mm")
    )
    return (
        2 * ((most["rake"] or 0) + 0.1) * ((most["top"] or 0) - (most["toe"] or 0) + 10) + (most["size"] or 0) / 500 + 5
    )


def clashes(project: Project, near_m: float = NEAR_M, around: Any = None) -> tuple[list[Clash], list[str]]:
    """The near pairs, worst first, and the piles that have no toe level. `around` selects the piles that matter."""
    site = site_of(project)
    verdicts = PileVerdict.objects.filter(project=project, current=True).order_by("pile")
    if site is None:
        return [], []
    if around is not None:
        span = around.aggregate(low=Min("a_m"), high=Max("a_m"))
        if span["low"] is None:
            return [], []
        reach = _reach_m(project)
        near = Pile.objects.filter(project=project, a_m__range=(span["low"] - reach, span["high"] + reach))
        verdicts = PileVerdict.objects.filter(pile__in=near, current=True).order_by("pile")
    placed = [(row, _shaft(row, site)) for row in map(_Row._make, verdicts.values_list(*_PATHS))]
    rows = [row for row, shaft in placed if shaft]
    found = []
    for gap in gaps([shaft for _, shaft in placed if shaft], near_m):
        one, other = sorted((rows[gap.first], rows[gap.second]), key=lambda row: row.driven)
        driven = one.driven + other.driven
        found.append(Clash(one.name, one.id, other.name, other.id, *gap[2:], driven, driven == 1))
    return found, [row.name for row, shaft in placed if not shaft]


def clashes_ahead(project: Project) -> list[Clash]:
    """Piles that are still to be driven, and may strike one that is."""
    surveyed = Q(verdicts__current=True, verdicts__offset_a_mm__isnull=False)
    driven = Pile.objects.filter(surveyed | Q(driving__isnull=False), project=project)
    span = driven.aggregate(low=Min("a_m"), high=Max("a_m"))
    if span["low"] is None:
        return []
    reach = _reach_m(project)
    waiting = Pile.objects.filter(project=project, verdicts__current=True, verdicts__offset_a_mm=None, driving=None)
    near = waiting.filter(a_m__range=(span["low"] - reach, span["high"] + reach))
    return [clash for clash in clashes(project, 0, near)[0] if clash.ahead and clash.least_m < 0]


def young_concrete(pours: Iterable[Pour], a_m: float, b_m: float, day: date) -> Iterator[Text]:
    """Concrete is taken to be under 5 MPa until the day on record for that."""
    for pour in pours:
        if not pour.poured_on <= day < (pour.strong_on or date.max):
            continue
        sides = ((a_m, pour.from_a_m, pour.to_a_m), (b_m, pour.from_b_m, pour.to_b_m))
        distance = round(math.hypot(*(max(min(ends) - at, at - max(ends), 0) for at, *ends in sides)), 3)
        if distance < LEAST_FROM_CONCRETE_M:
            yield T(
                "On {day}, pour {name} is {distance} m away and under 5 MPa. JTJ 291-98 13.0.8 asks for 30 m.",
                day=day,
                name=pour.name,
                distance=figure(distance, 3),
            )


def driven_near_young_concrete(project: Project, since: date) -> list[tuple[int, str]]:
    """The ids and names of such piles."""
    pours = list(Pour.objects.filter(project=project).exclude(strong_on__lte=since))
    records = (
        DrivingRecord.objects.filter(project=project, driven_on__gte=since) if pours else DrivingRecord.objects.none()
    )
    driven = records.values_list("pile", "pile__name", "pile__a_m", "pile__b_m", "driven_on")
    return [(pk, name) for pk, name, a_m, b_m, day in driven if any(young_concrete(pours, a_m, b_m, day))]


def warnings_for(pile: Pile, day: date | None) -> list[Text]:
    """For driving it on a day. With None: on the day that it was driven, or today if it is still to be."""
    record = DrivingRecord.objects.filter(pile=pile).values_list("driven_on", flat=True).first()
    day = day or record or (None if pile.readings.exists() else timezone.localdate())
    young = young_concrete(Pour.objects.filter(project=pile.project_id), pile.a_m, pile.b_m, day) if day else ()
    near = clashes(pile.project, 0, Pile.objects.filter(pk=pile.pk))[0]
    return [*(c.warning for c in near if pile.pk in (c.pile_id, c.other_id) and c.least_m < 0), *young]
