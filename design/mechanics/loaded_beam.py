"""Loads anywhere on a straight beam, carried to the few nodes of its frame, and its forces recovered by statics.

The cubic shape functions are exact for an Euler-Bernoulli member, so a load's place needs no node of its own.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from design.mechanics.components import LOAD_ALONG, LOAD_CLOCKWISE, LOAD_DOWN
from design.mechanics.frame import Array

# The two Gauss points, as shares of a length. They integrate a cubic exactly.
GAUSS = (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5)


def member_at(nodes: Array, places: Array) -> Any:
    """The index of the member on which each place lies. One on a node belongs to the member that follows, if any."""
    return np.minimum(np.searchsorted(nodes, places, side="right"), len(nodes) - 1) - 1


def shape_functions(nodes: Array, places: Array) -> Array:
    """What a unit load at each place puts on the nodes, as [place, load there, node, load on it]."""
    member = member_at(nodes, places)
    each = np.arange(len(places))
    length = np.diff(nodes)[member]
    x = (places - nodes[member]) / length
    shapes = np.zeros((len(places), 3, len(nodes), 3))
    # `near` is the distance from the node to the load, and `far` the rest, as shares of the member.
    for node, near, far, sign in ((member, x, 1 - x, 1), (member + 1, 1 - x, x, -1)):
        shapes[each, LOAD_ALONG, node, LOAD_ALONG] = far
        shapes[each, LOAD_DOWN, node, LOAD_DOWN] = far**2 * (1 + 2 * near)
        shapes[each, LOAD_DOWN, node, LOAD_CLOCKWISE] = sign * length * near * far**2
        shapes[each, LOAD_CLOCKWISE, node, LOAD_DOWN] = -sign * 6 * near * far / length
        shapes[each, LOAD_CLOCKWISE, node, LOAD_CLOCKWISE] = far * (1 - 3 * near)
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
            spread = sum(
                shape_functions(self.nodes, self.stations[:-1] + share * lengths)[:, LOAD_DOWN] for share in GAUSS
            )
            self.at_nodes += np.tensordot(uniform * lengths / 2, spread, axes=1)

    def internal_forces(self, shear: Array, moment: Array) -> tuple[Array, Array]:
        """Shear and sagging just past each station, from those at each member's start under the loads at the nodes."""
        at = np.searchsorted(self.stations, self.nodes[:-1])
        lengths = np.diff(self.stations)
        # The steps in shear and in moment at each station, which are then summed along the beam.
        lifted = -self.points[:, :-1, LOAD_DOWN]
        turned = self.points[:, :-1, LOAD_CLOCKWISE].copy()
        lifted[:, at] += np.diff(shear, prepend=0) + self.at_nodes[:, :-1, LOAD_DOWN]
        turned[:, at] += moment - self.at_nodes[:, :-1, LOAD_CLOCKWISE]
        turned[:, at[1:]] -= (moment + shear * np.diff(self.nodes))[:, :-1]
        lifted[:, 1:] -= (self.uniform * lengths)[:, :-1]
        shears = np.cumsum(lifted, axis=1)
        turned[:, 1:] += (shears * lengths - self.uniform * lengths**2 / 2)[:, :-1]
        return shears, np.cumsum(turned, axis=1)
