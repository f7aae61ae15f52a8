"""What several models share."""

from typing import Any

from django.db import models


def optional() -> Any:
    """A number that is null until it is entered."""
    return models.FloatField(null=True)


def unique(model: str, *fields: str) -> list[models.BaseConstraint]:
    """A model's `constraints`, for fields whose values no two records may share."""
    return [models.UniqueConstraint(fields=fields, name=f"unique_{model}")]
