"""Influence lines of a straight beam on springs."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from design.mechanics.components import COMPONENTS, FORCE_Z, LOAD_DOWN, MOMENT_T
from design.mechanics.frame import RIGID, Array, Frame, Member, Node, Support, solve
from design.mechanics.loaded_beam import GAUSS, shape_functions
from wharfsite.text import T, figure


def _vertical_spring(node: int, flexibility_m_per_kN: float) -> Support:
    stiffness = 1 / flexibility_m_per_kN if flexibility_m_per_kN else RIGID
    return Support(node, (0, 0, stiffness, 0, 0, 0))


class ContinuousBeam:
    """`supports` are places with their flexibilities in m/kN, 0 being rigid. Loads are downward."""

    def __init__(self, start_m: float, end_m: float, supports: Sequence[tuple[float, float]], EI_kNm2: float) -> None:
        self.supports = np.array([place for place, _ in supports])
        self.nodes = np.unique([start_m, end_m, *self.supports])
        held = np.searchsorted(self.nodes, self.supports).tolist()
        count = len(self.nodes)
        supports_of_frame = [Support(0, (RIGID, RIGID, 0, RIGID, 0, RIGID))]  # keeps the beam in its vertical plane
        for node, (_, flexibility) in zip(held, supports, strict=True):
            supports_of_frame.append(_vertical_spring(node, flexibility))
        frame = Frame(
            tuple(Node(T("the beam at s = {place} m", place=figure(s, 3)), s, 0, 0) for s in self.nodes),
            tuple(Member(*pair, 0.0, EI_kNm2, EI_kNm2, EI_kNm2) for pair in pairwise(range(count))),
            tuple(supports_of_frame),
        )
        # Two cases for each node: a unit force down, and a unit moment clockwise.
        loads = np.zeros((count, 2, count, COMPONENTS))
        each = np.arange(count)
        loads[each, 0, each, FORCE_Z] = -1.0
        loads[each, 1, each, MOMENT_T] = 1.0
        no_member_loads = np.zeros((2 * count, count - 1, 3))
        solution = solve(frame, loads.reshape(2 * count, count, COMPONENTS), no_member_loads)
        self._reactions = solution.reactions[:, held, FORCE_Z]

    def reactions(self, loads_at: Array) -> Array:
        """[load, support], under a unit load at each place."""
        at_nodes = shape_functions(self.nodes, loads_at)[:, LOAD_DOWN, :, LOAD_DOWN:]  # down and clockwise
        return at_nodes.reshape(len(loads_at), -1) @ self._reactions

    def under_points(self, loads_at: Array, places: Array) -> Array:
        """[moment or shear, load, place], under a unit load at each of `loads_at`. One off the beam does nothing."""
        on = np.clip(loads_at, self.nodes[0], self.nodes[-1])
        reactions = self.reactions(on)
        past_support = places - self.supports[:, None]
        past_load = places - on[:, None]
        moment = reactions @ np.maximum(past_support, 0) - np.maximum(past_load, 0)
        shear = reactions @ (past_support > 0) - (past_load > 0)
        is_on_beam = np.abs(on - loads_at) < 1e-9
        return np.array([moment, shear]) * is_on_beam[:, None]

    def under_strips(self, edges: Array, places: Array) -> Array:
        """The same under 1 kN/m between each two edges. It is exact if the supports and places are among them."""
        lengths = np.diff(edges)
        first_share, second_share = GAUSS
        first = self.under_points(edges[:-1] + first_share * lengths, places)
        second = self.under_points(edges[:-1] + second_share * lengths, places)
        return (first + second) * lengths[:, None] / 2
