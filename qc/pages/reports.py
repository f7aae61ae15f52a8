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
    given = {key: value for key, value in asked.items() if value}
    return download(
        *catalogue.printed(member.project, request.build_absolute_uri("/")[:-1], **given), "application/octet-stream"
    )


@project_page()
def printed(request: HttpRequest, member: Member) -> HttpResponse:
    form = PrintForm(request.GET)
    if not form.is_valid():
        raise BadInput(*(verbatim(f"{key}: {errors[0]}") for key, errors in form.errors.items()))
    return print_response(request, member, form.cleaned_data)


@project_page()
def completion(request: HttpRequest, member: Member) -> HttpResponse:
    actions = [Link(_("Upload"), url("new-upload", member, "completion"))] * (member.role in RECORDERS)
    actions.append(Link(T("As-built pile plan"), url("print", member, query={"record": "plan"})))
    context = {"title": T("Completion survey"), "actions": actions, "printed": "completion"}
    return render(request, "qc/record.html", context | {"sections": surveys.completion(member.project)})


@project_page(posting=WRITERS)
def handover(request: HttpRequest, member: Member) -> HttpResponse:
    form = bound(forms.Form, request)
    if attempt(form, lambda data: ask_for_archive(member)):
        return redirect(request.path)

    def files(name: str, kinds: tuple[str, ...] = ("pdf", "xlsx"), part: Mapping[str, int] = {}) -> list[Link]:
        return [
            Link(
                kind.upper() if kind != "xlsx" else kind,
                url("print", member, query={"record": name, "type": kind, **part}),
            )
            for kind in kinds
        ]

    names = ("driving-summary", "sheet-summary", "offsets")
    parts = [
        (T("Whole wharf"), {}),
        *((one.name, {"id": one.pk}) for one in Segment.objects.filter(project=member.project)),
    ]
    rows = [(label, *(files(name, part=more) for name in names)) for label, more in parts]
    facts = [
        (T("As-built pile plan"), files("plan", ("pdf", "dxf", "gpkg"))),
        (T("Labels of elements not yet installed"), files("labels", ("pdf",))),
    ]
    archives = [
        (
            one.asked_at,
            one.asked_by.username,
            Link(one, url("archive-file", member, one.pk)) if one.file else T("Not ready"),
        )
        for one in Archive.objects.filter(project=member.project).select_related("asked_by").order_by("-id")
    ]
    sections = [
        Section(
            T("Handover archive"),
            [T("Every record and photograph in one zip, with an index.")],
            (T("When"), T("Who"), T("File")),
            archives,
        ),
        standing(member.project),
        Section(
            T("Print"), (), (T("Segment"), *(catalogue.PRINTABLE[name].title for name in names)), rows, facts=facts
        ),
    ]
    context = {
        "title": T("Print and hand over"),
        "sections": sections,
        "form": form if member.role in WRITERS else None,
    }
    return render(
        request,
        "qc/handover.html",
        context | {"form_title": T("Handover archive"), "buttons": [("make", _("Make an archive"))]},
    )


def archive_response(member: Member, pk: int) -> HttpResponseBase:
    archive = get_object_or_404(Archive.objects.exclude(file=""), project=member.project, pk=pk)
    return FileResponse(opened(archive), as_attachment=True, filename=str(archive))


@project_page()
def archive_file(request: HttpRequest, member: Member, pk: int) -> HttpResponseBase:
    return archive_response(member, pk)
