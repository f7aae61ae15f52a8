"""Finding the limit that applies, and comparing a deviation with it."""

import json
import operator
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import ROUND_HALF_EVEN, Decimal
from functools import cache
from importlib import resources
from math import copysign, inf
from typing import Any

from wharfsite.results import Clause, Verdict

_BOUNDS = {"above": operator.gt, "up_to": operator.le, "at_least": operator.ge, "below": operator.lt}
_BEYOND = 99.0  # the share that stands for any deviation from a tolerance of zero
_NOISE_PLACES = 4  # past the recorded unit. A national-grid coordinate is good to about 10⁻⁶ mm as a float.


@dataclass(frozen=True)
class Limit:
    """The largest deviation either way. `agreed` is the reason, if the designer has replaced the code's limit."""

    value: float
    clause: Clause
    agreed: str = ""
    own_rule: str = ""  # the project's rule that narrowed it


@dataclass(frozen=True)
class Band:
    """The least and the greatest value allowed. Either may be absent."""

    lower: float | None
    upper: float | None
    source: str

    def holds(self, value: float) -> bool:
        """Whether a value is allowed. One exactly on a limit is, so limits are cleared of floating-point noise."""
        low = -inf if self.lower is None else round(self.lower, 6)
        high = inf if self.upper is None else round(self.upper, 6)
        return low <= value <= high

    def share(self, value: float) -> float:
        """How much of the tolerance a value takes: 1 on the upper limit and −1 on the lower. Of no tolerance, 99."""
        low = self.lower
        high = self.upper
        if low is not None and low > 0:
            if high is None:  # a least value, such as a strength
                return -low / value if value > 0 else -_BEYOND
            # A range that does not hold zero is measured from its middle.
            middle = (low + high) / 2
            value = value - middle
            low = low - middle
            high = high - middle
        limit = high if value > 0 else low
        if limit is None or value == 0:
            return 0.0
        return value / abs(limit) if limit else copysign(_BEYOND, value)

    def is_near(self, value: float, uncertainty: float | None) -> bool:
        """Whether a value is closer to a limit, on either side of it, than its own uncertainty."""
        gaps = (round(abs(value - limit), 6) for limit in (self.lower, self.upper) if limit is not None)
        return any(gap < (uncertainty or 0) for gap in gaps)


@dataclass(frozen=True)
class Rule:
    """Applies when every fact named in `when` is among the listed values, or within the given bounds.

    The limit either way is `limit`, plus `share` of the fact `of`, and no more than `at_most`. A rule that `adds` is
    added to the limit that the first other applying rule gives. Unequal limits are given as `lower` and `upper`.
    """

    item: str
    clause: str
    when: Mapping[str, Any] = field(default_factory=dict)
    limit: float = 0.0
    share: float = 0.0
    of: str = ""
    at_most: float = float("inf")
    adds: bool = False
    lower: float | None = None
    upper: float | None = None
    note: str = ""
    on_a_sample: bool = False  # it judges a reading, but does not ask for one of every element

    def applies(self, facts: Mapping[str, Any]) -> bool:
        """Whether the facts meet every term of `when`. They must hold each name that it uses."""
        for name, wanted in self.when.items():
            if isinstance(wanted, list):
                is_met = facts[name] in wanted
            else:
                is_met = all(_BOUNDS[bound](facts[name], value) for bound, value in wanted.items())
            if not is_met:
                return False
        return True

    def value(self, facts: Mapping[str, Any]) -> float:
        """The limit either way, in the item's unit: the fixed part and the part that grows with a size, capped."""
        proportional = self.share * facts[self.of] if self.of else 0.0
        return min(self.limit + proportional, self.at_most)

    def band(self, facts: Mapping[str, Any], source: str) -> Band:
        """What this rule alone allows, credited to `source`: its `lower` and `upper`, or else ± its value."""
        if self.lower is None and self.upper is None:
            either_way = round(self.value(facts), 6)
            return Band(-either_way, either_way, source)
        return Band(self.lower, self.upper, source)


@dataclass(frozen=True)
class RuleSet:
    """The limits of one edition of a standard. `provenance` says where the figures were taken from."""

    name: str
    version: int
    standard: str
    edition: str
    provenance: str
    rules: tuple[Rule, ...]

    def limit(self, item: str, facts: Mapping[str, Any]) -> Limit | None:
        """The first applying rule's limit, plus those of the rules that add. None where the code gives none."""
        applying = [rule for rule in self.rules if rule.item == item and rule.applies(facts)]
        base = next((rule for rule in applying if not rule.adds), None)
        if base is None:
            return None
        value = base.value(facts) + sum(rule.value(facts) for rule in applying if rule.adds)
        return Limit(value, Clause(self.standard, self.edition, base.clause))


@cache
def rule_set(name: str) -> RuleSet:
    """The rules that ship with the package in data/NAME.json."""
    path = resources.files("qc.tolerances").joinpath("data", f"{name}.json")
    data = json.loads(path.read_text(encoding="utf-8"))
    rules = tuple(Rule(**rule) for rule in data["rules"])
    return RuleSet(name=name, **(data | {"rules": rules}))


def recorded(value: float, places: int = 0) -> float:
    """Round to the recorded unit, half to even (GB/T 8170), once floating-point noise has been cleared away."""
    clean = Decimal(f"{value:.{places + _NOISE_PLACES}f}")
    return float(clean.quantize(Decimal(1).scaleb(-places), ROUND_HALF_EVEN)) + 0.0


def judge(deviation: float | None, limit: Limit | Band | None) -> Verdict:
    """Compare a recorded deviation with its limit. A value on its limit passes."""
    if deviation is None:
        return Verdict.UNMEASURED
    if limit is None:
        return Verdict.NO_LIMIT
    band = limit if isinstance(limit, Band) else Band(-limit.value, limit.value, "")
    return Verdict.WITHIN if band.holds(deviation) else Verdict.OVER
