"""What an app declares to take a kind of upload."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.http import Http404
from django.utils.module_loading import import_string

from wharfsite.intake.columns import TableSpec
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.projects.models import Project, Role
from wharfsite.projects.trail import Trail
from wharfsite.text import T, Text
from wharfsite.uploads.models import Upload
from wharfsite.web.lists import ListColumn
from wharfsite.web.pages import url


@dataclass
class File:
    """An upload's bytes. Most kinds want them as sheets."""

    content: bytes
    report: Report

    @cached_property
    def sheets(self) -> list[Sheet]:
        return read_sheets(self.content, self.report)


class Options(forms.Form):
    """What is chosen beside a file. Its choices may depend on the project."""

    def __init__(self, *args: Any, project: Project, **options: Any) -> None:
        super().__init__(*args, **options)
        self.project = project


@dataclass(frozen=True)
class Plan:
    """What saving a file would do. Making a plan writes nothing."""

    summary: tuple[Text, ...]
    columns: Sequence[ListColumn]
    lines: Sequence[Any]  # one for each record, for `columns` to print; their repr must show all that would be saved
    changes: int
    save: Callable[[Trail, Upload], None]


@dataclass(frozen=True)
class UploadKind:
    title: Text
    intro: Text
    roles: Collection[Role]
    tables: Sequence[TableSpec]
    plan: Callable[[Project, File, dict[str, Any], Report], Plan]
    then: Callable[[Upload], str] = lambda upload: url("dashboard", upload)  # where to go after saving
    options: type[Options] | None = None
    formats: Text = T("xlsx, xls, ods, CSV, text or CASS .dat")  # noqa: RUF009


def upload_kind(name: str) -> UploadKind:
    if name not in settings.WHARFSITE_UPLOADS:
        raise Http404
    return import_string(settings.WHARFSITE_UPLOADS[name])
