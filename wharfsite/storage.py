"""Stored files, which are on the disk before any record names them."""

import hashlib
import os
import uuid
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import FileSystemStorage, default_storage

from wharfsite.errors import WrongState
from wharfsite.text import T


def make_durable(path: Path) -> None:
    """Flush a file, and where the system allows it the folder's entry for it."""
    targets = [(path, os.O_RDWR)]
    if os.name != "nt":  # Windows cannot open a folder
        targets.append((path.parent, os.O_RDONLY))
    for target, flags in targets:
        descriptor = os.open(target, flags)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


class DurableStorage(FileSystemStorage):
    def _save(self, name: str, content: Any) -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
        except OSError:
            Path(self.path(name)).unlink(missing_ok=True)
            raise
        make_durable(Path(self.path(name)))
        return name


def sha256_of(name: str) -> str | None:
    """None if the file is missing."""
    try:
        with open(default_storage.path(name), "rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except FileNotFoundError:
        return None


def stored_name(record: Any, filename: str) -> str:
    """A new random name, in a folder for the model and project. The sender's file name is never used."""
    return f"{record._meta.model_name}s/{record.project_id}/{uuid.uuid4().hex}"


def opened(record: Any) -> IO[bytes]:
    """The `file` of a record, if it still has the record's `sha256`."""
    if sha256_of(record.file.name) != record.sha256:
        raise WrongState(T("The stored file is missing or has been changed since it was uploaded."))
    return default_storage.open(record.file.name)


def content_of(record: Any) -> bytes:
    """The bytes of a record's file. Raises WrongState if it is missing or has been changed."""
    with opened(record) as stream:
        return stream.read()
