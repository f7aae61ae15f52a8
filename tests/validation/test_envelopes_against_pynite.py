"""A bent's envelope against PyNite, which solves each load position, and a plain listing of every combination."""

from dataclasses import replace
from itertools import pairwise, permutations, product

import numpy as np
from Pynite import FEModel3D
from pytest import approx

from design.mechanics.bent import Head
from design.recheck.inputs import Load
from design.recheck.run import recheck
from tests.support.bents import SECTION, SELF_WEIGHT, design, pile

PILES, LENGTH, FLEXIBILITY, PILE_EI = {"P1": (1.5, 0), "P2": (6, 0.25), "P3": (10.5, 0)}, 15, 3e-6, 4e5
MOVES, STRIPS, PLACES = np.arange(0, 10.1, 0.25), list(pairwise(np.arange(0, 12.1, 0.5))), np.arange(0, 12.1, 0.25)


def pynite_effects():
    """By load case: each pile's axial force, each pile's head moment, and the sagging moment along the beam."""
    model = FEModel3D()
    model.add_material("m", 3e7, 1.275e7, 0.2, 0)
    model.add_section("beam", 1.5, 0.125, 1.5**3 / 12, 0.3)
    model.add_section("pile", LENGTH / FLEXIBILITY / 3e7, PILE_EI / 3e7, PILE_EI / 3e7, 0.02)
    model.add_node("start", 0, 0, 0)
    model.add_node("end", 12, 0, 0)
    for name, (b_m, rake) in PILES.items():
        drop = LENGTH / np.hypot(1, rake)
        model.add_node(name, b_m, 0, 0)
        model.add_node(f"{name} foot", b_m + drop * rake, -drop, 0)
        model.def_support(f"{name} foot", *[True] * 6)
        model.add_member(name, name, f"{name} foot", "m", "pile")
    model.add_member("beam", "start", "end", "m", "beam")
    model.add_member_dist_load("beam", "FY", -100, -100, case="weight")
    for start, end in STRIPS:
        model.add_member_dist_load("beam", "FY", -60, -60, start, end, f"strip {start}")
    for moved, (wheel, kN) in product(MOVES, ((0, 300), (2, 200))):
        model.add_member_pt_load("beam", "FY", -kN, wheel + moved, f"crane {moved}")
    for sense in (1, -1):
        model.add_node_load("start", "FX", 150 * sense, f"ship {sense}")
        model.add_node_load("start", "MZ", 200 * sense, f"ship {sense}")
    for case in model.load_cases:
        model.add_load_combo(case, {case: 1})
    model.analyze_linear()
    piles, beam = [model.members[name] for name in PILES], model.members["beam"]
    return {
        case: np.array(
            [one.axial(0, case) for one in piles]
            + [one.moment("Mz", 0, case) for one in piles]
            + [-beam.moment("Mz", min(max(x + gap, 0), 12), case) for x in PLACES for gap in (-1e-6, 1e-6)]
        )
        for case in model.load_cases
    }


def greatest(effects, sign):
    def of(word):
        return sign * np.array([effect for case, effect in effects.items() if case.startswith(word)])

    actions = [1.4 * of("strip").clip(min=0).sum(axis=0), 1.5 * of("crane").max(axis=0), 1.5 * of("ship").max(axis=0)]
    variable = [one[0] + 0.7 * sum(one[1:]) for count in (1, 2, 3) for one in permutations(actions, count)]
    return np.max([factor * of("weight")[0] + rest for factor in (1.0, 1.2) for rest in (0, *variable)], axis=0)


def test_the_envelope_of_a_bent_with_a_raked_pile(first_order):
    section = replace(
        SECTION, head=Head.FIXED, EI_kNm2=PILE_EI, flexibility_m_per_kN=FLEXIBILITY, bending_length_m=LENGTH
    )
    piles = tuple(pile(name, b, rake=rake, direction_deg=90, section=section) for name, (b, rake) in PILES.items())
    loads = (
        SELF_WEIGHT,
        Load("cargo", "general-cargo", 0, to_b_m=12, down_kN_per_m=60),
        Load("front", "crane", 0, down_kN=300, travel_m=10),
        Load("rear", "crane", 2, down_kN=200, travel_m=10),
        Load("ship", "berthing", 0, along_kN=150, moment_kNm=-200, either_way=True),
    )
    checks = recheck(replace(design(), piles=piles, loads=loads, caps=())).as_built.checks
    ours, effects = {(check.key, check.subject): check.value for check in checks}, pynite_effects()
    most, least = greatest(effects, 1), greatest(effects, -1)
    for index, name in enumerate(PILES):
        assert ours["pile-compression", name] == approx(most[index], rel=1e-3)
        assert ours["pile-uplift", name] == approx(max(least[index], 0), rel=1e-3)
        assert ours["pile-moment", name] == approx(max(most[3 + index], least[3 + index]), rel=1e-3)
    assert ours["beam-sagging", ""] == approx(most[6:].max(), rel=1e-3)
    assert ours["beam-hogging", ""] == approx(least[6:].max(), rel=1e-3)
