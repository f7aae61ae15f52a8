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
    """A solved wall. Moments, at `levels`, are positive where it bows toward the water. Deflections are in m."""

    toe_m: float
    tie_kN: float
    levels: Array
    moments: Array
    deflections: Array | None = None

    @property
    def largest_kNm(self) -> float:
        """The greatest moment of either sign, per metre of wall."""
        return float(np.abs(self.moments).max())


def _loads(slices: Slices, pressure_kPa: Array, pulls: Sequence[Pull]) -> tuple[Array, Array]:
    """The levels and sizes of the forces on the wall: one for each slice, and then the pulls."""
    levels_m = np.concatenate([slices.levels, [level_m for level_m, _ in pulls]])
    forces_kN = np.concatenate([pressure_kPa * slices.heights, [force_kN for _, force_kN in pulls]])
    return levels_m, forces_kN


def _bending(slices: Slices, at_m: Array, forces_kN: Array, tie_m: float, tie_kN: float, toe_m: float) -> Bending:
    """The moment at each slice's edge down to the toe, from the forces above it."""
    top_m = slices.levels[0] + slices.heights[0] / 2
    levels_m = np.concatenate([[top_m], slices.feet[slices.feet > toe_m + 1e-9], [toe_m]])
    of_tie_kNm = tie_kN * np.maximum(tie_m - levels_m, 0)
    of_loads_kNm = np.maximum(at_m - levels_m[:, None], 0) @ forces_kN
    return Bending(toe_m, tie_kN, levels_m, of_tie_kNm - of_loads_kNm)


def first_zero(levels: Array, values: Array) -> float | None:
    """Going down, the level at which values first fall to zero, or None if they never do."""
    index = int(np.argmax(values <= 0))
    if values[index] > 0:
        return None
    if index == 0:
        return float(levels[0])
    either_side = [index, index - 1]
    return float(np.interp(0, values[either_side], levels[either_side]))


def _limit_loads(slices: Slices, pulls: Sequence[Pull]) -> tuple[Array, Array]:
    """The loads with the full passive pressure set against the active."""
    return _loads(slices, slices.soil + slices.surcharge + slices.water - slices.passive, pulls)


def _trial_toes_m(slices: Slices, dredged_m: float) -> Array:
    """The levels at which the wall might end."""
    return slices.feet[slices.feet <= dredged_m + 1e-9]


def free_support(slices: Slices, pulls: Sequence[Pull], tie_m: float, dredged_m: float) -> Bending | None:
    """The wall that ends where the full passive pressure balances the moment about the tie. None if it never does."""
    at_m, forces_kN = _limit_loads(slices, pulls)
    toes_m = _trial_toes_m(slices, dredged_m)
    above = at_m > toes_m[:, None]  # [toe, force]
    about_tie_kNm = above @ (forces_kN * (tie_m - at_m))
    toe_m = first_zero(toes_m, about_tie_kNm)
    if toe_m is None or toe_m >= dredged_m:
        return None
    tie_kN = float(np.interp(-toe_m, -toes_m, above @ forces_kN))
    return _bending(slices, at_m, forces_kN, tie_m, tie_kN, toe_m)


def elastic_line(slices: Slices, pulls: Sequence[Pull], tie_m: float, dredged_m: float) -> Bending | None:
    """The wall that is just fixed in the ground, or None if no depth gives that.

    The toe has no moment, and neither moves nor turns, and the tie point does not move. One force acts behind the toe.
    """
    at_m, forces_kN = _limit_loads(slices, pulls)
    toes_m = _trial_toes_m(slices, dredged_m)
    heights_m = np.maximum(at_m - toes_m[:, None], 0)  # [toe, force]
    spans_m = tie_m - toes_m
    ties_kN = heights_m @ forces_kN / spans_m
    # As a cantilever from each trial toe: EI times the tie point's movement, under the tie and under the loads.
    near_m = np.minimum(heights_m, spans_m[:, None])
    far_m = np.maximum(heights_m, spans_m[:, None])
    moved_by_tie = ties_kN * spans_m**3 / 3
    moved_by_loads = (near_m**2 * (3 * far_m - near_m) / 6) @ forces_kN
    toe_m = first_zero(toes_m, moved_by_tie - moved_by_loads)
    if toe_m is None or toe_m >= dredged_m:
        return None
    tie_kN = float(np.maximum(at_m - toe_m, 0) @ forces_kN / (tie_m - toe_m))
    return _bending(slices, at_m, forces_kN, tie_m, tie_kN, toe_m)


def on_springs(slices: Slices, pulls: Sequence[Pull], tie_m: float, EI_kNm2: float, anchor_m: float) -> Bending:
    """The wall on a spring at each buried slice, with its tie point moved by `anchor_m`. The slices end at the toe."""
    at_m, forces_kN = _loads(slices, slices.overburden + slices.surcharge + slices.water, pulls)
    sprung = slices.modulus > 0
    top_m = slices.levels[0]
    springs_m = slices.levels[sprung]
    held_m = np.concatenate([springs_m, [tie_m]])

    def bowed(levels_m: Array, loaded_m: Array) -> Array:
        """How far each level bends from the top's tangent, under a unit force at each loaded level."""
        return np.maximum(loaded_m - levels_m[:, None], 0) ** 3 / (6 * EI_kNm2)

    def rigid(levels_m: Array) -> Array:
        """How far each level goes with a unit move of the top, and with a unit turn."""
        return np.array([np.ones_like(levels_m), top_m - levels_m]).T

    # The unknowns are the springs' forces, the tie's force, and the top's move and turn. One equation makes the wall
    # move with each spring and one with the tie. The last two are of equilibrium.
    flexibilities = np.diag(np.concatenate([1 / (slices.modulus * slices.heights)[sprung], [0.0]]))
    system = np.block([[-bowed(held_m, held_m) - flexibilities, rigid(held_m)], [rigid(held_m).T, np.zeros((2, 2))]])
    imposed_m = np.zeros(len(held_m))
    imposed_m[-1] = anchor_m
    known = np.concatenate([imposed_m - bowed(held_m, at_m) @ forces_kN, forces_kN @ rigid(at_m)])
    unknowns = np.linalg.solve(system, known)
    springs_kN = unknowns[:-3]
    tie_kN = float(unknowns[-3])
    move_and_turn = unknowns[-2:]

    at_m = np.concatenate([at_m, springs_m])
    forces_kN = np.concatenate([forces_kN, -springs_kN])
    bending = _bending(slices, at_m, forces_kN, tie_m, tie_kN, float(slices.feet[-1]))
    moved_m = rigid(bending.levels) @ move_and_turn + bowed(bending.levels, at_m) @ forces_kN
    held_back_m = bowed(bending.levels, held_m[-1:])[:, 0] * tie_kN
    return replace(bending, deflections=moved_m - held_back_m)


def worst(trials: Sequence[Bending | None]) -> Bending | None:
    """The most bent, with the deepest toe and the largest tie force of any. A pull may ease the span."""
    solved = [trial for trial in trials if trial]
    if len(solved) < len(trials):
        return None
    most = max(solved, key=lambda trial: trial.largest_kNm)
    return replace(most, toe_m=min(trial.toe_m for trial in solved), tie_kN=max(trial.tie_kN for trial in solved))
