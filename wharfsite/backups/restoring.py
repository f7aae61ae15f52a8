"""Restoring a backup. The database is replaced in one transaction, so a failure leaves it as it was."""

import json
import os
import shutil
import zipfile
from collections import defaultdict
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import AutoField, Max

from wharfsite.backups.archive import Manifest, models_at, opened, table_part
from wharfsite.backups.taking import has_data, keep_a_copy
from wharfsite.database import continue_ids_after, defer_references, schema_lock
from wharfsite.errors import BadInput
from wharfsite.storage import make_durable, sha256_of
from wharfsite.text import T

_ROWS = 2000


def _restore_files(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    """No two files ever share a name, so this replaces only one that is damaged."""
    for part, digest in manifest.sha256.items():
        name = part.removeprefix("files/")
        if not part.startswith("files/") or sha256_of(name) == digest:
            continue
        path = Path(default_storage.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".draft")
        with archive.open(part) as source, open(draft, "wb") as target:
            shutil.copyfileobj(source, target)
        os.replace(draft, path)
        make_durable(path)


def _drop_our_tables() -> None:
    ours = (*(f"{app.label}_" for app in apps.get_app_configs() if app.models_module), "django_")
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            if table.startswith(ours):
                cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _load(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    """Ids go on from the highest that was ever used, so that a deleted record's is never given again."""
    models = models_at(manifest.migrations)
    defer_references()
    for label, columns in manifest.columns.items():
        with archive.open(table_part(label)) as lines:
            while rows := list(islice(lines, _ROWS)):
                records = [models[label](**dict(zip(columns, json.loads(row), strict=True))) for row in rows]
                models[label]._default_manager.bulk_create(records)
    connection.check_constraints()
    logged: dict[str, Any] = defaultdict(int)
    logged |= dict(models["projects.auditentry"]._default_manager.values_list("model").annotate(Max("record")))
    for label, model in models.items():
        if isinstance(model._meta.pk, AutoField):
            highest = model._default_manager.aggregate(last=Max("pk"))["last"] or 0
            continue_ids_after(model._meta.db_table, max(highest, logged[label]))


def restore(path: Path, replace: bool) -> Path | None:
    """Returns the copy that was kept of the data that it replaced, if there was any."""
    with opened(path) as (archive, manifest), schema_lock():
        occupied = has_data()
        if occupied and not replace:
            raise BadInput(
                T("This site already has data. Add --replace to keep a copy of it and put the backup in its place.")
            )
        kept = keep_a_copy("before-restore") if occupied else None
        try:
            _restore_files(archive, manifest)
            with connection.constraint_checks_disabled(), transaction.atomic():
                _drop_our_tables()
                executor = MigrationExecutor(connection)
                # Rebuild the tables as they were when the backup was taken, fill them, and then bring them up to date.
                last_by_app = dict(sorted(manifest.migrations))
                executor.migrate(list(last_by_app.items()))
                _load(archive, manifest)
                executor = MigrationExecutor(connection)
                executor.migrate(executor.loader.graph.leaf_nodes())
        except (DatabaseError, OSError, ValueError, TypeError, ValidationError) as error:
            raise BadInput(
                T("The backup was not restored, and the site's records are as they were: {reason}", reason=error)
            ) from error
    return kept
