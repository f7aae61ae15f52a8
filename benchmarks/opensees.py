"""A bent in OpenSeesPy, solved once for each position of a wheel, as the yardstick for `benchmarks.recheck`."""

import math
from itertools import pairwise

import numpy as np
from openseespy import opensees as ops

from design.mechanics.bent import Bent, station


def _member(start: int, end: int, EA: float, EIy: float, EIz: float, GJ: float, axes: int = 1) -> int:
    tag = len(ops.getEleTags()) + 1
    ops.element("elasticBeamColumn", tag, start, end, EA, 1.0, 1.0, GJ, EIy, EIz, axes)
    return tag


def _node(*point: float) -> int:
    ops.node(tag := len(ops.getNodeTags()) + 1, *map(float, point))
    return tag


def wheel_envelope(bent: Bent, places: list[float], down_kN: float, factor_once: bool) -> tuple[np.ndarray, float]:
    """The greatest force in each pile, and the greatest sagging. The model is built only once."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf("Linear", 2, 0.3, 1.0, 0.0)
    beam = bent.beam
    held = [*(pile.s_m for pile in bent.piles), *(support.s_m for support in bent.deck_supports)]
    at = {s: _node(s, 0, beam.axis_level_m) for s in sorted(set(map(station, [*places, *held])))}
    stiffness = beam.EA_kN, beam.EI_vertical_kNm2, beam.EI_lateral_kNm2, beam.GJ_kNm2
    lengths = [_member(*pair, *stiffness) for pair in pairwise(at.values())]
    piles = []
    for pile in bent.piles:
        head = _node(*pile.below_head(0))
        foot = _node(*pile.below_head(pile.bending_length_m / math.hypot(1, pile.rake)))
        ops.fix(foot, *[1] * 6)
        _member(at[station(pile.s_m)], head, *[1e12] * 4, axes=2)
        EA = pile.bending_length_m / pile.axial_flexibility_m_per_kN
        piles.append(_member(foot, head, EA, pile.EI_kNm2, pile.EI_kNm2, pile.GJ_kNm2, axes=2))
    for number, support in enumerate(bent.deck_supports, start=1):
        ops.fix(at[station(support.s_m)], 0, 1, 0, 0, 0, 0)
        ops.fix(ground := _node(support.s_m, 0, beam.axis_level_m), *[1] * 6)
        ops.uniaxialMaterial("Elastic", number, float(support.twist_kNm_per_rad))
        ops.element("zeroLength", 10_000 + number, ground, at[station(support.s_m)], "-mat", number, "-dir", 4)
    ops.timeSeries("Constant", 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandSPD")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear", *["-factorOnce"] * factor_once)
    ops.analysis("Static")
    axial = []
    sagging = []
    for place in places:
        ops.pattern("Plain", 1, 1)
        ops.load(at[station(place)], 0.0, 0.0, -down_kN, 0.0, 0.0, 0.0)
        ops.analyze(1)
        axial.append([ops.eleResponse(tag, "localForce")[0] for tag in piles])
        sagging.append([ops.eleResponse(tag, "localForce")[4] for tag in lengths])
        ops.remove("loadPattern", 1)
    return np.max(axial, axis=0), float(np.max(sagging))
