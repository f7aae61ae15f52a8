"""The worst combination and arrangement of actions, for any effect that is linear in the loads (JTJ 291-98 3.2)."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from copy import copy
from functools import cached_property, lru_cache
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np

from design.codes.jtj291 import actions, clause
from design.codes.jtj291.actions import PERMANENT, PERSISTENT, Rule
from design.codes.jtj291.cases import Case, Group, Stance, worded_term
from design.mechanics.frame import Array
from wharfsite.errors import BadInput
from wharfsite.results import Step
from wharfsite.text import T, Text, figure

__all__ = ["MOST_ACTIONS", "Case", "Combination", "Combinations", "Group", "Stance"]

MOST_ACTIONS = 12
_MOST_TOTALS = 2_000_000  # held at once

# All that decides a case's factor: its kind, action, situation and water level.
_Sort = tuple[str, str, str, str]


class _State(NamedTuple):
    """A rule at those water levels at which the same loads act."""

    rule: Rule
    levels: tuple[Text, ...]
    importance: float
    gammas: Array  # by case, with 0 for those that do not act
    by_group: Array  # the same as [action, case], for the cases that have no other stance
    shares: Array  # [combination, action]


class _Trial(NamedTuple):
    """The worst combination in one state: its design value, and each case's factor without γ0."""

    value: float
    state: _State
    partial: Array


