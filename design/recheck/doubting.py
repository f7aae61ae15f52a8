"""All that is doubted in a bent's input, and what of it a designer has overruled."""

from collections.abc import Iterator

from design.recheck.amending import as_it_stands
from design.recheck.as_found import without_lost_piles
from design.recheck.detailing import detailing_doubts
from design.recheck.doubt import Doubt
from design.recheck.ground import ground_doubts
from design.recheck.inputs import BentDesign, Overruling
from design.recheck.load_doubts import load_doubts, long_load_doubts
from design.recheck.resistance_doubts import resistance_doubts
from wharfsite.text import T


def _finding_doubts(design: BentDesign) -> Iterator[Doubt]:
    for finding in design.concrete_findings:
        reason = T(
            "Finding F{number} on {element} is open or was refused, so that concrete may not be as it is drawn.",
            number=finding.number,
            element=finding.element,
        )
        yield Doubt.about("finding", finding.number, reason=reason)
    for lingering in design.lingering_findings:
        reason = T(
            "Finding F{number} on pile {name} is still open, though the records no longer show its fault.",
            number=lingering.number,
            name=lingering.pile,
        )
        yield Doubt.about("finding", lingering.number, reason=reason)


def doubts_of(design: BentDesign, under_construction: bool = False) -> tuple[Doubt, ...]:
    """Of the bent with its remedy, whether they are overruled or not."""
    design = as_it_stands(design)
    standing = without_lost_piles(design)
    found = [*load_doubts(design, under_construction)]
    for beam in design.long_beams:
        found += long_load_doubts(beam)
    found += resistance_doubts(standing)
    found += ground_doubts(standing)
    found += detailing_doubts(standing)
    found += _finding_doubts(design)
    return tuple(dict.fromkeys(found))


def open_doubts(design: BentDesign, under_construction: bool = False) -> tuple[Doubt, ...]:
    """The doubts that no designer has overruled."""
    answered = {one.doubt for one in design.overruled}
    return tuple(doubt for doubt in doubts_of(design, under_construction) if doubt.key not in answered)


def overruled_doubts(design: BentDesign) -> Iterator[tuple[Doubt, Overruling]]:
    """Each doubt that still arises and has been overruled, with the designer's answer."""
    answers = {one.doubt: one for one in design.overruled}
    if not answers:
        return
    for doubt in doubts_of(design):
        if doubt.key in answers:
            yield doubt, answers[doubt.key]
