"""A bent that statics alone can solve, and structures made from it.

The beam is 12 m long, on two pinned piles at B = 2 and B = 10. Under 100 kN/m each pile carries 600 kN: 200 kN from
the cantilever and 400 kN from the span.
"""

from dataclasses import replace

from design.mechanics.bent import Head
from design.piles import PileKind
from design.recheck.inputs import (
    Bearing,
    BentDesign,
    Cap,
    CrossBeam,
    DeckSegment,
    DeckSupport,
    FrameMember,
    Load,
    LongBeam,
    LongLoad,
    Neighbour,
    Overruling,
    Pile,
    Placement,
    Seat,
    Section,
    Structure,
)
from design.recheck.run import recheck

PIPE, SQUARE, STEEL = PileKind.CONCRETE_PIPE, PileKind.CONCRETE_SQUARE, PileKind.STEEL_PIPE
SECTION = Section("S", Head.PINNED, 38_000, 110, ultimate_kN=6000, compression_kN=3000, uplift_kN=500, moment_kNm=400)
CAP = Cap("C1", 2, 2000, 1800, 1000, As_b_mm2=4000, As_a_mm2=3000, fy_MPa=360, h0_mm=900, fc_MPa=20)
SELF_WEIGHT = Load("G", "permanent", 0, to_b_m=12, down_kN_per_m=100)
WEIGHT_ALONE = (
    Overruling("no-variable-load", "The sums are simplest under weight alone."),
    Overruling("long-no-variable-load:Z", "The sums are simplest under weight alone."),
)


def pile(name, b_m, offset=(0, 0), **others):
    usual = Pile(
        name, PIPE, 800, 50, b_m, 2, toe_level_m=-40, mudline_m=-10, section=SECTION, placement=Placement(*offset)
    )
    return replace(usual, **others)


def design(*piles, **others):
    beam = CrossBeam(0, 12, 2, 1000, 1500, 30_000, sagging_kNm=3000, hogging_kNm=3000, shear_kN=2000, torsion_kNm=500)
    supports, caps = (DeckSupport(0, 1e6), DeckSupport(12, 1e6)), (CAP, replace(CAP, name="C2", b_m=10))
    piles = (*(piles or [pile("P1", 2)]), pile("P2", 10))
    bent = BentDesign("1", 50, piles, 2, 5000, 2.0, beam, supports, (SELF_WEIGHT,), caps, overruled=WEIGHT_ALONE)
    return replace(bent, **others)


def changed(bent, **others):
    """With the same change to every pile's section."""
    return replace(bent, piles=tuple(replace(one, section=replace(one.section, **others)) for one in bent.piles))


def pushed(along_kN, down_kN_per_m=100, **others):
    """Under its weight and a ship's push, which has a factor of 1.5. The beam does not shorten."""
    loads = (replace(SELF_WEIGHT, down_kN_per_m=down_kN_per_m), Load("S", "berthing", 0, along_kN=along_kN))
    bent = changed(design(loads=loads), **others)
    return replace(bent, beam=replace(bent.beam, EA_kN=1e13))


def check(bent, key, subject=""):
    return next(c for c in recheck(bent).as_built.checks if (c.key, c.subject) == (key, subject))


def missing(bent):
    result = recheck(bent)
    assert result.outcome == "cannot-tell"
    return " ".join(map(str, result.as_built.missing))


RESISTING = {"compression_kN": 9000, "tension_kN": 2000, "in_plane_kNm": 1500, "out_of_plane_kNm": 1000}
FENDER = FrameMember("F", 0.5, 2, 0.5, -1, 800, 900, 30_000, 18, torsion_kNm=200, shear_kN=900, **RESISTING)
SHIP = Load("S", "berthing", 0, level_m=-0.5, along_kN=200, along_a_kN=50)


def with_fender(**others):
    return design(members=(replace(FENDER, **others),), loads=(SELF_WEIGHT, SHIP))


def raked_pair(**resistances):
    """Pinned piles at 4:1, too slender to bend, whose axes cross on the beam's axis, 2 m over their heads."""
    slender = replace(SECTION, EI_kNm2=1e-3, bending_length_m=20)
    pair = [pile(n, b, rake=0.25, direction_deg=d, section=slender) for n, b, d in (("L", 1.5, 270), ("R", 2.5, 90))]
    bent = design(*pair, loads=(SELF_WEIGHT, Load("M", "mooring", 0, along_kN=100)))
    piles = (*pair, replace(bent.piles[-1], section=slender))
    caps = (replace(CAP, length_mm=2400, **resistances), bent.caps[1])
    return replace(bent, piles=piles, caps=caps, beam=replace(bent.beam, axis_level_m=4, height_mm=2000))


def flat_slab(*loads, **others):
    bent = design(loads=(SELF_WEIGHT, *loads))
    bands = {"structure": Structure.FLAT_SLAB, "middle_sagging_kNm": 900, "middle_hogging_kNm": 900}
    return replace(bent, beam=replace(bent.beam, **bands | others))


def dolphin(offset=(0, 0)):
    fixed = replace(SECTION, head=Head.FIXED)
    piles = [pile(f"P{a}{b}", b, a_m=50 + a, section=fixed) for a in (-2, 2) for b in (2, 10)]
    piles[0] = pile("P", 2, offset, a_m=48, section=fixed)
    bent = design(caps=(), deck_supports=(), loads=(replace(SELF_WEIGHT, down_kN_per_m=225),))
    return replace(bent, piles=tuple(piles), beam=replace(bent.beam, structure=Structure.DOLPHIN, width_mm=6000))


STIFFNESS = 2 * 3 * 4e5 / 20**3
WEIGHT = LongLoad("G", "permanent", down_kN_per_m=50)
BEAM = LongBeam(
    "Z", 2, Bearing.RIGID, 600, 1200, 30_000, (WEIGHT,), EI_kNm2=1e6, sagging_kNm=5e3, hogging_kNm=5e3, shear_kN=3e3
)


def row(*places, name="S1", **joint):
    """The bent under test stands at A = 50."""
    bents = (Neighbour("1" if a == 50 else f"at {a}", a, STIFFNESS, (Seat("Z", a, 0.0),)) for a in places)
    return DeckSegment(name, tuple(bents), **joint)
