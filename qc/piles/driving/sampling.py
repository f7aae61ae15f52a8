"""Pile tests against the sampling of JTS 240-2020 3.3.5.4, 3.4.1, 3.4.3.2 and 3.4.5.2."""

from dataclasses import dataclass

from django.db.models import Count, Q, QuerySet

from design.models import Pile
from design.piles import PileKind
from qc.inspection.evidence import needed
from qc.models import PileEvent, PileTest
from wharfsite.projects.models import Project
from wharfsite.text import T, Text

REST_DAYS = {"sand": 3, "clay": 14, "mud": 25, "jetted": 28}
SOILS = {"sand": T("Sand"), "clay": T("Clay"), "mud": T("Friction pile in mud"), "jetted": T("Jetted pile")}
_CONCRETE = ~Q(kind=PileKind.STEEL_PIPE)


@dataclass(frozen=True)
class Sample:
    """One kind of test on one group of piles: how many there are, how many need it, and how many have had it."""

    kind: str
    title: Text
    piles: int
    needed: int
    tested: int

    @property
    def met(self) -> bool:
        """Whether enough piles were tested. It says nothing of how the tests came out."""
        return self.tested >= self.needed


def too_early(test: PileTest) -> Text | None:
    """Why a load test does not count, if the pile had not rested long enough for its soil. Otherwise None."""
    record = getattr(test.pile, "driving", None)
    if test.kind == "low-strain" or not test.soil or not record:
        return None
    rested = (test.tested_on - record.driven_on).days
    least = REST_DAYS[test.soil]
    cause = T("The pile had rested {days} days of {least}, so this test is not counted.", days=rested, least=least)
    return cause if rested < least else None


def is_heeded(test: PileTest) -> bool:
    """A failure always is. A pass that came before the pile had rested undoes no failure."""
    return not (test.passed and too_early(test))


def must_be_tested(piles: QuerySet[Pile]) -> QuerySet[Pile]:
    """Concrete piles that were spliced on site or drove abnormally, and have no integrity test."""
    unusual = Q(events__kind__in=("splice", "run", "break")) | Q(driving__flagged=True)
    return piles.filter(_CONCRETE, unusual).exclude(tests__kind="low-strain").distinct()


def counted_tests(project: Project) -> list[PileTest]:
    """Those that were not made too early, oldest first."""
    tests = PileTest.objects.filter(project=project).select_related("pile__driving").defer("pile__driving__stopping")
    return [test for test in tests.order_by("tested_on") if not too_early(test)]


def samples(project: Project) -> list[Sample]:
    """Of the whole schedule. A pile counts once for each kind of test."""
    counts = Pile.objects.filter(project=project).aggregate(all=Count("id"), concrete=Count("id", filter=_CONCRETE))
    concrete = Pile.objects.filter(_CONCRETE, project=project)
    joints = PileEvent.objects.filter(pile__in=concrete, project=project, kind__in=("splice", "jointed"))
    jointed = set(joints.values_list("pile", flat=True))
    tested: dict[str, set[int]] = {"low-strain": set(), "high-strain": set(), "static": set()}
    for test in counted_tests(project):
        if test.kind != "low-strain" or test.pile.kind != PileKind.STEEL_PIPE:
            tested[test.kind].add(test.pile_id)
    all_piles = counts["all"]
    in_one_piece = counts["concrete"] - len(jointed)
    return [
        Sample(
            "low-strain",
            T("Integrity, concrete piles in one piece"),
            piles=in_one_piece,
            needed=needed(in_one_piece, per_cent=10, least=10),
            tested=len(tested["low-strain"] - jointed),
        ),
        Sample(
            "low-strain",
            T("Integrity, jointed concrete piles"),
            piles=len(jointed),
            needed=needed(len(jointed), per_cent=20, least=10),
            tested=len(tested["low-strain"] & jointed),
        ),
        Sample(
            "high-strain",
            T("High-strain test"),
            piles=all_piles,
            needed=needed(all_piles, per_cent=2, least=5),
            tested=len(tested["high-strain"]),
        ),
        Sample(
            "static",
            T("Static load test"),
            piles=all_piles,
            needed=min(all_piles, 2 + all_piles // 500),
            tested=len(tested["static"]),
        ),
    ]
