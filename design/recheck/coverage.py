"""Every check that a structure needs (JTS 167-2018 4.1.2, 5.1.20 and 5.1.21). Those not made are "not checked".

To add a check, give it the key under which it stands here. It then leaves the list by itself.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from design.codes.jtj291.actions import BOTH, PERMANENT, TRANSIENT_ONLY
from design.piles import PileKind
from design.recheck.inputs import BentDesign, Structure
from design.recheck.load_doubts import downward_kN
from design.recheck.surround import seating
from wharfsite.results import Check, Verdict
from wharfsite.text import T, Text, some

_WHOLE = ("",)  # the subject of a check that is of no named member


@dataclass(frozen=True)
class Needs:
    """The checks of one kind of member, by key. `subjects` are the names of those members."""

    member: Text
    subjects: Sequence[str]
    checks: dict[str, Text]


def _piles(design: BentDesign) -> Iterator[Needs]:
    names = [pile.name for pile in design.piles]
    checks = {
        "pile-compression": T("compression"),
        "pile-ground": T("bearing in the ground"),
        "pile-uplift": T("uplift"),
        "pile-moment": T("head moment"),
        "pile-shaft": T("bending of the shaft"),
        "pile-together": T("axial force with bending"),
        "pile-fixity": T("length for fixity"),
        "cap-surround": T("concrete around the head"),
        "pile-shear": T("shear"),
        "pile-torsion": T("torsion"),
        "pile-buckling": T("buckling of the free length by itself"),
        "pile-lateral": T("the ground's lateral resistance"),
        "pile-settlement": T("settlement"),
        "pile-drag": T("negative friction"),
        "pile-group": T("group action"),
        "pile-anchorage": T("anchorage of the head"),
    }
    if any(pile.kind != PileKind.STEEL_PIPE for pile in design.piles):
        checks["pile-cracks"] = T("crack control")
    if any(pile.kind == PileKind.STEEL_PIPE for pile in design.piles):
        checks["pile-corrosion"] = T("corrosion")
    yield Needs(T("The piles"), names, checks)


def _bending(is_strip: bool, prefix: str) -> dict[str, Text]:
    if not is_strip:
        return {f"{prefix}-sagging": T("sagging"), f"{prefix}-hogging": T("hogging")}
    return {
        "strip-sagging": T("sagging"),
        "strip-hogging": T("hogging"),
        "strip-middle-sagging": T("sagging of the middle band"),
        "strip-middle-hogging": T("hogging of the middle band"),
    }


def _beam(design: BentDesign) -> Iterator[Needs]:
    if design.structure == Structure.DOLPHIN:
        checks = {
            "block-strength": T("its strength, since it is taken as rigid (7.1.9)"),
            "block-punching": T("punching"),
            "block-cracks": T("crack width"),
        }
        yield Needs(T("Dolphin"), _WHOLE, checks)
        return
    checks = _bending(design.structure == Structure.FLAT_SLAB, "beam") | {
        "beam-shear": T("shear"),
        "beam-torsion": T("torsion"),
        "beam-shear-torsion": T("shear and torsion acting together"),
        "beam-lateral": T("lateral bending and axial force"),
        "service-sagging": T("sagging in service"),
        "service-hogging": T("hogging in service"),
        "beam-cracks": T("crack width"),
    }
    if not design.caps or design.structure == Structure.FLAT_SLAB:
        checks["beam-punching"] = T("punching")
    yield Needs(T("Cross beam"), _WHOLE, checks)


def _caps(design: BentDesign) -> Iterator[Needs]:
    member = T("Caps")
    checks = {
        "cap-height": T("height"),
        "cap-bending-b": T("bending along B"),
        "cap-bending-a": T("bending along A"),
        "cap-bearing-cross": T("local bearing"),
        "cap-shear": T("shear"),
        "cap-punching": T("punching"),
        "cap-underside": T("tension underneath"),
        "cap-ties": T("ties to the beam (4.3.7)"),
        "cap-cracks": T("crack width"),
    }
    yield Needs(member, [cap.name for cap in design.caps], checks)
    carrying = [cap.name for cap in design.caps if cap.long_width_mm]
    yield Needs(member, carrying, {"cap-bearing-long": T("bearing under a longitudinal beam")})
    seats = seating(design)
    over_raked_pairs = []
    for cap in design.caps:
        piles = [pile for pile in design.piles if seats.get(pile.name) is cap]
        if len(piles) > 1 and any(pile.rake for pile in piles):
            over_raked_pairs.append(cap.name)
    yield Needs(member, over_raked_pairs, {"cap-eccentric": T("the section between a raked pair")})


def _frames(design: BentDesign) -> Iterator[Needs]:
    checks = {
        "member-compression": T("compression"),
        "member-tension": T("tension"),
        "member-in-plane": T("bending in the bent's plane"),
        "member-out-of-plane": T("bending out of that plane"),
        "member-torsion": T("torsion"),
        "member-shear": T("shear"),
        "member-shear-along-a": T("shear along A"),
        "member-together": T("all acting together"),
        "member-buckling": T("buckling"),
        "member-joints": T("joints"),
        "member-cracks": T("crack width"),
    }
    yield Needs(T("Frame members"), [member.name for member in design.members], checks)


def _deck(design: BentDesign) -> Iterator[Needs]:
    for beam in design.long_beams:
        checks = _bending(beam.flat_slab, "long") | {
            "long-shear": T("shear"),
            "long-deflection": T("deflection"),
            "long-torsion": T("torsion"),
            "long-cracks": T("crack width"),
        }
        yield Needs(T("Longitudinal beam {name}", name=beam.name), [beam.name], checks)
    checks = {
        "sway-buckling": T("buckling by sway"),
        "service-sway": T("sway in service"),
        "sway-along-a": T("sway along A"),
        "slope": T("overall and slope stability (3.4.9)"),
        "earthquake": T("earthquake (3.2.11)"),
    }
    if design.structure != Structure.DOLPHIN:
        checks["slabs"] = T("slabs (see the calculators)")
    yield Needs(T("The structure"), _WHOLE, checks)


def needed(design: BentDesign) -> Iterator[Needs]:
    """The checks that this structure needs, by kind of member."""
    for needs in (_piles, _beam, _caps, _frames, _deck):
        yield from needs(design)


def _loads_not_entered(design: BentDesign) -> Iterator[Text]:
    variable = [load for load in design.loads if load.kind != PERMANENT]
    has_live_weight = any(downward_kN(load) > 0 for load in variable)
    if design.structure != Structure.DOLPHIN and not has_live_weight:
        yield T("Cargo and plant: none is entered.")
    if not any(load.along_kN for load in variable):
        yield T("Ships, waves and other forces along B: none is entered.")
    if not any(load.situation in (TRANSIENT_ONLY, BOTH) for load in design.loads):
        yield T("The transient situation: no load is entered for it.")


def not_entered(design: BentDesign) -> Iterator[Text]:
    """Parts and loads that such a structure usually has, and this one lacks."""
    has_deck = design.structure != Structure.DOLPHIN
    if has_deck and not design.long_beams:
        yield T("Longitudinal beams: none is entered.")
    if not design.members:
        yield T("Fender members and frames: none is entered.")
    yield from _loads_not_entered(design)
    if has_deck and not any(load.shared for load in design.loads):
        yield T("Keyed joints between segments, if there are any: no force is marked as shared.")


def _left_of(needs: Needs, made: set[tuple[str, str]]) -> Iterator[Text]:
    """`made` has the key and the subject of each check that came to a verdict."""
    for key, what in needs.checks.items():
        subjects = [subject for subject in needs.subjects if (key, subject) not in made]
        if not subjects:
            continue
        if len(subjects) == len(needs.subjects):
            yield what
        else:
            yield T("{load} [{how}]", load=what, how=some(subjects))


def unmade(design: BentDesign, checks: Iterable[Check]) -> Iterator[Text]:
    """What is needed, less the checks that came to a verdict. A check made for some members names the others."""
    made = {(check.key, check.subject) for check in checks if check.verdict in (Verdict.WITHIN, Verdict.OVER)}
    for needs in needed(design):
        if left := list(_left_of(needs, made)):
            yield T("{what}: {list}.", what=needs.member, list=left)
