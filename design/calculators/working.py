"""Working that is computed from the very formulas that it prints, so that the two cannot differ."""

import math
import re
from typing import Any

from wharfsite.results import Check, Clause, Result, Step
from wharfsite.text import Text

_FUNCTIONS = {"sqrt": math.sqrt, "min": min, "max": max, "abs": abs, "__builtins__": {}}
_SYMBOL = re.compile(r"(?<![\w.])[^\W\d]\w*")


def number(value: float) -> str:
    """To six figures, in brackets if it is negative."""
    printed = f"{value + 0.0:.6g}" if abs(value) < 1e6 or abs(value) >= 1e10 else f"{value:.0f}"
    return f"({printed})" if value < 0 else printed


def _typeset(expression: str, times: str) -> str:
    return expression.replace("**", "^").replace("*", times).replace("sqrt", "√").replace(" - ", " − ")


class Working:
    def __init__(self, standard: str, symbols: dict[str, float]) -> None:
        self.standard, self.symbols = standard, symbols
        self.values: dict[str, Any] = {}
        self.steps: list[Step] = []
        self.checks: list[Check] = []
        self.assumptions: list[Text] = []
        self.not_checked: list[Text] = []

    def clause(self, number: str) -> Clause:
        code, edition = self.standard.rsplit("-", 1)
        return Clause(code, edition, number)

    def let(self, key: str, label: Text, formula: str, unit: str, clause: str) -> float:
        """`formula` is "symbol = expression", in Python. It is the program's own text: no user's text gets here."""
        symbol, expression = formula.split(" = ")
        value = float(eval(expression, dict(_FUNCTIONS), self.symbols))
        numbers = _SYMBOL.sub(
            lambda found: number(self.symbols[found[0]]) if found[0] in self.symbols else found[0], expression
        )
        printed = f"{symbol} = {_typeset(expression, '·')}", "" if numbers == expression else _typeset(numbers, " × ")
        return self.take(key, Step(label, *printed, value, unit, self.clause(clause)), symbol)

    def state(self, key: str, label: Text, symbol: str, value: float, unit: str, clause: str) -> float:
        """A figure from a table, or from a solution that is too long to print."""
        return self.take(key, Step(label, symbol, "", value, unit, self.clause(clause)), symbol)

    def take(self, key: str, step: Step, symbol: str = "") -> float:
        """With a key it is a result, and with a symbol later formulas can use it."""
        self.steps.append(step)
        self.symbols[symbol] = step.value
        if key:
            self.values[key] = step.value
        return step.value

    def check(self, title: Text, value: str, limit: str, unit: str, clause: str, least: bool = False) -> None:
        """One symbol against another."""
        named = {"key": value, "subject": "", "title": title, "unit": unit, "clause": self.clause(clause)}
        self.checks.append(Check.judged(self.symbols[value], self.symbols[limit], limit_is_least=least, **named))

    def result(self) -> Result:
        notes = tuple(self.assumptions), tuple(self.not_checked)
        return Result(self.values, tuple(self.checks), tuple(self.steps), *notes)
