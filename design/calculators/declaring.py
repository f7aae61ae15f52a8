"""How a calculator is declared, and how its input is checked."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

from design.calculators.working import Working
from wharfsite.errors import BadFields
from wharfsite.results import Result
from wharfsite.text import T, Text

Given = dict[str, Any]
YES_OR_NO = {False: T("No"), True: T("Yes")}
_LONGEST_NAME = 100


@dataclass(frozen=True)
class Value:
    """A number within its range, one of `choices`, or with neither a name. Formulas know a number by its `symbol`."""

    key: str
    label: Text
    symbol: str = ""
    unit: str = ""
    low: float | None = None
    high: float = 1e12
    choices: Mapping[Any, Text] = field(default_factory=dict)
    default: Any = None
    optional: bool = False
    whole: bool = False

    @property
    def heading(self) -> Text:
        named = T("{place} {name}", place=self.label, name=self.symbol) if self.symbol else self.label
        return T("{label} ({unit})", label=named, unit=self.unit) if self.unit else named

    def fault(self, value: object) -> Text | None:
        if self.choices:
            known = any(
                value == choice and isinstance(value, bool) == isinstance(choice, bool) for choice in self.choices
            )
            return None if known else T("It must be one of: {choices}.", choices=[str(c).lower() for c in self.choices])
        if self.low is None:
            return None if isinstance(value, str) and len(value) <= _LONGEST_NAME else T("It must be text.")
        if isinstance(value, bool) or not isinstance(value, int | float) or value != value:
            return T("It must be a number.")
        if not self.low <= value <= self.high:
            return outside(value, self.low, self.high)
        return T("It must be a whole number.") if self.whole and value % 1 else None


def outside(value: float, low: float, high: float) -> Text:
    shown = value if abs(value) < 1e300 else math.inf
    return T(
        "{value} is outside the range {low} to {high}.", value=f"{shown:.10g}", low=f"{low:.6g}", high=f"{high:.6g}"
    )


def within(key: str, value: float, low: float, high: float) -> None:
    """For a range that depends on other input."""
    if not round(low, 9) <= round(value, 9) <= round(high, 9):
        refuse(key, outside(value, low, high))


def needed(given: Given, *keys: str) -> None:
    """For input that only some choices need."""
    if lacking := [key for key in keys if given[key] is None]:
        raise BadFields(*((key, T("{place}: {cause}", place=key, cause=T("A value is required."))) for key in lacking))


@dataclass(frozen=True)
class Rows:
    key: str
    label: Text
    parts: "Sequence[Value | Rows]"
    least: int = 1
    most: int = 200


def _checked(parts: Sequence[Value | Rows], data: object, place: str, faults: list[tuple[str, Text]]) -> Given:
    """A place is written as `segments.0.length_m`."""
    if not isinstance(data, dict):
        faults.append((place.rstrip(".") or "JSON", T("It has the wrong form.")))
        return {}
    faults += [(place + key, T("This key is not known.")) for key in data if key not in {part.key for part in parts}]
    given: Given = {}
    for part in parts:
        value = data.get(part.key)
        here = place + part.key
        if isinstance(part, Rows):
            value = [] if value is None else value
            if not isinstance(value, list) or not part.least <= len(value) <= part.most:
                faults.append(
                    (here, T("It must be a list of {least} to {most} rows.", least=part.least, most=part.most))
                )
                continue
            given[part.key] = [_checked(part.parts, row, f"{here}.{n}.", faults) for n, row in enumerate(value)]
        elif value is None:
            given[part.key] = part.default
            faults += [(here, T("A value is required."))] * (part.default is None and not part.optional)
        elif cause := part.fault(value):
            faults.append((here, cause))
        else:
            given[part.key] = int(value) if part.whole else value
    return given


def spelled_out(
    parts: Sequence[Value | Rows], given: Given, under: Text | None = None
) -> Iterator[tuple[Text, object]]:
    """Each value that was given, under its heading."""

    def headed(heading: Text) -> Text:
        return T("{place}: {cause}", place=under, cause=heading) if under else heading

    for part in parts:
        value = given.get(part.key)
        if isinstance(part, Rows):
            for number, row in enumerate(value or (), 1):
                yield from spelled_out(part.parts, row, headed(T("{place} {name}", place=part.label, name=number)))
        elif value is not None:
            yield headed(part.heading), part.choices.get(value, value)


@dataclass(frozen=True)
class Calculator:
    name: str
    title: Text
    clauses: tuple[str, ...]
    inputs: Sequence[Value | Rows]
    example: Given
    work: Callable[[Working, Given], None]
    standard: str = "JTJ 291-98"
    needs_project: bool = False  # so that its input alone does not reproduce it

    def checked(self, data: object) -> Given:
        """With its defaults filled in. Raises BadFields, with every fault at once."""
        faults: list[tuple[str, Text]] = []
        given = _checked(self.inputs, data, "", faults)
        if faults:
            raise BadFields(*((key, T("{place}: {cause}", place=key, cause=cause)) for key, cause in faults))
        return given

    def run(self, data: object) -> Result:
        given = self.checked(data)
        symbols = {
            p.symbol: given[p.key]
            for p in self.inputs
            if isinstance(p, Value) and p.symbol and given[p.key] is not None
        }
        self.work(working := Working(self.standard, symbols), given)
        return working.result(given.get("confirmed", False))


def calculator(
    name: str, title: Text, clauses: str, inputs: Sequence[Value | Rows], standard: str = "JTJ 291-98", **example: Any
) -> Callable[[Callable[[Working, Given], None]], Calculator]:
    return lambda work: Calculator(name, title, tuple(clauses.split()), inputs, example, work, standard)


def length(key: str, label: Text, symbol: str, low: float | None = None, **rest: Any) -> Value:
    """In the unit that ends its key, with a range that catches metres given for millimetres, and the reverse."""
    unit = key.rsplit("_", 1)[1]
    least, most = {"m": (0.01, 100.0), "mm": (10.0, 100_000.0)}[unit]
    return Value(key, label, symbol, unit, least if low is None else low, rest.pop("high", most), **rest)


def flag(key: str, label: Text) -> Value:
    return Value(key, label, choices=YES_OR_NO, default=False)


CONFIRMED = flag("confirmed", T("I have compared what is unconfirmed with the code"))


def level(key: str, label: Text, symbol: str = "", **rest: Any) -> Value:
    return Value(key, label, symbol, "m", -500, 5000, **rest)


def refuse(key: str, cause: Text) -> NoReturn:
    raise BadFields((key, T("{place}: {cause}", place=key, cause=cause)))
