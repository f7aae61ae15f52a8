"""What several models share."""

from typing import Any

from django.db import models


def optional() -> Any:
    return models.FloatField(null=True)


def unique(model: str, *fields: str) -> list[models.BaseConstraint]:
    return [models.UniqueConstraint(fields=fields, name=f"unique_{model}")]
