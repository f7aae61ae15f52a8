"""A formula kept as the text that is printed, and the evaluator that computes from that text.

The text is the program's own: nothing that a user types is ever evaluated.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from types import CodeType
from typing import Any

import numpy as np

from design.mechanics.frame import Array

# All that a formula may use besides its symbols. Angles are in degrees.
_FUNCTIONS: dict[str, Any] = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "π": math.pi,
    "min": min,
    "max": max,
    "abs": abs,
    "__builtins__": {},
}
_ARRAY_FUNCTIONS: dict[str, Any] = {"min": np.minimum, "max": np.maximum, "__builtins__": {}}
_SYMBOL = re.compile(r"(?<![\w.])[^\W\d]\w*")


@lru_cache(maxsize=1024)
def _compiled(text: str) -> CodeType:
    _, expression = text.split(" = ")
    return compile(expression, "<formula>", "eval")


def evaluate(text: str, symbols: Mapping[str, Any]) -> float:
    """What "symbol = expression" comes to. The expression is in Python."""
    return float(eval(_compiled(text), _FUNCTIONS, symbols))


def substituted(text: str, figures: Mapping[str, str]) -> str:
    """The text with each symbol that has a figure replaced by that figure."""
    return _SYMBOL.sub(lambda found: figures.get(found[0], found[0]), text)


def symbols_in(text: str) -> list[str]:
    """The names that the text uses, those of functions included."""
    return _SYMBOL.findall(text)


@dataclass(frozen=True)
class Formula:
    """One formula of a code: its text as "symbol = expression", the unit of its result, and its clause.

    A calculator prints and evaluates it with `Working.apply`. A recheck evaluates the same text with `of`.
    """

    text: str
    unit: str
    clause: str

    def of(self, **symbols: float) -> float:
        """Its value, given each of its symbols."""
        return evaluate(self.text, symbols)

    def over(self, **symbols: float | Array) -> Array:
        """Its values, where some symbols are arrays. It may use only arithmetic, and `min` or `max` of two."""
        return np.asarray(eval(_compiled(self.text), _ARRAY_FUNCTIONS, symbols))

    def with_factors(self, **factors: float) -> "Formula":
        """The formula with these symbols written as figures, as is usual for a factor that the clause gives."""
        figures = {symbol: f"{factor:g}" for symbol, factor in factors.items()}
        return replace(self, text=substituted(self.text, figures))
