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
        return pass_rate(self.passed, self.judged)

    def count(self, verdict: str, count: int) -> None:
        self.points += count
        self.within += count * (verdict == Verdict.WITHIN)
        self.over += count * (verdict == Verdict.OVER)


def _counted(records: QuerySet[Any], *paths: str) -> list[Any]:
    return rows_at_once(records.values(*paths).annotate(count=Count("id")), *paths, "count")


def totals_of(project: Project) -> list[Total]:
    names = dict(Segment.objects.filter(project=project).values_list("id", "name"))
    totals: dict[tuple[str, int | None], Total] = {}

    def of(work: str, segment: int | None) -> Total:
        if (work, segment) not in totals:
            totals[work, segment] = Total(Work(work), names.get(segment or 0, ""))
        return totals[work, segment]

    piles = PileVerdict.objects.filter(project=project, current=True)
    for segment, verdict, count in _counted(piles, "pile__bent__segment", "verdict"):
        total = of(Work.PILING, segment)
        measured = count * (verdict != Verdict.UNMEASURED)
        total.planned, total.done = total.planned + count, total.done + measured
        total.count(verdict, measured)
    elements = Element.objects.filter(project=project).values_list("segment", "kind", "state")
    for segment, kind, state, count, driven in elements.annotate(Count("id"), Count("sheet")):
        for work, kinds, done in (
            (Work.PRECASTING, PRECAST, count * (state != "cast")),
            (Work.INSTALLATION, INSTALLED, count * (state == "installed")),
            (Work.SHEET_PILING, WALL, driven),
        ):
            if kind in kinds:
                total = of(work, segment)
                total.planned, total.done = total.planned + count, total.done + done
    readings = Measurement.objects.filter(project=project, current=True)
    for its_work, segment, verdict, count in counted_readings(readings):
        of(its_work, segment).count(verdict, count)
    for place, tally in tallies_of(project).items():
        of(*place).judged = tally.judged
        of(*place).passed = tally.passed
    return list(totals.values())


def by_work(totals: list[Total]) -> list[Total]:
    parts: dict[Work, list[Total]] = defaultdict(list)
    for total in totals:
        parts[total.work].append(total)
    counts = [field.name for field in fields(Total)[2:]]
    return [
        Total(work, "", *(sum(getattr(part, name) for part in parts[work]) for name in counts))
        for work in Work
        if work in parts
    ]
