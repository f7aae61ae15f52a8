"""Dataclasses to and from JSON: for files that users write, for storage, and for printing."""

import dataclasses
import json
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from wharfsite.errors import BadInput
from wharfsite.intake.containers.text import decode
from wharfsite.intake.report import Report
from wharfsite.text import T, Text

Shape = TypeVar("Shape")


_adapter_for: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def to_stored(value: object, defaults: bool = True) -> Any:
    """JSON data that `from_stored` turns back into the same value. Messages stay untranslated."""
    return _adapter_for(type(value)).dump_python(value, mode="json", exclude_defaults=not defaults)


def from_stored(shape: type[Shape], data: Any) -> Shape:
    """The `shape` that `to_stored` wrote. A field that it has gained since takes its default."""
    return _adapter_for(shape).validate_python(data)


def to_printed(value: object) -> Any:
    """JSON data for a reader, with messages in their language."""
    if isinstance(value, Text):
        return str(value)
    if dataclasses.is_dataclass(value):
        return {field.name: to_printed(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return to_printed(value._asdict())
    if isinstance(value, dict):
        return {key: to_printed(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_printed(item) for item in value]
    return value


def read_json(shape: type[Shape], content: bytes) -> Shape:
    """Read a user's JSON file strictly: an unknown, repeated or mistyped key is refused, by its place."""
    text = decode(content, Report())
    try:
        json.loads(text, object_pairs_hook=_refuse_repeats)
        return _adapter_for(shape).validate_json(text, strict=True, extra="forbid")
    except json.JSONDecodeError as error:
        raise BadInput(
            T("Line {line}, column {column}: this is not valid JSON.", line=error.lineno, column=error.colno)
        ) from error
    except ValidationError as error:
        # pydantic drops a list's bad items and then finds the list too short, which is no fault of its own.
        faults = [fault for fault in error.errors() if fault["type"] != "too_short" or not fault["input"]]
        raise BadInput(*map(_explain, faults)) from error
    except (RecursionError, ValueError) as error:
        raise BadInput(T("The file is damaged and cannot be read.")) from error


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> None:
    seen = set()
    for key, _ in pairs:
        if key in seen:
            raise BadInput(T("The key “{key}” is given twice.", key=key))
        seen.add(key)


def _explain(error: ErrorDetails) -> Text:
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in error["loc"]).lstrip(".")
    bounds = error.get("ctx", {})
    causes = {
        "missing": T("A value is required."),
        "unexpected_keyword_argument": T("This key is not known."),
        "greater_than": T("It must be more than {bound}.", bound=bounds.get("gt")),
        "greater_than_equal": T("It must be at least {bound}.", bound=bounds.get("ge")),
        "less_than_equal": T("It must be at most {bound}.", bound=bounds.get("le")),
        "too_short": T("The list must not be empty."),
        "too_long": T("The list may hold at most {bound} items.", bound=bounds.get("max_length")),
        "enum": T("It must be one of: {choices}.", choices=bounds.get("expected")),
        "float_type": T("It must be a number."),
        "finite_number": T("It must be a number."),
        "string_type": T("It must be text."),
    }
    return T("{place}: {cause}", place=place or "JSON", cause=causes.get(error["type"], T("It has the wrong form.")))
