"""A truss, a berthing frame and a dolphin, each with a pile out of place, against PyNite. Its Y is up, and Z is −A."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx

from design.mechanics.bent import Head
from design.recheck.inputs import DeckSupport, FrameMember, Load, Structure
from design.recheck.run import recheck
from tests.support.bents import CAP, SECTION, SELF_WEIGHT, design, pile

pytestmark = pytest.mark.usefixtures("first_order")

E, LENGTH, AREA, EI, GJ = 3e7, 20, math.pi * (0.8**2 - 0.58**2) / 4, 4e5, 3e5
PILE = replace(SECTION, head=Head.FIXED, E_MPa=E / 1000, EI_kNm2=EI, GJ_kNm2=GJ, bending_length_m=LENGTH)
PILE = replace(PILE, flexibility_m_per_kN=LENGTH / (E * AREA))


class Model(FEModel3D):
    """Places are (B, A − 50, level)."""

    def __init__(self):
        super().__init__()
        self.add_material("m", E, 0.425 * E, 0.2, 0)
        self.add_section("pile", AREA, EI / E, EI / E, GJ / (0.425 * E))
        self.add_section("bar", 0.25, 0.5**4 / 12, 0.5**4 / 12, 0.140577 * 0.5**4)
        self.add_section("beam", 1.5, 1.5 / 12, 1.5**3 / 12, 0.293642)
        self.add_section("rigid", 1e4, 1e4, 1e4, 1e4)

    def at(self, b, a, level):
        name = f"{b:.6f} {a + 0.0:.6f} {level:.6f}"
        return name if name in self.nodes else self.add_node(name, b, level, -a)

    def join(self, name, start, end, section):
        self.add_member(name, self.at(*start), self.at(*end), "m", section)

    def pile(self, one, seat, joint=None):
        def axis(level):
            run, turn = (one.cutoff_level_m - level) * one.rake, math.radians(one.direction_deg)
            b, a = one.b_m + one.placement.offset_b_mm / 1000, one.a_m - 50 + one.placement.offset_a_mm / 1000
            return b + run * math.sin(turn), a + run * math.cos(turn), level

        head, foot = axis(one.cutoff_level_m), axis(one.cutoff_level_m - LENGTH / math.hypot(1, one.rake))
        self.join(f"link {one.name}", seat, head, "rigid")
        for index, ends in enumerate(pairwise([head, *([axis(joint[2])] if joint else []), foot])):
            self.join(f"{one.name} {index}", *ends, "pile")
        if joint:
            self.join(f"clamp {one.name}", axis(joint[2]), joint, "rigid")
        self.def_support(self.at(*foot), *[True] * 6)

    def push(self, place, along_b, along_a, down):
        for direction, force in (("FX", along_b), ("FZ", -along_a), ("FY", -down)):
            self.add_node_load(self.at(*place), direction, force)

    def deck(self, level, bars):
        self.join("beam", (0, 0, level), (12, 0, level), "beam")
        self.add_member_dist_load("beam", "FY", -100, -100)
        for b in (0, 12):
            self.def_support(self.at(b, 0, level), support_DZ=True)
            self.def_support_spring(self.at(b, 0, level), "RX", 1e6)
        for bar in bars:
            self.join(bar.name, (bar.from_b_m, 0, bar.from_level_m), (bar.to_b_m, 0, bar.to_level_m), "bar")
            self.add_member_dist_load(bar.name, "FY", -bar.weight_kN_per_m, -bar.weight_kN_per_m)


def agree(bent, model):
    """Every load is permanent, so each design value is 1.2 times the solver's."""
    model.analyze_linear(check_stability=False)
    ours = {(c.key, c.subject): c.value / 1.2 for c in recheck(bent).as_built.checks if c.value is not None}
    for one in bent.piles:
        parts = [member for name, member in model.members.items() if name.startswith(f"{one.name} ")]
        cuts = [(part, x) for part in parts for x in (0, part.L())][:-1]
        axial = [part.axial(x) for part, x in cuts]
        moment = max(math.hypot(part.moment("My", x), part.moment("Mz", x)) for part, x in cuts)
        found = [ours[f"pile-{key}", one.name] for key in ("compression", "uplift", "moment")]
        assert found == approx([max(*axial, 0), max(-min(axial), 0), moment], rel=1e-3), one.name
    for bar in bent.members:
        member = model.members[bar.name]
        places = np.linspace(1e-7, member.L() - 1e-7, 41)
        axial = [member.axial(x) for x in places]
        expected = [max(*axial, 0), max(-min(axial), 0), max(abs(member.torque(x)) for x in places)]
        expected += [max(member.max_moment(about), -member.min_moment(about)) for about in ("Mz", "My")]
        keys = ("compression", "tension", "torsion", "in-plane", "out-of-plane")
        assert [ours[f"member-{key}", bar.name] for key in keys] == approx(expected, rel=1e-3, abs=0.01), bar.name
    if "beam" in model.members:
        assert ours["beam-sagging", ""] == approx(-model.members["beam"].min_moment("Mz"), rel=1e-3)


