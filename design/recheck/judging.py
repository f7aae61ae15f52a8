"""Design values against the designer's resistances (JTJ 291-98 3.2.6)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from design.codes.jtj291.combinations import Combination, Combinations
from design.mechanics.components import IN_PLANE, OUT_OF_PLANE
from design.mechanics.frame import Array
from wharfsite.results import Check, Step, Verdict
from wharfsite.text import T, Text, figure

_NIL = 1e-6  # kN or kN·m: what is left of a force that is really zero
_COARSE_TURNS = np.radians(np.arange(0, 360, 20))
_COARSE_DIRECTIONS = np.array([np.cos(_COARSE_TURNS), np.sin(_COARSE_TURNS)])
_FINE_TURNS = np.radians(np.arange(-10, 11, 2))
_COARSE_SHORTFALL = 0.02  # over 1 − cos 10°
_MOST_REFINED = 40


def against(demand: float, resistance: float | None, lack: Text, **rest: Any) -> Check:
    """A force that does not arise needs no resistance. Any other cannot be checked without one."""
    if not demand > _NIL:
        demand = 0.0
    if resistance is not None:
        return Check.judged(demand, resistance, **rest)
    if demand == 0:
        return Check(verdict=Verdict.WITHIN, value=0.0, utilisation=0.0, **rest)
    return Check(verdict=Verdict.NO_DATA, value=demand, missing=(lack,), **rest)


def unproven(check: Check, lack: Text) -> Check:
    """For a check against a figure that stands in, on the safe side, for one that was not entered.

    To pass it is proof enough. To fail it proves nothing.
    """
    if check.verdict != Verdict.OVER:
        return check
    return replace(check, verdict=Verdict.NO_DATA, missing=(lack,))


def most_bent(combinations: Combinations, moments: Array, added: Array | None = None) -> tuple[int, Combination]:
    """The place and combination that make the most of a resultant moment, with another effect added to it.

    `moments` is [case, place, 2] and `added` is [case, place]. A resultant is the greatest of its components in all
    directions, and each of those is linear in the loads. Directions are searched coarsely, and then in steps of 2°.
    """
    others = np.zeros(moments.shape[:2]) if added is None else added
    components = moments @ _COARSE_DIRECTIONS + others[:, :, None]
    coarse = combinations.greatest(components.reshape(len(moments), -1))
    best = np.flatnonzero(coarse >= coarse.max() - _COARSE_SHORTFALL * abs(coarse.max()))
    best = best[np.argsort(-coarse[best], kind="stable")[:_MOST_REFINED]]
    best_places, best_turns = np.divmod(best, len(_COARSE_TURNS))

    places = np.repeat(best_places, len(_FINE_TURNS))
    turns = (_COARSE_TURNS[best_turns, None] + _FINE_TURNS).ravel()
    in_plane = moments[:, places, IN_PLANE]
    out_of_plane = moments[:, places, OUT_OF_PLANE]
    fine = others[:, places] + in_plane * np.cos(turns) + out_of_plane * np.sin(turns)
    top = combinations.greatest(fine).argmax()
    return int(places[top]), combinations.worst(fine[:, top])


def resultant_steps(governing: Combination, moments: Array, label: Text) -> tuple[Step, Step, Step]:
    """The working of a pile's resultant moment, from its two moments as [case, 2]."""
    about_y = governing.step(T("Moment in the plane of the rake"), moments[:, IN_PLANE], "kN·m")
    about_z = governing.step(T("Moment across it"), moments[:, OUT_OF_PLANE], "kN·m")
    numbers = f"√({figure(abs(about_y.value))}² + {figure(abs(about_z.value))}²)"
    resultant = Step(label, "M = √(My² + Mz²)", numbers, math.hypot(about_y.value, about_z.value), "kN·m")
    return about_y, about_z, resultant


def worst_of(
    combinations: Combinations,
    effects: Array,
    where: Callable[[int], Text],
    resistance: float | None,
    lack: Text,
    either_sign: bool = False,
    **rest: Any,
) -> Check:
    """The worst of an effect that is given as [case, place]."""
    count = effects.shape[1]
    if either_sign:
        effects = np.hstack([effects, -effects])
    top = int(combinations.greatest(effects).argmax())
    governing = combinations.worst(effects[:, top])
    step = governing.step(where(top % count), effects[:, top], rest["unit"])
    return against(step.value, resistance, lack, combination=governing.describe(), working=(step,), **rest)


@dataclass(frozen=True)
class Strain:
    """One of the forces that a section carries at once, as [case, place], with its resistance in each sense."""

    label: Text
    unit: str
    effects: Array
    positive: float | None
    negative: float | None


def _sum_of_shares(label: Text, forces: Sequence[Step], weights: Sequence[float]) -> Step:
    """In per cent. A weight is ±1 over the force's resistance, or 0 for a force that does not arise."""
    shares = [(force.value, weight) for force, weight in zip(forces, weights, strict=True) if weight]
    numbers = " + ".join(f"{figure(abs(value))}/{figure(abs(1 / weight))}" for value, weight in shares)
    used = 100 * sum(value * weight for value, weight in shares)
    return Step(label, "100·Σ(Sd/Rd)", f"100 × ({numbers or 0})", used, "%")


def together(
    combinations: Combinations, strains: Sequence[Strain], where: Callable[[int], Text], lack: Text, **rest: Any
) -> Check:
    """The sum of each force over its resistance, in per cent, under one combination.

    That straight-line interaction lies within any convex one. For each choice of signs it is linear in the loads, so
    its worst is found exactly. Without a resistance for a force that arises, there is no verdict.
    """
    choices: list[list[float]] = []  # for each strain, its weight in the sum when positive and when negative
    for strain in strains:
        own = []
        for sign, resistance in ((1, strain.positive), (-1, strain.negative)):
            if resistance:
                own.append(sign / resistance)
            elif combinations.greatest(sign * strain.effects).max() <= _NIL:
                own.append(0.0)
            else:
                verdict = Verdict.NO_DATA if resistance is None else Verdict.OVER
                return Check(verdict=verdict, unit="%", missing=(lack,), **rest)
        choices.append(own)
    weights = np.array(list(product(*choices)))
    effects = np.stack([strain.effects for strain in strains], axis=2)
    sums = effects @ weights.T
    place, signs = divmod(int(combinations.greatest(sums.reshape(len(sums), -1)).argmax()), len(weights))
    governing = combinations.worst(sums[:, place, signs])
    steps = [governing.step(strain.label, strain.effects[:, place], strain.unit) for strain in strains]
    total = _sum_of_shares(where(place), steps, weights[signs].tolist())
    return Check.judged(total.value, 100.0, unit="%", combination=governing.describe(), working=(*steps, total), **rest)


def at(axis: str, places_m: Array) -> Callable[[int], Text]:
    """For `worst_of`: what words a design value's label from the index of its place along an axis."""
    return lambda index: T("Design value at {axis} = {place} m", axis=axis, place=figure(places_m[index], 3))
