"""Form and API fields made from declared columns, so that typing and uploading accept the same values."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from wharfsite.intake import angles
from wharfsite.intake.columns import Column, Kind
from wharfsite.intake.names import tidy
from wharfsite.intake.values import time_of_day
from wharfsite.intake.writing import spelled
from wharfsite.text import T, Text, figure
from wharfsite.web.api import Strict

MOST_NAME_CHARACTERS = 100
MOST_TEXT_CHARACTERS = 1000


def _longest(column: Column) -> int:
    return MOST_TEXT_CHARACTERS if column.kind == Kind.TEXT else MOST_NAME_CHARACTERS


def too_long(column: Column, value: object) -> Text | None:
    """Why a text is too long for its column. None if it fits, or is not text."""
    if isinstance(value, str) and len(value) > _longest(column):
        return T("It may have at most {most} characters.", most=_longest(column))
    return None


class _Spelled(forms.CharField):
    """A rake or an angle, typed in any way that an upload would accept."""

    def __init__(self, column: Column, **options: Any) -> None:
        super().__init__(**options)
        self.column = column

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, float):
            return value
        if self.column.kind == Kind.ANGLE:
            return figure(value, 12)
        return spelled(self.column, value)

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        is_rake = self.column.kind == Kind.RAKE
        read = angles.rake if is_rake else angles.in_degrees
        try:
            number = read(text) if text else None
        except ValueError:
            number = math.inf  # so that it is refused below
        if number is not None and abs(number) > 360:
            wanted = T("a rake such as 4:1") if is_rake else T("an angle")
            raise forms.ValidationError(str(T("“{cell}” is not {wanted}.", cell=text, wanted=wanted)))
        return number


class _Name(forms.CharField):
    def to_python(self, value: Any) -> str | None:
        return tidy(super().to_python(value) or "") or None


def _time(text: str) -> str:
    """Raises ValueError."""
    return time_of_day(text) if text else ""


def _not_a_time(text: object) -> Text:
    return T("“{cell}” is not {wanted}.", cell=str(text)[:40], wanted=T("a time such as 08:30"))


class _Time(forms.CharField):
    def to_python(self, value: Any) -> str:
        try:
            return _time(super().to_python(value) or "")
        except ValueError as error:
            raise forms.ValidationError(str(_not_a_time(value))) from error


class _ApiTime(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        try:
            return _time(super().to_internal_value(data))
        except ValueError as error:
            raise serializers.ValidationError(str(_not_a_time(data))) from error


class _Choice(forms.ChoiceField):
    def __init__(self, column: Column, **options: Any) -> None:
        self.values = {str(value): value for value in column.choices}
        labels = [(str(value), str(names[0])) for value, names in column.choices.items()]
        super().__init__(choices=[("", "—"), *labels], **options)

    def clean(self, value: Any) -> Any:
        return self.values.get(super().clean(value))


def form_field(column: Column) -> forms.Field:
    """The field in which a column's value is typed, with its bounds and in the reader's language."""
    shared: dict[str, Any] = {
        "label": str(column.heading),
        "required": column.required,
        "help_text": str(column.hint or ""),
    }
    if column.kind in (Kind.NUMBER, Kind.SIZE):
        return forms.FloatField(min_value=column.low, max_value=column.high, **shared)
    if column.kind in (Kind.ANGLE, Kind.RAKE):
        return _Spelled(column, **shared)
    if column.kind == Kind.CHOICE:
        return _Choice(column, **shared)
    if column.kind == Kind.DATE:
        return forms.DateField(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **shared)
    if column.kind == Kind.TIME:
        return _Time(**shared)
    if column.kind == Kind.TEXT:
        return forms.CharField(max_length=_longest(column), **shared)
    return _Name(max_length=_longest(column), **shared)


class _Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if isinstance(data, bool) or not math.isfinite(value):
            self.fail("invalid")
        return value


class _ApiName(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        return tidy(super().to_internal_value(data))


def api_field(column: Column) -> serializers.Field[Any, Any, Any, Any]:
    """In the API an angle is in decimal degrees, and a rake is horizontal over vertical."""
    shared: dict[str, Any] = {
        "label": column.heading.render("en"),
        "required": column.required,
        "allow_null": not column.required,
    }
    if column.kind == Kind.RAKE:
        return _Number(min_value=0, max_value=1, help_text="Horizontal over vertical: 0.25 is 4:1.", **shared)
    if column.numeric:
        shared |= {"min_value": column.low, "max_value": column.high}
        return _Number(**shared)
    if column.kind == Kind.CHOICE:
        if all(isinstance(value, bool) for value in column.choices):
            return serializers.BooleanField(**shared)
        return serializers.ChoiceField(list(column.choices), **shared)
    if column.kind == Kind.DATE:
        return serializers.DateField(**shared)
    if column.kind == Kind.TIME:
        return _ApiTime(allow_blank=True, **shared)
    if column.kind == Kind.TEXT:
        return serializers.CharField(max_length=_longest(column), allow_blank=True, **shared)
    return _ApiName(max_length=_longest(column), **shared)


def form_of(columns: Iterable[Column], data: Any, initial: dict[str, Any] | None = None) -> forms.Form:
    """A form with a field for each column. With None for `data`, it is unbound."""
    form = forms.Form(data, initial=initial)
    form.fields |= {column.key: form_field(column) for column in columns}
    return form


def serializer_of(name: str, columns: Iterable[Column], **others: Any) -> type[Strict]:
    """A serializer class with a field for each column, and then the `others`."""
    return type(f"{name}Serializer", (Strict,), {column.key: api_field(column) for column in columns} | others)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=2000, widget=forms.Textarea({"rows": 3}))


def comment_field() -> forms.Field:
    """An optional remark of a few lines."""
    return forms.CharField(label=_("Comment"), max_length=2000, required=False, widget=forms.Textarea({"rows": 2}))


def lazily(text: object) -> Any:
    """A message for a class that outlives the request, and so its language."""
    return lazy(str, str)(text)


def choices_of(labels: Mapping[Any, Text]) -> list[tuple[str, Any]]:
    """Labels as a field's choices, each translated only when it is shown."""
    return [(str(value), lazily(label)) for value, label in labels.items()]
