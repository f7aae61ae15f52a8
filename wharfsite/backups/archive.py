"""The archive's format: a zip of `manifest.json`, a file of JSON lines for each table, and the stored files."""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from django.db.migrations.loader import MigrationLoader
from pydantic import Field

from wharfsite.errors import BadInput
from wharfsite.serialisation import read_json
from wharfsite.text import T

FORMAT = 1
MANIFEST = "manifest.json"
DAMAGED = T("This is not a Wharfsite backup, or it is damaged.")
Migration = tuple[str, str]
_LEFT_OUT = ("auth.", "contenttypes.", "sessions.", "projects.loginattempts")
_MOST_MANIFEST_BYTES = 200 * 2**20


@dataclass(frozen=True)
class Manifest:
    """`columns` are by model, and `sha256` is by each part's name in the zip."""

    format: int
    software: str
    taken_at: str
    migrations: list[Migration]
    columns: dict[str, list[str]]
    sha256: dict[Annotated[str, Field(pattern=r"^(tables/\w+\.\w+\.jsonl|files(/\w+)+)$")], str]


def table_part(label: str) -> str:
    """The name in the zip of a model's rows. `label` is as "projects.user"."""
    return f"tables/{label}.jsonl"


def models_at(migrations: Iterable[Migration]) -> dict[str, Any]:
    """The models as they were after those migrations, so that a site of any age can be read and written."""
    loader = MigrationLoader(None)
    state = loader.project_state([key for key in migrations if key in loader.graph.nodes])
    models = {model._meta.label_lower: model for model in state.apps.get_models()}
    return {label: model for label, model in models.items() if not label.startswith(_LEFT_OUT)}


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Every part has been checked against its hash before anything is handed over."""
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise BadInput(DAMAGED) from error
    except OSError as error:
        raise BadInput(T("The file cannot be opened: {reason}.", reason=error.strerror)) from error
    with archive:
        try:
            manifest = _checked(archive)
        except (
            zipfile.BadZipFile,
            zlib.error,
            KeyError,
            EOFError,
            OSError,
            RuntimeError,
            ValueError,
            TypeError,
        ) as error:
            raise BadInput(DAMAGED) from error
        yield archive, manifest


def _check_tables(manifest: Manifest) -> None:
    """The manifest must list just the tables and columns that its migrations make, and a part for each table."""
    columns = {}
    for label, model in models_at(manifest.migrations).items():
        columns[label] = {field.attname for field in model._meta.concrete_fields}
    listed = {label: set(names) for label, names in manifest.columns.items()}
    if columns != listed or not columns:
        raise BadInput(DAMAGED)
    if not set(map(table_part, columns)) <= manifest.sha256.keys():
        raise BadInput(DAMAGED)


def _checked(archive: zipfile.ZipFile) -> Manifest:
    with archive.open(MANIFEST) as stream:
        content = stream.read(_MOST_MANIFEST_BYTES)
    newer = BadInput(T("This backup was made by a later version of Wharfsite. Upgrade first."))
    if json.loads(content)["format"] != FORMAT:
        raise newer
    manifest = read_json(Manifest, content)
    if not set(manifest.migrations) <= MigrationLoader(None).graph.nodes.keys():
        raise newer
    for name, expected in manifest.sha256.items():
        with archive.open(name) as stream:
            if hashlib.file_digest(stream, "sha256").hexdigest() != expected:  # type: ignore[call-overload]
                raise BadInput(DAMAGED)
    _check_tables(manifest)
    return manifest
