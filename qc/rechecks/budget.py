"""A pile's offset budget, as a page and in the API. It is worked when asked for, and not stored."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from design.models import Pile
from design.recheck.budget import Budget, budget_plan, offset_budget
from design.recheck.inputs import Placement
from qc.models import PileVerdict
from qc.piling.judging import site_of
from qc.rechecks.inputs import gather
from wharfsite.documents import to_printed
from wharfsite.projects.models import Member
from wharfsite.reports import Section
from wharfsite.text import T
from wharfsite.web.api import ProjectView
from wharfsite.web.pages import project_page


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
