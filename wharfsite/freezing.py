"""Writing a value as release 0.1.0 wrote it, so that a digest stored then keeps its meaning.

A `Form` lists the fields that a record had. Any other field is a later one. A later field is left out while it holds
its default, and is written when it holds anything else. Forms are matched to records by their place in the whole,
never by class, so a class may be moved or renamed.
"""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cache
from typing import Any

from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import Text

_NO_DEFAULT = object()


@dataclass(frozen=True, eq=False)
class Form:
    """How release 0.1.0 wrote one kind of record. A form is never edited."""

    always: tuple[str, ...] = ()  # the fields that it always wrote, in their order
    unless: Mapping[str, object] = field(default_factory=dict)  # the fields that it left out at these values
    parts: Mapping[str, "Form"] = field(default_factory=dict)  # by field, the form of the records that it holds
    name: str = ""  # the class's name, for `frozen_repr`
    members: Mapping[str, str] = field(default_factory=dict)  # an enum's names by their values, for `frozen_repr`


TEXT = Form(("template", "values"), name="Text")
_UNLISTED = Form()  # of a record that only a later field holds: all its fields are later ones


def frozen_json(value: object, form: Form) -> Any:
    """A dataclass as JSON data, to be hashed or compared."""
    return _json_of(value, to_stored(value), form)


def frozen_stored(shape: type, stored: Any, form: Form) -> Any:
    """What `to_stored` made of a `shape` in any release, as `frozen_json` gives it. None stays None."""
    if stored is None:
        return None
    return _json_of(from_stored(shape, stored), stored, form)


def frozen_row(row: Mapping[str, Any], form: Form, defaults: Mapping[str, object]) -> dict[str, Any]:
    """A table's row, to be hashed. `defaults` are those of its columns."""
    kept = {name: row[name] for name in form.always}
    for name, value in row.items():
        if name not in kept and value != defaults.get(name, _NO_DEFAULT):
            kept[name] = value
    return kept


def frozen_repr(value: Any, form: Form) -> str:
    """What `repr` gave, with the names that the classes had then."""
    if value is None or type(value) in (str, float, int, bool):
        return repr(value)
    if isinstance(value, Enum):
        return f"<{form.name}.{form.members.get(value.value, '')}: {value.value!r}>"
    if _is_record(value):
        return _repr_of_record(value, form)
    if isinstance(value, dict):
        entries = [f"{frozen_repr(key, form)}: {frozen_repr(item, form)}" for key, item in value.items()]
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list | tuple):
        return _repr_of_sequence(value, form)
    return repr(value)


def later_values(record: Any, form: Form) -> dict[str, Any]:
    """A record's later fields that do not hold their defaults, in order of name."""
    filled = {}
    for name, default in _later_defaults(record.__class__, form).items():
        value = getattr(record, name)
        if value != default:
            filled[name] = value
    return filled


@cache
def _later_defaults(shape: Any, form: Form) -> dict[str, object]:
    if dataclasses.is_dataclass(shape):
        defaults = {one.name: _default_of(one) for one in dataclasses.fields(shape)}
    else:
        defaults = {name: shape._field_defaults.get(name, _NO_DEFAULT) for name in shape._fields}
    later = defaults.keys() - {*form.always, *form.unless}
    return {name: defaults[name] for name in sorted(later)}


def _default_of(one: dataclasses.Field[Any]) -> object:
    if one.default_factory is not dataclasses.MISSING:
        return one.default_factory()
    if one.default is not dataclasses.MISSING:
        return one.default
    return _NO_DEFAULT


def _is_record(value: object) -> bool:
    """Whether it is a dataclass or a named tuple."""
    return hasattr(value, "_fields") or dataclasses.is_dataclass(value)


def _written_fields(record: object, form: Form) -> list[str]:
    names = list(form.always)
    names += [name for name, usual in form.unless.items() if getattr(record, name) != usual]
    names += later_values(record, form)
    return names


def _repr_of_sequence(value: list[Any] | tuple[Any, ...], form: Form) -> str:
    items = ", ".join([frozen_repr(item, form) for item in value])
    if isinstance(value, list):
        return f"[{items}]"
    return f"({items},)" if len(value) == 1 else f"({items})"


def _repr_of_record(record: object, form: Form) -> str:
    if isinstance(record, Text):
        form = TEXT
    written = []
    for name in _written_fields(record, form):
        part = frozen_repr(getattr(record, name), form.parts.get(name, _UNLISTED))
        written.append(f"{name}={part}")
    return f"{form.name}({', '.join(written)})"


def _json_of(value: Any, stored: Any, form: Form) -> Any:
    """`value` says which fields are written. The figures come from `stored`, so that none is spelled anew."""
    if not isinstance(stored, (dict, list)):
        return stored
    if _is_record(value):
        return _json_of_record(value, stored, form)
    if isinstance(stored, dict):
        pairs = zip(stored, value.values(), strict=True)
        return {key: _json_of(item, stored[key], form) for key, item in pairs}
    return [_json_of(item, data, form) for item, data in zip(value, stored, strict=True)]


def _json_of_record(record: Any, stored: Any, form: Form) -> Any:
    if isinstance(record, Text):
        form = TEXT
    is_named_tuple = isinstance(stored, list)
    if is_named_tuple:
        if record._fields == form.always and {dict, list}.isdisjoint(map(type, stored)):
            return stored  # nothing to leave out, and a sheet may have thousands of these
        stored = dict(zip(record._fields, stored, strict=False))  # one that was stored earlier may be shorter
    written = {}
    for name in _written_fields(record, form):
        written[name] = _json_of(getattr(record, name), stored[name], form.parts.get(name, _UNLISTED))
    if not is_named_tuple:
        return written
    # A named tuple is a bare list. Its later fields follow by name, so that one cannot be taken for another.
    listed = [written.pop(name) for name in form.always]
    if written:
        listed.append(written)
    return listed
