"""Narrowing a query to the records that a change has touched."""

from collections.abc import Collection
from typing import Any, TypeVar

from django.db.models import Model, QuerySet

from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail

Record = TypeVar("Record", bound=Model)
_MOST_IN_A_QUERY = 900  # SQLite may allow no more than 999 values


def among(
    records: QuerySet[Record, Any], project: Project, field: str, keys: Collection[Any] | None
) -> QuerySet[Record, Any]:
    """The records with the given keys of this project's. With many keys, or None, it is all of the project's."""
    few = keys is not None and len(keys) <= _MOST_IN_A_QUERY
    return records.filter(**{f"{field}__in": keys} if few else {"project": project})


def touched(trail: Trail, model: type[Model], link: str) -> set[int]:
    """The ids that the records which a change has touched link to, or did before it."""
    ids = ((getattr(record, f"{link}_id"), before.get(link)) for record, before in trail.changed(model))
    return {pk for pair in ids for pk in pair if pk}
