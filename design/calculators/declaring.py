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
_Fault = tuple[str, Text]  # a place in the input, and what is wrong there
YES_OR_NO = {False: T("No"), True: T("Yes")}
_LONGEST_NAME = 100
_USUAL_LENGTHS = {"m": (0.01, 100.0), "mm": (10.0, 100_000.0)}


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
        """Its label, with its symbol and unit where it has them."""
        heading = self.label
        if self.symbol:
            heading = T("{place} {name}", place=heading, name=self.symbol)
        if self.unit:
            heading = T("{label} ({unit})", label=heading, unit=self.unit)
        return heading

    def fault(self, value: object) -> Text | None:
        """Why this input cannot take the value, or None if it can."""
        if self.choices:
            return self._fault_as_choice(value)
        if self.low is not None:
            return self._fault_as_number(value, self.low)
        if isinstance(value, str) and len(value) <= _LONGEST_NAME:
            return None
        return T("It must be text.")

    def _fault_as_choice(self, value: object) -> Text | None:
        for choice in self.choices:
            # Python takes True as equal to 1, but they are different choices.
            if value == choice and isinstance(value, bool) == isinstance(choice, bool):
                return None
        return T("It must be one of: {choices}.", choices=[str(choice).lower() for choice in self.choices])

    def _fault_as_number(self, value: object, low: float) -> Text | None:
        # Only NaN differs from itself. math.isnan would overflow on a huge integer.
        if isinstance(value, bool) or not isinstance(value, int | float) or value != value:
            return T("It must be a number.")
        if not low <= value <= self.high:
            return outside(value, low, self.high)
        if self.whole and value % 1:
            return T("It must be a whole number.")
        return None


def outside(value: float, low: float, high: float) -> Text:
    """The message for a number out of range. One too large to print is shown as infinite."""
    shown = value if abs(value) < 1e300 else math.inf
    return T(
        "{value} is outside the range {low} to {high}.", value=f"{shown:.10g}", low=f"{low:.6g}", high=f"{high:.6g}"
    )


def within(key: str, value: float, low: float, high: float) -> None:
    """Raise BadFields unless the value is from low to high. It is for a range that depends on other input."""
    if not round(low, 9) <= round(value, 9) <= round(high, 9):
        refuse(key, outside(value, low, high))


def _refusal(faults: Sequence[_Fault]) -> BadFields:
    return BadFields(*[(key, T("{place}: {cause}", place=key, cause=cause)) for key, cause in faults])


def needed(given: Given, *keys: str) -> None:
    """Raise BadFields for each of these inputs that is blank. It is for input that only some choices need."""
    faults = [(key, T("A value is required.")) for key in keys if given[key] is None]
    if faults:
        raise _refusal(faults)


@dataclass(frozen=True)
class Rows:
    """A table of input, with `least` to `most` rows that each have these parts."""

    key: str
    label: Text
    parts: "Sequence[Value | Rows]"
    least: int = 1
    most: int = 200


def _checked(parts: Sequence[Value | Rows], data: object, place: str, faults: list[_Fault]) -> Given:
    """The input with its defaults. What is wrong is added to `faults`, at places such as `segments.0.length_m`."""
    if not isinstance(data, dict):
        faults.append((place.rstrip(".") or "JSON", T("It has the wrong form.")))
        return {}
    known = {part.key for part in parts}
    faults += [(place + key, T("This key is not known.")) for key in data if key not in known]
    given: Given = {}
    for part in parts:
        if isinstance(part, Rows):
            given[part.key] = _checked_rows(part, data.get(part.key), place + part.key, faults)
        else:
            given[part.key] = _checked_value(part, data.get(part.key), place + part.key, faults)
    return given


def _checked_rows(part: Rows, rows: object, place: str, faults: list[_Fault]) -> list[Given]:
    if rows is None:
        rows = []
    if not isinstance(rows, list) or not part.least <= len(rows) <= part.most:
        faults.append((place, T("It must be a list of {least} to {most} rows.", least=part.least, most=part.most)))
        return []
    return [_checked(part.parts, row, f"{place}.{index}.", faults) for index, row in enumerate(rows)]


def _checked_value(part: Value, value: Any, place: str, faults: list[_Fault]) -> Any:
    if value is None:
        if part.default is None and not part.optional:
            faults.append((place, T("A value is required.")))
        return part.default
    cause = part.fault(value)
    if cause:
        faults.append((place, cause))
        return None
    return int(value) if part.whole else value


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
    """Declared inputs, an example of them, and the function that writes their working."""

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
        faults: list[_Fault] = []
        given = _checked(self.inputs, data, "", faults)
        if faults:
            raise _refusal(faults)
        return given

    def run(self, data: object) -> Result:
        """Check the input and work it. Each number that has a symbol is known to the formulas by that symbol."""
        given = self.checked(data)
        symbols = {
            part.symbol: given[part.key]
            for part in self.inputs
            if isinstance(part, Value) and part.symbol and given[part.key] is not None
        }
        working = Working(self.standard, symbols)
        self.work(working, given)
        return working.result(given.get("confirmed", False))


def calculator(
    name: str, title: Text, clauses: str, inputs: Sequence[Value | Rows], standard: str = "JTJ 291-98", **example: Any
) -> Callable[[Callable[[Working, Given], None]], Calculator]:
    """Make a Calculator of the function below it.

    `name` is that of its command and page. `clauses` are parted by spaces. Other keywords are its example input.
    """

    def declare(work: Callable[[Working, Given], None]) -> Calculator:
        return Calculator(name, title, tuple(clauses.split()), inputs, example, work, standard)

    return declare


def length(key: str, label: Text, symbol: str, low: float | None = None, **rest: Any) -> Value:
    """In the unit that ends its key, with a range that catches metres given for millimetres, and the reverse."""
    unit = key.rsplit("_", 1)[1]
    usual_low, usual_high = _USUAL_LENGTHS[unit]
    if low is None:
        low = usual_low
    high = rest.pop("high", usual_high)
    return Value(key, label, symbol, unit, low, high, **rest)


def flag(key: str, label: Text) -> Value:
    """An input of yes or no, which is no unless given."""
    return Value(key, label, choices=YES_OR_NO, default=False)


CONFIRMED = flag("confirmed", T("I have compared what is unconfirmed with the code"))


def level(key: str, label: Text, symbol: str = "", **rest: Any) -> Value:
    """An input of a level above the datum, in m."""
    return Value(key, label, symbol, "m", -500, 5000, **rest)


def refuse(key: str, cause: Text) -> NoReturn:
    """Raise BadFields for one input, with the cause."""
    raise _refusal([(key, cause)])
