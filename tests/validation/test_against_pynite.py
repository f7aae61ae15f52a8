"""Random space frames against PyNite, a solver that shares no code or method with ours."""

import numpy as np
import pytest
from Pynite import FEModel3D

from design.mechanics.frame import RIGID, Frame, Member, Node, Support, solve
from wharfsite.text import verbatim

E, G, AREA, INERTIA, TORSION = 3e7, 1.2e7, 0.3, 0.02, 0.03


@pytest.mark.parametrize("seed", range(8))
def test_movements_and_reactions(seed):
    chance = np.random.default_rng(seed)
    points = chance.uniform(-8, 8, (7, 3))
    links = [(0, 3), (1, 4), (2, 5), (3, 4), (4, 5), (5, 6), (3, 6)]
    pinned = [index == 1 and seed % 2 == 1 for index in range(len(links))]
    node_loads, member_loads = chance.uniform(-90, 90, (1, 7, 6)), chance.uniform(-15, 15, (1, len(links), 3))

    members = tuple(
        Member(i, j, np.linalg.norm(points[j] - points[i]) / (E * AREA), E * INERTIA, E * INERTIA, G * TORSION, pin)
        for (i, j), pin in zip(links, pinned, strict=True)
    )
    supports = (*(Support(node, (RIGID,) * 6) for node in range(3)), Support(6, (0, RIGID, 0, 5e4, 0, 0)))
    ours = solve(
        Frame(tuple(Node(verbatim(i), *p) for i, p in enumerate(points)), members, supports), node_loads, member_loads
    )

    model = FEModel3D()
    model.add_material("m", E, G, 0.25, 0)
    model.add_section("s", AREA, INERTIA, INERTIA, TORSION)
    for index, point in enumerate(points):
        model.add_node(str(index), *point)
        for direction, load in zip(("FX", "FY", "FZ", "MX", "MY", "MZ"), node_loads[0, index], strict=True):
            model.add_node_load(str(index), direction, load)
    for index, (i, j) in enumerate(links):
        model.add_member(f"m{index}", str(i), str(j), "m", "s")
        model.def_releases(f"m{index}", Ryj=pinned[index], Rzj=pinned[index])
        for direction, load in zip(("FX", "FY", "FZ"), member_loads[0, index], strict=True):
            model.add_member_dist_load(f"m{index}", direction, load, load)
    for node in "012":
        model.def_support(node, *[True] * 6)
    model.def_support("6", support_DY=True)
    model.def_support_spring("6", "RX", 5e4)
    model.analyze_linear()

    for index in range(7):
        node = model.nodes[str(index)]
        movements = [getattr(node, name)["Combo 1"] for name in ("DX", "DY", "DZ", "RX", "RY", "RZ")]
        assert ours.movements[0, index] == pytest.approx(movements, rel=1e-6, abs=1e-10)
        if index < 3:
            reactions = [getattr(node, f"Rxn{name}")["Combo 1"] for name in ("FX", "FY", "FZ", "MX", "MY", "MZ")]
            assert ours.reactions[0, index] == pytest.approx(reactions, rel=1e-6, abs=1e-6)
