"""Comparing a schedule's own limits on pile offsets with those that its piles will be judged by."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

from design.piles import ScheduledPile, Waters
from qc.piles.offsets.geometry import Site
from qc.piles.offsets.verdicts import judge_pile
from qc.tolerances.judge import Limit, Rule
from survey.grid import Grid
from wharfsite.intake.headings import Heading
from wharfsite.intake.names import name_key
from wharfsite.intake.own_answers import OURS, OWN_LIMIT, ask_about_limit, is_same_limit, own_limits
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Cell, shown
from wharfsite.text import T, figure

_ANY_GRID = Grid(0.0, 0.0, 0.0)  # a limit does not depend on it
_PILE_KEYS = tuple(one.name for one in fields(ScheduledPile))
_NEEDED_KEYS = ("kind", "size_mm", "a_m", "b_m", "cutoff_level_m")
_REMEDY = T(
    "A limit in a schedule is not saved. To make a stricter design limit count, add it to the project's "
    "“Project rules”, or use “Agree a limit” on the pile's page."
)


@dataclass(frozen=True)
class PileLimits:
    """What a project's limits depend on. `waters` is None until it is set. Piles are keyed by `name_key`.

    In a file that `is_update`, a blank cell leaves what is on record.
    """

    waters: Waters | None
    own: Sequence[Rule] = ()
    agreed: Mapping[str, Mapping[str, Limit]] = field(default_factory=dict)
    on_record: Mapping[str, ScheduledPile] = field(default_factory=dict)
    is_update: bool = False

    def pile_in(self, row: Row) -> ScheduledPile | None:
        """The pile as it will be once the row is saved. None if it lacks a value, which is faulted elsewhere."""
        recorded = self.on_record.get(name_key(row.values["name"]))
        values = dict(vars(recorded)) if recorded else {}
        for key in row.values.keys() & _PILE_KEYS:
            if row.values[key] is not None:
                values[key] = row.values[key]
            elif not self.is_update:
                values.pop(key, None)
        return ScheduledPile(**values) if all(key in values for key in _NEEDED_KEYS) else None


def compare_limits(rows: Sequence[Row], limits: PileLimits, report: Report) -> None:
    """Ask about each limit that is not plainly ours. Words with no figure, such as 按规范, state no limit."""
    for row in rows:
        stated = [(heading, cell) for heading, cell in own_limits(row) if any(map(str.isdigit, shown(cell)))]
        if not stated or row.faulty:
            continue
        if limits.waters is None:
            _, cell = stated[0]
            _ask_without_waters(row, cell, report)
            return
        pile = limits.pile_in(row)
        if pile is None:
            continue
        agreed = limits.agreed.get(name_key(pile.name), {})
        ours = judge_pile(pile, None, Site(_ANY_GRID, limits.waters), agreed, limits.own).limit
        if ours is not None:  # with no limit, the pile cannot pass
            _ask_where_different(row, pile, stated, ours, report)


def _ask_where_different(
    row: Row, pile: ScheduledPile, stated: list[tuple[Heading, Cell]], ours: Limit, report: Report
) -> None:
    for heading, cell in stated:
        if _holds_for(pile, heading) and not is_same_limit(heading, cell, ours.value):
            source = ours.own_rule or ours.clause
            ask_about_limit(row, f"{figure(ours.value)} mm", source, report, cell, _REMEDY)


def _holds_for(pile: ScheduledPile, heading: Heading) -> bool:
    """Vertical and raked piles may each have a column of limits."""
    other_piles = "直桩" if pile.rake else "斜桩"
    return other_piles not in heading.words


def _ask_without_waters(row: Row, cell: Cell, report: Report) -> None:
    cause = T(
        "The sheet's limit is {theirs}. It cannot be compared with ours until the wharf's water area is set.",
        theirs=shown(cell),
    )
    cause = T("{cause} {remedy}", cause=cause, remedy=_REMEDY)
    report.ask("own-limit:no-waters", cause, {OURS: T("Judge by our limit")}, row.place(OWN_LIMIT.key))
