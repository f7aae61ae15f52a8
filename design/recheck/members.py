"""Checks of the piles, the cross beam and the keyed joints against the designer's resistances (JTJ 291-98 3.2.6)."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from design.codes.jtj291 import clause
from design.codes.jtj291.combinations import Combination
from design.mechanics.frame import Array
from design.recheck.inputs import CrossBeam, Pile, Section, Structure
from design.recheck.judging import against, worst_of
from design.recheck.solving import Analysis
from wharfsite.results import Check, Step
from wharfsite.text import T, Text, figure

_TURNS = np.radians(np.arange(0, 360, 2))
_DIRECTIONS = np.array([np.cos(_TURNS), np.sin(_TURNS)])


def _most_bent(head: Array, analysis: Analysis) -> Combination:
    """A resultant is the greatest of its components in all directions, and each of those is linear in the loads."""
    components = head @ _DIRECTIONS
    nearly = analysis.worst(components[:, analysis.combinations.greatest(components).argmax()])
    return analysis.worst(head @ (nearly.factors @ head))


def _peak(name: str, signs: tuple[int, ...], analysis: Analysis) -> tuple[float, Array]:
    """Where on the beam a force is worst, and its value there for each case. A moment may peak between two places."""
    envelope, forces = analysis.envelopes[name], analysis.by_case
    sign = max(signs, key=lambda sign: envelope[sign].max())
    (lengths, alongs), top = analysis.places, [envelope[sign].argmax()]
    length, along = lengths[top], alongs[top]
    if name == "moment_kNm":
        combined = forces.combined(analysis.worst(sign * forces.at(name, length, along)[:, 0]).factors[None])
        turning = combined.turning_points_m()
        peak = np.argmax(sign * combined.moment_kNm(turning))
        length, along = np.array([peak % turning.shape[-1]]), turning.ravel()[[peak]]
    return float((forces.stations_m[length] + along)[0]), sign * forces.at(name, length, along)[:, 0]


def _cut_label(level_m: float | None) -> Text:
    return T("Design value") if level_m is None else T("Design value at level {level} m", level=figure(level_m, 3))


def _axial(sign: int, cuts: list[int], analysis: Analysis) -> tuple[Combination, tuple[Step, ...]]:
    forces = sign * analysis.by_case.in_piles[:, cuts, 0]
    top = analysis.combinations.greatest(forces).argmax() if len(cuts) > 1 else 0
    governing = analysis.worst(forces[:, top])
    return governing, (governing.step(_cut_label(analysis.by_case.cuts[cuts[top]][1]), forces[:, top], "kN"),)


def _bending(cut: int, analysis: Analysis) -> tuple[Combination, tuple[Step, ...]]:
    moments, level_m = analysis.by_case.in_piles[:, cut, 4:], analysis.by_case.cuts[cut][1]
    governing = _most_bent(moments, analysis)
    about_y = governing.step(T("Moment in the plane of the rake"), moments[:, 0], "kN·m")
    about_z = governing.step(T("Moment across it"), moments[:, 1], "kN·m")
    numbers = f"√({figure(abs(about_y.value))}² + {figure(abs(about_z.value))}²)"
    resultant = Step(_cut_label(level_m), "M = √(My² + Mz²)", numbers, math.hypot(about_y.value, about_z.value), "kN·m")
    return governing, (about_y, about_z, resultant)


def pile_checks(piles: tuple[Pile, ...], analysis: Analysis) -> Iterator[Check]:
    """At the head, and on both sides of each joint with a frame member."""
    for index, pile in enumerate(piles):
        section = pile.section or Section("")
        cuts = [cut for cut, (owner, _) in enumerate(analysis.by_case.cuts) if owner == index]
        bent_most = max((_bending(cut, analysis) for cut in cuts), key=lambda found: found[1][-1].value)
        for key, what, resistance, (governing, working) in (
            ("pile-compression", T("compression"), section.compression_kN, _axial(-1, cuts, analysis)),
            ("pile-uplift", T("uplift"), section.uplift_kN, _axial(1, cuts, analysis)),
            ("pile-moment", T("bending") if cuts[1:] else T("head moment"), section.moment_kNm, bent_most),
        ):
            yield against(
                working[-1].value,
                resistance,
                T("Pile section {name}: enter its resistance to {what}.", name=section.name, what=what),
                key=key,
                subject=pile.name,
                title=T("Pile {name}: {what}", name=pile.name, what=what),
                clause=clause("3.2.6"),
                unit=working[-1].unit,
                combination=governing.describe() if working[-1].value > 0 else None,
                working=working,
            )


def beam_checks(beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    for key, what, resistance, unit, signs, name in (
        ("beam-sagging", T("sagging"), beam.sagging_kNm, "kN·m", (1,), "moment_kNm"),
        ("beam-hogging", T("hogging"), beam.hogging_kNm, "kN·m", (-1,), "moment_kNm"),
        ("beam-shear", T("shear"), beam.shear_kN, "kN", (1, -1), "shear_kN"),
        ("beam-torsion", T("torsion"), beam.torsion_kNm, "kN·m", (1, -1), "torsion_kNm"),
    ):
        if name == "moment_kNm" and beam.structure == Structure.FLAT_SLAB:
            continue  # its bands are checked instead
        s_m, by_case = _peak(name, signs, analysis)
        governing, place = analysis.worst(by_case), figure(beam.start_b_m + s_m, 3)
        step = governing.step(T("Design value at {axis} = {place} m", axis="B", place=place), by_case, unit)
        yield against(
            step.value,
            resistance,
            T("Bent type: enter the cross beam's resistance to {what}.", what=what),
            key=key,
            subject="",
            title=T("Cross beam: {what}", what=what),
            clause=clause("3.2.6"),
            unit=unit,
            combination=governing.describe(),
            working=(step,),
        )


def joint_checks(analysis: Analysis) -> Iterator[Check]:
    """The keyed joints at the ends of the bent's segment, under its shared forces (3.1.5)."""
    if analysis.sharing is None or analysis.on_deck_kN is None:
        return
    for joint in analysis.sharing.joints:
        title = T("Joint after segment {name}: shear", name=joint.segment.name)
        label = T("{share} of a force on bent {name}", share=figure(joint.shear, 4), name=joint.struck)
        yield worst_of(
            analysis.combinations,
            joint.shear * analysis.on_deck_kN[:, None],
            partial(lambda text, _: text, label),
            joint.segment.joint_kN,
            T("{check}: enter its resistance.", check=title),
            either_sign=True,
            key="joint-shear",
            subject=joint.segment.name,
            title=title,
            clause=clause("3.1.5"),
            unit="kN",
        )
