"""Load cases, the actions that they belong to (JTJ 291-98 table 3.2.9-2), and their names in a combination."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from design.codes.jtj291 import actions
from design.codes.jtj291.actions import PERMANENT
from wharfsite.text import T, Text, figure

# What tells one action from another: whether it is permanent, its name, and its kind if it has no name.
Group = tuple[bool, str, str]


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
        """The name of its kind, with that of its action if it has one."""
        kind = actions.LOAD_KINDS[self.kind]
        if self.action:
            return T("{kind} ({action})", kind=kind, action=self.action)
        return kind

    @property
    def group(self) -> Group:
        """The action that it belongs to. Cases with no named action make one action for each kind."""
        is_permanent = self.kind == PERMANENT
        if self.action:
            return is_permanent, self.action, ""
        return is_permanent, self.action, self.kind

    def acts(self, situation: str, water_level: str) -> bool:
        """Whether it is present then. Unless it says, a permanent load always is, and any other only in service."""
        usual = actions.BOTH if self.kind == PERMANENT else actions.IN_SERVICE
        own = self.situation or usual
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


def _loaded_lengths(cases: Sequence[Case]) -> list[list[float]]:
    """The start and end of each loaded length, with strips that touch joined into one."""
    runs: list[list[float]] = []
    for start, end in sorted([case.strip for case in cases if case.strip]):
        if runs and start <= runs[-1][1]:
            runs[-1][1] = max(runs[-1][1], end)
        else:
            runs.append([start, end])
    return runs


def worded_term(factor: str, cases: Sequence[Case], axis: str) -> Text:
    """One term of a combination in words: its factor, its load, and where and how the acting cases stand."""
    how = [_run(axis, start, end) for start, end in _loaded_lengths(cases)]
    standings = dict.fromkeys((case.travel_m, case.stance) for case in cases if not case.strip)
    for travel_m, stance in standings:
        how += _standing(travel_m, stance)
    load = cases[0].label
    if how:
        load = T("{load} [{how}]", load=load, how=how)
    return T("{factor} × {load}", factor=factor, load=load)
