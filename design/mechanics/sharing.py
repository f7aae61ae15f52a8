"""How a load is shared: among bents through a rigid deck with keyed joints, and among slabs through their hinges."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from design.mechanics.frame import Array
from wharfsite.errors import BadInput
from wharfsite.text import T

Segment = tuple[float, Sequence[tuple[float, float]]]  # its length, and each bent's distance along it and stiffness


def bent_shares(segments: Sequence[Segment]) -> tuple[Array, Array, Array]:
    """For a unit load on each bent in turn: each bent's share, each joint's shear, and the sway of the ends.

    A shear is the force on the segment before the joint, positive along the load. The unknowns are the sways of the
    joints and the two ends, between which each segment stays straight.
    """
    bents = [(index, at / length, k) for index, (length, own) in enumerate(segments) for at, k in own]
    # How far each bent sways under a unit sway of each joint or end.
    reach = np.zeros((len(bents), len(segments) + 1))
    for row, (index, share, _) in enumerate(bents):
        reach[row, index : index + 2] = 1 - share, share
    if np.linalg.matrix_rank(reach) <= len(segments):
        raise BadInput(
            T("The bents do not stop the deck from turning. A segment needs two, unless its joints hold it.")
        )
    stiffness = np.array([k for _, _, k in bents])
    sways = np.linalg.solve(reach.T @ (stiffness[:, None] * reach), reach.T).T
    shares = stiffness * (sways @ reach.T)
    lasts = [end - 1 for end in accumulate(len(own) for _, own in segments[:-1])]
    # A joint passes on what the bents before it take, less the load if that is on one of them.
    joint_shears = np.cumsum(shares - np.eye(len(bents)), axis=1)[:, lasts]
    return shares, joint_shears, sways


def hinge_shears(slabs: int, loaded: int, r: float) -> list[float]:
    """Under a unit load on a slab, counted from 0, what each hinge passes on to the next slab, with 0 at both edges."""
    joints = slabs - 1
    flexibility = 2 * (1 + r) * np.eye(joints) - (1 - r) * (np.eye(joints, k=1) + np.eye(joints, k=-1))
    opening = np.diff(-np.eye(slabs)[loaded])
    return [0.0, *np.linalg.solve(flexibility, opening).tolist(), 0.0]
