"""The pages on which a designer answers a recheck, and the list of those answers."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from design.models import Bent, Overruling, Recheck, StatedResistance
from design.recheck.as_found import described_defects
from design.recheck.run import Comparison
from qc.calculations.rechecks import decisions
from qc.roles import DESIGNERS
from wharfsite.projects.models import Member
from wharfsite.projects.signing import signature
from wharfsite.serialisation import from_stored
from wharfsite.text import T, Text, figure
from wharfsite.web.fields import ReasonForm, form_field
from wharfsite.web.lists import Link, ListColumn, Table
from wharfsite.web.pages import attempt, bound, form_page, project_page, url


def _being_rechecked(request: HttpRequest, member: Member, bent: int) -> HttpResponse:
    messages.success(request, _("Your decision is recorded, and the bent is being rechecked with it."))
    return redirect(url("bent", member, bent))


@project_page(*DESIGNERS)
def overrule_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A designer overrules some of a recheck's doubts about its input, for all bents of its type."""
    made = get_object_or_404(Recheck, project=member.project, pk=pk)
    form = bound(ReasonForm, request)
    form.fields["doubts"] = forms.MultipleChoiceField(
        label=_("Doubts"),
        choices=[(doubt.key, str(doubt.reason)) for doubt in from_stored(Comparison, made.result).doubts],
        widget=forms.CheckboxSelectMultiple,
    )
    form.order_fields(["doubts"])
    if attempt(form, lambda data: decisions.overrule(member, made, data["doubts"], data["reason"])):
        return _being_rechecked(request, member, made.bent_id)
    intro = _(
        "If the input is wrong, mend it under Design. If it is right, say why: every sheet will print your reason. "
        "It holds for all bents of this type, and lapses when the figures change."
    )
    title = T("{place} · {name}", place=T("Overrule a doubt"), name=T("Bent {name}", name=made.bent))
    return form_page(request, title, form, intro=intro, submit=_("Overrule"), back=url("recheck", member, made.pk))


@project_page(*DESIGNERS)
def resistance_page(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A designer states the resistances of a pile in doubt, in kN and kN·m, with a reason."""
    made = get_object_or_404(Recheck, project=member.project, pk=pk)
    choices = [
        (name, str(T("{place}: {cause}", place=name, cause=described_defects(pile))))
        for name, pile in decisions.piles_in_doubt(made).items()
    ]
    form = bound(ReasonForm, request, initial={"pile": request.GET.get("pile")})
    form.fields["pile"] = forms.ChoiceField(label=_("Pile"), choices=choices)
    form.fields |= {column.key: form_field(column) for column in decisions.RESISTANCE_COLUMNS}
    form.order_fields([name for name in form.fields if name != "reason"])
    if attempt(form, lambda data: decisions.state_resistance(member, made, **data)):
        return _being_rechecked(request, member, made.bent_id)
    intro = _(
        "Design values for the pile as it is, which every sheet will print with your reason. "
        "They lapse if a later record adds to the doubt."
    )
    title = T("{place} · {name}", place=T("State a pile's resistance"), name=T("Bent {name}", name=made.bent))
    return form_page(request, title, form, intro=intro, back=url("recheck", member, made.pk))


def _what(decision: Overruling | StatedResistance) -> Text:
    if isinstance(decision, Overruling):
        return from_stored(Text, decision.wording)
    return T(
        "Pile {name}: {compression} kN in compression, {uplift} kN in uplift, {moment} kN·m in bending.",
        name=decision.pile,
        compression=figure(decision.compression_kN),
        uplift=figure(decision.uplift_kN),
        moment=figure(decision.moment_kNm),
    )


@project_page(*DESIGNERS)
def withdraw_page(request: HttpRequest, member: Member, pk: int, model: Any) -> HttpResponse:
    """A designer withdraws a decision. `model` is Overruling or StatedResistance, as its route says."""
    decision = get_object_or_404(model, project=member.project, pk=pk)
    form = bound(forms.Form, request)
    back = url("bents", member)
    if attempt(form, lambda data: decisions.withdraw(member, decision)):
        messages.success(request, _("The decision is withdrawn."))
        return redirect(back)
    return form_page(request, _("Withdraw a decision"), form, intro=_what(decision), submit=_("Withdraw"), back=back)


def decisions_on(bent: Bent, member: Member) -> Table | None:
    """Those in force for the bent's piles and for its type."""

    def withdrawal(decision: Overruling | StatedResistance) -> Link:
        page = "withdraw-overruling" if isinstance(decision, Overruling) else "withdraw-resistance"
        return Link(_("Withdraw"), url(page, member, decision.pk))

    columns = [
        ListColumn(_("Decision"), _what, "wrap"),
        ListColumn(_("Reason"), lambda decision: decision.reason, "wrap"),
        ListColumn(_("Designer"), lambda decision: signature(decision.decided_by, decision.decided_at), "minor"),
    ]
    if member.role in DESIGNERS:
        columns.append(ListColumn("", withdrawal))
    made = [
        *StatedResistance.objects.filter(pile__bent=bent, current=True).select_related("pile", "decided_by"),
        *Overruling.objects.filter(bent_type=bent.bent_type_id, current=True).select_related("decided_by"),
    ]
    return Table(columns, made) if made else None
