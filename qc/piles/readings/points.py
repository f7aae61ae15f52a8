"""A pile's points, as a lot and every pass rate count them (JTS 257-2008 1.5.0.1)."""

from typing import Any, NamedTuple

from django.db.models import QuerySet

from qc.models import PileEvent
from qc.tolerances.judge import Band, judge
from wharfsite.projects.models import Project
from wharfsite.results import Verdict


class PilePoint(NamedTuple):
    """An offset in mm, or a verticality in mm/m."""

    item: str
    value: float
    limit: float

    @property
    def verdict(self) -> Verdict:
        """Of this point alone. The pile's own verdict takes offset and verticality together."""
        return judge(self.value, Band(-self.limit, self.limit, ""))


def offset_point(offset_a_mm: int, offset_b_mm: int, limit_mm: float) -> PilePoint:
    """The limit applies to the larger component."""
    return PilePoint("offset", float(max(abs(offset_a_mm), abs(offset_b_mm))), limit_mm)


def lean_points(lean_mm_per_m: float | None, basis: Any) -> list[PilePoint]:
    """One, if the verticality was read and has a limit. `basis` is the verdict's, as it is stored."""
    limit = basis["judgement"].get("verticality_limit")
    if lean_mm_per_m is None or not limit:
        return []
    return [PilePoint("verticality", lean_mm_per_m, limit["value"])]


def replacements_in(project: Project | int) -> QuerySet[PileEvent]:
    """A pile that was replaced has no points."""
    return PileEvent.objects.filter(project=project, kind="replacement")
