"""The pages of the audit trail."""

import json
from collections.abc import Callable

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from wharfsite.projects.filters import AuditFilter, audited_models
from wharfsite.projects.models import AuditEntry, Member
from wharfsite.projects.verifying import VERIFIERS, verify
from wharfsite.web.lists import Link, ListColumn, list_page
from wharfsite.web.pages import bound, project_page, url


class HashForm(forms.Form):
    hash = forms.CharField(label=_("A printed audit hash"), max_length=70, required=False)


_BLANK: tuple[object, ...] = (None, "", {})


def _printed(value: object) -> str:
    if isinstance(value, bool):
        return str(_("Yes") if value else _("No"))
    return "—" if value in _BLANK else str(value)


def _changes_in_words(entry: AuditEntry, label_of: Callable[[str, str], object]) -> str:
    """Each field as "label: before → after". One with no label, or blank throughout, is left out."""
    sides = [side for side in (entry.before, entry.after) if side is not None]
    changes = []
    for name in sides[0]:
        label = label_of(entry.model, name)
        if label and any(side[name] not in _BLANK for side in sides):
            values = " → ".join(_printed(side[name]) for side in sides)
            changes.append(f"{label}: {values}")
    return "; ".join(changes)


@project_page()
def audit(request: HttpRequest, member: Member) -> HttpResponse:
    """The project's trail, newest first. Its export has the exact values and hashes in place of the words."""
    names = dict(audited_models())

    label = import_string(settings.WHARFSITE_FIELD_LABEL)

    def whole(side: object) -> str:
        return json.dumps(side, ensure_ascii=False) if side else ""

    exported = (
        ListColumn(_("Before"), lambda e: whole(e.before)),
        ListColumn(_("After"), lambda e: whole(e.after)),
        ListColumn("SHA-256", lambda e: e.digest),
    )
    in_words = [ListColumn(_("Values"), lambda entry: _changes_in_words(entry, label), "fine")]
    values = exported if "export" in request.GET else in_words
    columns = (
        ListColumn(_("When"), lambda entry: entry.at),
        ListColumn(_("Who"), lambda entry: entry.user.username if entry.user else _("System")),
        ListColumn(_("What happened"), lambda entry: entry.get_action_display()),
        ListColumn(
            _("Record"),
            lambda entry: Link(
                f"{names.get(entry.model, entry.model)} {entry.label}",
                url("audit", member, query={"model": entry.model, "label": entry.label}),
            ),
        ),
        *values,
    )
    entries = AuditEntry.objects.filter(project=member.project).select_related("user").order_by("-id")
    actions = []
    if member.role in VERIFIERS:
        actions.append(Link(_("Verify the records"), url("verify", member)))
    return list_page(request, _("Audit trail"), entries, columns, AuditFilter, actions=actions)


@project_page(*VERIFIERS)
def verify_page(request: HttpRequest, member: Member) -> HttpResponse:
    """Check the project's trail, records and files, and any hashes typed in from printed records."""
    form = bound(HashForm, request)
    found = verify(member.project, form.cleaned_data["hash"].split()) if form.is_valid() else None
    return render(request, "projects/verify.html", {"form": form, "found": found})
