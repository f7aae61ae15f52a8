"""Receiving, previewing and saving an upload."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction

from wharfsite.documents import from_stored, to_stored
from wharfsite.errors import BadInput, NotAllowed, WrongState
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.mapping import ANSWER_PREFIX
from wharfsite.intake.report import Place, Remark, Report
from wharfsite.intake.writing import form_listing, mark_faults, write_workbook
from wharfsite.projects.models import Member, Project
from wharfsite.projects.trail import Trail, change, require
from wharfsite.storage import content_of
from wharfsite.text import T, Text
from wharfsite.uploads.kinds import File, Plan, UploadKind, upload_kind
from wharfsite.uploads.models import RememberedColumn, Upload


@dataclass(frozen=True)
class Account:
    """How a file was read, and what became of its rows. It is kept with a saved upload."""

    summary: tuple[Text, ...] = ()
    notes: tuple[Text, ...] = ()
    skipped: tuple[Remark, ...] = ()
    rows: dict[str, int] = field(default_factory=dict)
    answered: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Preview:
    report: Report
    plan: Plan | None  # None while the report is blocked

    @property
    def account(self) -> Account:
        report = self.report
        skipped = sorted(report.skipped, key=lambda remark: (remark.place.sheet, remark.place.row or 0))
        rows = {name: report.rows[name] for name in ("data", "heading", "empty")}
        answered = tuple(
            T("{question} → {answer}", question=question.text, answer=question.options[question.answer])
            for question in report.questions.values()
            if question.answer
        )
        return Account(self.plan.summary if self.plan else (), tuple(report.notes), tuple(skipped), rows, answered)

    @cached_property
    def digest(self) -> str:
        """Names what would be saved, so that what is saved can be held to what was seen."""
        return hashlib.sha256(repr(self.plan and self.plan.lines).encode()).hexdigest()


def account_of(upload: Upload) -> Account:
    return from_stored(Account, upload.account)


def template_of(kind: UploadKind) -> bytes:
    return write_workbook(map(form_listing, kind.tables))


def _read(project: Project, kind: str, content: bytes, options: dict[str, Any], answers: Mapping[str, str]) -> Preview:
    remembered = dict(RememberedColumn.objects.filter(project=project).values_list("key", "answer"))
    report, plan = Report(remembered | dict(answers)), None
    try:
        plan = upload_kind(kind).plan(project, File(content, report), options, report)
    except (BadInput, WrongState) as refusal:
        for reason in () if report.blocked else refusal.reasons:
            report.problem(Place(), reason)
    return Preview(report, None if report.blocked else plan)


def preview(upload: Upload) -> Preview:
    return _read(upload.project, upload.kind, content_of(upload), upload.options, upload.answers)


def marked_copy(upload: Upload) -> bytes:
    report, content = preview(upload).report, content_of(upload)
    return mark_faults(content, read_sheets(content, Report(report.answers)), report.faults)


def receive(member: Member, kind: str, filename: str, content: bytes, options: dict[str, Any]) -> Upload:
    """Keep a file for previewing. A file that is sent again, and would change nothing, is the upload it already was."""
    roles, sha256 = upload_kind(kind).roles, hashlib.sha256(content).hexdigest()
    require(member.role, roles)
    alike = Upload.objects.filter(project=member.project, kind=kind, sha256=sha256).order_by("-id")
    saved = next((upload for upload in alike.exclude(saved_at=None) if upload.options == options), None)
    if saved and (plan := _read(member.project, kind, content, options, saved.answers).plan) and not plan.changes:
        return saved
    with change(member, roles) as trail:
        waiting = alike.filter(saved_at=None, created_by=member.user)
        if upload := next((upload for upload in waiting if upload.options == options), None):
            return upload
        upload = Upload(project=member.project, kind=kind, filename=filename[-255:], sha256=sha256, options=options)
        upload.created_by = member.user
        upload.file.save("", ContentFile(content), save=False)
        return trail.create(upload)


def _own(member: Member, upload: Upload) -> None:
    """Readings stand under the name of the person who sent them, so nobody else may shape or save them."""
    upload.refresh_from_db()
    if upload.created_by_id != member.user_id:
        raise NotAllowed(T("Only the person who uploaded a file can settle, save or discard it."))


def _unsaved(upload: Upload) -> None:
    if upload.saved_at:
        raise WrongState(T("This upload is already saved."))


def answer(member: Member, upload: Upload, answers: Mapping[str, str]) -> None:
    """Add to the answers given so far. An empty answer takes one back."""
    with change(member, upload_kind(upload.kind).roles) as trail:
        _own(member, upload)
        _unsaved(upload)
        trail.update(upload, answers={key: value for key, value in (upload.answers | dict(answers)).items() if value})


def discard(member: Member, upload: Upload) -> None:
    with change(member, upload_kind(upload.kind).roles) as trail:
        _own(member, upload)
        _unsaved(upload)
        trail.delete(upload)
        transaction.on_commit(lambda: upload.file.delete(save=False), robust=True)


def save(member: Member, upload: Upload, seen: str | None = None) -> None:
    """Save all of an upload or none of it. `seen` is the digest of the preview that the user looked at."""
    with change(member, upload_kind(upload.kind).roles) as trail:
        _own(member, upload)
        if upload.saved_at:
            return
        read = preview(upload)
        read.report.refuse_if_blocked()
        assert read.plan
        if seen is not None and seen != read.digest:
            raise WrongState(T("The project has changed since this preview. Look at it again before you save."))
        read.plan.save(trail, upload)
        _remember(trail, upload, read.report)
        used = {
            key: value
            for key, value in read.report.answers.items()
            if key in upload.answers or key in read.report.columns
        }
        trail.update(upload, saved_at=trail.now, answers=used, account=to_stored(read.account))


def _remember(trail: Trail, upload: Upload, report: Report) -> None:
    known = {column.key: column for column in RememberedColumn.objects.filter(project=trail.project)}
    for key, chosen in upload.answers.items():
        if key.startswith(ANSWER_PREFIX) and key in report.columns and chosen in report.columns[key].options:
            if key in known:
                trail.update(known[key], answer=chosen)
            else:
                trail.create(RememberedColumn(project=trail.project, key=key, answer=chosen))
