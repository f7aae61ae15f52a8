"""Taking a backup while the site is in use."""

import hashlib
import json
import os
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from wharfsite import __version__
from wharfsite.backups.archive import FORMAT, MANIFEST, Manifest, models_at, table_part
from wharfsite.database import one_moment
from wharfsite.errors import BadInput
from wharfsite.serialisation import to_stored
from wharfsite.storage import make_durable
from wharfsite.text import T

_ROWS = 2000
_BYTES = 2**20
_TRIES = 5


def _add(archive: zipfile.ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as part:
        for chunk in chunks:
            part.write(chunk)
            digest.update(chunk)
    return digest.hexdigest()


def _lines(model: Any, columns: list[str]) -> Iterator[bytes]:
    """Dates, times and decimals are written as text, in full."""
    rows = model._default_manager.order_by("pk").values_list(*columns).iterator(_ROWS)
    while batch := list(islice(rows, _ROWS)):
        yield "".join(json.dumps(row, default=str) + "\n" for row in batch).encode()


def _stored_files(models: dict[str, Any], columns: dict[str, list[str]]) -> dict[str, Any]:
    """The name of each stored file, with a query over the table that names it."""
    files = {}
    for label, model in models.items():
        if "file" in columns[label]:
            records = model._default_manager.exclude(file="")
            for name in records.values_list("file", flat=True):
                files[name] = records
    return files


def _write(path: Path) -> list[str]:
    """Returns the files that are missing, or raises FileNotFoundError if one was discarded meanwhile."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        with one_moment():
            migrations = sorted(MigrationRecorder(connection).applied_migrations())
            models = models_at(migrations)
            hashes = {}
            missing = []
            columns = {
                label: [field.attname for field in model._meta.concrete_fields] for label, model in models.items()
            }
            for label, model in models.items():
                hashes[table_part(label)] = _add(archive, table_part(label), _lines(model, columns[label]))
            files = _stored_files(models, columns)
        for name, records in files.items():
            try:
                with default_storage.open(name) as file:
                    hashes[f"files/{name}"] = _add(archive, f"files/{name}", file.chunks(_BYTES))
            except FileNotFoundError:
                if not records.filter(file=name).exists():
                    raise
                missing.append(name)
        manifest = Manifest(FORMAT, __version__, timezone.now().isoformat(), migrations, columns, hashes)
        archive.writestr(MANIFEST, json.dumps(to_stored(manifest), indent=1))
    return missing


def has_data() -> bool:
    """Whether the site has an account. It can be asked before any migration has run."""
    if "projects_user" not in connection.introspection.table_names():
        return False
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM projects_user LIMIT 1")
        return cursor.fetchone() is not None


def take_backup(path: Path) -> list[str]:
    """The archive appears whole or not at all, and only its owner can read it. Returns the files that were missing."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    tries = _TRIES
    try:
        os.close(os.open(draft, os.O_WRONLY | os.O_CREAT, 0o600))
        while True:
            try:
                missing = _write(draft)
                break
            except FileNotFoundError:
                # A file was discarded while the archive was being written, so start again from a later moment.
                tries -= 1
                if not tries:
                    raise
        os.replace(draft, path)
        make_durable(path)
    except OSError as error:
        raise BadInput(
            T("The backup cannot be written to {path}: {reason}.", path=path, reason=error.strerror)
        ) from error
    finally:
        draft.unlink(missing_ok=True)
    return missing


def keep_a_copy(occasion: str) -> Path:
    """In the data folder, before something that would be hard to undo."""
    folder = Path(settings.HOME, "backups")
    folder.mkdir(exist_ok=True)
    path = folder / f"{timezone.localtime():%Y%m%d-%H%M%S-%f}-{occasion}.zip"
    take_backup(path)
    return path
