"""The page that gives the angles and distances for setting out piles."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from qc.piles.setting_out import QUERY, SettingOut
from survey.control.marks import stations
from survey.formats.writing import FORMATS
from wharfsite.projects.models import Member
from wharfsite.web.fields import form_of
from wharfsite.web.pages import attempted, download, project_page


@project_page()
def setting_out(request: HttpRequest, member: Member) -> HttpResponse:
    """Choose stations and piles, and see their sights. `type` in the query gives a file instead."""
    form = form_of(QUERY, request.GET or None)
    marks = stations(member.project)
    for column in QUERY[:4]:
        form.fields[column.key].widget = forms.Select(choices=[("", "—"), *((name, name) for name in marks)])
    data = attempted(form, lambda query: SettingOut(member.project, query))
    if data and (extension := request.GET.get("type")):
        return download(data.export(extension), f"setting-out.{extension}", "application/octet-stream")
    formats = {"pdf": "PDF", "xlsx": "xlsx"} | FORMATS
    return render(
        request,
        "qc/setting_out.html",
        {"form": form, "marks": marks, "section": data and data.section(), "formats": formats},
    )
