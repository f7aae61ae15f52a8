from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from qc.acceptance.lots import services
from qc.acceptance.lots.doubts import doubts_of
from qc.acceptance.lots.sheet import sheet_of
from qc.acceptance.lots.signatures import STATES
from qc.acceptance.lots.tables import state_badge
from qc.models import Lot
from qc.reports.lots import lot_form, standing
from qc.roles import CONTRACTORS, RECORDERS, SUPERVISORS
from qc.tolerances.items import Work
from wharfsite.projects.models import Member
from wharfsite.projects.signing import signature
from wharfsite.reporting.reports import Section
from wharfsite.text import T
from wharfsite.web.fields import comment_field
from wharfsite.web.lists import Link
from wharfsite.web.pages import attempt, bound, project_page, url


class SigningForm(forms.Form):
    inspected = forms.BooleanField(label=_("I have inspected the major items, and they are in order"), required=False)
    comment = comment_field()
    fingerprint = forms.CharField(widget=forms.HiddenInput)


def _history(lot: Lot) -> Section:
    rows = [
        (
            Link(f"{one.number} · PDF", url("print", lot, query={"record": "lot-revision", "id": one.pk})),
            signature(one.submitted_by, one.submitted_at),
            STATES["accepted" if one.accepted else "returned" if one.decided_at else "submitted"],
            signature(one.decided_by, one.decided_at),
            one.comment,
        )
        for one in lot.revisions.defer("submitted", "decided").order_by("-number")
    ]
    return Section(T("Revision"), (), (T("Revision"), T("Contractor"), T("State"), T("Supervisor"), T("Comment")), rows)


@project_page(posting=RECORDERS)
def lot_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    lot = get_object_or_404(Lot, project=member.project, pk=pk)
    sheet = sheet_of(lot)
    act = request.POST.get("act")
    form = bound(SigningForm, request, initial={"fingerprint": services.fingerprint_of(sheet)})

    def sign(data: dict[str, Any]) -> None:
        if act in ("accept", "return"):
            services.decide(member, lot, act == "accept", **data)
        else:
            services.submit(member, lot, **data)

    if attempt(form, sign):
        return redirect(request.path)
    if form.is_bound:
        form.data = {**request.POST.dict(), "fingerprint": form.initial["fingerprint"]}  # the page now shows this sheet
    signed = lot.is_signed
    buttons = []
    if member.role in CONTRACTORS and not signed:
        buttons = [("submit", _("Sign and submit"))]
    elif member.role in SUPERVISORS and lot.state == "submitted":
        buttons = [("accept", _("Sign and accept")), ("return", _("Return it"))]
    segment = lot.bent.segment if lot.bent else lot.segment
    within = {"segment": segment.name} if segment else {}
    records = (
        url("piles", lot, query=within)
        if lot.work == Work.PILING
        else url("measurements", lot, query=within | {"work": lot.work})
    )
    actions = [Link(_("Enter a reading"), url("new-measurement", lot)), Link(_("Edit"), url("edit-lots-one", lot, pk))]
    revision = lot.revisions.latest("number") if signed else None
    history = _history(lot)
    context = {
        "title": lot.name,
        "state": state_badge(lot),
        "actions": [Link(_("All readings"), records), *actions * (member.role in RECORDERS)],
        "warnings": [*sheet.faults, *sheet.holds, *doubts_of(lot)],
        "sections": [*lot_form(lot, sheet, revision), *[history] * bool(history.rows)],
        "printed": "lot",
        "printed_id": pk,
        "form": form if buttons or form.errors else None,
        "form_title": _("Acceptance"),
        "buttons": buttons,
        "noted": lot,
    }
    return render(request, "qc/record.html", context)


@project_page()
def roll_up_page(request: HttpRequest, member: Member) -> HttpResponse:
    actions = [Link(T("Inspection lots"), url("edit-lots", member))]
    return render(
        request, "qc/record.html", {"title": T("Roll-up"), "sections": [standing(member.project)], "actions": actions}
    )
