"""The pages of a pile's offset budget, and of a bent's room to spare."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from design.models import Bent, Pile
from design.recheck.drawings import budget_plan
from qc.calculations.rechecks.budget import budget_of, room_in
from wharfsite.projects.models import Member
from wharfsite.reporting.reports import Section
from wharfsite.text import T
from wharfsite.web.lists import Badge, Link, ListColumn, Table
from wharfsite.web.pages import project_page, url


@project_page()
def budget_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """How far in mm the pile may land in each direction with its bent still passing, and what stops it."""
    pile = get_object_or_404(Pile, project=member.project, pk=pk)
    budget, limit, placement = budget_of(pile)
    rows = [(int(reach.offset_a_mm), int(reach.offset_b_mm), reach.stopped_by) for reach in budget.edge]
    context = {
        "pile": pile,
        "budget": budget,
        "tight": limit and any(max(abs(a), abs(b)) < limit for a, b, _ in rows),
        "plan": budget_plan(budget, limit, placement),
        "section": Section(T("Offset budget"), (), ("ΔA (mm)", "ΔB (mm)", T("Stopped by")), rows),
    }
    return render(request, "qc/budget.html", context)


@project_page()
def room_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """For each pile of a bent, whether the bent passes with it at the corners of its tolerance."""
    bent = get_object_or_404(Bent, project=member.project, pk=pk)
    columns = (
        ListColumn(T("Pile"), lambda room: Link(room.pile, url("budget", member, room.id))),
        ListColumn(T("Limit (mm)"), lambda room: room.limit_mm, "number"),
        ListColumn(
            T("Room to spare"), lambda room: Badge("failed", T("No")) if room.stopped_by else Badge("done", T("Yes"))
        ),
        ListColumn(T("Stopped by"), lambda room: " · ".join(map(str, room.stopped_by)), "wrap"),
    )
    return render(request, "qc/room.html", {"bent": bent, "table": Table(columns, room_in(bent))})
