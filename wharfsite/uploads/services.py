"""Receiving, previewing and saving an upload."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction

from wharfsite.errors import BadInput, NotAllowed, WrongState
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.grid import Grid, grid_of
from wharfsite.intake.report import Place, Remark, Report
from wharfsite.intake.writing import form_listing, mark_faults, write_workbook
from wharfsite.projects.models import WRITERS, Member, Project
from wharfsite.projects.trail import change, require
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.storage import content_of
from wharfsite.text import T, Text, verbatim
from wharfsite.uploads.kinds import KIND_QUESTION, UNTOLD, File, Plan, UploadKind, upload_kind
from wharfsite.uploads.models import Upload
from wharfsite.uploads.recognising import likely_kinds
from wharfsite.uploads.remembering import answers_used, remember, with_remembered
from wharfsite.web.lists import Badge
from wharfsite.web.telling import news_since, tone_of


@dataclass(frozen=True)
class Account:
    """How a file was read, and what became of its rows. It is kept with a saved upload."""

    summary: tuple[Text, ...] = ()
    notes: tuple[Text, ...] = ()
    skipped: tuple[Remark, ...] = ()
    rows: dict[str, int] = field(default_factory=dict)
    answered: tuple[Text, ...] = ()
    tone: str = "success"  # of its worst verdict, once it is saved


@dataclass(frozen=True)
class Preview:
    report: Report
    plan: Plan | None  # None while the report is blocked
    file: File

    def grid(self, sheet: int | None = None, page: int | None = None) -> Grid | None:
        """A page of the file's cells. None for a file that is not read as sheets, such as an instrument's."""
        if "sheets" in vars(self.file):
            return grid_of(self.file.sheets, self.report, sheet, page)
        if self.report.ledger.tables:
            return grid_of(read_sheets(self.file.content, Report(self.report.answers)), self.report, sheet, page)
        return None

    @property
    def account(self) -> Account:
        """The summary, notes, skipped rows and answers, in the form that is kept on saving."""
        report = self.report
        skipped = sorted(report.skipped, key=lambda remark: (remark.place.sheet, remark.place.row or 0))
        rows = {name: report.rows[name] for name in ("data", "heading", "empty")}
        answered = tuple(
            T("{question} → {answer}", question=question.text, answer=question.options[question.answer])
            for question in report.questions.values()
            if question.answer
        )
        summary = self.plan.summary if self.plan else ()
        return Account(summary, tuple(report.notes), tuple(skipped), rows, answered)

    @cached_property
    def digest(self) -> str:
        """Names what would be saved, so that what is saved can be held to what was seen."""
        lines = [plan.lines for plan in (self.plan, *self.plan.others)] if self.plan else None
        return hashlib.sha256(repr(lines).encode()).hexdigest()


def account_of(upload: Upload) -> Account:
    """How a saved upload was read at the time."""
    return from_stored(Account, upload.account)


def template_of(kind: UploadKind) -> bytes:
    """An xlsx with an empty sheet for each of the kind's tables."""
    return write_workbook(map(form_listing, kind.tables))


def _read(project: Project, kind: str, content: bytes, options: dict[str, Any], answers: Mapping[str, str]) -> Preview:
    report = Report(with_remembered(project, answers))
    plan = None
    file = File(content, report)
    try:
        plan = upload_kind(kind).plan(project, file, options, report)
    except (BadInput, WrongState) as refusal:
        if not report.blocked:  # or else the report already says why
            for reason in refusal.reasons:
                report.problem(Place(), reason)
    return Preview(report, None if report.blocked else plan, file)


def preview(upload: Upload) -> Preview:
    """Read a stored file against the project as it is now, with the answers so far. Nothing is written."""
    return _read(upload.project, upload.kind, content_of(upload), upload.options, upload.answers)


def marked_copy(upload: Upload) -> bytes:
    """The file as an xlsx, with each of its faults marked."""
    report = preview(upload).report
    content = content_of(upload)
    return mark_faults(content, read_sheets(content, Report(report.answers)), report.faults)


def _changes_nothing(read: Preview) -> bool:
    return read.plan is not None and not read.plan.changes and not read.report.open_questions


