"""Offset budgets and room to spare. They are worked when asked for, and not stored."""

from typing import NamedTuple

from design.models import Bent, Pile
from design.recheck.budget import Budget, offset_budget, tight_corners
from design.recheck.inputs import Placement
from qc.calculations.rechecks.inputs import gather
from qc.models import PileVerdict
from qc.piles.readings.verdicts import site_of
from wharfsite.text import T, Text


def budget_of(pile: Pile) -> tuple[Budget, float | None, Placement | None]:
    """How far the pile may land off in each direction; its limit in mm; and where it did land, if it was read."""
    site = site_of(pile.project)
    if site is None or pile.bent_id is None:
        return Budget((), (T("The project needs its grid and its water area, and the pile needs a bent."),)), None, None
    design = gather(pile.project, site, [pile.bent_id])[pile.bent_id].design
    limit_mm = PileVerdict.objects.filter(pile=pile, current=True).values_list("limit_mm", flat=True).first()
    placement = next(one.placement for one in design.piles if one.name == pile.name)
    return offset_budget(design, pile.name), limit_mm and float(limit_mm), placement


class Room(NamedTuple):
    """`stopped_by` is what fails, or cannot be told, with the pile at the corners of its tolerance."""

    pile: str
    id: int
    limit_mm: float | None
    stopped_by: tuple[Text, ...]


def room_in(bent: Bent) -> list[Room]:
    """For each pile of the bent, in order of B, whether the bent would stand its landing at its limit."""
    site = site_of(bent.project)
    if site is None:
        return []
    design = gather(bent.project, site, [bent.pk])[bent.pk].design
    verdicts = PileVerdict.objects.filter(pile__bent=bent, current=True).select_related("pile").order_by("pile__b_m")
    rooms = []
    for verdict in verdicts:
        name = verdict.pile.name
        limit_mm = verdict.limit_mm and float(verdict.limit_mm)
        stopped_by = tight_corners(design, name, limit_mm) if limit_mm else (T("No limit"),)
        rooms.append(Room(name, verdict.pile_id, limit_mm, stopped_by))
    return rooms