class Combination:
    """One combination of the cases. `factors` has each case's whole factor, with γ0.

    `partial` has for each case γ, or ψ·γ, or 0 for one left out. A term is the cases of one kind and action.
    """

    def __init__(self, among: "Combinations", state: _State, partial: Array) -> None:
        self._among = among
        self._state = state
        self._acting = partial > 0
        self.factors = state.importance * partial
        self._partial = partial

    @cached_property
    def _terms(self) -> list[tuple[int, str]]:
        """Each acting term, with its factor as printed."""
        terms = self._among.term_of[self._acting].tolist()
        factors = self._partial[self._acting].tolist()
        by_term = dict(zip(terms, factors, strict=True))
        return [(term, _factor(factor)) for term, factor in sorted(by_term.items())]

    def describe(self) -> Text:
        """In words: the rule and water levels, then each load with its factor and arrangement."""
        among = self._among
        rule = self._state.rule
        terms = []
        members = among.terms & self._acting  # [term, case]
        for term, factor in self._terms:
            key = (factor, members[term].tobytes())
            if key not in among.worded:
                cases = [among.cases[index] for index in members[term].nonzero()[0].tolist()]
                among.worded[key] = worded_term(factor, cases, among.axis)
            terms.append(among.worded[key])
        name: list[Text | str] = [rule.label, *self._state.levels]
        if rule is PERSISTENT:
            name.append(f"γ0 = {self._state.importance}")
        return T("{place}: {cause}", place=name, cause=terms)

    def step(self, label: Text, effects: Array, unit: str) -> Step:
        """Its design value and working, from the characteristic effect of each case."""
        by_term = np.bincount(self._among.term_of, effects * self._acting).tolist()
        rule = self._state.rule
        products = []
        for term, factor in self._terms:
            effect = figure(by_term[term])
            if effect.startswith("-"):
                effect = f"({effect})"
            products.append(f"{factor} × {effect}")
        numbers = " + ".join(products) or "0"
        if rule is PERSISTENT:
            numbers = f"{self._state.importance} × ({numbers})"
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
        own_groups = [case.group for case in cases]
        groups = tuple(dict.fromkeys(own_groups))
        if len(groups) > MOST_ACTIONS:
            raise BadInput(T("A bent may have at most {most} separate actions. Group some of them.", most=MOST_ACTIONS))
        self.cases = tuple(cases)
        self.axis = axis
        self._groups = groups
        self._group_of = np.array([groups.index(group) for group in own_groups])
        self._rivals = tuple(map(frozenset, exclusive))
        self._importance = actions.IMPORTANCE[safety_class]

        self._sorts, self._sort_of = _sorted_out(cases)
        term_names = [(case.kind, case.action) for case in self._sorts.values()]
        self.term_of = np.array([term_names.index(name) for name in term_names])[self._sort_of]
        self.terms = self.term_of == np.arange(len(term_names))[:, None]  # [term, case]
        self.worded: dict[tuple[str, bytes], Text] = {}  # the terms that have been described so far

        self._moving = _moving_loads(cases, own_groups)
        self._floor = _floors(cases, self._moving)
        self._plain = np.flatnonzero(self._floor < np.inf)  # the cases that have no other stance
        self.states = [state for rule in rules for state in self._states(rule)]

    def under(self, *rules: Rule) -> "Combinations":
        """The same cases under other rules, such as those of serviceability."""
        other = copy(self)
        other.states = [state for rule in rules for state in self._states(rule)]
        return other

    def _levels_by_acting(self, rule: Rule) -> dict[frozenset[_Sort], list[Text]]:
        """The water levels of a rule's situation (3.2.14), gathered by the sorts of case that act at them."""
        named_levels = {case.water_level for case in self._sorts.values()}
        levels = defaultdict(list)
        for level in actions.LEVELS_IN[rule.situation]:
            if level == "construction" and level not in named_levels:
                continue
            acting = frozenset(sort for sort, case in self._sorts.items() if case.acts(rule.situation, level))
            levels[acting].append(actions.WATER_LEVELS[level])
        return levels

    def _states(self, rule: Rule) -> Iterator[_State]:
        only_in_service = all(case.situation in ("", actions.IN_SERVICE) for case in self._sorts.values())
        if rule.situation != actions.IN_SERVICE and only_in_service:
            return
        levels = self._levels_by_acting(rule)
        importance = self._importance if rule is PERSISTENT else 1.0
        membership = self._group_of == np.arange(len(self._groups))[:, None]  # [action, case]
        for acting, names in levels.items():
            by_sort = [rule.factor(case.kind) if sort in acting else 0.0 for sort, case in self._sorts.items()]
            gammas = np.array(by_sort)[self._sort_of]
            # The levels are named only where they make a difference.
            level_names = tuple(names) if len(levels) > 1 else ()
            yield _State(
                rule=rule,
                levels=level_names,
                importance=importance,
                gammas=gammas,
                by_group=(membership * gammas)[:, self._plain],
                shares=_shares(self._groups, self._rivals, rule),
            )

    def greatest(self, effects: Array) -> Array:
        """The design value of each of many effects, given as [case, effect]."""
        floored = np.maximum(effects[self._plain], self._floor[self._plain, None])
        totals = []
        for state in self.states:
            by_action = state.by_group @ floored  # [action, effect], each in its worst arrangement
            for stances in self._moving:
                by_action[self._group_of[stances[0, 0]]] += _in_worst_stance(stances, state, effects)
            totals.append(state.importance * _in_worst_combination(state, by_action))
        if len(totals) == 1:
            return totals[0]
        return np.max(totals, axis=0)

    def worst(self, effects: Array) -> Combination:
        """The combination that makes the most of one effect, given for each case."""
        trials = []
        for state in self.states:
            acting = effects > self._floor
            for stances in self._moving:
                worst_stance = _by_stance(stances, state, effects).argmax()
                acting[stances[worst_stance]] = True
            gammas = acting * state.gammas
            totals = state.shares @ np.bincount(self._group_of, gammas * effects)  # by combination
            most = totals.argmax()
            trials.append(_Trial(state.importance * totals[most], state, gammas * state.shares[most][self._group_of]))
        governing = max(trials, key=lambda trial: trial.value)
        return Combination(self, governing.state, governing.partial)


def _sorted_out(cases: Sequence[Case]) -> tuple[dict[_Sort, Case], Any]:
    """One case of each sort, and for each case the index of its sort."""
    own_sorts = [(case.kind, case.action, case.situation, case.water_level) for case in cases]
    examples = dict(zip(own_sorts, cases, strict=True))
    sorts = list(examples)
    return examples, np.array([sorts.index(sort) for sort in own_sorts])


