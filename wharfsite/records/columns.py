"""Kinds of column that many tables have."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils import timezone

from wharfsite.intake.columns import YES_OR_NO, Column, Kind
from wharfsite.text import T, Text

NAME = Column("name", T("Name"), Kind.NAME, required=True)


def choice(key: str, label: Text, labels: Mapping[Any, Text], **rest: Any) -> Column:
    """A column that holds one of the keys of `labels`, and shows its label."""
    return Column(key, label, Kind.CHOICE, choices={value: (text,) for value, text in labels.items()}, **rest)


def flag(key: str, label: Text, **rest: Any) -> Column:
    """A column of yes or no."""
    return Column(key, label, Kind.CHOICE, choices=YES_OR_NO, **rest)


REMARK = Column("remark", T("Remark"), Kind.TEXT)


def label(key: str, text: Text, *synonyms: str, **rest: Any) -> Column:
    """A column for a short name or mark. `synonyms` are other headings that it goes by."""
    return Column(key, text, Kind.NAME, synonyms=synonyms, **rest)


def day(key: str, text: Text, *synonyms: str, **rest: Any) -> Column:
    """A column of dates. `synonyms` are other headings that it goes by."""
    return Column(key, text, Kind.DATE, synonyms=synonyms, **rest)


def metres(key: str, text: Text, *synonyms: str, low: float = -500, high: float = 5000, **rest: Any) -> Column:
    """A length or a level in m, which must lie between `low` and `high`."""
    return Column(key, text, unit="m", synonyms=synonyms, low=low, high=high, **rest)


def place(key: str, text: Text, **rest: Any) -> Column:
    """A or B on the construction grid."""
    return metres(key, text, low=-100_000, high=100_000, **rest)


def past_days(*keys: str) -> Callable[[Mapping[str, Any]], list[tuple[str, Text]]]:
    """The contradictions of a table whose dates cannot lie ahead."""
    return lambda values: [
        (key, T("The date {day} is in the future.", day=values[key]))
        for key in keys
        if values.get(key) and values[key] > timezone.localdate()
    ]
