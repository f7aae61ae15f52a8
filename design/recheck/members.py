"""Checks of the piles, the cross beam and the keyed joints against the designer's resistances (JTJ 291-98 3.2.6)."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from design.codes.jtj291 import clause
from design.codes.jtj291.combinations import Combination
from design.mechanics.components import AXIAL, BENDING
from design.mechanics.frame import Array
from design.recheck.inputs import CrossBeam, Pile, Section, Structure
from design.recheck.judging import against, at, most_bent, resultant_steps, worst_of
from design.recheck.solving import POSITIVE, Analysis
from wharfsite.results import Check, Step
from wharfsite.text import T, Text, figure

_WorstPlace = Callable[[CrossBeam, Analysis], tuple[Text, Array]]
_LEAST_KEPT = 0.9  # of the hogging moment over a cap


def _sagging(beam: CrossBeam, analysis: Analysis) -> tuple[Text, Array]:
    """Where it is worst, and its value there for each case. It may peak between two of the places examined."""
    forces = analysis.by_case
    top = analysis.envelopes["moment_kNm"][POSITIVE].argmax()
    governing = analysis.worst(analysis.moments[:, top])
    combined = forces.combined(governing.factors[None])
    turning_m = combined.turning_points_m()
    peak = np.argmax(combined.moment_kNm(turning_m))
    length = np.array([peak % turning_m.shape[-1]])
    along_m = turning_m.ravel()[[peak]]
    where = at("B", beam.start_b_m + forces.stations_m[length] + along_m)
    return where(0), forces.at("moment_kNm", length, along_m)[:, 0]


def _hogging(beam: CrossBeam, analysis: Analysis) -> tuple[Text, Array]:
    """A cap spreads the forces within it, which rounds the peak off (4.2.7.4). At least nine tenths of it are kept."""
    hogging = -analysis.moments
    places_m = analysis.places_m
    rounded = hogging - analysis.supports.relief_kNm(analysis.by_case, places_m)
    effects = np.hstack([_LEAST_KEPT * hogging, rounded])
    top = int(analysis.combinations.greatest(effects).argmax())
    is_rounded, place = divmod(top, len(places_m))
    where = at("B", beam.start_b_m + places_m)(place)
    if not is_rounded:
        where = T("{place}, less a tenth for the cap's width (4.2.7.4)", place=where)
    elif not np.array_equal(rounded[:, place], hogging[:, place]):
        where = T("{place}, with the forces within the cap spread over it (4.2.7.4)", place=where)
    return where, effects[:, top]


def _outside_supports(name: str, beam: CrossBeam, analysis: Analysis) -> tuple[Text, Array]:
    """Where the shear or torsion is worst in either sense, and its value there for each case."""
    envelope = analysis.envelopes[name]
    sign = max(envelope, key=lambda sign: envelope[sign].max())
    top = int(envelope[sign].argmax())
    return at("B", beam.start_b_m + analysis.places_m)(top), sign * analysis.outside_supports(name)[:, top]


def _cut_label(level_m: float | None) -> Text:
    if level_m is None:
        return T("Design value")
    return T("Design value at level {level} m", level=figure(level_m, 3))


def _axial(sign: int, cuts: list[int], analysis: Analysis) -> tuple[Combination, tuple[Step, ...]]:
    """The worst axial force at these cuts. The sign is 1 for tension, and −1 for compression."""
    forces = sign * analysis.by_case.in_piles[:, cuts, AXIAL]
    top = analysis.combinations.greatest(forces).argmax() if len(cuts) > 1 else 0
    governing = analysis.worst(forces[:, top])
    _, level_m = analysis.by_case.cuts[cuts[top]]
    return governing, (governing.step(_cut_label(level_m), forces[:, top], "kN"),)


def _bending(cuts: list[int], analysis: Analysis) -> tuple[Combination, tuple[Step, ...]]:
    moments = analysis.by_case.in_piles[:, cuts, BENDING]
    top, governing = most_bent(analysis.combinations, moments)
    _, level_m = analysis.by_case.cuts[cuts[top]]
    return governing, resultant_steps(governing, moments[:, top], _cut_label(level_m))


def pile_checks(piles: tuple[Pile, ...], analysis: Analysis) -> Iterator[Check]:
    """Each pile's compression, uplift and moment: at the head, and on both sides of each joint with a frame member."""
    for index, pile in enumerate(piles):
        section = pile.section or Section("")
        cuts = analysis.by_case.cuts_of(index)
        bent_most = _bending(cuts, analysis)
        bending = T("bending") if len(cuts) > 1 else T("head moment")
        for key, what, resistance, (governing, working) in (
            ("pile-compression", T("compression"), section.compression_kN, _axial(-1, cuts, analysis)),
            ("pile-uplift", T("uplift"), section.uplift_kN, _axial(1, cuts, analysis)),
            ("pile-moment", bending, section.moment_kNm, bent_most),
        ):
            demand = working[-1]
            combination = governing.describe() if demand.value > 0 else None
            yield against(
                demand.value,
                resistance,
                T("Pile section {name}: enter its resistance to {what}.", name=section.name, what=what),
                key=key,
                subject=pile.name,
                title=T("Pile {name}: {what}", name=pile.name, what=what),
                clause=clause("3.2.6"),
                unit=demand.unit,
                combination=combination,
                working=working,
            )


def beam_checks(beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    """The cross beam's worst sagging, hogging, shear and torsion. The last two are taken outside its supports."""
    forces: list[tuple[str, Text, float | None, str, _WorstPlace]] = []
    if beam.structure != Structure.FLAT_SLAB:  # whose bands are checked instead
        forces.append(("beam-sagging", T("sagging"), beam.sagging_kNm, "kN·m", _sagging))
        forces.append(("beam-hogging", T("hogging"), beam.hogging_kNm, "kN·m", _hogging))
    forces.append(("beam-shear", T("shear"), beam.shear_kN, "kN", partial(_outside_supports, "shear_kN")))
    forces.append(("beam-torsion", T("torsion"), beam.torsion_kNm, "kN·m", partial(_outside_supports, "torsion_kNm")))
    for key, what, resistance, unit, worst_place in forces:
        where, by_case = worst_place(beam, analysis)
        governing = analysis.worst(by_case)
        step = governing.step(where, by_case, unit)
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


def _labelled(label: Text) -> Callable[[int], Text]:
    """For `worst_of`, where there is only one place."""
    return lambda _: label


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
            _labelled(label),
            joint.segment.joint_kN,
            T("{check}: enter its resistance.", check=title),
            either_sign=True,
            key="joint-shear",
            subject=joint.segment.name,
            title=title,
            clause=clause("3.1.5"),
            unit="kN",
        )
