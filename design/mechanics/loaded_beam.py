"""Loads anywhere on a straight beam, carried to the few nodes of its frame, and its forces recovered by statics.

The cubic shape functions are exact for an Euler-Bernoulli member, so a load's place needs no node of its own.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from design.mechanics.frame import Array

GAUSS = (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5)


def member_at(nodes: Array, places: Array) -> Any:
    return np.minimum(np.searchsorted(nodes, places, side="right"), len(nodes) - 1) - 1


def shape_functions(nodes: Array, places: Array) -> Array:
    """[place, load there, node, load on it]."""
    member = member_at(nodes, places)
    each = np.arange(len(places))
    length = np.diff(nodes)[member]
    x = (places - nodes[member]) / length
    shapes = np.zeros((len(places), 3, len(nodes), 3))
    for node, near, far, sign in ((member, x, 1 - x, 1), (member + 1, 1 - x, x, -1)):
        shapes[each, 0, node, 0] = far
        shapes[each, 1, node, 1] = far**2 * (1 + 2 * near)
        shapes[each, 1, node, 2] = sign * length * near * far**2
        shapes[each, 2, node, 1] = -sign * 6 * near * far / length
        shapes[each, 2, node, 2] = far * (1 - 3 * near)
    return shapes


class LoadedBeam:
    """`points` is [case, station, (along, down, clockwise)], and `uniform` [case, length between stations]."""

    def __init__(self, stations: Sequence[float], nodes: Sequence[float], points: Array, uniform: Array) -> None:
        self.stations = np.array(stations)
        self.nodes = np.array(nodes)
        self.points = points
        self.uniform = uniform
        lengths = np.diff(self.stations)
        self.at_nodes: Array = np.tensordot(points, shape_functions(self.nodes, self.stations), axes=2)
        if uniform.any():
            spread = sum(shape_functions(self.nodes, self.stations[:-1] + share * lengths)[:, 1] for share in GAUSS)
            self.at_nodes += np.tensordot(uniform * lengths / 2, spread, axes=1)

    def internal_forces(self, shear: Array, moment: Array) -> tuple[Array, Array]:
        """Shear and sagging just past each station, from those at each member's start under the loads at the nodes."""
        at = np.searchsorted(self.stations, self.nodes[:-1])
        lengths = np.diff(self.stations)
        lifted = -self.points[:, :-1, 1]
        turned = self.points[:, :-1, 2].copy()
        lifted[:, at] += np.diff(shear, prepend=0) + self.at_nodes[:, :-1, 1]
        turned[:, at] += moment - self.at_nodes[:, :-1, 2]
        turned[:, at[1:]] -= (moment + shear * np.diff(self.nodes))[:, :-1]
        lifted[:, 1:] -= (self.uniform * lengths)[:, :-1]
        shears = np.cumsum(lifted, axis=1)
        turned[:, 1:] += (shears * lengths - self.uniform * lengths**2 / 2)[:, :-1]
        return shears, np.cumsum(turned, axis=1)
