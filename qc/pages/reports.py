"""Pages that print records, follow the completion survey, and make the handover archive."""

from collections.abc import Mapping

from django import forms
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from design.models import Segment
from qc.models import Archive
from qc.reports import catalogue, surveys
from qc.reports.handover import ask_for_archive
from qc.reports.lots import standing
from qc.roles import RECORDERS
from wharfsite.errors import BadInput
from wharfsite.projects.models import WRITERS, Member
from wharfsite.reporting.reports import Section
from wharfsite.storage import opened
from wharfsite.text import T, verbatim
from wharfsite.web.lists import Link
from wharfsite.web.pages import attempt, bound, download, project_page, url


class PrintForm(forms.Form):
    record = forms.ChoiceField(choices=[(name, name) for name in catalogue.RECORDS])
    id = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    type = forms.ChoiceField(choices=[(name, name) for name in catalogue.TYPES], required=False)


def print_response(request: HttpRequest, member: Member, asked: dict) -> HttpResponse:
    """The download of a printed record, for the page and the API alike. `asked` is as `PrintForm`."""
    given = {key: value for key, value in asked.items() if value}
    site = request.build_absolute_uri("/").removesuffix("/")
    content, filename = catalogue.printed(member.project, site, **given)
    return download(content, filename, "application/octet-stream")


@project_page()
def printed(request: HttpRequest, member: Member) -> HttpResponse:
    """Download the record that the query names."""
    form = PrintForm(request.GET)
    if not form.is_valid():
        raise BadInput(*(verbatim(f"{key}: {errors[0]}") for key, errors in form.errors.items()))
    return print_response(request, member, form.cleaned_data)


@project_page()
def completion(request: HttpRequest, member: Member) -> HttpResponse:
    """How far the completion survey of JTJ 291-98 9.4.3 has come, and what it found."""
    actions = []
    if member.role in RECORDERS:
        actions.append(Link(_("Upload"), url("new-upload", member, "completion")))
    actions.append(Link(T("As-built pile plan"), url("print", member, query={"record": "plan"})))
    context = {"title": T("Completion survey"), "actions": actions, "printed": "completion"}
    return render(request, "qc/record.html", context | {"sections": surveys.completion(member.project)})


def _file_links(member: Member, record: str, types: tuple[str, ...], part: Mapping[str, int]) -> list[Link]:
    """A link for each type of file. `part` has the id of a segment, or is empty for the whole wharf."""
    links = []
    for kind in types:
        label = kind if kind == "xlsx" else kind.upper()
        links.append(Link(label, url("print", member, query={"record": record, "type": kind, **part})))
    return links


def _print_section(member: Member) -> Section:
    records = ("driving-summary", "sheet-summary", "offsets")
    parts: list[tuple[object, dict[str, int]]] = [(T("Whole wharf"), {})]
    parts += [(segment.name, {"id": segment.pk}) for segment in Segment.objects.filter(project=member.project)]
    rows = []
    for label, part in parts:
        links = [_file_links(member, record, ("pdf", "xlsx"), part) for record in records]
        rows.append((label, *links))
    facts = [
        (T("As-built pile plan"), _file_links(member, "plan", ("pdf", "dxf", "gpkg"), {})),
        (T("Labels of elements not yet installed"), _file_links(member, "labels", ("pdf",), {})),
    ]
    headings = (T("Segment"), *(catalogue.PRINTABLE[record].title for record in records))
    return Section(T("Print"), (), headings, rows, facts=facts)


def _archive_section(member: Member) -> Section:
    rows = []
    for archive in Archive.objects.filter(project=member.project).select_related("asked_by").order_by("-id"):
        file = Link(archive, url("archive-file", member, archive.pk)) if archive.file else T("Not ready")
        rows.append((archive.asked_at, archive.asked_by.username, file))
    intro = T("Every record and photograph in one zip, with an index.")
    return Section(T("Handover archive"), [intro], (T("When"), T("Who"), T("File")), rows)


@project_page(posting=WRITERS)
def handover(request: HttpRequest, member: Member) -> HttpResponse:
    """The archives so far, the roll-up, and links to each summary. Posting to it queues a new archive."""
    form = bound(forms.Form, request)
    if attempt(form, lambda data: ask_for_archive(member)):
        return redirect(request.path)
    context = {
        "title": T("Print and hand over"),
        "sections": [_archive_section(member), standing(member.project), _print_section(member)],
        "form": form if member.role in WRITERS else None,
        "form_title": T("Handover archive"),
        "buttons": [("make", _("Make an archive"))],
    }
    return render(request, "qc/handover.html", context)


def archive_response(member: Member, pk: int) -> HttpResponseBase:
    """A finished archive, streamed once its hash is checked. One that is not ready gives 404."""
    archive = get_object_or_404(Archive.objects.exclude(file=""), project=member.project, pk=pk)
    return FileResponse(opened(archive), as_attachment=True, filename=str(archive))


@project_page()
def archive_file(request: HttpRequest, member: Member, pk: int) -> HttpResponseBase:
    """Download a handover archive."""
    return archive_response(member, pk)
