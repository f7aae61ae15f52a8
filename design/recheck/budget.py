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
    piles = (
        replace(pile, placement=replace(pile.placement or Placement(), offset_a_mm=a_mm, offset_b_mm=b_mm))
        if pile.name == name
        else pile
        for pile in design.piles
    )
    return replace(design, piles=tuple(piles))


def _obstacles(result: Result) -> tuple[Text, ...]:
    if result.outcome == Outcome.NOT_ADEQUATE and result.governing:
        return (result.governing.title,)
    return result.missing


def _surround(design: BentDesign, name: str) -> Result:
    own = replace(design, piles=tuple(pile for pile in design.piles if pile.name == name))
    return Result(checks=tuple(surround_checks(replace(own, piles=(landed(own.piles[0]),)), own, seating(own))))


def _furthest(stop_at: Callable[[int], Text | None], most: int, beyond: Text) -> tuple[int, Text]:
    """Stride outward to the first failure, so that a passing place beyond one is never counted, and then halve."""
    good = 0
    while good < most:
        if stop := stop_at(bad := min(good + _STRIDE_MM, most)):
            while bad - good > _FINEST_MM:
                middle = good + max((bad - good) // (2 * _FINEST_MM), 1) * _FINEST_MM
                good, bad, stop = (good, middle, nearer) if (nearer := stop_at(middle)) else (middle, bad, stop)
            return good, stop
        good = bad
    return most, beyond


def _reach(design: BentDesign, name: str, turn: float) -> Reach:
    """Distances are the larger of the two offsets. The surround needs no analysis, so it bounds the search first."""
    along_a, along_b = (
        round(part(turn) / max(abs(math.cos(turn)), abs(math.sin(turn))), 9) for part in (math.cos, math.sin)
    )

    def judged_by(check: Callable[[BentDesign], Result]) -> Callable[[int], Text | None]:
        return lambda mm: next(iter(_obstacles(check(_moved(design, name, mm * along_a, mm * along_b)))), None)

    most, stop = _furthest(judged_by(lambda moved: _surround(moved, name)), FURTHEST_MM, T("The search ends here"))
    most, stop = _furthest(judged_by(as_built), most, stop)
    return Reach(float(math.trunc(most * along_a)), float(math.trunc(most * along_b)), stop)


def offset_budget(design: BentDesign, name: str) -> Budget:
    """The other piles are where they were measured, or else where they were drawn."""
    at_design = as_built(_moved(design, name, 0, 0))
    if at_design.outcome != Outcome.ADEQUATE:
        return Budget((), _obstacles(at_design))
    design = amended(design)
    return Budget(tuple(_reach(design, name, math.tau * step / DIRECTIONS) for step in range(DIRECTIONS)))


def tight_corners(design: BentDesign, name: str, limit_mm: float) -> tuple[Text, ...]:
    """What fails, or cannot be told, with the pile at the corners of its tolerance."""
    corners = product((-limit_mm, limit_mm), repeat=2)
    return tuple(
        dict.fromkeys(stop for corner in corners for stop in _obstacles(as_built(_moved(design, name, *corner))))
    )
