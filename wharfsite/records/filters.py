"""The filters of a table's list page and API route."""

from functools import cache
from typing import Any

import django_filters

from wharfsite.records.tables import Table
from wharfsite.web.fields import choices_of, lazily


@cache
def filter_for(table: Table) -> Any:
    """Filters by the record's own name and by the names of those that it links to."""
    paths = {key: key for key in table.identity if key == "name"}
    paths |= {key: f"{link}__{key}__name" for key, link in table.through.items()}
    paths |= {key: f"{key}__name" for key in table.links}
    filters = {
        key: django_filters.CharFilter(path, label=lazily(table.spec.by_key[key].label)) for key, path in paths.items()
    }
    for key, (label, choices) in table.filters.items():
        filters[key] = django_filters.ChoiceFilter(key, label=lazily(label), choices=choices_of(choices))
    meta = type("Meta", (), {"model": table.model, "fields": ()})
    return type(f"{table.model.__name__}Filter", (django_filters.FilterSet,), {**filters, "Meta": meta})
