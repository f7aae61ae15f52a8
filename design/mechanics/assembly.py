"""A bent's nodes and members, as the frame solver takes them."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from design.mechanics.bent import Bar, Bent, Framing, Head, Pile, Place, PlacedLoad, station
from design.mechanics.frame import RIGID, Frame, Member, Node, Support
from wharfsite.errors import BadInput
from wharfsite.text import T, Text, figure

JOINED_M = 0.002  # an end this near to a bar is joined to it
_FIXED = (RIGID, RIGID, RIGID, RIGID, RIGID, RIGID)


def nearest_on(start: Place, end: Place, place: Place) -> tuple[float, Place]:
    """The distance from a place to a straight length, and the point of it that is nearest."""
    run = end[0] - start[0]
    rise = end[1] - start[1]
    share = min(max(((place[0] - start[0]) * run + (place[1] - start[1]) * rise) / (run**2 + rise**2), 0.0), 1.0)
    point = station(start[0] + share * run), station(start[1] + share * rise)
    return math.dist(place, point), point


class Assembly:
    """The beam's nodes and its lengths come first, in order along it."""

    def __init__(self, bent: Bent, framing: Framing, loads: Iterable[PlacedLoad]) -> None:
        self.nodes = list[Node]()
        self.members = list[Member]()
        self.supports = list[Support]()
        self.joints: dict[Place, int] = {}
        beam = bent.beam
        level = station(bent.beam.axis_level_m)
        lines = [((0.0, level), (station(beam.length_m), level)), *((bar.start, bar.end) for bar in framing.bars)]
        self.loaded = {
            load: min(nearest_on(*line, (load.point[0], load.point[2])) for line in lines)[1] for load in loads
        }
        seats = {pile.id: framing.seats.get(pile.id, (pile.below_head(0)[0], level)) for pile in bent.piles}
        held = [(station(support.s_m), level) for support in bent.deck_supports]
        places = {*(end for line in lines for end in line), *self.loaded.values(), *seats.values(), *held}
        self.beam_stations = sorted(s for s, z in places if z == level and 0 <= s <= lines[0][1][0])
        for s in self.beam_stations:
            self.joints[s, level] = self._node(T("the beam at s = {place} m", place=figure(s, 3)), (s, 0.0, level))
        for index, (s, end) in enumerate(pairwise(self.beam_stations)):
            stiffness = beam.EI_vertical_kNm2, beam.EI_lateral_kNm2, beam.GJ_kNm2
            self.members.append(Member(index, index + 1, (end - s) / beam.EA_kN, *stiffness))
        for s, z in sorted(places - self.joints.keys()):
            name = T("the joint at s = {place} m, level {level} m", place=figure(s, 3), level=figure(z, 3))
            self.joints[s, z] = self._node(name, (s, 0.0, z))
        twists = dict.fromkeys([*held, *(bar.end for bar in framing.bars if bar.braced)], 0.0)
        for place, support in zip(held, bent.deck_supports, strict=True):
            twists[place] += support.twist_kNm_per_rad
        self.supports += [Support(self.joints[place], (0, RIGID, 0, twist, 0, 0)) for place, twist in twists.items()]
        self.held = list(twists)  # the places that the deck holds along t
        self.bars = {index: bar for bar in framing.bars for index in self._bar(bar)}
        self.piles = [self._pile(pile, seats[pile.id], framing) for pile in bent.piles]

    @property
    def frame(self) -> Frame:
        return Frame(tuple(self.nodes), tuple(self.members), tuple(self.supports))

    @property
    def heads(self) -> list[int]:
        """The node at each pile's head."""
        return [self.members[lengths[0]].end for lengths in self.piles]

    def _node(self, name: Text, point: Sequence[float]) -> int:
        self.nodes.append(Node(name, *point))
        return len(self.nodes) - 1

    def _bar(self, bar: Bar) -> range:
        """It is cut at every joint that lies on it."""
        on_it = (place for place in self.joints if nearest_on(bar.start, bar.end, place)[0] <= JOINED_M)
        first = len(self.members)
        stiffness = (bar.EI_in_plane_kNm2, bar.EI_out_of_plane_kNm2, bar.GJ_kNm2)
        for start, end in pairwise(sorted(on_it, key=lambda place: math.dist(place, bar.start))):
            flexibility = math.dist(start, end) / bar.EA_kN
            self.members.append(Member(self.joints[start], self.joints[end], flexibility, *stiffness))
        return range(first, len(self.members))

    def _pile(self, pile: Pile, seat: Place, framing: Framing) -> range:
        """Its lengths from the head down, each pointing up. The lowest has what is left of the pile's flexibility."""
        slope = math.hypot(1, pile.rake)
        ends = {bar.end for bar in framing.bars if bar.pile == pile.id}
        drops = [0.0, *sorted({pile.head_level_m - z for _, z in ends}), pile.bending_length_m / slope]
        flexibilities = [(low - top) * slope / framing.pile_EA_kN[pile.id] for top, low in pairwise(drops[:-1])]
        flexibilities.append(pile.axial_flexibility_m_per_kN - sum(flexibilities))
        if flexibilities[-1] <= 0 or any(low <= top for top, low in pairwise(drops)):
            raise BadInput(T("A member must join pile {name} between its head and its point of fixity.", name=pile.id))
        names = [T("the head of pile {name}", name=pile.id)] + [T("Pile {name}", name=pile.id)] * (len(drops) - 1)
        nodes = [self._node(name, pile.below_head(drop)) for name, drop in zip(names, drops, strict=True)]
        self.members.append(Member(self.joints[seat], nodes[0]))
        self.members += [Member(nodes[drops.index(pile.head_level_m - z)], self.joints[s, z]) for s, z in sorted(ends)]
        first = len(self.members)
        stiffness = (pile.EI_kNm2, pile.EI_kNm2, pile.GJ_kNm2)
        for (top, low), flexibility in zip(pairwise(nodes), flexibilities, strict=True):
            pinned = pile.head == Head.PINNED and top == nodes[0]
            self.members.append(Member(low, top, flexibility, *stiffness, pinned_end=pinned))
        self.supports.append(Support(nodes[-1], _FIXED))
        return range(first, len(self.members))
