"""How far from its design position one pile may land with every check of its bent still passing."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product

from design.recheck.amending import amended
from design.recheck.idealise import landed
from design.recheck.inputs import BentDesign, Placement
from design.recheck.run import as_built
from design.recheck.surround import seating, surround_checks
from wharfsite.results import Outcome, Result
from wharfsite.text import T, Text

DIRECTIONS = 16
FURTHEST_MM = 1000
_STRIDE_MM = 100
_FINEST_MM = 5

_StopAt = Callable[[int], Text | None]  # what fails with the pile this many mm out, if anything


@dataclass(frozen=True)
class Reach:
    """The furthest offset that passes in one direction, and what stops it there."""

    offset_a_mm: float
    offset_b_mm: float
    stopped_by: Text


@dataclass(frozen=True)
class Budget:
    """There is no `edge` if the bent does not pass with the pile at its design position. `obstacles` then say why."""

    edge: tuple[Reach, ...]
    obstacles: tuple[Text, ...] = ()


def _moved(design: BentDesign, name: str, a_mm: float, b_mm: float) -> BentDesign:
    piles = []
    for pile in design.piles:
        if pile.name == name:
            placement = replace(pile.placement or Placement(), offset_a_mm=a_mm, offset_b_mm=b_mm)
            piles.append(replace(pile, placement=placement))
        else:
            piles.append(pile)
    return replace(design, piles=tuple(piles))


def _obstacles(result: Result) -> tuple[Text, ...]:
    if result.outcome == Outcome.NOT_ADEQUATE and result.governing:
        return (result.governing.title,)
    return result.missing


def _surround(design: BentDesign, name: str) -> Result:
    """The check of the concrete around this one pile."""
    drawn = replace(design, piles=tuple(pile for pile in design.piles if pile.name == name))
    built = replace(drawn, piles=(landed(drawn.piles[0]),))
    return Result(checks=tuple(surround_checks(built, drawn, seating(drawn))))


def _narrowed(stop_at: _StopAt, good_mm: int, bad_mm: int, stop: Text) -> tuple[int, Text]:
    """Halve the gap between a distance that passes and one that fails, in whole steps of the finest size."""
    while bad_mm - good_mm > _FINEST_MM:
        steps = max((bad_mm - good_mm) // (2 * _FINEST_MM), 1)
        middle_mm = good_mm + steps * _FINEST_MM
        if nearer := stop_at(middle_mm):
            bad_mm = middle_mm
            stop = nearer
        else:
            good_mm = middle_mm
    return good_mm, stop


def _furthest(stop_at: _StopAt, most_mm: int, beyond: Text) -> tuple[int, Text]:
    """Stride outward to the first failure, so that a passing place beyond one is never counted, and then halve."""
    good_mm = 0
    while good_mm < most_mm:
        tried_mm = min(good_mm + _STRIDE_MM, most_mm)
        if stop := stop_at(tried_mm):
            return _narrowed(stop_at, good_mm, tried_mm, stop)
        good_mm = tried_mm
    return most_mm, beyond


def _reach(design: BentDesign, name: str, turn: float) -> Reach:
    """Distances are the larger of the two offsets. The surround needs no analysis, so it bounds the search first."""
    larger = max(abs(math.cos(turn)), abs(math.sin(turn)))
    along_a = round(math.cos(turn) / larger, 9)
    along_b = round(math.sin(turn) / larger, 9)

    def judged_by(check: Callable[[BentDesign], Result]) -> _StopAt:
        def stop_at(distance_mm: int) -> Text | None:
            moved = _moved(design, name, distance_mm * along_a, distance_mm * along_b)
            return next(iter(_obstacles(check(moved))), None)

        return stop_at

    most_mm, stop = _furthest(judged_by(lambda moved: _surround(moved, name)), FURTHEST_MM, T("The search ends here"))
    most_mm, stop = _furthest(judged_by(as_built), most_mm, stop)
    return Reach(float(math.trunc(most_mm * along_a)), float(math.trunc(most_mm * along_b)), stop)


def offset_budget(design: BentDesign, name: str) -> Budget:
    """The furthest that the named pile may land in each direction.

    The other piles are where they were measured, or else where they were drawn.
    """
    at_design = as_built(_moved(design, name, 0, 0))
    if at_design.outcome != Outcome.ADEQUATE:
        return Budget((), _obstacles(at_design))
    design = amended(design)
    return Budget(tuple(_reach(design, name, math.tau * step / DIRECTIONS) for step in range(DIRECTIONS)))


def tight_corners(design: BentDesign, name: str, limit_mm: float) -> tuple[Text, ...]:
    """What fails, or cannot be told, with the pile at the corners of its tolerance."""
    stops: list[Text] = []
    for a_mm, b_mm in product((-limit_mm, limit_mm), repeat=2):
        stops += _obstacles(as_built(_moved(design, name, a_mm, b_mm)))
    return tuple(dict.fromkeys(stops))
