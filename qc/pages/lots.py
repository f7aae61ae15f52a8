"""The page on which an inspection lot is signed and decided, and the roll-up of all lots."""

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
from qc.models import Lot, LotRevision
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


def _state_of(revision: LotRevision) -> str:
    if revision.accepted:
        return "accepted"
    return "returned" if revision.decided_at else "submitted"


def _history(lot: Lot) -> Section:
    rows = [
        (
            Link(f"{one.number} · PDF", url("print", lot, query={"record": "lot-revision", "id": one.pk})),
            signature(one.submitted_by, one.submitted_at),
            STATES[_state_of(one)],
            signature(one.decided_by, one.decided_at),
            one.comment,
        )
        for one in lot.revisions.defer("submitted", "decided").order_by("-number")
    ]
    return Section(T("Revision"), (), (T("Revision"), T("Contractor"), T("State"), T("Supervisor"), T("Comment")), rows)


def _buttons(member: Member, lot: Lot) -> list[tuple[str, object]]:
    """The signatures that this member can give now."""
    if member.role in CONTRACTORS and not lot.is_signed:
        return [("submit", _("Sign and submit"))]
    if member.role in SUPERVISORS and lot.state == "submitted":
        return [("accept", _("Sign and accept")), ("return", _("Return it"))]
    return []


def _actions(member: Member, lot: Lot) -> list[Link]:
    segment = lot.bent.segment if lot.bent else lot.segment
    within = {"segment": segment.name} if segment else {}
    if lot.work == Work.PILING:
        readings = url("piles", lot, query=within)
    else:
        readings = url("measurements", lot, query=within | {"work": lot.work})
    actions = [Link(_("All readings"), readings)]
    if member.role in RECORDERS:
        actions.append(Link(_("Enter a reading"), url("new-measurement", lot)))
        actions.append(Link(_("Edit"), url("edit-lots-one", lot, lot.pk)))
    return actions


@project_page(posting=RECORDERS)
def lot_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """The lot's form and revisions. A signature carries the fingerprint of the sheet that was shown."""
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
    buttons = _buttons(member, lot)
    revision = lot.revisions.latest("number") if lot.is_signed else None
    sections = lot_form(lot, sheet, revision)
    history = _history(lot)
    if history.rows:
        sections.append(history)
    context = {
        "title": lot.name,
        "state": state_badge(lot),
        "actions": _actions(member, lot),
        "warnings": [*sheet.faults, *sheet.holds, *doubts_of(lot)],
        "sections": sections,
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
    """How far acceptance has come in each unit work, division and work item."""
    actions = [Link(T("Inspection lots"), url("edit-lots", member))]
    return render(
        request, "qc/record.html", {"title": T("Roll-up"), "sections": [standing(member.project)], "actions": actions}
    )
