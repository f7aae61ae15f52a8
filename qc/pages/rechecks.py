"""Pages of bents and their rechecks."""

from collections import Counter
from typing import Any

import django_filters
from django import forms
from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from design.loading import stored_statement
from design.mechanics.forces import side_by_side
from design.models import Bent, Recheck
from design.recheck import drawings
from design.recheck.amending import as_it_stands
from design.recheck.detailing import is_of_detailing
from design.recheck.inputs import BentDesign
from design.recheck.remedy import least_remedy
from design.recheck.report import figure_sections
from design.recheck.run import Comparison
from design.recheck.statement import governing
from qc.calculations.rechecks import services
from qc.calculations.rechecks.decisions import piles_in_doubt
from qc.calculations.rechecks.queuing import KIND
from qc.listings.columns import VERDICT_COLUMNS, recheck_badges
from qc.listings.filters import NameFilter
from qc.listings.findings import findings_of
from qc.models import Finding
from qc.pages.recheck_decisions import decisions_on
from qc.piles.readings.verdicts import current_verdicts
from qc.reports.recheck_sections import design_sections, found_sections, proposal_section, remedy_section
from qc.reports.recheck_sheet import confirmation_of, exact_input, recheck_sheet, warnings_on
from qc.roles import DESIGNERS
from wharfsite.database import rows_at_once
from wharfsite.jobs.queue import pending_items
from wharfsite.projects.models import WRITERS, Member
from wharfsite.reporting.printing import as_pdf
from wharfsite.reporting.reports import Section, worst_first
from wharfsite.results import Check, Outcome
from wharfsite.serialisation import from_stored
from wharfsite.templatetags.shell import share
from wharfsite.text import T, Text
from wharfsite.web.fields import comment_field
from wharfsite.web.lists import Badge, Link, ListColumn, Table, list_page
from wharfsite.web.pages import attempt, bound, download, project_page, url


class BentFilter(django_filters.FilterSet):
    name = NameFilter(label=_("Bent"))
    segment = NameFilter("segment__name", label=_("Segment"))


class ConfirmForm(forms.Form):
    comment = comment_field()


@project_page()
def bent_list(request: HttpRequest, member: Member) -> HttpResponse:
    """Each bent with its count of open findings and its current recheck."""
    findings = Finding.objects.filter(project=member.project, closed_at=None)
    open_findings = Counter(bent for (bent,) in rows_at_once(findings, "pile__bent"))
    fresh = Prefetch("rechecks", Recheck.objects.filter(stale=False).defer("inputs", "result"), "fresh")
    queued = pending_items(member.project, KIND)

    def state(bent: Any) -> Any:
        if bent.fresh:
            return Link(recheck_badges(bent.fresh[0]), url("recheck", member, bent.fresh[0].pk))
        return Badge("queued", _("Queued")) if bent.pk in queued else None

    columns = (
        ListColumn(_("Bent"), lambda bent: Link(bent.name, url("bent", member, bent.pk))),
        ListColumn(_("Segment"), lambda bent: bent.segment and bent.segment.name, "minor"),
        ListColumn(_("Bent type"), lambda bent: bent.bent_type and bent.bent_type.name, "minor"),
        ListColumn(_("Open findings"), lambda bent: open_findings[bent.pk] or None, "number"),
        ListColumn(_("Recheck"), state, "wrap"),
        ListColumn(_("Utilisation"), lambda bent: share(bent.fresh[0].utilisation) if bent.fresh else None, "number"),
    )
    bents = Bent.objects.filter(project=member.project).select_related("segment", "bent_type")
    return list_page(request, _("Bents"), bents.prefetch_related(fresh).order_by("id"), columns, BentFilter, live=True)


