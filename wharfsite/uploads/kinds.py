"""What an app declares to take a kind of upload."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.http import Http404
from django.utils.module_loading import import_string

from wharfsite.errors import BadInput
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.projects.models import WRITERS, Project, Role
from wharfsite.projects.trail import Trail
from wharfsite.text import T, Text
from wharfsite.uploads.models import Upload
from wharfsite.web.lists import Badge, ListColumn
from wharfsite.web.pages import url


@dataclass
class File:
    """An upload's bytes. Most kinds want them as sheets."""

    content: bytes
    report: Report

    @cached_property
    def sheets(self) -> list[Sheet]:
        """The file's cells, read when first asked for. Doubts about them go into the report."""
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
    others: "Sequence[Plan]" = ()  # the file's other kinds of record, each listed under its own columns
    verdicts: Callable[[], Sequence[Badge]] = tuple  # asked after saving: each sums up the records of one verdict

    def followed_by(self, others: "Sequence[Plan]") -> "Plan":
        """One plan that saves this and then the others."""

        def save(trail: Trail, upload: Upload) -> None:
            for plan in (self, *others):
                plan.save(trail, upload)

        def verdicts() -> list[Badge]:
            return [badge for plan in (self, *others) for badge in plan.verdicts()]

        changes = sum(plan.changes for plan in (self, *others))
        saying = [plan for plan in (self, *others) if plan.changes] or [self]
        summary = tuple(line for plan in saying for line in plan.summary)
        return Plan(summary, self.columns, self.lines, changes, save, others, verdicts)


@dataclass(frozen=True)
class UploadKind:
    title: Text
    intro: Text
    roles: Collection[Role]
    tables: Sequence[TableSpec]
    plan: Callable[[Project, File, dict[str, Any], Report], Plan]
    then: Callable[[Upload], str] = lambda upload: url("dashboard", upload)  # where to go after saving
    options: type[Options] | None = None
    formats: Text = T("Excel, WPS, ods, Word, DXF, CSV, text or CASS .dat")  # noqa: RUF009
    forms: Sequence[TableSpec] = ()  # its tables as sites lay them out, where that is not as in the template
    register: tuple[str, Text] | None = None  # the page and title of the list that its rows must name records of
    has_own_format: Callable[[bytes], bool] = lambda content: False  # such as an instrument's
    likeness: Callable[[Project, Counter[str]], float] = lambda project, words: 0.0  # by a file's cells, in columns


UNTOLD = ""  # the kind of an upload whose content does not tell it
KIND_QUESTION = "upload-kind"


def kind_options(names: Iterable[str]) -> dict[str, Text]:
    """The titles of some kinds by their names, as the options of a question."""
    return {name: upload_kind(name).title for name in names}


def _ask_kind(project: Project, file: File, options: dict[str, Any], report: Report) -> Plan:
    """Answering it gives the upload that kind, so this plan is never saved."""
    if file.sheets:
        kinds = options.get("likely", "").split() or settings.WHARFSITE_UPLOADS
        report.ask(
            KIND_QUESTION, T("The content does not make plain what this file is. Which is it?"), kind_options(kinds)
        )
    raise BadInput(T("Say what kind of file this is."))


def upload_kind(name: str) -> UploadKind:
    """The kind that the setting WHARFSITE_UPLOADS declares by this name. Raises Http404."""
    if name == UNTOLD:
        return UploadKind(T("Not yet known"), T("Say what kind of file this is."), WRITERS, (), _ask_kind)
    if name not in settings.WHARFSITE_UPLOADS:
        raise Http404
    return import_string(settings.WHARFSITE_UPLOADS[name])
