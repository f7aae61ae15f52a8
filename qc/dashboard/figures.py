"""The dashboard's numbers, from one query over the piles."""

from collections import Counter, defaultdict
from typing import Any, NamedTuple

from qc.models import PileVerdict
from wharfsite.database import rows_at_once
from wharfsite.projects.models import Project
from wharfsite.results import Verdict, pass_rate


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
    place = ("pile_id", "pile__name", "pile__bent__segment__name", "pile__a_m", "pile__b_m")
    verdicts = PileVerdict.objects.filter(project=project, current=True)
    return sorted(map(Mark._make, rows_at_once(verdicts, *place, *Mark._fields[len(place) :])))


def _rate(marks: list[Mark]) -> dict[str, Any]:
    verdicts = Counter(mark.verdict for mark in marks)
    measured, within = len(marks) - verdicts[Verdict.UNMEASURED], verdicts[Verdict.WITHIN]
    counts = {"piles": len(marks), "measured": measured, "within": within, "over": verdicts[Verdict.OVER]}
    return counts | {"provisional": sum(mark.provisional for mark in marks), "pass_rate": pass_rate(within, measured)}


def pass_rates(marks: list[Mark]) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """For the whole wharf, and by segment. The rate is of the measured piles, and only "within" is a pass."""
    by_segment = defaultdict(list)
    for mark in marks:
        by_segment[mark.segment or ""].append(mark)
    return _rate(marks), [{"segment": name, **_rate(own)} for name, own in by_segment.items()]