def bar(name, start, end, **others):
    return FrameMember(name, *start, *end, 500, 500, E / 1000, 6.25, **others)


def test_a_truss_bent():
    bars = (
        bar("front", (2, 8), (2, 3)),
        bar("back", (10, 8), (10, 3)),
        bar("chord", (2, 3), (10, 3)),
        bar("brace", (2, 3), (7, 8)),
        bar("stay", (10, 3), (7, 8)),
    )
    piles = (
        pile("P1", 2, (220, -150), section=PILE),
        pile("P2", 9.5, rake=0.25, direction_deg=285, section=PILE),
        pile("P3", 10.5, (-60, 90), rake=0.25, direction_deg=105, section=PILE),
    )
    caps = tuple(replace(CAP, name=str(b), b_m=b, joint_level_m=3) for b in (2, 10))
    plain = design(
        members=bars,
        caps=caps,
        loads=(SELF_WEIGHT, Load("H", "permanent", 2, level_m=5.5, along_kN=250, along_a_kN=40)),
    )
    model = Model()
    model.deck(8, bars)
    for one in piles:
        model.pile(one, (2 if one.name == "P1" else 10, 0, 3))
    model.push((2, 0, 5.5), 250, 40, 0)
    agree(replace(plain, piles=piles, beam=replace(plain.beam, axis_level_m=8)), model)


def test_a_berthing_frame_on_a_piles_shaft():
    bars = (bar("post", (0.5, 3), (0.5, -4)), bar("upper", (0.5, -2), (3.6, -2), on_pile=True))
    piles = (pile("P1", 4, (150, 120), section=PILE), pile("P2", 10, rake=0.2, direction_deg=90, section=PILE))
    loads = (SELF_WEIGHT, Load("H", "permanent", 0.5, level_m=-4, along_kN=300, along_a_kN=30, down_kN=20))
    plain = design(members=bars, caps=(), loads=loads, deck_supports=(DeckSupport(0, 1e6), DeckSupport(12, 1e6)))
    model = Model()
    model.deck(3, bars)
    model.pile(piles[0], (4.12, 0, 3), (3.6, 0, -2))
    model.pile(piles[1], (10, 0, 3))
    model.push((0.5, 0, -4), 300, 30, 20)
    agree(replace(plain, piles=piles, beam=replace(plain.beam, axis_level_m=3, no_caps=True)), model)


def test_a_dolphin():
    layout = ((3, 2.5, 300), (3, -2.5, 250), (6, 0.5, 0), (9, 2.5, 70), (9, -2.5, 140), (6, -2.5, 180))
    piles = tuple(
        pile(
            f"P{n}", b, (90 * n - 200, 300 - 70 * n), a_m=50 + a, rake=0.2 * (n != 2), direction_deg=turn, section=PILE
        )
        for n, (b, a, turn) in enumerate(layout)
    )
    loads = (
        Load("G", "permanent", 6, down_kN=3000),
        Load("H", "permanent", 4, level_m=5, off_line_m=1.5, down_kN=-200, along_kN=-700, along_a_kN=500),
    )
    plain, model = design(caps=(), deck_supports=(), loads=loads), Model()
    for one in piles:
        model.pile(one, (6, 0, 3))
    model.join("bollard", (6, 0, 3), (4, 1.5, 5), "rigid")
    model.push((6, 0, 3), 0, 0, 3000)
    model.push((4, 1.5, 5), -700, 500, -200)
    block = replace(plain.beam, axis_level_m=3, structure=Structure.DOLPHIN, width_mm=8000)
    agree(replace(plain, piles=piles, beam=block), model)
