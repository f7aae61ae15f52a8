"""Whether what was signed still holds, and how lots add up to work items, divisions and unit works."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from design.models import Pile
from qc.driving.sampling import samples
from qc.lots.assessment import Sheet
from qc.lots.gathering import sheet_of
from qc.models import Element, Finding, Lot, LotRevision
from qc.queries import among
from qc.rules.items import WORKS, Work, kinds_in
from wharfsite.documents import from_stored
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.text import T, Text

STATES = {
    "draft": T("Draft"),
    "submitted": T("Submitted"),
    "accepted": T("Accepted"),
    "returned": T("Returned"),
    "outdated": T("Changed since it was signed"),
}
_BELOW = (Work.PILING, Work.SHEET_PILING, Work.EARTHWORKS)


def signed_sheet(revision: LotRevision) -> Sheet:
    return from_stored(Sheet, revision.decided or revision.submitted)


def segments_of(project: Project, piles: Collection[int]) -> set[int | None]:
    return set(among(Pile.objects.all(), project, "pk", piles).values_list("bent__segment", flat=True))


def review_signed(
    trail: Trail, works: Collection[str] | None = None, segments: Collection[int | None] | None = None
) -> None:
    """Call after any change to what lots rest on. A revision stays as it was signed, but its lot then needs a new one.

    `works` and `segments` narrow it to the lots that the change can have touched.
    """
    lots = Lot.objects.filter(project=trail.project, state__in=("submitted", "accepted"))
    for lot in lots.select_related("project", "segment", "bent").filter(
        work__in=list(WORKS if works is None else works)
    ):
        segment = lot.bent.segment_id if lot.bent else lot.segment_id
        if segments is None or None in segments or segment is None or segment in segments:
            now, then, accepted = sheet_of(lot), signed_sheet(lot.revisions.latest("number")), lot.state == "accepted"
            if now.figures(accepted) != then.figures(accepted) or (accepted and (now.faults or now.holds)):
                trail.update(lot, state="outdated")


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
    bents, segments = {lot.bent_id for lot in lots if lot.bent_id}, {lot.segment_id for lot in lots if not lot.bent_id}
    left = None not in segments and any(segment not in segments and bent not in bents for segment, bent in places)
    gaps = [T("{work}: part of it is in no lot.", work=WORKS[work])] if left else []
    if work == Work.PILING and not all(sample.met for sample in samples(project)):
        gaps.append(T("Too few piles have been tested."))
    return gaps


def review_after(trail: Trail, finding: Finding) -> None:
    """A finding that opens or ends touches only the lots of its own segment."""
    if finding.pile_id:
        review_signed(trail, None, segments_of(trail.project, [finding.pile_id]))
    elif finding.element:
        review_signed(trail, None, [finding.element.segment_id])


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
    for unit, divisions in tree.items():
        below = []
        for division, works in divisions.items():
            items = [
                Stage(2, WORKS[work], len(own), sum(lot.state == "accepted" for lot in own), tuple(gaps[work]))
                for work, own in works.items()
            ]
            below += [total(1, division, items), *items]
        stages += [total(0, unit, [stage for stage in below if stage.level == 1]), *below]
    return stages