def _moving_loads(cases: Sequence[Case], own_groups: Sequence[Group]) -> list[Any]:
    """For each load that may stand in more ways than one, the indexes of its cases as [stance, case]."""
    loads: dict[tuple[Group, float], dict[Stance, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, case in enumerate(cases):
        if not case.strip:
            loads[own_groups[index], case.travel_m][case.stance].append(index)
    return [np.array(list(by_stance.values())) for by_stance in loads.values() if len(by_stance) > 1]


def _floors(cases: Sequence[Case], moving: Sequence[Any]) -> Array:
    """For each case, the effect above which it acts.

    A fixed load always acts, and a strip is unloaded where it helps. A moving load's cases are chosen by stance.
    """
    floors = np.array([0.0 if case.strip else -np.inf for case in cases])
    for stances in moving:
        floors[stances] = np.inf
    return floors


def _by_stance(stances: Any, state: _State, effects: Array) -> Array:
    """A moving load's factored effect in each of its stances."""
    first, *others = [state.gammas[cases[0]] * effects[cases] for cases in stances.T]
    return sum(others, first)


def _in_worst_stance(stances: Any, state: _State, effects: Array) -> Array:
    """The most that a moving load adds to each effect."""
    first = stances[0, 0]
    last = stances[-1, -1]
    # Most trains have one case to a stance, in one run. A slice of those is much quicker.
    if stances.shape == (last - first + 1, 1):
        return state.gammas[first] * effects[first : last + 1].max(axis=0)
    return _by_stance(stances, state, effects).max(axis=0)


def _in_worst_combination(state: _State, by_action: Array) -> Array:
    """The greatest total of each effect, from [action, effect]. Effects are taken in chunks, to bound the memory."""
    size = max(_MOST_TOTALS // len(state.shares), 1)
    chunks = [(state.shares @ by_action[:, at : at + size]).max(axis=0) for at in range(0, by_action.shape[1], size)]
    if len(chunks) > 1:
        return np.concatenate(chunks)
    return chunks[0]


def _sets_acting_together(
    variable: Sequence[Group], exclusive: Sequence[frozenset[Group]]
) -> Iterator[tuple[Group, ...]]:
    """Every set of one or more variable actions that holds no two rivals."""
    for count in range(1, len(variable) + 1):
        for present in combinations(variable, count):
            if all(len(rivals.intersection(present)) < 2 for rivals in exclusive):
                yield present


def _variable_shares(
    variable: Sequence[Group], exclusive: Sequence[frozenset[Group]], rule: Rule
) -> list[dict[Group, float]]:
    """Every choice of variable actions. In the persistent rule each leads in turn, and the rest take ψ (3.2.8)."""
    choices: list[dict[Group, float]] = [{}]
    for present in _sets_acting_together(variable, exclusive):
        if rule is PERSISTENT:
            choices += [dict.fromkeys(present, rule.psi) | {leading: 1.0} for leading in present]
        else:
            choices.append(dict.fromkeys(present, 1.0))
    return choices


def _permanent_shares(permanent: Sequence[Group], rule: Rule) -> list[dict[Group, float]]:
    """Every choice of permanent actions: each with its whole factor, or with the share of it that leaves 1.0."""
    relieved = actions.FAVOURABLE / rule.factor(PERMANENT)
    options = dict.fromkeys((1.0, relieved))  # only one, in a rule whose factor is 1.0 already
    return [dict(zip(permanent, shares, strict=True)) for shares in product(options, repeat=len(permanent))]


@lru_cache(maxsize=64)
def _shares(groups: tuple[Group, ...], exclusive: tuple[frozenset[Group], ...], rule: Rule) -> Array:
    """The share of its partial factor that each action takes in each combination, as [combination, action]."""
    permanent = []
    variable = []
    for group in groups:
        is_permanent, _, _ = group
        if is_permanent:
            permanent.append(group)
        else:
            variable.append(group)
    rows = []
    for of_permanent, of_variable in product(
        _permanent_shares(permanent, rule), _variable_shares(variable, exclusive, rule)
    ):
        shares = of_permanent | of_variable
        rows.append([shares.get(group, 0.0) for group in groups])
    return np.array(rows)
