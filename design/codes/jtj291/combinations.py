"""The persistent combination of actions: JTJ 291-98 3.2.8 and 3.2.9."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import Any

import numpy as np

from design.codes.jtj291 import clause
from design.mechanics.frame import Array
from wharfsite.errors import BadInput
from wharfsite.results import Step
from wharfsite.text import T, Text, figure

PERMANENT = "permanent"
IMPORTANCE = {1: 1.1, 2: 1.0, 3: 0.9}  # table 3.2.9-1
SAFETY_CLASSES = {1: T("Class 1"), 2: T("Class 2"), 3: T("Class 3")}
PSI = 0.7
FAVOURABLE = 1.0
MOST_ACTIONS = 12

_TABLE_3_2_9_2 = {
    PERMANENT: (1.2, T("Permanent load")),
    "general-cargo": (1.4, T("General cargo and containers")),
    "steel-cargo": (1.5, T("Steel and hardware")),
    "bulk-cargo": (1.5, T("Bulk cargo")),
    "pipeline": (1.4, T("Liquid pipelines")),
    "crowd": (1.4, T("Crowd")),
    "crane": (1.5, T("Cranes")),
    "handling-plant": (1.4, T("Handling plant")),
    "railway": (1.4, T("Railway")),
    "vehicle": (1.4, T("Vehicles")),
    "cable-car": (1.4, T("Cable cars")),
    "mooring": (1.4, T("Mooring")),
    "squeezing": (1.4, T("Ship squeezing")),
    "berthing": (1.5, T("Berthing impact")),
    "wind": (1.4, T("Wind")),
    "current": (1.5, T("Current")),
    "ice": (1.5, T("Ice")),
    "wave": (1.5, T("Waves")),
}
PARTIAL_FACTORS = {kind: factor for kind, (factor, _) in _TABLE_3_2_9_2.items()}
LOAD_KINDS = {kind: label for kind, (_, label) in _TABLE_3_2_9_2.items()}


Group = tuple[bool, str, str]
_MOST_TOTALS = 2_000_000  # held at once


@dataclass(frozen=True)
class Case:
    """Loads of one kind, arranged one way. Cases that share an `action` come and go together (note to table 3.2.9-2).

    Of an action's cases with the same `travel_m`, only those of one position and one sense act at a time. A `strip`,
    from one B to another, may be loaded or not.
    """

    kind: str
    action: str = ""
    travel_m: float = 0.0
    moved_m: float = 0.0
    reversed: bool = False
    strip: tuple[float, float] | None = None

    @property
    def label(self) -> Text:
        kind = LOAD_KINDS[self.kind]
        return T("{kind} ({action})", kind=kind, action=self.action) if self.action else kind

    @property
    def group(self) -> Group:
        return self.kind == PERMANENT, self.action, "" if self.action else self.kind


def _arrangement(cases: Sequence[Case]) -> Iterator[Text]:
    runs: list[list[float]] = []
    for start, end in sorted(case.strip for case in cases if case.strip):
        if runs and start <= runs[-1][1]:
            runs[-1][1] = max(runs[-1][1], end)
        else:
            runs.append([start, end])
    for start, end in runs:
        yield T("on B = {start} to {end} m", start=figure(start, 3), end=figure(end, 3))
    yield from (T("moved {distance} m", distance=figure(case.moved_m, 3)) for case in cases if case.travel_m)
    yield from [T("reversed")] * any(case.reversed for case in cases)


@dataclass(frozen=True)
class Combination:
    cases: tuple[Case, ...]
    importance: float
    partial: Array  # for each case: γ, or ψ·γ, or 0 for one left out

    @property
    def factors(self) -> Array:
        return self.importance * self.partial

    @cached_property
    def _terms(self) -> list[list[int]]:
        terms = defaultdict(list)
        for index in np.flatnonzero(self.partial):
            terms[self.cases[index].kind, self.cases[index].action].append(int(index))
        return list(terms.values())

    def describe(self) -> Text:
        terms = []
        for term in self._terms:
            label, how = self.cases[term[0]].label, list(_arrangement([self.cases[index] for index in term]))
            load = T("{load} [{how}]", load=label, how=how) if how else label
            terms.append(T("{factor} × {load}", factor=figure(self.partial[term[0]], 2), load=load))
        return T("γ0 = {importance}; {terms}", importance=self.importance, terms=terms)

    def step(self, label: Text, effects: Array, unit: str) -> Step:
        """Its working, from the characteristic effect of each case."""
        terms = " + ".join(
            f"{figure(factor, 2)} × " + (f"({figure(effect)})" if round(effect, 1) < 0 else figure(effect))
            for factor, effect in ((self.partial[term[0]], effects[term].sum()) for term in self._terms)
        )
        formula = "Sd = γ0·(γG·SG + γQ1·SQ1 + ψ·ΣγQi·SQi)"
        value = float(self.factors @ effects)
        return Step(label, formula, f"{self.importance} × ({terms or 0})", value, unit, clause("3.2.8"))


class Persistent:
    """The worst of every combination and arrangement, for any effect that is linear in the loads.

    Each permanent action is taken at 1.2 or, where it helps, at 1.0. Each variable action is absent, leading or
    accompanying, and no two of an `exclusive` set act together. No factor is negative, so each action's worst
    arrangement can be found by itself.
    """

    def __init__(self, cases: Sequence[Case], safety_class: int, exclusive: Sequence[Collection[Group]] = ()) -> None:
        groups = list(dict.fromkeys(case.group for case in cases))
        if len(groups) > MOST_ACTIONS:
            raise BadInput(T("A bent may have at most {most} separate actions. Group some of them.", most=MOST_ACTIONS))
        self.cases, self.importance = tuple(cases), IMPORTANCE[safety_class]
        self.shares = _shares(groups, exclusive)  # [combination, action]
        self._gammas = np.array([PARTIAL_FACTORS[case.kind] for case in cases])
        self._group_of = np.array([groups.index(case.group) for case in cases])
        self._strips = np.array([case.strip is not None for case in cases])
        self._strips_of = (self._group_of == np.arange(len(groups))[:, None]) * self._strips * self._gammas
        parts: dict[Any, dict[Any, list[int]]] = defaultdict(lambda: defaultdict(list))
        for index, case in enumerate(cases):
            if not case.strip:
                parts[case.group, case.travel_m][case.moved_m, case.reversed].append(index)
        self._parts = [np.array(list(options.values())) for options in parts.values()]  # each [option, its cases]

    def _by_option(self, part: Any, effects: Array) -> Array:
        return np.einsum("oc...,c->o...", effects[part], self._gammas[part[0]])

    def _by_action(self, effects: Array) -> Array:
        most = self._strips_of[:, self._strips] @ np.maximum(effects[self._strips], 0)
        for part in self._parts:
            most[self._group_of[part[0, 0]]] += self._by_option(part, effects).max(axis=0)
        return most

    def greatest(self, effects: Array) -> Array:
        """The design value of each of many effects, given as [case, effect]."""
        most, count = self._by_action(effects), max(_MOST_TOTALS // len(self.shares), 1)
        totals = [(self.shares @ most[:, at : at + count]).max(axis=0) for at in range(0, most.shape[1], count)]
        return self.importance * np.concatenate(totals)

    def worst(self, effects: Array) -> Combination:
        """The combination that makes the most of one effect, given for each case."""
        acting = self._strips & (effects > 0)
        for part in self._parts:
            acting[part[self._by_option(part, effects).argmax()]] = True
        shares = self.shares[np.argmax(self.shares @ self._by_action(effects))]
        return Combination(self.cases, self.importance, acting * self._gammas * shares[self._group_of])


def _shares(groups: list[Group], exclusive: Sequence[Collection[Group]]) -> Array:
    permanent = [group for group in groups if group[0]]
    variable = [group for group in groups if not group[0]]
    choices: list[dict[Group, float]] = [{}]
    for count in range(1, len(variable) + 1):
        for present in combinations(variable, count):
            if all(sum(group in rivals for group in present) < 2 for rivals in exclusive):
                choices += [{group: 1.0 if group == leading else PSI for group in present} for leading in present]
    reliefs = product((1.0, FAVOURABLE / PARTIAL_FACTORS[PERMANENT]), repeat=len(permanent))
    shares = [dict(zip(permanent, relief, strict=True)) | choice for relief in reliefs for choice in choices]
    return np.array([[share.get(group, 0.0) for group in groups] for share in shares])