@project_page(posting=WRITERS)
def bent_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A bent's piles, rechecks and decisions. Posting to it queues a recheck."""
    bent = get_object_or_404(Bent, project=member.project, pk=pk)
    if request.method == "POST":
        services.request_recheck(member, bent)
        messages.info(request, _("The recheck is queued. If nothing has changed, the present one stands."))
        return redirect(request.path)
    columns = (
        ListColumn(_("When"), lambda made: Link(made.created_at, url("recheck", member, made.pk))),
        ListColumn(_("Outcome"), recheck_badges, "wrap"),
        ListColumn(_("Utilisation"), lambda made: share(made.utilisation), "number"),
    )
    context = {
        "bent": bent,
        "piles": Table(VERDICT_COLUMNS, current_verdicts(member.project).filter(pile__bent=bent)),
        "rechecks": Table(columns, bent.rechecks.defer("inputs", "result").order_by("-id")),
        "decisions": decisions_on(bent, member),
        "may_request": member.role in WRITERS,
    }
    return render(request, "qc/bent.html", context)


def _paired_checks(result: Comparison) -> list[tuple[Text, list[tuple[Check | None, Check]]]]:
    """Strength and then detailing, each check as designed and as built, worst first."""
    designed = {(check.key, check.subject): check for check in result.as_designed.checks}
    pairs = [(designed.get((check.key, check.subject)), check) for check in worst_first(result.as_built.checks)]
    groups = [
        (T("Strength and stability, worst first"), [pair for pair in pairs if not is_of_detailing(pair[1])]),
        (T("Detailing, worst first"), [pair for pair in pairs if is_of_detailing(pair[1])]),
    ]
    return [(title, own) for title, own in groups if own]


def _remedies(design: BentDesign, result: Comparison) -> list[Section]:
    """The remedy that is adopted, and then any that can be proposed."""
    sections = []
    if design.remedy:
        sections.append(remedy_section(T("Adopted remedy"), design, design.remedy))
    if proposal := least_remedy(design, result.as_built):
        sections.append(proposal_section(proposal))
    return sections


def _calculation_shown(made: Recheck) -> dict[str, object]:
    """The part of the page that comes from the stored input and result."""
    design = from_stored(BentDesign, made.inputs)
    result = from_stored(Comparison, made.result)
    shown = as_it_stands(design)
    doubts = [doubt.reason for doubt in result.doubts]
    designed_forces = result.as_designed.values.get("unfactored")
    built_forces = result.as_built.values.get("unfactored")
    forces = side_by_side(designed_forces, built_forces) if designed_forces and built_forces else []
    return {
        "governing": governing(result.as_built),
        "doubts": doubts,
        "missing": [lack for lack in result.as_built.missing if lack not in doubts],
        "design": design,
        "remedies": _remedies(design, result),
        "result": result.as_built,
        "fails_as_designed": result.as_designed.outcome == Outcome.NOT_ADEQUATE,
        "checks": _paired_checks(result),
        "diagrams": list(drawings.diagrams(shown, result)),
        "particulars": [*figure_sections(result.as_built), *found_sections(design), *design_sections(design)],
        "caps": list(drawings.cap_plans(shown)),
        "forces": forces,
    }


@project_page(posting=DESIGNERS)
def recheck_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A recheck as it was stored, for a designer to confirm. `type` gives its pdf, or its input as json."""
    made = get_object_or_404(Recheck, project=member.project, pk=pk)
    form = bound(ConfirmForm, request)
    if request.method == "GET" and request.GET.get("type") == "pdf":
        sheet = recheck_sheet(made)
        return download(as_pdf(sheet), f"{sheet.title}.pdf", "application/pdf")
    if request.method == "GET" and request.GET.get("type") == "json":
        return download(exact_input(made).encode(), f"recheck-{pk}.json", "application/json")
    if attempt(form, lambda data: services.confirm(member, made, data["comment"])):
        messages.success(request, _("The recheck is confirmed."))
        return redirect(request.path)
    is_designer = member.role in DESIGNERS
    context = _calculation_shown(made) | {
        "recheck": made,
        "badges": recheck_badges(made),
        "warnings": warnings_on(made),
        "confirmation": confirmation_of(made),
        "statement": stored_statement(made),
        "piles_in_doubt": list(piles_in_doubt(made)),
        "findings": findings_of(member.project).filter(pile__bent=made.bent, closed_at=None),
        "form": form,
        "is_designer": is_designer,
        "obstacle": services.obstacle(made, member.user) if is_designer else None,
    }
    return render(request, "qc/recheck.html", context)
