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
    site = site_of(pile.project)
    if site is None or pile.bent_id is None:
        return Budget((), (T("The project needs its grid and its water area, and the pile needs a bent."),)), None, None
    design = gather(pile.project, site, [pile.bent_id])[pile.bent_id].design
    limit = PileVerdict.objects.filter(pile=pile, current=True).values_list("limit_mm", flat=True).first()
    placement = next(one.placement for one in design.piles if one.name == pile.name)
    return offset_budget(design, pile.name), limit and float(limit), placement


class Room(NamedTuple):
    pile: str
    id: int
    limit_mm: float | None
    stopped_by: tuple[Text, ...]


def room_in(bent: Bent) -> list[Room]:
    site = site_of(bent.project)
    if site is None:
        return []
    design = gather(bent.project, site, [bent.pk])[bent.pk].design
    found = []
    for verdict in (
        PileVerdict.objects.filter(pile__bent=bent, current=True).select_related("pile").order_by("pile__b_m")
    ):
        name = verdict.pile.name
        limit = verdict.limit_mm and float(verdict.limit_mm)
        found.append(
            Room(name, verdict.pile_id, limit, tight_corners(design, name, limit) if limit else (T("No limit"),))
        )
    return found
