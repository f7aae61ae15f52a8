"""A bent's piles as the records have them: lost, short or doubtful, and in the ground that was found."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from design.codes import jts167
from design.recheck.inputs import AsFound, BentDesign, Defect, Loss, Pile, Section, StatedResistance
from design.recheck.surround import seating
from wharfsite.errors import BadInput
from wharfsite.results import Check, Verdict
from wharfsite.text import T, Text, figure

LOSSES = {
    Loss.BROKEN: T("it broke"),
    Loss.REFUSED: T("it was refused"),
    Loss.REPLACED: T("it was replaced"),
    Loss.WRITTEN_OFF: T("a designer counts nothing on it"),
    Loss.SUPPOSED: T("it is supposed to be lost"),
}
_DEFECTS = {
    Defect.STATIC_TEST: T("it failed its static load test"),
    Defect.HIGH_STRAIN_TEST: T("it failed its high-strain test"),
    Defect.LOW_STRAIN_TEST: T("it failed its integrity test"),
    Defect.STOPPING: T("it did not meet the stopping criterion"),
    Defect.SHORT: T("it is short"),
    Defect.REPAIRED: T("it broke and was repaired"),
}
_OF_THE_SHAFT = {Defect.HIGH_STRAIN_TEST, Defect.LOW_STRAIN_TEST, Defect.REPAIRED}
_OF_RESISTANCE = {"pile-compression", "pile-ground", "pile-uplift", "pile-moment", "pile-shaft", "pile-together"}


def _toe_high_m(pile: Pile) -> float:
    """How far above its design level the toe stopped, where no stopping criterion accepts that."""
    found = pile.found
    if found is None or found.stopped_well or found.toe_level_m is None or pile.toe_level_m is None:
        return 0.0
    return max(round(found.toe_level_m - pile.toe_level_m, 2), 0.0)


def defects_of(pile: Pile) -> tuple[Defect, ...]:
    """Those on record, and a toe that stopped high. A pile that is lost has none: it carries nothing."""
    if pile.found is None or pile.is_lost:
        return ()
    defects = list(pile.found.defects)
    if _toe_high_m(pile) and Defect.SHORT not in defects:
        defects.append(Defect.SHORT)
    return tuple(defects)


def described_defects(pile: Pile) -> list[Text]:
    """Each of the pile's defects in words, a short pile's with how high its toe stopped."""
    words = dict(_DEFECTS)
    if high_m := _toe_high_m(pile):
        words[Defect.SHORT] = T("its toe is {high} m above the design level", high=figure(high_m, 2))
    return [words[defect] for defect in defects_of(pile)]


def _lesser(entered: float | None, stated: float) -> float:
    return stated if entered is None else min(entered, stated)


def _as_stated(section: Section, stated: StatedResistance, defects: Collection[Defect]) -> Section:
    """A statement lowers the section's figures, and never raises one.

    Qud falls with the resistance, so that the pile is softer (3.5.7) and its neighbours take more.
    """
    compression_kN = _lesser(section.compression_kN, stated.compression_kN)
    uplift_kN = _lesser(section.uplift_kN, stated.uplift_kN)
    ultimate_kN = section.ultimate_kN
    if ultimate_kN is not None:
        factor = section.resistance_factor or jts167.safest_factor(section.on_rock)
        ultimate_kN = min(ultimate_kN, max(factor * compression_kN, 1.0))
    shaft_compression_kN = section.shaft_compression_kN or section.compression_kN
    shaft_tension_kN = section.shaft_tension_kN or section.uplift_kN
    if _OF_THE_SHAFT.intersection(defects):
        shaft_compression_kN = compression_kN
        shaft_tension_kN = uplift_kN
    return replace(
        section,
        ultimate_kN=ultimate_kN,
        compression_kN=compression_kN,
        uplift_kN=uplift_kN,
        moment_kNm=_lesser(section.moment_kNm, stated.moment_kNm),
        shaft_kNm=_lesser(section.shaft_kNm, stated.moment_kNm),
        shaft_compression_kN=shaft_compression_kN or None,
        shaft_tension_kN=shaft_tension_kN or None,
    )


def _as_found(pile: Pile) -> Pile:
    """The mudline is the lower of the two, since the design's may allow for dredging and scour still to come."""
    found = pile.found
    if found is None:
        return pile
    mudlines_m = [level for level in (pile.mudline_m, found.mudline_m) if level is not None]
    section = pile.section
    if section and found.stated and (defects := defects_of(pile)):
        section = _as_stated(section, found.stated, defects)
    toe_level_m = pile.toe_level_m if found.toe_level_m is None else found.toe_level_m
    return replace(
        pile,
        toe_level_m=toe_level_m,
        mudline_m=min(mudlines_m, default=None),
        section=section,
    )


