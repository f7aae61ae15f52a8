"""The points behind every pass rate, counted as a lot counts them (JTS 257-2008 1.5.0.1).

A point is a reading that has a tolerance. A pile gives one for its offset, and one for its verticality if that was
read. A reading with no limit is no point, nor is one of a rule that admits no exception, nor a replaced pile's.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, QuerySet

from qc.models import Measurement, PileVerdict
from qc.piles.readings.points import lean_points, offset_point, replacements_in
from qc.tolerances.items import ITEMS, Work
from wharfsite.database import rows_at_once
from wharfsite.projects.models import Project
from wharfsite.results import Verdict, pass_rate

_RULES = [key for key, item in ITEMS.items() if item.strict]
_SEGMENT = "pile__bent__segment"


@dataclass
class Tally:
    judged: int = 0
    passed: int = 0

    @property
    def rate(self) -> float | None:
        """The per cent that passed, rounded down. None if no point was judged."""
        return pass_rate(self.passed, self.judged)

    def add(self, verdict: str, count: int = 1) -> None:
        """Count points of one verdict. Any verdict but within or over makes no point."""
        if verdict in (Verdict.WITHIN, Verdict.OVER):
            self.judged += count
        if verdict == Verdict.WITHIN:
            self.passed += count


Tallies = dict[tuple[str, int | None], Tally]  # by work and the id of a segment


def pooled(tallies: Iterable[Tally]) -> Tally:
    """One tally of all their points, so that its rate is not a mean of rates."""
    whole = Tally()
    for one in tallies:
        whole.judged += one.judged
        whole.passed += one.passed
    return whole


def _add_piles(tallies: Tallies, project: Project) -> None:
    verdicts = PileVerdict.objects.filter(project=project, current=True, limit_mm__isnull=False)
    verdicts = verdicts.exclude(offset_a_mm=None).exclude(pile__in=replacements_in(project).values("pile"))
    for segment, *figures in rows_at_once(verdicts, _SEGMENT, "offset_a_mm", "offset_b_mm", "limit_mm"):
        tallies[Work.PILING, segment].add(offset_point(*figures).verdict)
    leaned = verdicts.exclude(verticality_mm_per_m=None)
    for segment, lean_mm_per_m, basis in leaned.values_list(_SEGMENT, "verticality_mm_per_m", "basis"):
        for point in lean_points(lean_mm_per_m, basis):
            tallies[Work.PILING, segment].add(point.verdict)


def counted_readings(readings: QuerySet[Measurement]) -> list[tuple[str, int | None, str, int]]:
    """Each work, segment and verdict, with its count of readings."""
    paths = ("work", "segment", "verdict")
    return rows_at_once(readings.values(*paths).annotate(count=Count("id")), *paths, "count")


def tallies_of(project: Project, work: Work | None = None) -> Tallies:
    """With `work`, readings of other works are left out."""
    tallies: Tallies = defaultdict(Tally)
    _add_piles(tallies, project)
    readings = Measurement.objects.filter(project=project, current=True)
    if work:
        readings = readings.filter(work=work)
    # All are counted and the rules' then taken off, because each of the two queries has an index of its own.
    for sign, counted in ((1, readings), (-1, readings.filter(item__in=_RULES))):
        for its_work, segment, verdict, count in counted_readings(counted):
            tallies[its_work, segment].add(verdict, sign * count)
    return tallies
