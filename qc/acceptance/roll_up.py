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

_FOUNDATIONS = (Work.PILING, Work.SHEET_PILING, Work.EARTHWORKS)
# The levels of a `Stage`.
_UNIT_WORK = 0
_DIVISION = 1
_WORK_ITEM = 2
_Division = dict[Work, list[Lot]]
_UnitWork = dict[object, _Division]  # by the division's name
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
        """Whether it has lots, all of them are accepted, and it has no gap."""
        return self.lots == self.accepted > 0 and not self.gaps


def _is_partly_in_no_lot(project: Project, work: Work, lots: list[Lot]) -> bool:
    """Whether a pile or an element of this work lies where none of its lots reaches."""
    if work == Work.PILING:
        places = set(Pile.objects.filter(project=project).values_list("bent__segment", "bent").distinct())
    else:
        elements = Element.objects.filter(project=project, kind__in=kinds_in(work))
        places = set(elements.values_list("segment", "bent").distinct())
    bents = {lot.bent_id for lot in lots if lot.bent_id}
    segments = {lot.segment_id for lot in lots if not lot.bent_id}
    if None in segments:  # a lot with no segment and no bent is the whole wharf
        return False
    return any(segment not in segments and bent not in bents for segment, bent in places)


def _gaps(project: Project, work: Work, lots: list[Lot]) -> list[Text]:
    """What keeps a work item from being accepted, though each of its lots is."""
    gaps = []
    if _is_partly_in_no_lot(project, work, lots):
        gaps.append(T("{work}: part of it is in no lot.", work=WORKS[work]))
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


def _usual_division(work: Work) -> Text:
    return T("Foundations") if work in _FOUNDATIONS else T("Superstructure")


def _unit_works(project: Project, lots: list[Lot], gaps: dict[Work, list[Text]]) -> dict[object, _UnitWork]:
    """The lots by unit work, division and work item."""
    units: dict[object, _UnitWork] = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for lot in lots:
        work = Work(lot.work)
        unit = lot.unit or project.name
        division = lot.division or _usual_division(work)
        units[unit][division][work].append(lot)

    # Work that has a gap and no lot at all could belong to any unit work, so it holds up each of them.
    works_with_lots = {lot.work for lot in lots}
    for work in Work:
        if gaps[work] and work not in works_with_lots:
            for name in list(units) or [project.name]:
                units[name][_usual_division(work)][work] = []
    return units


def _work_item(work: Work, lots: list[Lot], gaps: list[Text]) -> Stage:
    accepted = sum(lot.state == "accepted" for lot in lots)
    return Stage(_WORK_ITEM, WORKS[work], len(lots), accepted, tuple(gaps))


def _total(level: int, name: object, parts: list[Stage]) -> Stage:
    """The stage above these parts, with each of their gaps once."""
    lots = sum(part.lots for part in parts)
    accepted = sum(part.accepted for part in parts)
    gaps = dict.fromkeys(gap for part in parts for gap in part.gaps)
    return Stage(level, name, lots, accepted, tuple(gaps))


def roll_up(project: Project) -> list[Stage]:
    """Each unit work, followed by its divisions, each followed by its work items (JTS 257-2008 1.5.0.2 to 1.5.0.4)."""
    lots = list(Lot.objects.filter(project=project).order_by("id"))
    gaps = {}
    for work in Work:
        gaps[work] = _gaps(project, work, [lot for lot in lots if lot.work == work])
    gaps_of_the_whole = _gaps_of_the_whole(project)

    stages = []
    for unit, divisions in _unit_works(project, lots, gaps).items():
        below = []
        for division, works in divisions.items():
            items = [_work_item(work, own_lots, gaps[work]) for work, own_lots in works.items()]
            below += [_total(_DIVISION, division, items), *items]
        whole = _total(_UNIT_WORK, unit, [stage for stage in below if stage.level == _DIVISION])
        stages += [replace(whole, gaps=(*whole.gaps, *gaps_of_the_whole)), *below]
    return stages
