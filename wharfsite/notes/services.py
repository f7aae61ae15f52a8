"""Finding and adding the comments and photographs of a record."""

import hashlib
import io
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.module_loading import import_string

from wharfsite.errors import BadFields
from wharfsite.intake.containers import check_size
from wharfsite.notes.models import Note
from wharfsite.projects.models import WRITERS, Member, ProjectRecord
from wharfsite.projects.trail import change
from wharfsite.text import T

LONGEST_SIDE = 2400
_MOST_PIXELS = 120_000_000


def _subjects() -> dict[str, type[ProjectRecord]]:
    return import_string(settings.WHARFSITE_NOTE_SUBJECTS)


def label_of(record: ProjectRecord) -> str:
    """The name of the record's API route."""
    return next(name for name, model in _subjects().items() if isinstance(record, model))


def subject(member: Member, about: str, pk: int) -> ProjectRecord:
    """The project's record that a note is about, by its API route's name and its id. Raises Http404."""
    if about not in _subjects():
        raise Http404
    return get_object_or_404(_subjects()[about], project=member.project, pk=pk)


def notes_on(record: ProjectRecord) -> QuerySet[Note]:
    """A record's notes, oldest first, with their authors."""
    return Note.objects.filter(about=label_of(record), record=record.pk).select_related("written_by").order_by("id")


def _as_jpeg(upload: Any) -> bytes:
    """Only the picture is kept, turned upright, so that nothing else in a file is ever served again."""
    from PIL import Image, ImageOps

    check_size(upload.size)
    stream = io.BytesIO()
    try:
        with Image.open(upload, formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise ValueError
            image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise BadFields(("photo", T("This is not a JPEG, PNG or WebP photograph that can be read."))) from error
    page = Image.new("RGB", upright.size, "white")
    page.paste(upright, mask=upright)
    page.save(stream, "JPEG", quality=88)
    return stream.getvalue()


def add_note(member: Member, record: ProjectRecord, text: str = "", photo: Any = None) -> Note:
    """A repeat of the record's last note saves once."""
    if not text and not photo:
        raise BadFields(("text", T("Write a comment or choose a photograph.")))
    picture = _as_jpeg(photo) if photo else b""
    sha256 = hashlib.sha256(picture).hexdigest() if picture else ""
    values = {"text": text, "sha256": sha256, "written_by": member.user}
    with change(member, WRITERS) as trail:
        last = notes_on(record).last()
        if last and all(getattr(last, name) == value for name, value in values.items()):
            return last
        note = Note(project=member.project, about=label_of(record), record=record.pk, written_at=trail.now, **values)
        if picture:
            note.file.save("", ContentFile(picture), save=False)
        return trail.create(note)
