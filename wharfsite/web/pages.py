"""The frame of a project's page: membership, roles, forms and downloads."""

from collections.abc import Callable, Collection, Mapping
from datetime import timedelta
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar
from urllib.parse import urlencode

from django import forms
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import get_script_prefix, reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from wharfsite.errors import BadInput, Conflict, NotAllowed, WrongState
from wharfsite.intake.writing import XLSX
from wharfsite.jobs.queue import progress_of
from wharfsite.projects.models import Member, ProjectRecord, Role
from wharfsite.projects.trail import require

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")
Form = TypeVar("Form", bound=forms.BaseForm)
ProjectView = Callable[Concatenate[HttpRequest, Member, Arguments], HttpResponseBase]


def membership(request: HttpRequest, project_id: int) -> Member:
    """To anyone else, a project does not exist."""
    return get_object_or_404(Member.objects.select_related("project", "user"), project=project_id, user=request.user.pk)


def project_page(
    *roles: Role, posting: Collection[Role] = tuple(Role)
) -> Callable[[ProjectView[...]], Callable[..., HttpResponseBase]]:
    """A page for a project's members, or for those of the given roles. `posting` narrows who may send its form."""

    def decorate(view: ProjectView[...]) -> Callable[..., HttpResponseBase]:
        @wraps(view)
        def page(request: HttpRequest, project_id: int, **arguments: Any) -> HttpResponseBase:
            member = membership(request, project_id)
            # Progress is read before the page's data, so that work which ends in between still makes it reload.
            vars(request).update(member=member, progress=progress_of(member.project))
            try:
                open_to = posting if request.method == "POST" else tuple(Role)
                require(member.role, roles or open_to)
                return view(request, member, **arguments)
            except NotAllowed as refusal:
                return render(request, "403.html", {"reasons": refusal.reasons}, status=403)
            except (BadInput, WrongState) as refusal:
                return render(request, "403.html", {"reasons": refusal.reasons}, status=409)

        return page

    return decorate


@lru_cache(maxsize=30_000)
def _reversed(prefix: str, name: str, *arguments: object) -> str:
    return reverse(name, args=arguments)


def url(name: str, within: ProjectRecord, *arguments: object, query: Mapping[str, Any] | None = None) -> str:
    """The address of a page of the project that `within` belongs to."""
    address = _reversed(get_script_prefix(), name, within.project_id, *arguments)
    return f"{address}?{urlencode(query, doseq=True)}" if query else address


def bound(form: type[Form], request: HttpRequest, **options: Any) -> Form:
    """The form with what was posted, or unbound if the page is only being opened."""
    return form(request.POST, request.FILES, **options) if request.method == "POST" else form(**options)


def dated(request: HttpRequest, values: dict[str, Any]) -> dict[str, Any]:
    """A reading with no date takes the day on which it was saved on the phone, however long it waited there."""
    waited = request.headers.get("X-Waited-Seconds", "")
    seconds = int(waited) if waited.isascii() and waited.isdigit() and len(waited) < 9 else 0
    day = timezone.localdate(timezone.now() - timedelta(seconds=seconds))
    return values | {"measured_on": values.get("measured_on") or day}


def version_field() -> forms.Field:
    """What a form's record was when the form was opened."""
    return forms.CharField(required=False, empty_value=None, widget=forms.HiddenInput)


def posted_id(request: HttpRequest, name: str) -> int:
    """A record's id from a posted field. Raises Http404 if it is not one."""
    value = request.POST.get(name, "")
    if not (value.isascii() and value.isdigit() and len(value) < 19):
        raise Http404
    return int(value)


def attempt(form: forms.BaseForm, action: Callable[[dict[str, Any]], object]) -> bool:
    """Act on a valid form. If the action is refused, the reasons go on the form, and what was typed stays there."""
    if not form.is_valid():
        return False
    try:
        action(form.cleaned_data)
    except (BadInput, WrongState) as refusal:
        for key, reason in refusal.by_field:
            form.add_error(key if key in form.fields else None, str(reason))
        if isinstance(refusal, Conflict):
            form.add_error(None, _("What you typed is still here. Save again to put it in place of theirs."))
            form.data = {name: form.data[name] for name in form.data} | {"version": refusal.version}
        return False
    return True


def form_page(request: HttpRequest, title: object, form: forms.BaseForm, **extras: Any) -> HttpResponse:
    """Extras: `intro`, `submit` and `delete` (button labels), `back` (an address), and `keeps` (its drafts)."""
    return render(request, "wharfsite/form.html", {"title": title, "form": form, "submit": _("Save")} | extras)


def attempted(form: forms.BaseForm, action: Callable[[dict[str, Any]], Outcome]) -> Outcome | None:
    """As `attempt`, for an action whose result is wanted."""
    results: list[Outcome] = []
    attempt(form, lambda data: results.append(action(data)))
    return next(iter(results), None)


def as_typed(request: HttpRequest, form: forms.BaseForm, judge: Callable[[dict[str, Any]], Any]) -> HttpResponse:
    """What saving a form would say, for showing while it is typed. Whatever `judge` writes is undone."""
    with transaction.atomic():
        remarks = attempted(form, judge)
        transaction.set_rollback(True)
    typed = (key for key in form.errors if key not in form.fields or form[key].value())
    faults = [error for key in typed for error in form.errors[key]]
    return render(request, "wharfsite/remarks.html", {"remarks": remarks, "faults": faults})


def download(content: bytes, filename: str, content_type: str = XLSX) -> HttpResponse:
    """A file to be saved, not shown. Characters that could break its name become underscores."""
    name = "".join(character if character.isprintable() and character not in '\\/"' else "_" for character in filename)
    disposition = content_disposition_header(True, name) or "attachment"
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
