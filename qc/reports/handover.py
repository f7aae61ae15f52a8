"""The handover archive: every printed record, the registers, the photographs and the original files, with an index."""

import hashlib
import re
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import IO, NamedTuple

from django.core.files import File
from django.db.models import QuerySet
from django.utils import timezone, translation

from design.models import Calculation, Pile, Recheck
from qc.calculations.calculators.services import sheet_of
from qc.changes.design import REGISTER
from qc.changes.registers import NOTE_SUBJECTS, REGISTERS
from qc.listings.measurements import COLUMNS, newest_first
from qc.models import Archive, DrivingRecord, Finding, LotRevision, MonitorPoint, PileVerdict, SheetRecord
from qc.reports import piles
from qc.reports.catalogue import DRAWINGS, PRINTABLE, Printable, document, render
from qc.reports.lots import standing
from qc.reports.recheck_sheet import recheck_sheet
from survey.control.exports import export as network_report
from survey.control.marks import accepted
from wharfsite.intake.writing import Listing, write_workbook
from wharfsite.jobs.queue import JobKind, enqueue, pending_items
from wharfsite.notes.models import Note
from wharfsite.projects.models import WRITERS, Member, Project
from wharfsite.projects.trail import change, recording
from wharfsite.records.workbook import export
from wharfsite.reporting.printing import PRINTERS, as_pdf
from wharfsite.reporting.reports import Section
from wharfsite.storage import content_of
from wharfsite.text import T
from wharfsite.uploads.models import Upload
from wharfsite.web.lists import exported

KIND = "handover"
_PILES_IN_A_FILE = 200


class Entry(NamedTuple):
    path: str
    title: object
    content: bytes


def _safe(name: object) -> str:
    return re.sub(r"[^\w.-]+", "_", str(name))[-80:].strip(".")


def _records_of_part(project: Project, part: QuerySet[Pile], number: int) -> Iterator[Entry]:
    """The offset record, driving summary and driving logs of one run of piles."""
    span = f"{part.first()} … {part.last()}"
    made = {"offsets": piles.offset_record(project, part)}
    if DrivingRecord.objects.filter(pile__in=part).exists():
        made["driving-summary"] = piles.driving_summary(part)
    for name, sections in made.items():
        printed = document(project, PRINTABLE[name], sections, span)
        for kind, write in PRINTERS.items():
            yield Entry(f"piles/{name}-{number}.{kind}", printed.title, write(printed))
    logged = part.exclude(driving=None, bursts=None).distinct()
    related = logged.select_related("driving", "bent", "project").prefetch_related("bursts", "events", "tests")
    # Each log has its own page and its own signatures, so the file as a whole has none.
    logs = [
        replace(piles.driving_log(pile)[0], new_page=index > 0, signatures=piles.LOG_SIGNATURES)
        for index, pile in enumerate(related)
    ]
    if logs:
        printed = document(project, replace(PRINTABLE["driving-log"], signatures=()), logs, span)
        yield Entry(f"piles/driving-logs-{number}.pdf", printed.title, as_pdf(printed))


def _pile_records(project: Project) -> Iterator[Entry]:
    """Summaries and logs are cut into files of a size that can be printed."""
    keys = list(Pile.objects.filter(project=project).order_by("id").values_list("id", flat=True))
    for number, start in enumerate(range(0, len(keys), _PILES_IN_A_FILE), 1):
        part = Pile.objects.filter(pk__in=keys[start : start + _PILES_IN_A_FILE]).order_by("id")
        yield from _records_of_part(project, part, number)
    if PileVerdict.objects.filter(project=project).exists():
        for kind in ("pdf", *DRAWINGS):
            yield Entry(f"as-built-plan.{kind}", PRINTABLE["plan"].title, render(project, "plan", None, kind))
    if SheetRecord.objects.filter(project=project).exists():
        for kind in PRINTERS:
            content = render(project, "sheet-summary", None, kind)
            yield Entry(f"piles/sheet-piles.{kind}", PRINTABLE["sheet-summary"].title, content)


