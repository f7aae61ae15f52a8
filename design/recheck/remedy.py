"""Remedies for a bent that fails: the least change to its caps, and the designer's own trials."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from design.codes.jtj291.caps import LEAST_HEIGHT_MM, LEAST_HEIGHT_OVER_WIDTH
from design.recheck.amending import amended
from design.recheck.detailing import proportion_doubts
from design.recheck.inputs import AddedPile, BentDesign, Change, Pile, Remedy
from design.recheck.run import as_built
from design.recheck.surround import seating
from wharfsite.errors import BadInput
from wharfsite.results import Outcome, Result, Verdict

_STEEL = {"cap-bending-a": "As_a_mm2", "cap-bending-b": "As_b_mm2"}


@dataclass(frozen=True)
class Trial:
    """A bent with a remedy, and its result as built."""

    design: BentDesign
    result: Result


def with_changes(design: BentDesign, changes: Iterable[Change]) -> BentDesign:
    """The design with these changes added to its remedy. A later change to a figure replaces an earlier one."""
    remedy = design.remedy or Remedy()
    merged = {(change.cap, change.key): change for change in (*remedy.changes, *changes)}
    return replace(design, remedy=replace(remedy, changes=tuple(merged.values())))


def with_pile(design: BentDesign, pile: Pile, like: str) -> BentDesign:
    """Unless it lies under a cap, the pile gets one of its own, like that over the pile which it copies."""
    more = replace(design, piles=(*design.piles, pile))
    seats = seating(amended(more))
    cap = None
    if pile.name not in seats and like in seats:
        cap = replace(seats[like], name=pile.name, b_m=pile.b_m)
    remedy = design.remedy or Remedy()
    return replace(more, remedy=replace(remedy, added=(*remedy.added, AddedPile(pile.name, cap))))


def _rounded_up(cap: str, key: str, least: float) -> Change:
    return Change(cap, key, 10.0 * math.ceil(round(least / 10, 7)))


def _sizes(design: BentDesign, result: Result) -> Iterator[Change]:
    """Of the caps with too little concrete around a pile. A cap grows on both sides, and so by twice the lack."""
    seats = seating(design)
    for check in result.checks:
        if check.key == "cap-surround" and check.verdict == Verdict.OVER and check.limit is not None:
            cap = seats[check.subject]
            for key, clear in zip(("width_mm", "length_mm"), check.working, strict=True):
                if round(clear.value - check.limit, 6) < 0:
                    yield _rounded_up(cap.name, key, getattr(cap, key) + 2 * (check.limit - clear.value))


def _heights(design: BentDesign, result: Result) -> Iterator[Change]:
    """Of the caps that are too low for 4.3.1.2, unless a designer has accepted their proportion."""
    accepted = {one.doubt for one in design.overruled}
    for cap in design.caps:
        least_mm = LEAST_HEIGHT_MM
        if any(doubt.key not in accepted for doubt in proportion_doubts(cap)):
            least_mm = max(least_mm, LEAST_HEIGHT_OVER_WIDTH * cap.width_mm)
        if cap.height_mm < least_mm:
            yield _rounded_up(cap.name, "height_mm", least_mm)


def _steel(design: BentDesign, result: Result) -> Iterator[Change]:
    """Of the caps that fail in bending. The steel grows in proportion to the moment."""
    caps = {cap.name: cap for cap in design.caps}
    for check in result.checks:
        if check.key in _STEEL and check.verdict == Verdict.OVER and check.utilisation:
            key = _STEEL[check.key]
            yield _rounded_up(check.subject, key, getattr(caps[check.subject], key) * check.utilisation)


def least_remedy(design: BentDesign, result: Result) -> Trial | None:
    """The least change to the caps that mends their failed checks, or None if there is none to make.

    Sizes come first, since they move the seats and add weight. Figures are rounded up to 10.
    """
    if not design.caps or result.outcome != Outcome.NOT_ADEQUATE:
        return None
    mended = design
    for needs in (_sizes, _heights, _steel):
        try:
            # In rising order, so that the greatest change to each figure is the one that is kept.
            changes = sorted(needs(amended(mended), result), key=lambda change: change.value)
        except BadInput:
            return None
        if changes:
            mended = with_changes(mended, changes)
            result = as_built(mended)
    return None if mended is design else Trial(mended, result)
