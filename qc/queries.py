"""Query helpers."""

from collections.abc import Collection
from typing import Any, TypeVar

from django.db.models import Model, QuerySet

Record = TypeVar("Record", bound=Model)
_MOST_IN_A_QUERY = 900  # SQLite may allow no more than 999 values


def among(records: QuerySet[Record, Any], field: str, keys: Collection[Any] | None) -> QuerySet[Record, Any]:
    """Narrow a query to the given keys if they are few. With many, or None, it is left whole: expect extra rows."""
    return records if keys is None or len(keys) > _MOST_IN_A_QUERY else records.filter(**{f"{field}__in": keys})
