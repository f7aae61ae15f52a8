"""Which other bents a recheck rests on, and what it takes from them."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from design.loading import Designs
from design.models import Bent
from design.recheck import deck
from design.recheck.amending import amended
from design.recheck.as_found import without_lost_piles
from design.recheck.inputs import BentDesign, DeckSegment, LongBeam, Neighbour
from wharfsite.errors import BadInput


class Neighbours:
    """The decks of a project's bents. Each neighbour is solved once, however many bents rest on it."""

    def __init__(self, designs: Designs) -> None:
        self.designs = designs
        self._known: dict[tuple[int, bool, tuple[LongBeam, ...]], Neighbour] = {}

    @cached_property
    def _chains(self) -> dict[int | None, list[list[Bent]]]:
        """For each segment, the bents of all those that are keyed together with it, in order along A."""
        bents = Bent.in_line(self.designs.wharf.project_id).exclude(segment=None).select_related("segment")
        segments: dict[int | None, list[Bent]] = defaultdict(list)
        for bent in bents:
            segments[bent.segment_id].append(bent)
        chains = {}
        chain = list[list[Bent]]()
        for key, own in segments.items():
            chain.append(own)
            chains[key] = chain
            if not (own[0].segment and own[0].segment.keyed):
                chain = []
        return chains

    def of(self, bent: Bent) -> list[list[Bent]]:
        """By segment, itself included. There are none unless it shares a force or carries longitudinal beams."""
        if self.designs.shares(bent):
            return self._chains.get(bent.segment_id, [])
        if not self.designs.long_beams_on(bent):
            return []
        return [own for own in self._chains.get(bent.segment_id, []) if own[0].segment_id == bent.segment_id]

    def beside(self, bent: Bent) -> list[Bent]:
        """Those whose offsets set the spans of its longitudinal beams."""
        for row in self.of(bent):
            if bent in row and self.designs.long_beams_on(bent):
                place = row.index(bent)
                return [other for index, other in enumerate(row) if abs(index - place) == 1]
        return []

    def _neighbour(self, pk: int, design: BentDesign, shares: bool, beams: tuple[LongBeam, ...]) -> Neighbour:
        if (pk, shares, beams) not in self._known:
            drawn = deck.unmeasured(design)
            stiffness = deck.lateral_stiffness(drawn) if shares else None
            self._known[pk, shares, beams] = Neighbour(design.name, design.a_m, stiffness, deck.seats(drawn, beams))
        return self._known[pk, shares, beams]

    def in_deck(self, bent: Bent, alone: Mapping[int, BentDesign]) -> BentDesign:
        """`alone` has the design of the bent and of each of its neighbours, without their decks."""
        beams = self.designs.long_beams_on(bent)
        shares = self.designs.shares(bent)
        beside = self.beside(bent)

        def neighbour(other: Bent) -> Neighbour:
            design = alone[other.pk]
            try:
                design = without_lost_piles(amended(design))
            except BadInput:
                design = replace(design, beam=None)
            if other == bent:
                return Neighbour(design.name, design.a_m)
            carried = beams if other.segment_id == bent.segment_id else ()
            found = self._neighbour(other.pk, design, shares, carried)
            if other in beside:
                return replace(found, built_seats=deck.seats(design, beams))
            return found

        segments = []
        for own in self.of(bent):
            if segment := own[0].segment:
                bents = tuple(map(neighbour, own))
                segments.append(DeckSegment(segment.name, bents, segment.joint_a_m, segment.joint_kN))
        return replace(alone[bent.pk], long_beams=beams, deck=tuple(segments))
