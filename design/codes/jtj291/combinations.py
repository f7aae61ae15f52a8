"""The worst combination and arrangement of actions, for any effect that is linear in the loads."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from copy import copy
from functools import cached_property, lru_cache
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np

from design.codes.jtj291 import actions, clause
from design.codes.jtj291.actions import PERMANENT, PERSISTENT, Rule
from design.mechanics.frame import Array
from wharfsite.errors import BadInput
from wharfsite.results import Step
from wharfsite.text import T, Text, figure

Group = tuple[bool, str, str]
MOST_ACTIONS = 12
_MOST_TOTALS = 2_000_000  # held at once


class Stance(NamedTuple):
    """One way in which loads that go together may stand."""

    moved_m: float = 0.0
    reversed: bool = False
    toward_minus_a: bool = False
    struck: str = ""  # the bent that a shared force acts on, if it is another


class Case(NamedTuple):
    """Loads of one kind, arranged one way. Cases that share an `action` come and go together (note to table 3.2.9-2).

    Of an action's cases with the same `travel_m`, only those of one stance act at a time. A `strip`, from one place to
    another, may be loaded or not.
    """

    kind: str
    action: str = ""
    situation: str = ""
    water_level: str = ""
    shared: bool = False
    travel_m: float = 0.0
    stance: Stance = Stance()
    strip: tuple[float, float] | None = None

    @property
    def label(self) -> Text:
        kind = actions.LOAD_KINDS[self.kind]
        return T("{kind} ({action})", kind=kind, action=self.action) if self.action else kind

    @property
    def group(self) -> Group:
        return self.kind == PERMANENT, self.action, "" if self.action else self.kind

    def acts(self, situation: str, water_level: str) -> bool:
        own = self.situation or (actions.BOTH if self.kind == PERMANENT else actions.IN_SERVICE)
        return own in (situation, actions.BOTH) and self.water_level in ("", water_level)


def _standing(travel_m: float, stance: Stance) -> Iterator[Text]:
    if travel_m:
        yield T("moved {distance} m", distance=figure(stance.moved_m, 3))
    if stance.reversed:
        yield T("reversed")
    if stance.toward_minus_a:
        yield T("reversed along A")
    if stance.struck:
        yield T("acting on bent {name}", name=stance.struck)


@lru_cache(maxsize=4096)
def _run(axis: str, start: float, end: float) -> Text:
    return T("on {axis} = {start} to {end} m", axis=axis, start=figure(start, 3), end=figure(end, 3))


def _term(factor: str, cases: Sequence[Case], axis: str) -> Text:
    runs: list[list[float]] = []
    for start, end in sorted([case.strip for case in cases if case.strip]):
        if runs and start <= runs[-1][1]:
            runs[-1][1] = max(runs[-1][1], end)
        else:
            runs.append([start, end])
    how = [_run(axis, *run) for run in runs]
    for standing in {(case.travel_m, case.stance): None for case in cases if not case.strip}:
        how += _standing(*standing)
    return T(
        "{factor} × {load}",
        factor=factor,
        load=T("{load} [{how}]", load=cases[0].label, how=how) if how else cases[0].label,
    )


class _State(NamedTuple):
    """A rule at those water levels at which the same loads act."""

    rule: Rule
    levels: tuple[Text, ...]
    importance: float
    gammas: Array  # by case, with 0 for those that do not act
    by_group: Array  # the same as [action, case], for the cases that have no other stance
    shares: Array  # [combination, action]


class Combination:
    """`partial` has for each case γ, or ψ·γ, or 0 for one left out. A term is the cases of one kind and action."""

    def __init__(self, among: "Combinations", state: _State, partial: Array) -> None:
        self._among = among
        self._state = state
        self._acting = partial > 0
        self.factors = state.importance * partial
        self._partial = partial

    @cached_property
    def _terms(self) -> list[tuple[int, str]]:
        by_term = dict(
            zip(self._among.term_of[self._acting].tolist(), self._partial[self._acting].tolist(), strict=True)
        )
        return [(term, _factor(factor)) for term, factor in sorted(by_term.items())]

    def describe(self) -> Text:
        among = self._among
        rule = self._state.rule
        terms = []
        members = among.terms & self._acting
        for term, factor in self._terms:
            if (key := (factor, members[term].tobytes())) not in among.worded:
                cases = [among.cases[index] for index in members[term].nonzero()[0].tolist()]
                among.worded[key] = _term(factor, cases, among.axis)
            terms.append(among.worded[key])
        name = [rule.label, *self._state.levels, *[f"γ0 = {self._state.importance}"] * (rule is PERSISTENT)]
        return T("{place}: {cause}", place=name, cause=terms)

    def step(self, label: Text, effects: Array, unit: str) -> Step:
        """Its working, from the characteristic effect of each case."""
        sums = np.bincount(self._among.term_of, effects * self._acting).tolist()
        rule = self._state.rule
        pairs = [(factor, figure(sums[term])) for term, factor in self._terms]
        terms = (
            " + ".join([f"{factor} × ({one})" if one[0] == "-" else f"{factor} × {one}" for factor, one in pairs])
            or "0"
        )
        numbers = f"{self._state.importance} × ({terms})" if rule is PERSISTENT else terms
        return Step(label, rule.formula, numbers, float(self.factors @ effects), unit, clause(rule.clause))


@lru_cache(maxsize=256)
def _factor(factor: float) -> str:
    return figure(factor, 2)


class Combinations:
    """Every combination under some rules, at every water level.

    In an ultimate rule each permanent action is taken at 1.2 or, where it helps, at 1.0. Each variable action is
    absent, leading or accompanying, and no two of an `exclusive` set act together. No factor is negative, so each
    action's worst arrangement can be found by itself. A transient rule is tried only if some load belongs to it.
    """

    def __init__(
        self,
        cases: Sequence[Case],
        safety_class: int,
        exclusive: Sequence[Collection[Group]] = (),
        rules: Sequence[Rule] = actions.ULTIMATE,
        axis: str = "B",
    ) -> None:
        own = [case.group for case in cases]
        groups = tuple(dict.fromkeys(own))
        if len(groups) > MOST_ACTIONS:
            raise BadInput(T("A bent may have at most {most} separate actions. Group some of them.", most=MOST_ACTIONS))
        self.cases = tuple(cases)
        self.axis = axis
        self._groups = groups
        self._rivals = tuple(map(frozenset, exclusive))
        self._importance = actions.IMPORTANCE[safety_class]
        self._sorts = {case[:4]: case for case in cases}
        self._sort_of = np.array([list(self._sorts).index(case[:4]) for case in cases])
        named = [key[:2] for key in self._sorts]
        self.term_of = np.array([named.index(name) for name in named])[self._sort_of]
        self.terms = self.term_of == np.arange(len(named))[:, None]  # [term, case]
        self.worded: dict[tuple[str, bytes], Text] = {}
        self._group_of = np.array([groups.index(group) for group in own])
        parts: dict[Any, dict[Stance, list[int]]] = defaultdict(lambda: defaultdict(list))
        for index, case in enumerate(cases):
            if not case.strip:
                parts[own[index], case.travel_m][case.stance].append(index)
        self._parts = [np.array(list(part.values())) for part in parts.values() if len(part) > 1]  # [stance, case]
        self._floor = np.array([0.0 if case.strip else -np.inf for case in cases])  # a strip that helps is unloaded
        for part in self._parts:
            self._floor[part] = np.inf
        self._plain = np.flatnonzero(self._floor < np.inf)
        self.states = [state for rule in rules for state in self._states(rule)]

    def under(self, *rules: Rule) -> "Combinations":
        other = copy(self)
        other.states = [state for rule in rules for state in self._states(rule)]
        return other

    def _states(self, rule: Rule) -> Iterator[_State]:
        kinds = self._sorts
        if rule.situation != actions.IN_SERVICE and all(
            c.situation in ("", actions.IN_SERVICE) for c in kinds.values()
        ):
            return
        named = {case.water_level for case in kinds.values()}
        levels = defaultdict(list)
        for level in actions.LEVELS_IN[rule.situation]:
            if level in named or level != "construction":
                acting = frozenset(key for key, case in kinds.items() if case.acts(rule.situation, level))
                levels[acting].append(actions.WATER_LEVELS[level])
        member = self._group_of == np.arange(len(self._groups))[:, None]
        for acting, names in levels.items():
            gammas = np.array([rule.factor(key[0]) * (key in acting) for key in kinds])[self._sort_of]
            importance = self._importance if rule is PERSISTENT else 1.0
            shares = _shares(self._groups, self._rivals, rule)
            yield _State(
                rule,
                tuple(names) if len(levels) > 1 else (),
                importance,
                gammas,
                (member * gammas)[:, self._plain],
                shares,
            )

    def greatest(self, effects: Array) -> Array:
        """The design value of each of many effects, given as [case, effect]."""
        floored = np.maximum(effects[self._plain], self._floor[self._plain, None])
        totals = []
        for state in self.states:
            most = state.by_group @ floored
            count = max(_MOST_TOTALS // len(state.shares), 1)
            for part in self._parts:
                first = part[0, 0]
                last = part[-1, -1]
                if part.shape == (last - first + 1, 1):  # as for most trains, and much quicker
                    most[self._group_of[first]] += state.gammas[first] * effects[first : last + 1].max(axis=0)
                else:
                    most[self._group_of[first]] += _by_stance(part, state, effects).max(axis=0)
            chunks = [(state.shares @ most[:, at : at + count]).max(axis=0) for at in range(0, most.shape[1], count)]
            totals.append(state.importance * (np.concatenate(chunks) if chunks[1:] else chunks[0]))
        return totals[0] if len(totals) == 1 else np.max(totals, axis=0)

    def worst(self, effects: Array) -> Combination:
        """The combination that makes the most of one effect, given for each case."""
        found = []
        for state in self.states:
            acting = effects > self._floor
            for part in self._parts:
                acting[part[_by_stance(part, state, effects).argmax()]] = True
            gammas = acting * state.gammas
            totals = state.shares @ np.bincount(self._group_of, gammas * effects)
            best = totals.argmax()
            found.append((state.importance * totals[best], state, gammas * state.shares[best][self._group_of]))
        return Combination(self, *max(found, key=lambda one: one[0])[1:])


def _by_stance(part: Any, state: _State, effects: Array) -> Array:
    first, *others = [state.gammas[cases[0]] * effects[cases] for cases in part.T]
    return sum(others, first)


@lru_cache(maxsize=64)
def _shares(groups: tuple[Group, ...], exclusive: tuple[frozenset[Group], ...], rule: Rule) -> Array:
    permanent = [group for group in groups if group[0]]
    variable = [group for group in groups if not group[0]]
    choices: list[dict[Group, float]] = [{}]
    for count in range(1, len(variable) + 1):
        for present in combinations(variable, count):
            if all(sum(group in rivals for group in present) < 2 for rivals in exclusive):
                led = [{group: 1.0 if group == leading else rule.psi for group in present} for leading in present]
                choices += led if rule is PERSISTENT else [dict.fromkeys(present, 1.0)]
    reliefs = product(dict.fromkeys((1.0, actions.FAVOURABLE / rule.factor(PERMANENT))), repeat=len(permanent))
    shares = [dict(zip(permanent, relief, strict=True)) | choice for relief in reliefs for choice in choices]
    return np.array([[share.get(group, 0.0) for group in groups] for share in shares])
