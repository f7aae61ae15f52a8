"""A project's first page: its piles on a plan, their pass rates, and its open findings."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from design.models import Bent, Pile, PileSection, Wharf
from qc.dashboard import drawings
from qc.dashboard.figures import marks_of, pass_rates
from qc.listings.findings import COLUMNS, NEXT_STEP, findings_of
from qc.models import PileReading
from qc.piles.readings.provenance import on_moved_marks
from qc.roles import DESIGN_EDITORS, RECORDERS
from survey.control.marks import due_dates
from survey.models import ConstructionGrid
from wharfsite.projects.models import WRITERS, Member, Role
from wharfsite.web.lists import Link, ListColumn, Table
from wharfsite.web.pages import project_page, url

_MAGNIFICATIONS = (10, 20, 50)
_USUAL_MAGNIFICATION = 20
_FINDINGS_SHOWN = 15


def _set_up(member: Member) -> list[dict[str, object]]:
    """The steps from an empty project to a working one, while any is left."""
    project = member.project

    def has(model: Any, **conditions: object) -> bool:
        return model.objects.filter(project=project, **conditions).exists()

    structure = has(PileSection) and has(Bent, bent_type__isnull=False)
    steps = (
        (has(ConstructionGrid), _("Set the construction grid"), url("edit-grid", member), DESIGN_EDITORS),
        (has(Wharf), _("Choose the water area"), url("edit-wharf", member), DESIGN_EDITORS),
        (has(Pile), _("Import the pile schedule"), url("new-upload", member, "design"), DESIGN_EDITORS),
        (Member.objects.filter(project=project).count() > 1, _("Add the team"), url("members", member), (Role.ADMIN,)),
        (has(PileReading), _("Upload the first survey"), url("new-upload", member, "pile-survey"), RECORDERS),
        (structure, _("For rechecks: enter pile sections and a bent type"), url("wharf", member), DESIGN_EDITORS),
    )
    if all(done for done, *_rest in steps):
        return []
    return [
        {"done": done, "label": label, "address": address if member.role in roles else None, "roles": roles}
        for done, label, address, roles in steps
    ]


def _rates_table(member: Member, segments: list[dict[str, Any]]) -> Table:
    def piles_link(row: dict[str, Any]) -> Link:
        return Link(row["segment"], url("piles", member, query={"segment": row["segment"]}))

    def per_cent(row: dict[str, Any]) -> str | None:
        return None if row["pass_rate"] is None else f"{row['pass_rate']:.1f} %"

    columns = (
        ListColumn(_("Segment"), piles_link),
        ListColumn(_("Measured"), lambda row: f"{row['measured']} / {row['piles']}", "number"),
        ListColumn(_("Over limit"), lambda row: row["over"], "number"),
        ListColumn(_("Not judged"), lambda row: row["not_judged"], "number"),
        ListColumn(_("Pass rate"), per_cent, "number"),
    )
    return Table(columns, segments)


def _magnification(request: HttpRequest) -> int:
    """How many times their true length the offsets' arrows are drawn."""
    offered = {str(times): times for times in _MAGNIFICATIONS}
    return offered.get(request.GET.get("magnify", ""), _USUAL_MAGNIFICATION)


@project_page()
def dashboard(request: HttpRequest, member: Member) -> HttpResponse:
    """The plan, scatter, pass rates and open findings. Until a pile has a verdict, only the steps of setting up."""
    marks = marks_of(member.project)
    context: dict[str, object] = {"steps": _set_up(member), "may_record": member.role in RECORDERS}
    context["may_upload"] = member.role in WRITERS
    if not marks:
        return render(request, "qc/dashboard.html", context)
    whole, segments = pass_rates(member.project, marks)
    segment = request.GET.get("segment", "")
    shown = [mark for mark in marks if mark.segment == segment] or marks
    magnify = _magnification(request)
    open_findings = findings_of(member.project).filter(closed_at=None)
    piles = url("piles", member)
    context |= {
        "on_moved_marks": len(on_moved_marks(member.project)),
        "overdue": [due for due in due_dates(member.project) if due.overdue],
        "whole": whole,
        "segments": [row["segment"] for row in segments if row["segment"]],
        "rates": _rates_table(member, segments),
        "segment": segment,
        "magnify": magnify,
        "magnifications": _MAGNIFICATIONS,
        "plan": drawings.plan(shown, magnify, piles),
        "legend": list(drawings.legend(shown)),
        "scatter": drawings.scatter(shown, piles),
        "open_count": open_findings.count(),
        "findings": Table((*COLUMNS, NEXT_STEP), open_findings[:_FINDINGS_SHOWN]),
    }
    return render(request, "qc/dashboard.html", context)
