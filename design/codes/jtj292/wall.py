"""A wall with one row of ties, by free support, by the elastic line, and as a beam on springs.

Forces are per metre of wall, and positive toward the water.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from design.codes.jtj292.pressures import Slices
from design.mechanics.frame import Array

Pull = tuple[float, float]  # a level, and a force there


@dataclass(frozen=True)
class Bending:
    """Moments, at `levels`, are positive where the wall bows toward the water."""

    toe_m: float
    tie_kN: float
    levels: Array
    moments: Array
    deflections: Array | None = None

    @property
    def largest_kNm(self) -> float:
        return float(np.abs(self.moments).max())


def _loads(slices: Slices, pressure: Array, pulls: Sequence[Pull]) -> tuple[Array, Array]:
    levels = np.concatenate([slices.levels, [level for level, _ in pulls]])
    return levels, np.concatenate([pressure * slices.heights, [force for _, force in pulls]])


def _bending(slices: Slices, at: Array, forces: Array, tie_m: float, tie_kN: float, toe_m: float) -> Bending:
    levels = np.concatenate(
        [[slices.levels[0] + slices.heights[0] / 2], slices.feet[slices.feet > toe_m + 1e-9], [toe_m]]
    )
    moments = tie_kN * np.maximum(tie_m - levels, 0) - np.maximum(at - levels[:, None], 0) @ forces
    return Bending(toe_m, tie_kN, levels, moments)


def first_zero(levels: Array, values: Array) -> float | None:
    """Going down, where values first fall to zero."""
    index = int(np.argmax(values <= 0))
    if values[index] > 0:
        return None
    pair = [index, max(index - 1, 0)]
    return float(np.interp(0, values[pair], levels[pair]) if index else levels[0])


def _at_limit(slices: Slices, pulls: Sequence[Pull], dredged_m: float) -> tuple[Array, Array, Array]:
    """Active less passive pressure, and the levels at which the wall might end."""
    at, forces = _loads(slices, slices.soil + slices.surcharge + slices.water - slices.passive, pulls)
    return at, forces, slices.feet[slices.feet <= dredged_m + 1e-9]


def free_support(slices: Slices, pulls: Sequence[Pull], tie_m: float, dredged_m: float) -> Bending | None:
    """The wall ends where the full passive pressure balances the moment about the tie."""
    at, forces, toes = _at_limit(slices, pulls, dredged_m)
    above = at > toes[:, None]
    toe = first_zero(toes, above @ (forces * (tie_m - at)))
    if toe is None or toe >= dredged_m:
        return None
    return _bending(slices, at, forces, tie_m, float(np.interp(-toe, -toes, above @ forces)), toe)


def elastic_line(slices: Slices, pulls: Sequence[Pull], tie_m: float, dredged_m: float) -> Bending | None:
    """The toe has no moment, and neither moves nor turns, and the tie point does not move. One force acts behind it."""
    at, forces, toes = _at_limit(slices, pulls, dredged_m)
    heights = np.maximum(at - toes[:, None], 0)
    span = (tie_m - toes)[:, None]
    ties = heights @ forces / span[:, 0]
    near = np.minimum(heights, span)
    far = np.maximum(heights, span)
    toe = first_zero(toes, ties * span[:, 0] ** 3 / 3 - (near**2 * (3 * far - near) / 6) @ forces)
    if toe is None or toe >= dredged_m:
        return None
    return _bending(slices, at, forces, tie_m, float(np.maximum(at - toe, 0) @ forces / (tie_m - toe)), toe)


def on_springs(slices: Slices, pulls: Sequence[Pull], tie_m: float, EI_kNm2: float, anchor_m: float) -> Bending:
    """The slices end at the toe. The unknowns are the springs' and the tie's forces, and the top's move and turn."""
    at, forces = _loads(slices, slices.overburden + slices.surcharge + slices.water, pulls)
    sprung = slices.modulus > 0
    top = slices.levels[0]
    held = np.concatenate([slices.levels[sprung], [tie_m]])

    def bowed(levels: Array, loaded: Array) -> Array:
        return np.maximum(loaded - levels[:, None], 0) ** 3 / (6 * EI_kNm2)

    def rigid(levels: Array) -> Array:
        return np.array([np.ones_like(levels), top - levels]).T

    give = np.diag(np.concatenate([1 / (slices.modulus * slices.heights)[sprung], [0.0]]))
    system = np.block([[-bowed(held, held) - give, rigid(held)], [rigid(held).T, np.zeros((2, 2))]])
    known = np.concatenate(
        [anchor_m * (np.arange(len(held)) == len(held) - 1) - bowed(held, at) @ forces, forces @ rigid(at)]
    )
    unknown = np.linalg.solve(system, known)
    at = np.concatenate([at, held[:-1]])
    forces = np.concatenate([forces, -unknown[:-3]])
    found = _bending(slices, at, forces, tie_m, float(unknown[-3]), float(slices.feet[-1]))
    moved = rigid(found.levels) @ unknown[-2:] + bowed(found.levels, at) @ forces
    return Bending(
        found.toe_m,
        found.tie_kN,
        found.levels,
        found.moments,
        moved - bowed(found.levels, held[-1:])[:, 0] * found.tie_kN,
    )


def worst(trials: Sequence[Bending | None]) -> Bending | None:
    """The most bent, with the deepest toe and the largest tie force of any. A pull may ease the span."""
    solved = [trial for trial in trials if trial]
    if len(solved) < len(trials):
        return None
    most = max(solved, key=lambda trial: trial.largest_kNm)
    return replace(most, toe_m=min(trial.toe_m for trial in solved), tie_kN=max(trial.tie_kN for trial in solved))
