"""The design's overview and workbook, and the pages that change many bents at once."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from design import services
from design.tables import BENT_TYPES, BENTS
from qc.changes.design import REGISTER
from qc.roles import DESIGN_EDITORS
from wharfsite.intake.names import tidy
from wharfsite.intake.spelling import fold
from wharfsite.projects.models import Member
from wharfsite.records.tables import Table
from wharfsite.records.workbook import export
from wharfsite.web.pages import attempt, bound, download, form_page, project_page, url


def _names(member: Member, table: Table) -> list[tuple[str, str]]:
    return [(name, name) for name in table.records(member.project).values_list("name", flat=True)]


class ApplyForm(forms.Form):
    bent_type = forms.ChoiceField(label=_("Bent type"))
    bents = forms.MultipleChoiceField(label=_("Bents"), widget=forms.CheckboxSelectMultiple({"class": "choices"}))


def _expanded(part: str) -> list[str]:
    """One name, or the names of a range. Those are as wide as its first, so 08~10 gives 08, 09 and 10."""
    first, dash, last = map(str.strip, part.partition("~"))
    if not dash:
        return [part]
    if not (first.isdecimal() and last.isdecimal() and len(last) < 6 and int(first) <= int(last)):
        raise forms.ValidationError(_("In order, with commas. 2~8 means 2 to 8."))
    return [f"{number:0{len(first)}}" for number in range(int(first), int(last) + 1)]


class CopyForm(forms.Form):
    bent = forms.ChoiceField(label=_("Bent to copy"))
    names = forms.CharField(label=_("Names of the new bents"), help_text=_("In order, with commas. 2~8 means 2 to 8."))
    spacing_m = forms.FloatField(label=_("Spacing along A (m)"), min_value=-100, max_value=100)
    segment = forms.CharField(
        label=_("Segment"), required=False, max_length=100, help_text=_("Blank keeps the segment.")
    )

    def clean_names(self) -> list[str]:
        """The names in order, with ranges spelled out. It stops once there are too many to be copied."""
        names: list[str] = []
        for part in filter(None, map(tidy, fold(self.cleaned_data["names"]).replace("、", ",").split(","))):
            names += _expanded(part)
            if len(names) > services.MOST_COPIES:
                break
        return names

    def clean_segment(self) -> str | None:
        """The segment's name as it is stored, or None to keep that of the copied bent."""
        return tidy(self.cleaned_data["segment"]) or None


@project_page()
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    """Each table of the design, with its count of records."""
    tables = [
        (table, table.records(member.project).count(), url(f"edit-{table.name}", member)) for table in REGISTER.tables
    ]
    return render(request, "qc/wharf.html", {"tables": tables, "may_edit": member.role in DESIGN_EDITORS})


@project_page()
def workbook(request: HttpRequest, member: Member) -> HttpResponse:
    """Download the whole design as an xlsx that can be uploaded again."""
    return download(export(REGISTER, member.project), f"{member.project.name}.xlsx")


def _bulk_page(
    request: HttpRequest, member: Member, form: forms.Form, service: Any, title: object, intro: object
) -> HttpResponse:
    if attempt(form, lambda data: service(member, REGISTER, **data)):
        messages.success(request, _("Saved."))
        return redirect(url("edit-bents", member))
    return form_page(request, title, form, intro=intro, back=url("wharf", member))


@project_page(*DESIGN_EDITORS)
def apply_type(request: HttpRequest, member: Member) -> HttpResponse:
    """Give one bent type to many bents."""
    untyped = BENTS.records(member.project).filter(bent_type=None).values_list("name", flat=True)
    form: Any = bound(ApplyForm, request, initial={"bents": list(untyped)})
    form.fields["bent_type"].choices = _names(member, BENT_TYPES)
    form.fields["bents"].choices = _names(member, BENTS)
    intro = _("The bents that have no type yet are ticked.")
    return _bulk_page(request, member, form, services.apply_type, _("Apply a type to bents"), intro)


@project_page(*DESIGN_EDITORS)
def copy_bent(request: HttpRequest, member: Member) -> HttpResponse:
    """Lay out new bents, with their piles, as copies of one at a spacing along A."""
    form: Any = bound(CopyForm, request)
    form.fields["bent"].choices = _names(member, BENTS)
    intro = _(
        "Type one bent's piles, then lay out the others as copies. Pile 1-3 of bent 1 becomes pile 2-3 of bent 2."
    )
    return _bulk_page(request, member, form, services.copy_bent, _("Copy a bent"), intro)