def receive(member: Member, kind: str, filename: str, content: bytes, options: dict[str, Any]) -> Upload:
    """Keep a file for previewing. A file that is sent again, and would change nothing, is the upload it already was."""
    roles = upload_kind(kind).roles
    sha256 = hashlib.sha256(content).hexdigest()
    require(member.role, roles)
    alike = Upload.objects.filter(project=member.project, kind=kind, sha256=sha256).order_by("-id")
    saved = next((upload for upload in alike.exclude(saved_at=None) if upload.options == options), None)
    if saved and _changes_nothing(_read(member.project, kind, content, options, saved.answers)):
        return saved
    with change(member, roles) as trail:
        waiting = alike.filter(saved_at=None, created_by=member.user)
        if upload := next((upload for upload in waiting if upload.options == options), None):
            return upload
        upload = Upload(project=member.project, kind=kind, filename=filename[-255:], sha256=sha256, options=options)
        upload.created_by = member.user
        upload.file.save("", ContentFile(content), save=False)
        return trail.create(upload)


def usual_options(project: Project, kind: str) -> dict[str, Any]:
    """What a kind's options are when nothing is chosen."""
    form = upload_kind(kind).options
    blank = form({}, project=project) if form else None
    return as_options(blank.cleaned_data) if blank and blank.is_valid() else {}


def as_options(chosen: Mapping[str, Any]) -> dict[str, Any]:
    """A form's filled values as text, which is how an upload stores its options."""
    return {key: str(value) for key, value in chosen.items() if value}


def receive_untold(member: Member, filename: str, content: bytes) -> Upload:
    """Keep a file as the kind that its content shows. If that is not plain, its preview asks."""
    require(member.role, WRITERS)
    likely = likely_kinds(member.project, content)
    if len(likely) != 1:
        return receive(member, UNTOLD, filename, content, as_options({"likely": " ".join(likely)}))
    kind = upload_kind(likely[0])
    if member.role not in kind.roles:
        roles = [role.label for role in kind.roles]
        raise BadInput(
            T("This file is for “{kind}”, which only these roles may do: {roles}.", kind=kind.title, roles=roles)
        )
    return receive(member, likely[0], filename, content, usual_options(member.project, likely[0]))


def _own(member: Member, upload: Upload) -> None:
    """Readings stand under the name of the person who sent them, so nobody else may shape or save them."""
    upload.refresh_from_db()
    if upload.created_by_id != member.user_id:
        raise NotAllowed(T("Only the person who uploaded a file can settle, save or discard it."))


def _unsaved(upload: Upload) -> None:
    if upload.saved_at:
        raise WrongState(T("This upload is already saved."))


def answer(member: Member, upload: Upload, answers: Mapping[str, str]) -> None:
    """Add to the answers given so far, as the latest. An empty answer takes one back.

    The answer to `KIND_QUESTION` makes it another kind of upload, and starts afresh.
    """
    with change(member, upload_kind(upload.kind).roles) as trail:
        _own(member, upload)
        _unsaved(upload)
        given = dict(answers)
        if (kind := given.pop(KIND_QUESTION, "")) and kind != upload.kind:
            if kind not in settings.WHARFSITE_UPLOADS:
                raise BadInput(T("It must be one of: {choices}.", choices=list(settings.WHARFSITE_UPLOADS)))
            require(member.role, upload_kind(kind).roles)
            trail.update(upload, kind=kind, options=usual_options(member.project, kind), answers={})
        earlier = {key: value for key, value in upload.answers.items() if key not in given}
        trail.update(upload, answers={key: value for key, value in (earlier | given).items() if value})


def choose_options(member: Member, upload: Upload, options: dict[str, Any]) -> None:
    """Replace what was chosen beside the file, such as a survey's stage and instrument."""
    with change(member, upload_kind(upload.kind).roles) as trail:
        _own(member, upload)
        _unsaved(upload)
        trail.update(upload, options=options)


def discard(member: Member, upload: Upload) -> None:
    """Delete one's own unsaved upload. Its file goes only once that is committed."""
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
        remember(trail, read.report, upload.answers)
        used = answers_used(read.report) | upload.answers
        account = read.account
        verdicts = [*read.plan.verdicts(), *(Badge("over", line) for line in news_since(trail.project, trail.now))]
        summary = (*account.summary, *(verbatim(badge.label) for badge in verdicts))
        account = replace(account, summary=summary, tone=tone_of(verdicts))
        trail.update(upload, saved_at=trail.now, answers=used, account=to_stored(account))