def without_lost_piles(design: BentDesign) -> BentDesign:
    """A cap that has lost all its piles goes too: it holds nothing up."""
    if not any(pile.is_lost for pile in design.piles):
        return design
    seats = seating(design)
    standing = tuple(pile for pile in design.piles if not pile.is_lost)
    hanging = set(seats.values()) - {seats.get(pile.name) for pile in standing}
    return replace(design, piles=standing, caps=tuple(cap for cap in design.caps if cap not in hanging))


def as_found(design: BentDesign) -> BentDesign:
    """The piles that stand, with the levels that were found and the resistances that were stated."""
    standing = without_lost_piles(design)
    return replace(standing, piles=tuple(map(_as_found, standing.piles)))


def _leans_unmeasured(pile: Pile) -> bool:
    return pile.placement is not None and pile.placement.lean_unknown and not pile.is_lost


def _doubt_of(pile: Pile) -> Text | None:
    """Why the pile's entered resistances cannot be trusted, until a designer states its own."""
    if not defects_of(pile) or (pile.found and pile.found.stated):
        return None
    return T(
        "Pile {name} is in doubt: {why}. A designer must state its resistance.",
        name=pile.name,
        why=described_defects(pile),
    )


def without_unearned_passes(design: BentDesign, checks: Iterable[Check]) -> Iterator[Check]:
    """A doubtful pile passes nothing on a sound pile's resistances. What it fails even so, it still fails."""
    doubts = {pile.name: doubt for pile in design.piles if (doubt := _doubt_of(pile))}
    for check in checks:
        if check.key in _OF_RESISTANCE and check.subject in doubts and check.verdict == Verdict.WITHIN:
            lack = (doubts[check.subject],)
            yield replace(check, verdict=Verdict.NO_DATA, limit=None, utilisation=None, missing=lack)
        else:
            yield check


def unanswered(design: BentDesign) -> Iterator[Text]:
    """What the records raise, and nobody has yet answered."""
    names = {pile.name for pile in design.piles}
    for pile in design.piles:
        found = pile.found or AsFound()
        if doubt := _doubt_of(pile):
            yield doubt
        if found.replaced_by and found.replaced_by not in names:
            yield T(
                "Pile {name} was replaced by {other}, which is not in this bent. Put it in the bent in the schedule.",
                name=pile.name,
                other=found.replaced_by,
            )
        if _leans_unmeasured(pile):
            yield T("Pile {name} leans past its limit: measure the direction of its lean.", name=pile.name)


def supposing_lost(design: BentDesign, names: Collection[str]) -> BentDesign:
    """The bent as it would be without these piles."""
    known = {pile.name for pile in design.piles}
    for name in names:
        if name not in known:
            raise BadInput(T("Bent {bent} has no pile “{name}”.", bent=design.name, name=name))
    piles = []
    for pile in design.piles:
        if pile.name in names and not pile.is_lost:
            piles.append(replace(pile, found=replace(pile.found or AsFound(), loss=Loss.SUPPOSED)))
        else:
            piles.append(pile)
    return replace(design, piles=tuple(piles))
