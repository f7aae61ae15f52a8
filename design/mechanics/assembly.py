"""A bent's nodes and members, as the frame solver takes them."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

from design.mechanics.bent import Bar, Beam, Bent, Framing, Head, Pile, Place, PlacedLoad, station
from design.mechanics.components import ALONG_S
from design.mechanics.frame import RIGID, Frame, Member, Node, Support
from wharfsite.errors import BadInput
from wharfsite.text import T, Text, figure

JOINED_M = 0.002  # an end this near to a bar is joined to it
_FIXED = (RIGID, RIGID, RIGID, RIGID, RIGID, RIGID)


def nearest_on(start: Place, end: Place, place: Place) -> tuple[float, Place]:
    """The distance from a place to a straight length, and the point of it that is nearest."""
    start_s, start_z = start
    end_s, end_z = end
    s, z = place
    run = end_s - start_s
    rise = end_z - start_z
    share = ((s - start_s) * run + (z - start_z) * rise) / (run**2 + rise**2)
    share = min(max(share, 0.0), 1.0)
    point = station(start_s + share * run), station(start_z + share * rise)
    return math.dist(place, point), point


def _loaded_place(load: PlacedLoad, lines: Sequence[tuple[Place, Place]]) -> Place:
    """The point of the beam or of a bar that is nearest to a load."""
    s_m, _, z_m = load.point
    _, place = min(nearest_on(start, end, (s_m, z_m)) for start, end in lines)
    return place


def _pile_flexibilities(pile: Pile, drops_m: list[float], framing: Framing) -> list[float]:
    """The axial flexibility of each length, in m/kN. The lowest has what is left of the whole pile's."""
    slope = math.hypot(1, pile.rake)
    flexibilities = [(low - top) * slope / framing.pile_EA_kN[pile.id] for top, low in pairwise(drops_m[:-1])]
    left_over = pile.axial_flexibility_m_per_kN - sum(flexibilities)
    if left_over <= 0 or any(low <= top for top, low in pairwise(drops_m)):
        raise BadInput(T("A member must join pile {name} between its head and its point of fixity.", name=pile.id))
    return [*flexibilities, left_over]


class Assembly:
    """The beam's nodes and its lengths come first, in order along it."""

    def __init__(self, bent: Bent, framing: Framing, loads: Iterable[PlacedLoad]) -> None:
        self.nodes = list[Node]()
        self.members = list[Member]()
        self.supports = list[Support]()
        self.joints: dict[Place, int] = {}
        level_m = station(bent.beam.axis_level_m)
        length_m = station(bent.beam.length_m)
        lines = [((0.0, level_m), (length_m, level_m))]
        lines += [(bar.start, bar.end) for bar in framing.bars]
        self.loaded = {load: _loaded_place(load, lines) for load in loads}
        seats = {pile.id: framing.seats.get(pile.id, (pile.below_head(0)[ALONG_S], level_m)) for pile in bent.piles}
        held = [(station(support.s_m), level_m) for support in bent.deck_supports]
        places = {*chain.from_iterable(lines), *self.loaded.values(), *seats.values(), *held}

        self.beam_stations = sorted(s for s, z in places if z == level_m and 0 <= s <= length_m)
        self._beam(bent.beam, level_m)
        self._other_joints(places)
        self.held = self._deck_supports(bent, held, framing)  # the places that the deck holds along t
        self.bars: dict[int, Bar] = {}  # by member
        for bar in framing.bars:
            self.bars |= dict.fromkeys(self._bar(bar), bar)
        self.piles = [self._pile(pile, seats[pile.id], framing) for pile in bent.piles]

    @property
    def frame(self) -> Frame:
        """All that was assembled, for `solve`."""
        return Frame(tuple(self.nodes), tuple(self.members), tuple(self.supports))

    @property
    def heads(self) -> list[int]:
        """The node at each pile's head."""
        return [self.members[lengths[0]].end for lengths in self.piles]

    def _node(self, name: Text, point: Sequence[float]) -> int:
        self.nodes.append(Node(name, *point))
        return len(self.nodes) - 1

    def _beam(self, beam: Beam, level_m: float) -> None:
        for s in self.beam_stations:
            self.joints[s, level_m] = self._node(T("the beam at s = {place} m", place=figure(s, 3)), (s, 0.0, level_m))
        stiffness = (beam.EI_vertical_kNm2, beam.EI_lateral_kNm2, beam.GJ_kNm2)
        for index, (start, end) in enumerate(pairwise(self.beam_stations)):
            self.members.append(Member(index, index + 1, (end - start) / beam.EA_kN, *stiffness))

    def _other_joints(self, places: set[Place]) -> None:
        for s, z in sorted(places - self.joints.keys()):
            name = T("the joint at s = {place} m, level {level} m", place=figure(s, 3), level=figure(z, 3))
            self.joints[s, z] = self._node(name, (s, 0.0, z))

    def _deck_supports(self, bent: Bent, held: list[Place], framing: Framing) -> list[Place]:
        """Hold each deck support and braced end rigidly along t, with a spring about s. Gives their places."""
        braced = [bar.end for bar in framing.bars if bar.braced]
        twists = dict.fromkeys([*held, *braced], 0.0)
        for place, support in zip(held, bent.deck_supports, strict=True):
            twists[place] += support.twist_kNm_per_rad
        for place, twist in twists.items():
            self.supports.append(Support(self.joints[place], (0, RIGID, 0, twist, 0, 0)))
        return list(twists)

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
        """Add a pile, cut at each bar that joins it. Gives its lengths from the head down, each pointing up."""
        bar_ends = {bar.end for bar in framing.bars if bar.pile == pile.id}
        joint_drops_m = sorted({pile.head_level_m - z for _, z in bar_ends})
        fixity_drop_m = pile.bending_length_m / math.hypot(1, pile.rake)
        drops_m = [0.0, *joint_drops_m, fixity_drop_m]
        flexibilities = _pile_flexibilities(pile, drops_m, framing)
        head = self._node(T("the head of pile {name}", name=pile.id), pile.below_head(0.0))
        nodes = [head]
        for drop_m in drops_m[1:]:
            nodes.append(self._node(T("Pile {name}", name=pile.id), pile.below_head(drop_m)))

        # Rigid links, from the seat to the head and from the shaft to each bar.
        self.members.append(Member(self.joints[seat], head))
        for s, z in sorted(bar_ends):
            on_shaft = nodes[drops_m.index(pile.head_level_m - z)]
            self.members.append(Member(on_shaft, self.joints[s, z]))

        first = len(self.members)
        stiffness = (pile.EI_kNm2, pile.EI_kNm2, pile.GJ_kNm2)
        for (top, low), flexibility in zip(pairwise(nodes), flexibilities, strict=True):
            pinned = pile.head == Head.PINNED and top == head
            self.members.append(Member(low, top, flexibility, *stiffness, pinned_end=pinned))
        self.supports.append(Support(nodes[-1], _FIXED))
        return range(first, len(self.members))
