"""Pages on which findings are listed, accepted by calculation, and closed."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from design.loading import stored_statement
from qc.actions import findings as actions
from qc.actions.reinspection import background_of, route_text
from qc.findings.cases import case_of
from qc.listings.columns import recheck_badges
from qc.listings.findings import COLUMNS, NEXT_STEP, FindingFilter, findings_of, next_step, state_badge, summary_of
from qc.models import Finding, Route
from qc.piles.readings.provenance import footing_of
from qc.piles.readings.verdicts import basis_of
from qc.reports.recheck_sections import adopted_section
from qc.roles import DESIGNERS, SUPERVISORS
from wharfsite.projects.models import Member
from wharfsite.web.fields import comment_field
from wharfsite.web.lists import ListColumn, list_page
from wharfsite.web.pages import attempt, bound, form_page, project_page, url


class CloseForm(forms.Form):
    route = forms.ChoiceField(label=_("Route"), choices=Route.choices, widget=forms.RadioSelect)
    document = forms.CharField(
        label=_("Report or plan"),
        max_length=200,
        required=False,
        help_text=_("Its number, for an appraisal or a repair."),
    )
    comment = comment_field()
    verdict = forms.IntegerField(widget=forms.HiddenInput)


class EndorseForm(forms.Form):
    calculation = forms.CharField(label=_("Number of the calculation"), max_length=200)
    verdict = forms.IntegerField(widget=forms.HiddenInput)


@project_page(*DESIGNERS)
def endorse(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A designer accepts, by a named calculation, a finding that is not on a pile's offset."""
    finding = get_object_or_404(findings_of(member.project), pk=pk)
    back = url("finding", member, pk)
    form = bound(EndorseForm, request, initial={"verdict": actions.figures_of(finding)})
    if attempt(form, lambda data: actions.endorse(member, finding, **data)):
        return redirect(back)
    return form_page(request, f"{_('Accept by calculation')} · {finding}", form, intro=summary_of(finding), back=back)


@project_page()
def finding_list(request: HttpRequest, member: Member) -> HttpResponse:
    """Open findings first and the worst first, each with its next step."""
    columns = (*COLUMNS[:2], ListColumn(_("State"), state_badge), *COLUMNS[2:], NEXT_STEP)
    return list_page(request, _("Findings"), findings_of(member.project), columns, FindingFilter, live=True)


def _evidence(finding: Finding) -> dict[str, object]:
    """What the finding rests on. A closed one shows the recheck that it was closed with, not the latest."""
    recheck = finding.recheck if finding.closed_at else actions.current_recheck(finding)
    return {
        "verdict": finding.verdict,
        "footing": finding.verdict and footing_of(finding.verdict),
        "basis": finding.verdict and basis_of(finding.verdict),
        "case": finding.subject and case_of(finding),
        "recheck": recheck,
        "statement": recheck and stored_statement(recheck),
        "recheck_badges": recheck and recheck_badges(recheck),
        "remedy": finding.remedy and adopted_section(finding.remedy),
        "background": background_of(finding),
    }


@project_page(posting=SUPERVISORS)
def finding_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """One finding. A supervisor sees each route to closing it, with whatever stands in its way."""
    finding = get_object_or_404(findings_of(member.project), pk=pk)
    form = bound(CloseForm, request)
    if attempt(form, lambda data: actions.close(member, finding, **data)):
        messages.success(request, _("The finding is closed."))
        return redirect(request.path)
    routes = []
    if member.role in SUPERVISORS and not finding.closed_at:
        routes = [(route, actions.obstacle(finding, route, member.user)) for route in Route]
    context = _evidence(finding) | {
        "finding": finding,
        "state": state_badge(finding),
        "figures": actions.figures_of(finding),
        "may_endorse": member.role in DESIGNERS and finding.subject and not finding.closed_at,
        "next_step": next_step(finding),
        "ending": route_text(finding),
        "form": form,
        "routes": routes,
    }
    return render(request, "qc/finding.html", context)
