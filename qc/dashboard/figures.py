"""The dashboard's numbers."""

from collections import Counter, defaultdict
from typing import Any, NamedTuple

from design.models import Segment
from qc.dashboard.rates import Tally, pooled, tallies_of
from qc.models import PileVerdict
from qc.tolerances.items import Work
from wharfsite.database import rows_at_once
from wharfsite.projects.models import Project
from wharfsite.results import Verdict


class Mark(NamedTuple):
    """A pile as the dashboard draws it."""

    id: int
    name: str
    segment: str | None
    a_m: float
    b_m: float
    verdict: str
    provisional: bool
    offset_a_mm: int | None
    offset_b_mm: int | None
    limit_mm: float | None


def marks_of(project: Project) -> list[Mark]:
    """Every pile that has a current verdict, with its place in m and its offsets in mm, in order of id."""
    place = ("pile_id", "pile__name", "pile__bent__segment__name", "pile__a_m", "pile__b_m")
    verdicts = PileVerdict.objects.filter(project=project, current=True)
    return sorted(map(Mark._make, rows_at_once(verdicts, *place, *Mark._fields[len(place) :])))


def _rate(marks: list[Mark], tally: Tally) -> dict[str, Any]:
    verdicts = Counter(mark.verdict for mark in marks)
    return {
        "piles": len(marks),
        "measured": len(marks) - verdicts[Verdict.UNMEASURED],
        "within": verdicts[Verdict.WITHIN],
        "over": verdicts[Verdict.OVER],
        "not_judged": verdicts[Verdict.NO_LIMIT] + verdicts[Verdict.NO_DATA],
        "provisional": sum(mark.provisional for mark in marks),
        "judged": tally.judged,
        "passed": tally.passed,
        "pass_rate": tally.rate,
    }


def pass_rates(project: Project, marks: list[Mark]) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """Of pile driving, for the whole wharf and by segment."""
    names = dict(Segment.objects.filter(project=project).values_list("id", "name"))
    tallies = {names.get(segment or 0, ""): tally for (_, segment), tally in tallies_of(project, Work.PILING).items()}
    by_segment = defaultdict(list)
    for mark in marks:
        by_segment[mark.segment or ""].append(mark)
    segments = [{"segment": name, **_rate(own, tallies.get(name, Tally()))} for name, own in by_segment.items()]
    return _rate(marks, pooled(tallies.values())), segments
