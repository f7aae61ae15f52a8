"""The page on which a remedy is tried, compared and adopted."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from design.models import Recheck
from design.recheck.amending import as_it_stands
from design.recheck.inputs import BentDesign, Remedy
from design.recheck.remedy import Trial, least_remedy
from design.recheck.report import checks_side_by_side
from design.recheck.run import Comparison
from design.recheck.statement import statement_of
from qc.actions import remedies
from qc.listings.columns import statement_badges
from qc.reports.recheck_sections import remedy_section
from qc.roles import DESIGNERS
from wharfsite.errors import BadFields
from wharfsite.intake.columns import Column
from wharfsite.projects.models import Member
from wharfsite.projects.trail import require
from wharfsite.serialisation import from_stored
from wharfsite.text import T
from wharfsite.web.fields import form_field
from wharfsite.web.pages import attempted, project_page, url


def _form(request: HttpRequest, design: BentDesign) -> tuple[forms.Form, list[tuple[object, str]]]:
    """The form, filled with the design's figures, and the title and prefix of each of its parts."""
    form = forms.Form(request.POST if request.method == "POST" else None)
    parts = []

    def add(title: object, prefix: str, columns: Iterable[Column], source: object) -> None:
        parts.append((title, prefix))
        for column in columns:
            if source is None or getattr(source, column.key) is not None:
                form.fields[prefix + column.key] = form_field(replace(column, required=False, hint=None))
                form.initial[prefix + column.key] = getattr(source, column.key, None)

    for cap in design.caps:
        add(T("Cap {name}", name=cap.name), f"caps.{cap.name}.", remedies.CAP_COLUMNS, cap)
    if design.beam:
        add(T("Cross beam"), "beam.", remedies.BEAM_COLUMNS, design.beam)
    add(T("Add a pile"), "pile.", remedies.PILE_COLUMNS, None)
    form.fields["comment"] = forms.CharField(label=_("Comment"), max_length=2000, required=False)
    return form, parts


def _refuse_if_incomplete(pile: dict[str, Any]) -> None:
    lacking = [column.key for column in remedies.PILE_COLUMNS if column.required and column.key not in pile]
    if lacking:
        raise BadFields(*((f"pile.{key}", T("A value is required.")) for key in lacking))


def _given(cleaned: dict[str, Any]) -> dict[str, Any]:
    """The filled fields by part, as the API takes them: the beam's, each cap's by its name, and a new pile's."""
    given: dict[str, Any] = {"beam": {}, "caps": {}, "pile": {}}
    for name, value in cleaned.items():
        part, _dot, key = name.rpartition(".")
        if not part or value is None:
            continue
        if part in given:
            given[part][key] = value
        else:
            cap = part.removeprefix("caps.")
            given["caps"].setdefault(cap, {})[key] = value
    if given["pile"]:
        _refuse_if_incomplete(given["pile"])
    return given


def _groups(form: forms.Form, parts: list[tuple[object, str]]) -> list[tuple[object, list[forms.BoundField], bool]]:
    """Each part's title and fields, and whether any of those has an error."""
    groups = []
    for title, prefix in parts:
        fields = [field for field in form if field.name.rpartition(".")[0] == prefix.removesuffix(".")]
        groups.append((title, fields, any(field.errors for field in fields)))
    return groups


@project_page()
def remedy_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """It opens on the least remedy, if there is one. Any member may try others; a designer may adopt one."""
    made = get_object_or_404(Recheck, project=member.project, pk=pk)
    design = from_stored(BentDesign, made.inputs)
    now = from_stored(Comparison, made.result).as_built
    trial: Trial | None = least_remedy(design, now)
    start = trial.design if trial else design
    form, parts = _form(request, as_it_stands(start))
    if "adopt" in request.POST:
        require(member.role, DESIGNERS)
        if attempted(form, lambda data: remedies.adopt(member, made, _given(data), data["comment"])):
            messages.success(request, _("The remedy is adopted, and the bent is being rechecked with it."))
            return redirect(url("bent", member, made.bent_id))
        trial = None
    elif form.is_bound:
        trial = attempted(form, lambda data: remedies.try_remedy(made, _given(data)))
    context: dict[str, Any] = {
        "recheck": made,
        "form": form,
        "groups": _groups(form, parts),
        "may_adopt": member.role in DESIGNERS and not made.stale,
    }
    if trial:
        context["statement"] = statement = statement_of(trial.design, trial.result)
        context["state"] = statement_badges(trial.result.outcome, statement)
        context["sections"] = [
            remedy_section(T("Changes"), design, trial.design.remedy or Remedy(), trial.result.missing),
            checks_side_by_side(now, trial.result, (T("As built"), T("With the remedy"))),
        ]
    return render(request, "qc/remedy.html", context)
