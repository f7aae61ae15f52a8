"""A calculator's form. A list shows its rows and some spare ones, so that each calculation offers more."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django import forms

from design.calculators.declaring import Given, Rows, Value

_SPARE = 2


def flattened(given: Given, place: str = "") -> dict[str, Any]:
    """An input as a form's values, which are text. A row's fields are named as "layers.0.depth_m"."""
    flat: dict[str, Any] = {}
    for key, value in given.items():
        if isinstance(value, list):
            for index, row in enumerate(value):
                flat |= flattened(row, f"{place}{key}.{index}.")
        elif value is not None:
            flat[place + key] = f"{value:.12g}" if isinstance(value, float) else str(value)
    return flat


def _row_count(part: Rows, place: str, values: Mapping[str, Any]) -> int:
    used = 0
    for key, value in values.items():
        if value not in (None, "") and key.startswith(place):
            index = key.removeprefix(place).split(".")[0]
            if index.isascii() and index.isdigit() and len(index) < 5:
                used = max(used, int(index) + 1)
    has_inner_rows = any(isinstance(inner, Rows) for inner in part.parts)
    spare = 1 if has_inner_rows else _SPARE
    return min(used + spare, part.most)


def _field(part: Value, in_row: bool) -> forms.Field:
    shared: dict[str, Any] = {
        "label": str(part.heading),
        "required": not (in_row or part.optional or part.default is not None),
    }
    if part.choices:
        values = {str(value): value for value in part.choices}
        choices = [(str(value), str(label)) for value, label in part.choices.items()]
        if part.default is None:
            choices.insert(0, ("", "—"))
        return forms.TypedChoiceField(choices=choices, coerce=values.get, empty_value=None, **shared)
    if part.low is None:
        return forms.CharField(empty_value=None, **shared)
    placeholder = "" if part.default is None else part.default
    return forms.FloatField(widget=forms.NumberInput({"placeholder": placeholder}), **shared)


def _fields(
    parts: Sequence[Value | Rows], values: Mapping[str, Any], place: str, under: str
) -> Iterator[tuple[str, forms.Field]]:
    for index, part in enumerate(parts):
        if isinstance(part, Rows):
            for n in range(_row_count(part, f"{place}{part.key}.", values)):
                yield from _fields(part.parts, values, f"{place}{part.key}.{n}.", f"{under} {part.label} {n + 1}")
        else:
            field = _field(part, bool(place))
            vars(field)["heading"] = under.strip() if index == 0 else None
            yield place + part.key, field


def form_for(parts: Sequence[Value | Rows], values: Mapping[str, Any]) -> forms.Form:
    """A bound form for a calculator's inputs, with as many rows as `values` fill and some spare."""
    form = forms.Form(dict(values))
    form.fields |= dict(_fields(parts, values, "", ""))
    return form


def nested(parts: Sequence[Value | Rows], cleaned: Mapping[str, Any], place: str = "") -> Given:
    """Blank rows at the end are spare. One between others stays, so that it is refused and no row is renumbered."""
    given: Given = {}
    for part in parts:
        if isinstance(part, Rows):
            rows = [
                nested(part.parts, cleaned, f"{place}{part.key}.{n}.")
                for n in range(_row_count(part, f"{place}{part.key}.", cleaned))
            ]
            while rows and not rows[-1]:
                rows.pop()
            if rows:
                given[part.key] = rows
        elif cleaned.get(place + part.key) is not None:
            given[part.key] = cleaned[place + part.key]
    return given
