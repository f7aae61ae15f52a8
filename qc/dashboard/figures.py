"""The dashboard's numbers, from one query over the piles."""

from typing import Any, NamedTuple

import pandas as pd

from qc.models import PileVerdict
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
    place = ("pile_id", "pile__name", "pile__bent__segment__name", "pile__a_m", "pile__b_m")
    verdicts = PileVerdict.objects.filter(project=project, current=True).order_by("pile_id")
    return list(map(Mark._make, verdicts.values_list(*place, *Mark._fields[len(place) :])))


def pass_rates(marks: list[Mark]) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """For the whole wharf, and by segment. The rate is of the measured piles, and only "within" is a pass."""
    verdicts = pd.Series([mark.verdict for mark in marks], dtype=object)
    counts = pd.DataFrame(
        {
            "piles": 1,
            "measured": verdicts != Verdict.UNMEASURED.value,
            "within": verdicts == Verdict.WITHIN.value,
            "over": verdicts == Verdict.OVER.value,
            "provisional": pd.Series([mark.provisional for mark in marks], dtype=bool),
        }
    )

    def with_rate(row: dict[Any, Any]) -> dict[str, Any]:
        whole = {name: int(count) for name, count in row.items()}
        # Rounded down, so that 100 % always means all of them.
        return whole | {"pass_rate": whole["within"] * 1000 // whole["measured"] / 10 if whole["measured"] else None}

    by_segment = counts.groupby(pd.Series([mark.segment or "" for mark in marks], dtype=object), sort=False).sum()
    segments = [{"segment": name, **with_rate(row)} for name, row in by_segment.to_dict("index").items()]
    return with_rate(counts.sum().to_dict()), segments
