"""Progress and pass rates, by work item and segment."""

from collections import defaultdict
from dataclasses import dataclass, fields
from typing import Any

from django.db.models import Count, QuerySet

from design.models import Segment
from qc.dashboard.rates import counted_readings, tallies_of
from qc.models import Element, Measurement, PileVerdict
from qc.tolerances.items import INSTALLED, PRECAST, WALL, Work
from wharfsite.database import rows_at_once
from wharfsite.projects.models import Project
from wharfsite.results import Verdict, pass_rate


@dataclass
class Total:
    """`done` of `planned` piles are measured, or elements accepted, installed or driven.

    `passed` of `judged` points are within their tolerances, as `qc.dashboard.rates` counts them.
    """

    work: Work
    segment: str = ""
    planned: int = 0
    done: int = 0
    points: int = 0
    within: int = 0
    over: int = 0
    judged: int = 0
    passed: int = 0

    @property
    def rate(self) -> float | None:
        """The per cent of the judged points that passed, rounded down. None if there are none."""
        return pass_rate(self.passed, self.judged)

    def count(self, verdict: str, count: int) -> None:
        """Add readings that share a verdict."""
        self.points += count
        if verdict == Verdict.WITHIN:
            self.within += count
        elif verdict == Verdict.OVER:
            self.over += count


def _counted(records: QuerySet[Any], *paths: str) -> list[Any]:
    return rows_at_once(records.values(*paths).annotate(count=Count("id")), *paths, "count")


def totals_of(project: Project) -> list[Total]:
    """A total for each work and segment that has any pile, element or reading."""
    names = dict(Segment.objects.filter(project=project).values_list("id", "name"))
    totals: dict[tuple[str, int | None], Total] = {}

    def of(work: str, segment: int | None) -> Total:
        if (work, segment) not in totals:
            totals[work, segment] = Total(Work(work), names.get(segment or 0, ""))
        return totals[work, segment]

    piles = PileVerdict.objects.filter(project=project, current=True)
    for segment, verdict, count in _counted(piles, "pile__bent__segment", "verdict"):
        total = of(Work.PILING, segment)
        measured = 0 if verdict == Verdict.UNMEASURED else count
        total.planned += count
        total.done += measured
        total.count(verdict, measured)
    elements = Element.objects.filter(project=project).values_list("segment", "kind", "state")
    for segment, kind, state, count, driven in elements.annotate(Count("id"), Count("sheet")):
        accepted = 0 if state == "cast" else count
        installed = count if state == "installed" else 0
        for work, kinds, done in (
            (Work.PRECASTING, PRECAST, accepted),
            (Work.INSTALLATION, INSTALLED, installed),
            (Work.SHEET_PILING, WALL, driven),
        ):
            if kind in kinds:
                total = of(work, segment)
                total.planned += count
                total.done += done
    readings = Measurement.objects.filter(project=project, current=True)
    for its_work, segment, verdict, count in counted_readings(readings):
        of(its_work, segment).count(verdict, count)
    for place, tally in tallies_of(project).items():
        of(*place).judged = tally.judged
        of(*place).passed = tally.passed
    return list(totals.values())


def _summed(work: Work, parts: list[Total]) -> Total:
    counts = [field.name for field in fields(Total) if field.name not in ("work", "segment")]
    sums: dict[str, Any] = {name: sum(getattr(part, name) for part in parts) for name in counts}
    return Total(work, **sums)


def by_work(totals: list[Total]) -> list[Total]:
    """The segments' totals added up for each work, in the order of `Work`."""
    parts: dict[Work, list[Total]] = defaultdict(list)
    for total in totals:
        parts[total.work].append(total)
    return [_summed(work, parts[work]) for work in Work if work in parts]
