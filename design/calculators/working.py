"""Working that is computed from the very formulas that it prints, so that the two cannot differ."""

from dataclasses import replace
from typing import Any

from design.codes.formula import Formula, evaluate, substituted, symbols_in
from wharfsite.results import Check, Clause, Exhibit, Result, Step, Verdict
from wharfsite.text import T, Text

_WITHHELD = T("No verdict is given until you have compared what is unconfirmed with the code, and say so in the input.")


def number(value: float) -> str:
    """To six figures, in brackets if it is negative."""
    printed = f"{value + 0.0:.6g}"  # adding 0.0 takes the sign off −0.0
    if 1e6 <= abs(value) < 1e10:
        printed = f"{value:.0f}"  # easier to read than a power of ten
    return f"({printed})" if value < 0 else printed


def _typeset(expression: str, times: str) -> str:
    return expression.replace("**", "^").replace("*", times).replace("sqrt", "√").replace(" - ", " − ")


def _once_each(lines: list[Text]) -> tuple[Text, ...]:
    return tuple(dict.fromkeys(lines))


class Working:
    """A calculation as it is written, step by step.

    `symbols` holds the figures that formulas may use, and `values` the results, by their JSON keys. A step with an
    empty key is printed, but is not a result.
    """

    def __init__(self, standard: str, symbols: dict[str, float]) -> None:
        self.standard = standard
        self.symbols = symbols
        self.values: dict[str, Any] = {}
        self.steps: list[Step] = []
        self.checks: list[Check] = []
        self.assumptions: list[Text] = []
        self.not_checked: list[Text] = []
        self.missing: list[Text] = []
        self.unconfirmed: list[Text] = []
        self.exhibits: list[Exhibit] = []
        self._settled = False

    def clause(self, number: str) -> Clause:
        """The reference to a clause of this calculation's standard."""
        code, _, edition = self.standard.partition("-")
        return Clause(code, edition, number)

    def apply(self, key: str, label: Text, formula: Formula) -> float:
        """Work one of the formulas of `design.codes`, as `let` does."""
        return self.let(key, label, formula.text, formula.unit, formula.clause)

    def let(self, key: str, label: Text, formula: str, unit: str, clause: str) -> float:
        """Work `formula` with the symbols known so far, add it to the working, and give its value.

        It is "symbol = expression", in Python. It is the program's own text: no user's text gets here.
        """
        symbol, expression = formula.split(" = ")
        value = evaluate(formula, self.symbols)
        figures = {name: number(self.symbols[name]) for name in symbols_in(expression) if name in self.symbols}
        in_symbols = f"{symbol} = {_typeset(expression, '·')}"
        in_figures = _typeset(substituted(expression, figures), " × ") if figures else ""
        return self.take(key, Step(label, in_symbols, in_figures, value, unit, self.clause(clause)), symbol)

    def lets(self, clause: str, *lines: tuple[str, Text, str, str]) -> None:
        """Several of one clause, each as its key, label, formula and unit."""
        for line in lines:
            self.let(*line, clause)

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
        """Judge the symbol `value` against the symbol `limit`. With no such limit there is no verdict.

        The limit is the most that is allowed, or with `least` the least.
        """
        named: dict[str, Any] = {
            "key": value,
            "subject": "",
            "title": title,
            "unit": unit,
            "clause": self.clause(clause),
        }
        if limit in self.symbols:
            self.checks.append(Check.judged(self.symbols[value], self.symbols[limit], limit_is_least=least, **named))
        else:
            self.checks.append(Check(verdict=Verdict.NO_DATA, value=self.symbols[value], **named))
            self.missing.append(T("{check}: enter its resistance.", check=title))

    def offer(self, kind: str, **forces: float) -> None:
        """A characteristic load for a bent, under the keys of its loads table, `from_m` along B from where it is put.

        `down_kPa` is a pressure, which the loaded width turns into a uniform load.
        """
        self.values.setdefault("loads", []).append({"kind": kind} | forces)

    def supplied(self, *symbols: str) -> None:
        """Note on the sheet that these figures are the user's, and not the code's."""
        self.assumptions.append(T("Supplied by the user, since the source has lost them: {symbols}.", symbols=symbols))

    def adopt(self, result: Result) -> None:
        """Take over another calculation's result, whose verdicts are already settled."""
        self.values = dict(result.values)
        self.steps = list(result.working)
        self._settled = True
        for name in ("checks", "assumptions", "not_checked", "missing", "unconfirmed", "exhibits"):
            setattr(self, name, list(getattr(result, name)))

    def result(self, confirmed: bool = False) -> Result:
        """What is unconfirmed decides no verdict, either way, until the user confirms it."""
        checks = self.checks
        missing = self.missing
        if self.unconfirmed and checks and not (confirmed or self._settled):
            checks = [replace(check, verdict=Verdict.NO_DATA) for check in checks]
            missing = [*missing, _WITHHELD]
        return Result(
            self.values,
            tuple(checks),
            tuple(self.steps),
            assumptions=_once_each(self.assumptions),
            not_checked=_once_each(self.not_checked),
            missing=_once_each(missing),
            unconfirmed=_once_each(self.unconfirmed),
            exhibits=tuple(self.exhibits),
        )
