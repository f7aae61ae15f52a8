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
from qc.piles.driving.clearance import NEAR_M, Gap, Shaft, gaps
from qc.piles.offsets.geometry import Site
from qc.piles.readings.verdicts import site_of
from wharfsite.projects.models import Project
from wharfsite.text import T, Text, figure

LEAST_FROM_CONCRETE_M = 30.0
LEAN = 0.01  # the limit on verticality. The code has none on rake, so this serves there too.
_NO_LIMIT_MM = 300.0  # for a pile that has no limit on its offset: the widest that the tables give on water


class _Row(NamedTuple):
    """A pile as designed, with what its verdict, reading and driving record say of it. `_PATHS` are their lookups."""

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
        """The clash in a sentence, with the clearance as the piles are placed and at worst."""
        return T(
            "Pile {pile} may strike pile {other} near level {level} m: the clearance is {nominal} m, "
            "and {least} m at worst.",
            pile=self.pile,
            other=self.other,
            level=figure(self.level_m),
            nominal=figure(self.nominal_m, 3),
            least=figure(self.least_m, 3),
        )


class _Lie(NamedTuple):
    """How a pile's axis lies, and how unsure that is. `slack_m` and `spread` are as in a `Shaft`."""

    rake: float
    direction_deg: float | None
    slack_m: float = 0.0
    spread: float = 0.0


def _lie_of(row: _Row) -> _Lie:
    """As measured where it was, and otherwise as designed."""
    if row.offset_a_mm is None:
        # Not surveyed, so it may be anywhere within its limits. The limit bounds each component: allow its diagonal.
        slack_m = math.sqrt(2) * (row.limit_mm or _NO_LIMIT_MM) / 1000
        return _Lie(row.rake, row.direction_deg, slack_m, LEAN)
    if row.rake:
        direction_deg = row.direction_deg if row.found_direction_deg is None else row.found_direction_deg
        return _Lie(row.found_rake or row.rake, direction_deg)
    lean = (row.verticality_mm_per_m or 0) / 1000
    if row.found_direction_deg is None:  # it may lean any way
        return _Lie(row.rake, row.direction_deg, spread=min(lean, 0.5))
    return _Lie(lean, row.found_direction_deg)


def _shaft(row: _Row, site: Site) -> Shaft | None:
    """None without a toe level below cut-off. A square pile is taken as the circle round it."""
    toe_m = row.toe_level_m if row.found_toe_m is None else row.found_toe_m
    if toe_m is None or toe_m >= row.cutoff_level_m:
        return None
    lie = _lie_of(row)
    a_m = row.a_m + (row.offset_a_mm or 0) / 1000
    b_m = row.b_m + (row.offset_b_mm or 0) / 1000
    along_a_m = 0.0
    along_b_m = 0.0
    if lie.rake:
        along_a_m, along_b_m = toward_toe(lie.rake, site.turned(lie.direction_deg or 0.0), row.cutoff_level_m - toe_m)
    radius_m = row.size_mm / 2000
    if row.kind == PileKind.CONCRETE_SQUARE:
        radius_m *= math.sqrt(2)
    head = (a_m, b_m, row.cutoff_level_m)
    toe = (a_m + along_a_m, b_m + along_b_m, toe_m)
    return Shaft(head, toe, radius_m, lie.slack_m, lie.spread)


def _reach_m(project: Project) -> float:
    """Further apart than this along A, no two piles can meet."""
    most = Pile.objects.filter(project=project).aggregate(
        rake=Max("rake"), top=Max("cutoff_level_m"), toe=Min("toe_level_m"), size=Max("size_mm")
    )
    # Two of the longest and most raked piles, leaning toward each other. Each figure has a margin for what was built.
    rake = (most["rake"] or 0) + 0.1
    depth_m = (most["top"] or 0) - (most["toe"] or 0) + 10
    two_widths_m = (most["size"] or 0) / 500
    return 2 * rake * depth_m + two_widths_m + 5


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
    rows = []
    shafts = []
    without_toe = []
    for row in map(_Row._make, verdicts.values_list(*_PATHS)):
        if shaft := _shaft(row, site):
            rows.append(row)
            shafts.append(shaft)
        else:
            without_toe.append(row.name)
    found = [_clash(rows[gap.first], rows[gap.second], gap) for gap in gaps(shafts, near_m)]
    return found, without_toe


def _clash(first: _Row, second: _Row, gap: Gap) -> Clash:
    """A pile that is still to be driven is named first."""
    one, other = sorted((first, second), key=lambda row: row.driven)
    driven = one.driven + other.driven
    return Clash(
        one.name, one.id, other.name, other.id, gap.nominal_m, gap.least_m, gap.level_m, driven, ahead=driven == 1
    )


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
    touching, _ = clashes(project, 0, near)
    return [clash for clash in touching if clash.ahead and clash.least_m < 0]


def _outside_m(at_m: float, one_end_m: float, other_end_m: float) -> float:
    """How far a coordinate lies outside a range, or 0 within it."""
    return max(min(one_end_m, other_end_m) - at_m, at_m - max(one_end_m, other_end_m), 0)


def young_concrete(pours: Iterable[Pour], a_m: float, b_m: float, day: date) -> Iterator[Text]:
    """A warning for each pour that is too near a pile at (A, B), and too young, on that day (JTJ 291-98 13.0.8).

    Concrete is taken to be under 5 MPa until the day on record for that.
    """
    for pour in pours:
        if not pour.poured_on <= day < (pour.strong_on or date.max):
            continue
        along_a_m = _outside_m(a_m, pour.from_a_m, pour.to_a_m)
        along_b_m = _outside_m(b_m, pour.from_b_m, pour.to_b_m)
        distance_m = round(math.hypot(along_a_m, along_b_m), 3)
        if distance_m < LEAST_FROM_CONCRETE_M:
            yield T(
                "On {day}, pour {name} is {distance} m away and under 5 MPa. JTJ 291-98 13.0.8 asks for 30 m.",
                day=day,
                name=pour.name,
                distance=figure(distance_m, 3),
            )


def driven_near_young_concrete(project: Project, since: date) -> list[tuple[int, str]]:
    """The ids and names of the piles driven on or after a day against JTJ 291-98 13.0.8."""
    pours = list(Pour.objects.filter(project=project).exclude(strong_on__lte=since))
    if not pours:
        return []
    records = DrivingRecord.objects.filter(project=project, driven_on__gte=since)
    driven = records.values_list("pile", "pile__name", "pile__a_m", "pile__b_m", "driven_on")
    return [(pk, name) for pk, name, a_m, b_m, day in driven if any(young_concrete(pours, a_m, b_m, day))]


def warnings_for(pile: Pile, day: date | None) -> list[Text]:
    """For driving it on a day. With None: on the day that it was driven, or today if it is still to be."""
    driven_on = DrivingRecord.objects.filter(pile=pile).values_list("driven_on", flat=True).first()
    day = day or driven_on
    if day is None and not pile.readings.exists():  # a surveyed pile is driven, though on an unknown day
        day = timezone.localdate()
    touching, _ = clashes(pile.project, 0, Pile.objects.filter(pk=pile.pk))
    warnings = [clash.warning for clash in touching if pile.pk in (clash.pile_id, clash.other_id) and clash.least_m < 0]
    if day:
        warnings.extend(young_concrete(Pour.objects.filter(project=pile.project_id), pile.a_m, pile.b_m, day))
    return warnings
