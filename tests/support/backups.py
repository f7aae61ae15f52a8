"""The backups that releases made."""

import json
import zipfile
from pathlib import Path

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection

RELEASED = sorted((Path(__file__).parents[1] / "backups").glob("*.zip"))


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def load_rows(archive):
    """The archive's rows in the tests' database, which is much quicker than restoring it."""
    contents = parts(archive)
    columns = json.loads(contents["manifest.json"])["columns"]
    for label, names in columns.items():
        model = apps.get_model(label)
        rows = map(json.loads, contents[f"tables/{label}.jsonl"].splitlines())
        model.objects.bulk_create(model(**dict(zip(names, row, strict=True))) for row in rows)
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(map(apps.get_model, columns))):
            cursor.execute(statement)
