"""A pile's offset budget, as a page and in the API. It is worked when asked for, and not stored."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from design.models import Bent, Pile
from design.recheck.budget import Budget, budget_plan, offset_budget, tight_corners
from design.recheck.inputs import Placement
from qc.models import PileVerdict
from qc.piling.judging import site_of
from qc.rechecks.inputs import gather
from wharfsite.documents import to_printed
from wharfsite.projects.models import Member
from wharfsite.reports import Section
from wharfsite.text import T, Text
from wharfsite.web.api import Calculation, ProjectView
from wharfsite.web.lists import Badge, Link, ListColumn, Table
from wharfsite.web.pages import project_page, url


def _worked(pile: Pile) -> tuple[Budget, float | None, Placement | None]:
    site = site_of(pile.project)
    if site is None or pile.bent_id is None:
        return Budget((), (T("The project needs its grid and its water area, and the pile needs a bent."),)), None, None
    design = gather(pile.project, site, [pile.bent_id])[pile.bent_id].design
    limit = PileVerdict.objects.filter(pile=pile, current=True).values_list("limit_mm", flat=True).first()
    placement = next(one.placement for one in design.piles if one.name == pile.name)
    return offset_budget(design, pile.name), limit and float(limit), placement


@project_page()
def budget_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    pile = get_object_or_404(Pile, project=member.project, pk=pk)
    budget, limit, placement = _worked(pile)
    rows = [(int(reach.offset_a_mm), int(reach.offset_b_mm), reach.stopped_by) for reach in budget.edge]
    context = {
        "pile": pile,
        "budget": budget,
        "tight": limit and any(max(abs(a), abs(b)) < limit for a, b, _ in rows),
        "plan": budget_plan(budget, limit, placement),
        "section": Section(T("Offset budget"), (), ("ΔA (mm)", "ΔB (mm)", T("Stopped by")), rows),
    }
    return render(request, "qc/budget.html", context)


class OffsetBudget(ProjectView):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: int, pk: int) -> Response:
        """How far the pile may land, in each of 16 directions, with every check of its bent still passing."""
        budget, limit, _ = _worked(get_object_or_404(Pile, project=self.member.project, pk=pk))
        return Response(to_printed({"limit_mm": limit, "edge": budget.edge, "obstacles": budget.obstacles}))


class Room(NamedTuple):
    pile: str
    id: int
    limit_mm: float | None
    stopped_by: tuple[Text, ...]


def _room(bent: Bent) -> list[Room]:
    site = site_of(bent.project)
    if site is None:
        return []
    design, found = gather(bent.project, site, [bent.pk])[bent.pk].design, []
    for verdict in (
        PileVerdict.objects.filter(pile__bent=bent, current=True).select_related("pile").order_by("pile__b_m")
    ):
        name, limit = verdict.pile.name, verdict.limit_mm and float(verdict.limit_mm)
        found.append(
            Room(name, verdict.pile_id, limit, tight_corners(design, name, limit) if limit else (T("No limit"),))
        )
    return found


@project_page()
def room_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    bent = get_object_or_404(Bent, project=member.project, pk=pk)
    columns = (
        ListColumn(T("Pile"), lambda room: Link(room.pile, url("budget", member, room.id))),
        ListColumn(T("Limit (mm)"), lambda room: room.limit_mm, "number"),
        ListColumn(
            T("Room to spare"), lambda room: Badge("failed", T("No")) if room.stopped_by else Badge("done", T("Yes"))
        ),
        ListColumn(T("Stopped by"), lambda room: " · ".join(map(str, room.stopped_by)), "wrap"),
    )
    return render(request, "qc/room.html", {"bent": bent, "table": Table(columns, _room(bent))})


class RoomToSpare(Calculation):
    """For each pile of a bent, what fails with it at the corners of its tolerance."""

    def result(self) -> object:
        return {"piles": _room(get_object_or_404(Bent, project=self.member.project, pk=self.kwargs["pk"]))}
