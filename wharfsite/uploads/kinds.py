"""What an app declares to take a kind of upload."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.conf import settings
from django.http import Http404
from django.utils.module_loading import import_string

from wharfsite.intake.columns import TableSpec
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.projects.models import Project, Role
from wharfsite.projects.trail import Trail
from wharfsite.text import Text
from wharfsite.uploads.models import Upload
from wharfsite.web.lists import ListColumn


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
    plan: Callable[[Project, list[Sheet], dict[str, Any], Report], Plan]
    then: str  # the page to go to after saving
    options: type[forms.Form] | None = None


def upload_kind(name: str) -> UploadKind:
    if name not in settings.WHARFSITE_UPLOADS:
        raise Http404
    return import_string(settings.WHARFSITE_UPLOADS[name])
