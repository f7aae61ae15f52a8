"""Pages that add a comment or photograph to a record, and show a photograph."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from wharfsite.notes.models import Note
from wharfsite.notes.services import add_note, subject
from wharfsite.projects.models import WRITERS, Member
from wharfsite.storage import content_of
from wharfsite.web.fields import comment_field
from wharfsite.web.pages import attempt, bound, form_page, project_page, url


class NoteForm(forms.Form):
    text = comment_field()
    photo = forms.FileField(label=_("Photograph"), required=False)
    next = forms.RegexField(r"^(/[\w-]+)+/\Z", required=False, widget=forms.HiddenInput)


@project_page(*WRITERS)
def add(request: HttpRequest, member: Member, model: str, pk: int) -> HttpResponse:
    """Add a note, and go back to the page that its form was on."""
    record = subject(member, model, pk)
    form = bound(NoteForm, request)
    if attempt(form, lambda data: add_note(member, record, data["text"], data["photo"])):
        return redirect(f"{form.cleaned_data['next'] or url('dashboard', member)}#notes")
    return form_page(request, f"{_('Photographs and comments')} · {record}", form)


@project_page()
def photo(request: HttpRequest, member: Member, pk: int) -> HttpResponse:
    """A note's photograph, as a JPEG that only the member's own browser may cache."""
    note = get_object_or_404(Note.objects.exclude(file=""), project=member.project, pk=pk)
    return HttpResponse(content_of(note), content_type="image/jpeg", headers={"Cache-Control": "private, max-age=3600"})
