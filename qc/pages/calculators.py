"""Pages on which the code's calculations are worked, saved and used as loads."""

from functools import cache
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from design.calculators import catalogue, sheets
from design.calculators.declaring import spelled_out
from design.models import Calculation
from design.tables import BENT_TYPES
from qc.actions import calculated_loads
from qc.calculations.calculators import catalogue as project_catalogue
from qc.calculations.calculators import services
from qc.calculations.construction.plant import plan
from qc.pages.calculator_forms import flattened, form_for, nested
from qc.roles import DESIGN_EDITORS
from wharfsite import __version__
from wharfsite.errors import BadFields
from wharfsite.projects.models import WRITERS, Member
from wharfsite.reporting.printing import as_pdf
from wharfsite.reporting.reports import Section
from wharfsite.results import Result
from wharfsite.text import T
from wharfsite.web.fields import form_of
from wharfsite.web.lists import Badge, Link, ListColumn, list_page, outcome_badge
from wharfsite.web.pages import attempt, attempted, download, form_page, project_page, url


def _badge(result: Result) -> Badge | None:
    return outcome_badge(result.outcome) if result.checks or result.missing else None


@project_page()
def index(request: HttpRequest, member: Member) -> HttpResponse:
    """The calculators by group, starting with those that take this project's data."""
    groups = {T("From this project's data"): project_catalogue.questions(member.project)} | catalogue.GROUPS
    return render(request, "qc/calculators.html", {"groups": groups.items()})


@project_page()
def kept_list(request: HttpRequest, member: Member) -> HttpResponse:
    """The project's saved calculations, newest first, each with its outcome."""
    title_of = cache(lambda name: project_catalogue.named(name, member.project).title)
    columns = (
        ListColumn(_("Name"), lambda kept: Link(kept.name, url("calculation", member, kept.pk)), "wrap"),
        ListColumn(_("Calculator"), lambda kept: title_of(kept.calculator), "wrap"),
        ListColumn(_("Outcome"), lambda kept: _badge(services.result_of(kept))),
        ListColumn(_("Who"), lambda kept: kept.saved_by.username, "minor"),
        ListColumn(_("When"), lambda kept: kept.saved_at, "minor"),
    )
    kept = Calculation.objects.filter(project=member.project).select_related("saved_by").order_by("-id")
    return list_page(request, _("Saved calculations"), kept, columns, back=url("calculators", member))


def _saved_as(member: Member, calculator: str, name: str) -> Calculation | None:
    name = name.replace("\0", "")  # PostgreSQL refuses a query that holds a NUL
    return Calculation.objects.filter(project=member.project, calculator=calculator, name=name).first()


@project_page()
def calculator_page(request: HttpRequest, member: Member, name: str) -> HttpResponse:
    """It opens on its worked example, or with `from` on a saved calculation's input. The query may set inputs."""
    if name not in project_catalogue.NAMES:
        raise Http404
    one = project_catalogue.named(name, member.project)
    posted = request.method == "POST"
    earlier = _saved_as(member, name, request.GET.get("from", ""))
    asked = {part.key: request.GET[part.key] for part in one.inputs if part.key in request.GET}
    if posted:
        values: dict[str, Any] = request.POST.dict()
    else:
        start = earlier.input if earlier else one.example
        values = flattened(start) | asked
    form = form_for(one.inputs, values)
    form.fields["name"] = forms.CharField(label=_("Name, to save it under"), max_length=100, required=False)

    def work(cleaned: dict[str, Any]) -> Result | HttpResponse:
        given = one.checked(nested(one.inputs, cleaned))
        if "save" in request.POST:
            if not cleaned["name"]:
                raise BadFields(("name", T("A value is required.")))
            return redirect(url("calculation", member, services.keep(member, cleaned["name"], name, given).pk))
        if "pdf" in request.POST:
            sheet = sheets.sheet(one, given, one.run(given), __version__, member.project.name)
            return download(as_pdf(sheet), f"{one.title}.pdf", "application/pdf")
        return one.run(given)

    result = attempted(form, work)
    if isinstance(result, HttpResponse):
        return result
    context = {"title": one.title, "one": one, "form": form, "may_keep": member.role in WRITERS}
    if result:
        context |= {"sections": sheets.sections(result), "state": _badge(result)}
    if name == "plant-on-deck":
        context["plan"] = plan(member.project, (one.example | form.cleaned_data)["a_m"], [])
    return render(request, "qc/calculator.html", context | {"is_example": not any((posted, earlier, asked))})


@project_page()
def kept_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A saved calculation's input and result. With `type=pdf` in the query, its sheet."""
    kept = get_object_or_404(Calculation, project=member.project, pk=pk)
    if request.GET.get("type") == "pdf":
        return download(services.sheet_of(kept), f"{kept.name}.pdf", "application/pdf")
    one = project_catalogue.named(kept.calculator, member.project)
    result = services.result_of(kept)
    sections = [Section(T("Input"), facts=list(spelled_out(one.inputs, kept.input))), *sheets.sections(result)]
    again = url("calculator", member, one.name, query={"from": kept.name})
    context = {
        "title": one.title,
        "one": one,
        "kept": kept,
        "state": _badge(result),
        "sections": sections,
        "again": again,
        "outdated": services.outdated_because(kept),
        "offers_loads": "loads" in result.values and member.role in DESIGN_EDITORS,
    }
    return render(request, "qc/calculator.html", context)


@project_page(*DESIGN_EDITORS)
def as_loads_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """Add the loads that a saved calculation gives to a bent type."""
    kept = get_object_or_404(Calculation, project=member.project, pk=pk)
    form = form_of(calculated_loads.COLUMNS, request.POST if request.method == "POST" else None)
    types = BENT_TYPES.records(member.project).values_list("name", "name")
    form.fields["bent_type"] = forms.ChoiceField(label=_("Bent type"), choices=list(types))
    if attempt(form, lambda given: calculated_loads.add_as_loads(member, kept, given)):
        messages.success(request, _("Saved."))
        return redirect(url("edit-loads", member))
    intro = _("Its loads are added to the bent type, from the place given toward +B, and its bents are rechecked.")
    return form_page(request, f"{_('Use as loads')} · {kept}", form, intro=intro, back=url("calculation", member, pk))
