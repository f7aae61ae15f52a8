"""How lots add up to work items, divisions and unit works."""

from collections import defaultdict
from dataclasses import dataclass, replace

from design.models import Pile
from qc.acceptance.completion.tasks import tasks
from qc.acceptance.lots.doubts import doubts_of
from qc.models import Element, Finding, Lot
from qc.piles.driving.sampling import samples
from qc.tolerances.items import WORKS, Work, kinds_in
from wharfsite.projects.models import Project
from wharfsite.text import T, Text, some

_BELOW = (Work.PILING, Work.SHEET_PILING, Work.EARTHWORKS)
NOT_CHECKED = T(
    "Not checked here: control documents, tests of safety and function, appearance, and work items that have no "
    "records in Wharfsite (JTS 257-2008 1.5.0.3, 1.5.0.4)."
)


@dataclass(frozen=True)
class Stage:
    """A work item, a division or a unit work. It is accepted when all beneath it is, and nothing is left out."""

    level: int
    name: object
    lots: int
    accepted: int
    gaps: tuple[Text, ...]

    @property
    def done(self) -> bool:
        return self.lots == self.accepted > 0 and not self.gaps


def _gaps(project: Project, work: Work, lots: list[Lot]) -> list[Text]:
    """What this work has that is in none of its lots."""
    places = set(
        Element.objects.filter(project=project, kind__in=kinds_in(work)).values_list("segment", "bent").distinct()
    )
    if work == Work.PILING:
        places = set(Pile.objects.filter(project=project).values_list("bent__segment", "bent").distinct())
    bents = {lot.bent_id for lot in lots if lot.bent_id}
    segments = {lot.segment_id for lot in lots if not lot.bent_id}
    left = None not in segments and any(segment not in segments and bent not in bents for segment, bent in places)
    gaps = [T("{work}: part of it is in no lot.", work=WORKS[work])] if left else []
    if work == Work.PILING and not all(sample.met for sample in samples(project)):
        gaps.append(T("Too few piles have been tested."))
    if any(lot.state == "accepted" for lot in lots):
        gaps += doubts_of(Lot(project=project, work=work))
    return gaps


def _gaps_of_the_whole(project: Project) -> list[Text]:
    """What keeps any unit work from being accepted, though each of its divisions is."""
    gaps = []
    if findings := Finding.objects.filter(project=project, closed_at=None).only("number").order_by("number"):
        gaps.append(T("Findings that are still open: {list}.", list=some(findings)))
    if undone := [task.title for task in tasks(project) if task.needed and not task.done]:
        gaps.append(T("The completion survey lacks: {list}.", list=undone))
    return gaps


def roll_up(project: Project) -> list[Stage]:
    """Each unit work, followed by its divisions, each followed by its work items (JTS 257-2008 1.5.0.2 to 1.5.0.4)."""
    lots = list(Lot.objects.filter(project=project).order_by("id"))
    gaps = {work: _gaps(project, work, [lot for lot in lots if lot.work == work]) for work in Work}
    tree: dict[object, dict[object, dict[Work, list[Lot]]]] = defaultdict(
        lambda: defaultdict(lambda: defaultdict(list))
    )

    def usual_division(work: Work) -> Text:
        return T("Foundations") if work in _BELOW else T("Superstructure")

    for lot in lots:
        tree[lot.unit or project.name][lot.division or usual_division(Work(lot.work))][Work(lot.work)].append(lot)
    for work in (work for work in Work if gaps[work] and not any(lot.work == work for lot in lots)):
        for unit in list(tree) or [project.name]:
            tree[unit][usual_division(work)][work] = []

    def total(level: int, name: object, parts: list[Stage]) -> Stage:
        counts = (sum(part.lots for part in parts), sum(part.accepted for part in parts))
        return Stage(level, name, *counts, tuple(dict.fromkeys(gap for part in parts for gap in part.gaps)))

    stages = []
    of_the_whole = _gaps_of_the_whole(project)
    for unit, divisions in tree.items():
        below = []
        for division, works in divisions.items():
            items = [
                Stage(2, WORKS[work], len(own), sum(lot.state == "accepted" for lot in own), tuple(gaps[work]))
                for work, own in works.items()
            ]
            below += [total(1, division, items), *items]
        whole = total(0, unit, [stage for stage in below if stage.level == 1])
        stages += [replace(whole, gaps=(*whole.gaps, *of_the_whole)), *below]
    return stages