def _other_records(project: Project) -> Iterator[Entry]:
    yield Entry("completion-survey.pdf", PRINTABLE["completion"].title, render(project, "completion", None, "pdf"))
    for name, folder, model in (
        ("lot-revision", "lots", LotRevision),
        ("finding", "findings", Finding),
        ("monitoring", "monitoring", MonitorPoint),
    ):
        for record in model._default_manager.filter(project=project).order_by("id").iterator():
            title = T("{place}: {cause}", place=PRINTABLE[name].title, cause=record)
            yield Entry(f"{folder}/{record.pk}-{_safe(record)}.pdf", title, render(project, name, record, "pdf"))
    for made in Recheck.objects.filter(project=project).exclude(confirmed_at=None).order_by("id").iterator():
        sheet = recheck_sheet(made)
        yield Entry(f"rechecks/{made.pk}-{_safe(made)}.pdf", sheet.title, as_pdf(sheet))
    for kept in Calculation.objects.filter(project=project).order_by("id"):
        yield Entry(f"calculations/{kept.pk}-{_safe(kept)}.pdf", kept.name, sheet_of(kept))
    for network in accepted(project):
        title = T("Adjustment report: {name}", name=network.name)
        yield Entry(f"control/{network.pk}-{_safe(network)}.pdf", title, network_report(network, "pdf"))


def _registers(project: Project) -> Iterator[Entry]:
    """Each register as the workbook that it exports, and then every reading of an element."""
    for register in (REGISTER, *REGISTERS):
        title = T("{list}.", list=[table.spec.title for table in register.tables])
        yield Entry(f"registers/{register.upload or 'design'}.xlsx", title, export(register, project))
    readings = newest_first().filter(project=project).reverse().iterator(2000)
    rows = (
        [*(exported(column.value(one)) for column in COLUMNS), one.design, one.measured, one.clause] for one in readings
    )
    headings = [*(column.heading for column in COLUMNS), T("Design value"), T("Measured value"), T("Clause")]
    workbook = write_workbook([Listing(T("Element readings"), headings, rows)])
    yield Entry("registers/readings.xlsx", T("Element readings"), workbook)


def _notes(project: Project) -> Iterator[Entry]:
    """Each photograph, and then a workbook of all the comments, which names the photographs' files."""
    comments = []
    for note in Note.objects.filter(project=project).select_related("written_by").order_by("id"):
        model = NOTE_SUBJECTS[note.about]
        path = f"photos/{note.pk}.jpg" if note.file else None
        about = f"{model._meta.verbose_name} {model._default_manager.filter(pk=note.record).first() or note.record}"
        comments.append((about, note.written_by.username, timezone.localtime(note.written_at), note.text, path))
        if path:
            yield Entry(path, about, content_of(note))
    columns = (T("Record"), T("Who"), T("When"), T("Comment"), T("Photograph"))
    workbook = write_workbook([Listing(T("Comment"), columns, comments)])
    yield Entry("registers/comments.xlsx", T("Photographs and comments"), workbook)


def _originals(project: Project) -> Iterator[Entry]:
    for upload in Upload.objects.filter(project=project).exclude(saved_at=None).defer("account").order_by("id"):
        yield Entry(f"originals/{upload.pk}-{_safe(upload.filename)}", upload.filename, content_of(upload))


def write_archive(project: Project, stream: IO[bytes]) -> None:
    """Write the zip, one file at a time. Its index comes last, and gives each file's SHA-256."""
    rows = []
    entries = chain(
        _pile_records(project), _other_records(project), _registers(project), _notes(project), _originals(project)
    )
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for entry in entries:
            archive.writestr(entry.path, entry.content)
            rows.append((entry.path, str(entry.title), hashlib.sha256(entry.content).hexdigest()))
        sections = [standing(project), Section(T("Files"), (), (T("File"), T("Record"), "SHA-256"), rows)]
        index = document(
            project, Printable(T("Handover archive"), None, lambda *_: (), wide=True), sections, timezone.localdate()
        )
        for kind, write in PRINTERS.items():
            archive.writestr(f"index.{kind}", write(index))


def ask_for_archive(member: Member) -> Archive:
    """In the reader's language. While one is being made, that is the one."""
    with change(member, WRITERS) as trail:
        asked = {"project": member.project, "language": translation.get_language()}
        if waiting := Archive.objects.filter(pk__in=pending_items(member.project, KIND), **asked).first():
            return waiting
        archive = trail.create(Archive(asked_by=member.user, asked_at=trail.now, **asked))
        enqueue(trail, KIND, [archive.pk])
        return archive


def _make(project: Project, pk: int) -> None:
    archive = Archive.objects.get(pk=pk)
    if archive.file:
        return
    with tempfile.TemporaryFile() as stream, translation.override(archive.language):
        write_archive(project, stream)
        stream.seek(0)
        sha256 = hashlib.file_digest(stream, "sha256").hexdigest()
        name = archive.file.storage.save(archive.file.field.generate_filename(archive, ""), File(stream))
    with recording(project) as trail:
        trail.update(archive, file=name, sha256=sha256)


JOB = JobKind(T("Handover archive"), _make)
