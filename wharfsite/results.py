"""The one result type. Every calculation returns it; pages and JSON print it."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Self

from wharfsite.text import T, Text


class Verdict(StrEnum):
    WITHIN = "within"
    OVER = "over"
    UNMEASURED = "unmeasured"
    NO_LIMIT = "no-limit"
    NO_DATA = "not-enough-data"


VERDICTS = {
    Verdict.WITHIN: T("Within limit"),
    Verdict.OVER: T("Over limit"),
    Verdict.UNMEASURED: T("Unmeasured"),
    Verdict.NO_LIMIT: T("No limit"),
    Verdict.NO_DATA: T("Not enough data"),
}


class Outcome(StrEnum):
    ADEQUATE = "adequate"
    NOT_ADEQUATE = "not-adequate"
    CANNOT_TELL = "cannot-tell"


OUTCOMES = {
    Outcome.ADEQUATE: T("Adequate"),
    Outcome.NOT_ADEQUATE: T("Not adequate"),
    Outcome.CANNOT_TELL: T("Cannot tell"),
}

# Figures are compared at this many decimals of their unit: far below anything real, far above rounding error.
_COMPARED_PLACES = 6


@dataclass(frozen=True)
class Clause:
    standard: str
    edition: str
    clause: str

    def __str__(self) -> str:
        if self.edition:
            return f"{self.standard}-{self.edition} {self.clause}"
        return f"{self.standard} {self.clause}"


@dataclass(frozen=True)
class Step:
    """One line of working: a formula, the same with its numbers, and what it comes to."""

    label: Text
    formula: str
    numbers: str
    value: float
    unit: str
    clause: Clause | None = None


@dataclass(frozen=True)
class Check:
    """A figure against its limit. `key` and `subject` identify it, so that two results can be laid side by side."""

    key: str
    subject: str
    title: Text
    clause: Clause
    unit: str
    verdict: Verdict
    value: float | None = None
    limit: float | None = None
    limit_is_least: bool = False
    utilisation: float | None = None
    combination: Text | None = None
    working: tuple[Step, ...] = ()
    missing: tuple[Text, ...] = ()

    @classmethod
    def judged(cls, value: float, limit: float, *, limit_is_least: bool = False, **rest: Any) -> Self:
        """Compare a figure with its limit. A figure on its limit passes."""
        if limit_is_least:
            demand = limit
            supply = value
        else:
            demand = value
            supply = limit
        passes = round(demand - supply, _COMPARED_PLACES) <= 0
        if supply > 0:
            utilisation = demand / supply
        elif passes:
            utilisation = 0.0
        else:
            utilisation = None  # it fails against nothing, so no ratio can say by how much
        verdict = Verdict.WITHIN if passes else Verdict.OVER
        return cls(
            verdict=verdict,
            value=value,
            limit=limit,
            limit_is_least=limit_is_least,
            utilisation=utilisation,
            **rest,
        )


def _severity(check: Check) -> float:
    """A check that was made and has no utilisation failed against nothing, which is worse than any ratio."""
    return float("inf") if check.utilisation is None else check.utilisation


@dataclass(frozen=True)
class Exhibit:
    """A table or a drawing that goes with a result."""

    title: Text
    headings: tuple[Text | str, ...] = ()
    rows: tuple[tuple[Text | str | float | None, ...], ...] = ()
    drawing: str = ""  # SVG of the program's own making


@dataclass(frozen=True)
class Result:
    values: dict[str, Any] = field(default_factory=dict)
    checks: tuple[Check, ...] = ()
    working: tuple[Step, ...] = ()
    assumptions: tuple[Text, ...] = ()
    not_checked: tuple[Text, ...] = ()
    missing: tuple[Text, ...] = ()
    unconfirmed: tuple[Text, ...] = ()
    exhibits: tuple[Exhibit, ...] = ()

    @property
    def outcome(self) -> Outcome:
        """One failed check is enough to fail. To pass, there must be checks, and all must be made and pass."""
        verdicts = {check.verdict for check in self.checks}
        if Verdict.OVER in verdicts:
            return Outcome.NOT_ADEQUATE
        return Outcome.ADEQUATE if verdicts == {Verdict.WITHIN} and not self.missing else Outcome.CANNOT_TELL

    @property
    def governing(self) -> Check | None:
        """The check that is furthest past its limit, or else closest to it."""
        made = [check for check in self.checks if check.verdict in (Verdict.WITHIN, Verdict.OVER)]
        return max(made, key=_severity, default=None)


def pass_rate(within: int, judged: int) -> float | None:
    """Per cent of the points that have a tolerance (JTS 257-2008 1.5.0.1), rounded down so that 100 means all."""
    return within * 1000 // judged / 10 if judged else None
