"""Stored files, which are on the disk before any record names them."""

import hashlib
import os
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage, default_storage


def make_durable(path: Path) -> None:
    """Flush a file, and where the system allows it the folder's entry for it."""
    for target, flags in ((path, os.O_RDWR), *[(path.parent, os.O_RDONLY)] * (os.name != "nt")):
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
