"""The caps' heights (JTJ 291-98 4.3.1.2), and whether each pile's head reaches its cap."""

from collections.abc import Iterator

from design.codes.jtj291 import caps as code
from design.codes.jtj291 import clause
from design.recheck.doubt import Doubt
from design.recheck.inputs import BentDesign, Cap, CrossBeam, Pile
from design.recheck.surround import seating
from wharfsite.results import Check
from wharfsite.text import T, figure

# The keys of the checks that are of sizes, and not of strength.
DETAILING = ("cap-surround", "cap-height")


def is_of_detailing(check: Check) -> bool:
    """A pile that stands partly outside its cap has no joint at all, which is a matter of strength."""
    is_outside_cap = check.key == "cap-surround" and (check.value or 0.0) < 0
    return check.key in DETAILING and not is_outside_cap


def height_check(cap: Cap) -> Check:
    """The cap's height against the least that 4.3.1.2 allows, in mm."""
    return Check.judged(
        cap.height_mm,
        code.LEAST_HEIGHT_MM,
        limit_is_least=True,
        key="cap-height",
        subject=cap.name,
        title=T("Cap {name}: {what}", name=cap.name, what=T("height")),
        clause=clause("4.3.1.2"),
        unit="mm",
    )


def proportion_doubts(cap: Cap) -> Iterator[Doubt]:
    """A cap that is lower than half its width. 4.3.1.2 only advises against that, so a designer may accept it."""
    if cap.height_mm < code.LEAST_HEIGHT_OVER_WIDTH * cap.width_mm:
        reason = T(
            "Cap {name} is {height} mm high and {width} mm wide. 4.3.1.2 advises a height of half the width or more.",
            name=cap.name,
            height=figure(cap.height_mm),
            width=figure(cap.width_mm),
        )
        yield Doubt.about("cap-proportion", cap.name, cap.height_mm, cap.width_mm, reason=reason)


def _soffit_level_m(cap: Cap, beam: CrossBeam) -> float:
    """The beam's axis is taken at its mid-height. A joint of the frame is no higher than its cap's top."""
    beam_soffit_m = beam.axis_level_m - beam.height_mm / 2000
    if not cap.name:  # the beam itself takes the piles
        return beam_soffit_m
    top_m = beam_soffit_m if cap.joint_level_m is None else cap.joint_level_m
    return top_m - cap.height_mm / 1000


def _head_doubts(pile: Pile, cap: Cap, beam: CrossBeam) -> Iterator[Doubt]:
    soffit_m = _soffit_level_m(cap, beam)
    if round(pile.cutoff_level_m - soffit_m, 3) < 0:
        over = T("Cap {name}", name=cap.name) if cap.name else T("Cross beam")
        reason = T(
            "{over} has its soffit at {soffit} m, but a pile under it is cut off at {head} m, and does not reach it.",
            over=over,
            soffit=figure(soffit_m, 3),
            head=figure(pile.cutoff_level_m, 3),
        )
        yield Doubt.about("head-below-cap", cap.name, soffit_m, pile.cutoff_level_m, reason=reason)
    found_m = pile.found.head_level_m if pile.found else None
    needed_m = pile.cutoff_level_m
    if cap.embedment_mm:
        needed_m = min(needed_m, soffit_m + cap.embedment_mm / 1000)
    if found_m is not None and round(found_m - needed_m, 3) < 0:
        reason = T(
            "The head of pile {name} was driven to {head} m, below the {needed} m that its joint needs.",
            name=pile.name,
            head=figure(found_m, 3),
            needed=figure(needed_m, 3),
        )
        yield Doubt.about("head-driven-low", pile.name, found_m, needed_m, reason=reason)


def detailing_doubts(design: BentDesign) -> Iterator[Doubt]:
    """Low caps, and heads that do not reach theirs. `design` has the piles at their design positions."""
    if design.beam is None:
        return
    for cap in design.caps:
        yield from proportion_doubts(cap)
    seats = seating(design)
    for pile in design.piles:
        if pile.name in seats:
            yield from _head_doubts(pile, seats[pile.name], design.beam)
