"""The solver against closed forms, and where it must refuse."""

import json
from dataclasses import asdict, replace

import numpy as np
import pytest

from design.mechanics import frame, sections
from design.mechanics.analysis import compare
from design.mechanics.bent import Beam, Bent, DeckSupport, Head, Pile, PointLoad, UniformLoad
from wharfsite.cli import main
from wharfsite.errors import BadInput
from wharfsite.text import verbatim


def pile(name, s_m, head=Head.PINNED, **others):
    return replace(Pile(name, s_m, 0, 0, 0, 0, head, 20, 5e5, 4e5, 3e-6), **others)


def simple_beam(piles=None, **loads):
    """A 10 m beam on two pinned piles, with its axis at their heads: statically determinate for vertical load."""
    piles = piles or (pile("L", 0), pile("R", 10))
    return Bent(Beam(10, 0, 7e7, 1.5e7, 1e7, 1e7), piles, (DeckSupport(0, 1e6), DeckSupport(10, 1e6)), **loads)


def test_uniform_load_peaks_between_nodes():
    forces = compare(simple_beam(uniform_loads=(UniformLoad(0, 6, 100),)))["as_built"]
    left = 600 * 7 / 10
    assert forces["piles"]["L"] == {"axial_kN": left, "head_moment_kNm": 0}
    assert forces["beam"] == {
        "max_sagging_kNm": left**2 / 200,
        "max_hogging_kNm": 0,
        "max_shear_kN": left,
        "max_torsion_kNm": 0,
    }


def test_sway_of_two_cantilevers():
    forces = compare(simple_beam(point_loads=(PointLoad(0, along_kN=30),)))["as_built"]
    assert forces["sway_mm"] == pytest.approx(15 * 20**3 / (3 * 5e5) * 1000, rel=1e-4)


@pytest.mark.parametrize("offset_mm", [100, 1, 0.01, 0.001, -0.001, -1, -100])
def test_a_pile_a_hair_from_a_load_and_a_support_keeps_full_accuracy(offset_mm):
    piles = (pile("L", 2, offset_s_mm=offset_mm), pile("R", 10))
    bent = simple_beam(piles, point_loads=(PointLoad(2, 1000), PointLoad(6, 500)))
    bent = replace(bent, deck_supports=(*bent.deck_supports, DeckSupport(2, 1e6), DeckSupport(2.001, 1e6)))
    forces = compare(bent)["as_built"]
    left = (1000 * 8 + 500 * 4) / (8 - offset_mm / 1000)
    assert forces["piles"]["L"]["axial_kN"] == pytest.approx(left, abs=1e-3)
    assert forces["beam"]["max_shear_kN"] == pytest.approx(1000 if offset_mm > 0 else left, abs=1e-3)


def test_an_offset_along_the_wharf_twists_the_beam():
    piles = (pile("L", 0), pile("R", 10, offset_t_mm=200))
    bent = replace(simple_beam(piles, point_loads=(PointLoad(5, 1000),)), deck_supports=(DeckSupport(0, 1e6),))
    forces = compare(bent)
    assert forces["as_designed"]["beam"]["max_torsion_kNm"] == 0
    assert forces["as_built"]["beam"]["max_torsion_kNm"] == pytest.approx(500 * 0.2, rel=1e-3)


def test_a_mechanism_is_named():
    bent = replace(simple_beam(point_loads=(PointLoad(5, 1),)), deck_supports=())
    with pytest.raises(frame.Mechanism, match=r"mechanism: the beam at s = 0 m.* can turn about s with nothing"):
        compare(bent)


def test_a_near_mechanism_is_named():
    piles = (pile("L", 0), pile("M", 5, t_m=0.001), pile("R", 10))
    bent = replace(simple_beam(piles, point_loads=(PointLoad(5, 1000),)), deck_supports=())
    with pytest.raises(frame.Mechanism, match="all but a mechanism"):
        compare(bent)


def test_an_answer_out_of_equilibrium_is_refused(monkeypatch):
    exact = np.linalg.solve
    monkeypatch.setattr(np.linalg, "solve", lambda matrix, known: exact(matrix, known) * 1.00001)
    with pytest.raises(frame.Unsolvable, match="do not balance"):
        compare(simple_beam(point_loads=(PointLoad(5, 1000),)))


def test_rigid_parts_that_hold_one_another_are_refused():
    nodes = (frame.Node(verbatim("a"), 0, 0, 0), frame.Node(verbatim("b"), 1, 0, 0))
    held = frame.Frame(nodes, (frame.Member(0, 1),), tuple(frame.Support(i, (frame.RIGID,) * 6) for i in (0, 1)))
    with pytest.raises(frame.Unsolvable, match="hold one another"):
        frame.solve(held, np.ones((1, 2, 6)), np.zeros((1, 1, 3)))


def test_a_pile_off_the_end_of_the_beam_is_refused():
    with pytest.raises(BadInput, match=r"Pile L lies at s = -0\.001 m, off the beam"):
        compare(simple_beam((pile("L", 0, offset_s_mm=-1), pile("R", 10))))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text.replace('"EA_kN": 70000000.0', '"EA_kN": -1'), "beam.EA_kN: It must be at least"),
        (lambda text: text.replace('"EA_kN": 70000000.0', '"EA_kN": NaN'), "beam.EA_kN: It must be a number"),
        (lambda text: text.replace('"offset_s_mm"', '"offset_s"', 1), "piles[0].offset_s: This key is not known"),
        (lambda text: text.replace('"pinned"', '"glued"', 1), "piles[0].head: It must be one of"),
        (lambda text: text.replace('"rake": 0', '"rake": 4', 1), "piles[0].rake: It must be at most 1"),
        (lambda text: text.replace('"rake": 0', '"rake": 0, "rake": 1', 1), "“rake” is given twice"),
        (lambda text: text.replace('"R"', '"L"'), "Pile L is listed twice"),
        (lambda text: text[:-20], "this is not valid JSON"),
        (lambda text: "[" * 100_000, "damaged"),
    ],
)
def test_a_bad_file_is_refused_by_place(spoil, message, tmp_path, capsys):
    (tmp_path / "bent.json").write_text(spoil(json.dumps(asdict(simple_beam()))), encoding="utf-8")
    assert main(["recheck", str(tmp_path / "bent.json"), "--json"]) == 2
    assert message in capsys.readouterr().err


def test_the_command_reads_a_windows_file_and_prints_a_table(tmp_path, capsys):
    bent = simple_beam(point_loads=(PointLoad(5, 1000),))
    (tmp_path / "bent.json").write_text(json.dumps(asdict(bent)), encoding="utf-16")
    assert main(["recheck", str(tmp_path / "bent.json")]) == 0
    assert "largest sagging (kN·m) 2500.00 2500.00" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(("ratio", "factor"), [(1, 0.1406), (1.5, 0.1958), (2, 0.2287), (10, 0.3123)])
def test_torsion_constants_match_saint_venants_table(ratio, factor):
    assert sections.rectangle(1, ratio).torsion_m4 / ratio == pytest.approx(factor, abs=1e-4)
