"""Recent readings in runs: by barge or crew for piles, and by mould or crew for elements."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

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
        return T("{place}: {cause}", place=self.source, cause=self.item) if self.source else self.item

    @cached_property
    def chart(self) -> Chart | None:
        return control_chart(self.shares)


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
    for barge, crew, along_a, along_b, limit, *_ in sorted(recent, key=lambda row: (row[5] or row[6], row[7])):
        for by, source in (("barge", barge or ""), *[("crew", crew)] * bool(crew)):
            runs["A", by, source].append(along_a / limit)
            runs["B", by, source].append(along_b / limit)
    return [
        Run(T("Offset along {axis} at cut-off level", axis=axis), source, shares, "piles", {by: source}, {"by": by})
        for (axis, by, source), shares in runs.items()
    ]


def recent_runs(project: Project) -> list[Run]:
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
    ends = (1, len(chart.values))
    lines = [
        Series([(end, side) for end in ends], "limit", T("Limit"))
        for side in (1, -1)
        if side > 0 or min(chart.values) < 0
    ]
    lines += [Series([(end, chart.centre + side * chart.half_width) for end in ends], "designed") for side in (1, -1)]
    curves = (
        Series(list(enumerate(values, 1)), style)
        for values, style in ((chart.values, "other"), (chart.smoothed, "built"))
    )
    return line_chart([*lines, *curves], T("Readings in turn"), T("Share of the limit"))
