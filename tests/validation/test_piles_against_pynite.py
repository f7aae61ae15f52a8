"""Sway, and the moment in the ground, against PyNite. Its Y is up."""

import math
from dataclasses import replace

import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx

from design.mechanics.bent import Head
from design.recheck.inputs import Load
from tests.support.bents import SELF_WEIGHT, changed, check, design

E, EI, LENGTH = 3e7, 5e5, 18.0


def held_in_plane(model, name, x, y):
    model.add_node(name, x, y, 0)
    model.def_support(name, support_DZ=True, support_RX=True, support_RY=True)


def plane_model():
    model = FEModel3D()
    model.add_material("m", E, 0.425 * E, 0.2, 0)
    model.add_section("pile", 0.3, EI / E, EI / E, 0.03)
    model.add_section("beam", 1.5, 1.5**3 / 12, 1.5**3 / 12, 0.3)
    return model


@pytest.mark.parametrize("down_kN_per_m", [100, 400])
def test_sway_of_a_portal(down_kN_per_m):
    """Piles in eight lengths each, solved by PyNite's P-Δ analysis. Ours errs a little on the safe side."""
    model = plane_model()
    for name, x in (("P1", 2), ("P2", 10)):
        for step in range(9):
            held_in_plane(model, f"{name}.{step}", x, -LENGTH * step / 8)
        model.def_support(f"{name}.8", *[True] * 6)
        model.add_member(name, f"{name}.0", f"{name}.8", "m", "pile")
    held_in_plane(model, "start", 0, 0)
    held_in_plane(model, "end", 12, 0)
    model.add_member("beam", "start", "end", "m", "beam")
    model.add_member_dist_load("beam", "FY", -1.2 * down_kN_per_m, -1.2 * down_kN_per_m)
    model.add_node_load("start", "FX", 1.2 * 80)
    model.analyze_PDelta(check_stability=False)
    expected = abs(model.members["P2"].moment("Mz", 0))

    loads = (replace(SELF_WEIGHT, down_kN_per_m=down_kN_per_m), Load("H", "permanent", 0, along_kN=80))
    section = {"head": Head.FIXED, "EI_kNm2": EI, "bending_length_m": LENGTH}
    bent = changed(design(loads=loads), flexibility_m_per_kN=LENGTH / (0.3 * E), **section)
    assert expected <= check(bent, "pile-moment", "P2").value <= 1.05 * expected


def test_the_moment_of_a_pinned_pile_on_springs(first_order):
    """A pile of 12 m above the mudline and 4T in it, on springs of m·b0·z every T/10, under half of 1.5 × 60 kN."""
    stiffness = 5000 * 2 * 0.8
    T_m = (EI / stiffness) ** 0.2
    depths = np.linspace(0, 4 * T_m, 41)
    model = plane_model()
    held_in_plane(model, "head", 0, 12)
    for index, depth in enumerate(depths):
        held_in_plane(model, str(index), 0, -depth)
        if index:
            share = 0.5 if index == 40 else 1.0
            model.def_support_spring(str(index), "DX", share * stiffness * depth * depths[1])
    model.def_support("40", False, True, True, True, True, False)
    model.add_member("pile", "head", "40", "m", "pile")
    model.add_node_load("head", "FX", 45)
    model.analyze_linear(check_stability=False)
    expected = max(abs(model.members["pile"].moment("Mz", 12 + depth)) for depth in depths[:-1])

    bent = changed(design(loads=(SELF_WEIGHT, Load("S", "berthing", 0, along_kN=60))), EI_kNm2=EI)
    assert check(bent, "pile-shaft", "P1").value == approx(expected, rel=2e-3)
    assert math.isclose(check(bent, "pile-moment", "P1").value, 0)
