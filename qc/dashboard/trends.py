"""Recent readings in runs: by barge or crew for piles, and by mould or crew for elements."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from qc.dashboard.drift import Chart, control_chart
from qc.models import Measurement, PileVerdict
from qc.tolerances.items import ITEMS
from qc.tolerances.rulebook import label_of
from wharfsite.database import rows_at_once
from wharfsite.projects.models import Project
from wharfsite.reporting.charts import Series, line_chart
from wharfsite.text import T, Text

RECENT_READINGS = 5000
RECENT_PILES = 600


@dataclass(frozen=True)
class Run:
    """`shares` are of the limit, oldest first. `page` and `query` lead to its records."""

    item: Text
    source: str
    shares: list[float]
    page: str
    query: dict[str, str]
    pooled: dict[str, str]  # leads to those of its item from every source

    @property
    def title(self) -> Text:
        """Its item, after its barge, crew or mould if it has one."""
        return T("{place}: {cause}", place=self.source, cause=self.item) if self.source else self.item

    @cached_property
    def chart(self) -> Chart | None:
        """Its control chart. None if it has too few readings."""
        return control_chart(self.shares)


class _DrivenPile(NamedTuple):
    """A row of `rows_at_once`, whose dates may be text."""

    barge: str | None
    crew: str | None
    offset_a_mm: int
    offset_b_mm: int
    limit_mm: float
    driven_on: Any
    measured_on: Any
    reading: int


def _of_piles(project: Project) -> list[Run]:
    """A pile with a crew counts in that run as well as in its barge's."""
    verdicts = PileVerdict.objects.filter(
        project=project, current=True, limit_mm__isnull=False, offset_a_mm__isnull=False
    )
    paths = (
        "pile__driving__barge",
        "pile__driving__crew",
        "offset_a_mm",
        "offset_b_mm",
        "limit_mm",
        "pile__driving__driven_on",
    )
    recent = rows_at_once(verdicts.order_by("-reading")[:RECENT_PILES], *paths, "reading__measured_on", "reading")
    runs: dict[tuple[str, str, str], list[float]] = defaultdict(list)
    piles = sorted(map(_DrivenPile._make, recent), key=lambda pile: (pile.driven_on or pile.measured_on, pile.reading))
    for pile in piles:
        sources = [("barge", pile.barge or "")]
        if pile.crew:
            sources.append(("crew", pile.crew))
        for by, source in sources:
            runs["A", by, source].append(pile.offset_a_mm / pile.limit_mm)
            runs["B", by, source].append(pile.offset_b_mm / pile.limit_mm)
    return [
        Run(T("Offset along {axis} at cut-off level", axis=axis), source, shares, "piles", {by: source}, {"by": by})
        for (axis, by, source), shares in runs.items()
    ]


def recent_runs(project: Project) -> list[Run]:
    """The runs of the latest piles, and then of the latest readings. Rules with no exceptions are left out."""
    latest = Measurement.objects.filter(project=project).order_by("-id")[:RECENT_READINGS]
    rows = sorted(rows_at_once(latest, "measured_on", "id", "item", "source", "share", "current"))
    runs: dict[tuple[str, str], list[float]] = defaultdict(list)
    for _, _, item, source, share, current in rows:
        if current and share is not None and not (item in ITEMS and ITEMS[item].strict):
            runs[item, source].append(share)
    return _of_piles(project) + [
        Run(label_of(item), source, shares, "measurements", {"item": item, "source": source}, {"item": item})
        for (item, source), shares in runs.items()
    ]


def drawn(chart: Chart) -> str:
    """The chart as SVG: the readings, their moving average, the control lines, and the limits."""
    ends = (1, len(chart.values))
    limits = (1, -1) if min(chart.values) < 0 else (1,)
    lines = [Series([(end, limit) for end in ends], "limit", T("Limit")) for limit in limits]
    for side in (1, -1):
        control = chart.centre + side * chart.half_width
        lines.append(Series([(end, control) for end in ends], "designed"))
    lines.append(Series(list(enumerate(chart.values, 1)), "other"))
    lines.append(Series(list(enumerate(chart.smoothed, 1)), "built"))
    return line_chart(lines, T("Readings in turn"), T("Share of the limit"))
