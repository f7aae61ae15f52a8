"""Kinds of column that many tables have."""

from collections.abc import Mapping
from typing import Any

from wharfsite.intake.columns import YES_OR_NO, Column, Kind
from wharfsite.text import T, Text

NAME = Column("name", T("Name"), Kind.NAME, required=True)


def choice(key: str, label: Text, labels: Mapping[Any, Text], **rest: Any) -> Column:
    return Column(key, label, Kind.CHOICE, choices={value: (text,) for value, text in labels.items()}, **rest)


def flag(key: str, label: Text, **rest: Any) -> Column:
    return Column(key, label, Kind.CHOICE, choices=YES_OR_NO, **rest)
