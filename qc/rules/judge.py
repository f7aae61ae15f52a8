"""Finding the limit that applies, and comparing a deviation with it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import ROUND_HALF_EVEN, Decimal
from functools import cache
from importlib import resources
from typing import Any

from wharfsite.results import Clause, Verdict

_NOISE_PLACES = 4  # past the recorded unit. A national-grid coordinate is good to about 10⁻⁶ mm as a float.


@dataclass(frozen=True)
class Limit:
    """The largest deviation either way. `agreed` is the reason, if the designer has replaced the code's limit."""

    value: float
    clause: Clause
    agreed: str = ""


@dataclass(frozen=True)
class Rule:
    """Applies when every fact named in `when` is among the listed values, or above or up to a bound.

    The limit is `limit`, plus `share` of the fact `of`, and no more than `at_most`. A rule that `adds` is added to
    the limit that the first other applying rule gives.
    """

    item: str
    clause: str
    when: Mapping[str, Any] = field(default_factory=dict)
    limit: float = 0.0
    share: float = 0.0
    of: str = ""
    at_most: float = float("inf")
    adds: bool = False
    note: str = ""

    def applies(self, facts: Mapping[str, Any]) -> bool:
        return all(
            facts[name] in wanted
            if isinstance(wanted, list)
            else wanted.get("above", float("-inf")) < facts[name] <= wanted.get("up_to", float("inf"))
            for name, wanted in self.when.items()
        )

    def value(self, facts: Mapping[str, Any]) -> float:
        return min(self.limit + (self.share * facts[self.of] if self.of else 0.0), self.at_most)


@dataclass(frozen=True)
class RuleSet:
    name: str
    version: int
    standard: str
    edition: str
    provenance: str
    rules: tuple[Rule, ...]

    def limit(self, item: str, facts: Mapping[str, Any]) -> Limit | None:
        """None where the code gives no limit."""
        applying = [rule for rule in self.rules if rule.item == item and rule.applies(facts)]
        base = next((rule for rule in applying if not rule.adds), None)
        if base is None:
            return None
        value = base.value(facts) + sum(rule.value(facts) for rule in applying if rule.adds)
        return Limit(value, Clause(self.standard, self.edition, base.clause))


@cache
def rule_set(name: str) -> RuleSet:
    data = json.loads(resources.files("qc.rules").joinpath("data", f"{name}.json").read_text(encoding="utf-8"))
    return RuleSet(name=name, **(data | {"rules": tuple(Rule(**rule) for rule in data["rules"])}))


def recorded(value: float, places: int = 0) -> float:
    """Round to the recorded unit, half to even (GB/T 8170), once floating-point noise has been cleared away."""
    clean = Decimal(f"{value:.{places + _NOISE_PLACES}f}")
    return float(clean.quantize(Decimal(1).scaleb(-places), ROUND_HALF_EVEN)) + 0.0


def judge(deviation: float | None, limit: Limit | None) -> Verdict:
    """Compare a recorded deviation with its limit. A value on its limit passes."""
    if deviation is None:
        return Verdict.UNMEASURED
    if limit is None:
        return Verdict.NO_LIMIT
    return Verdict.WITHIN if abs(deviation) <= round(limit.value, 6) else Verdict.OVER
