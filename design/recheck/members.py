"""Checks of the piles and the cross beam against the designer's resistances (JTJ 291-98 3.2.6)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from design.codes.jtj291 import clause
from design.codes.jtj291.combinations import Case, Combination, Persistent
from design.mechanics.bent import LoadCase
from design.mechanics.forces import BentForces
from design.mechanics.frame import Array
from design.recheck.inputs import CrossBeam, Pile, Section
from wharfsite.results import Check, Step, Verdict
from wharfsite.text import T, Text, figure

_NIL = 1e-6  # kN or kN·m: what is left of a force that is really zero
_SPACING_M = 0.1
_TURNS = np.radians(np.arange(0, 360, 2))
_DIRECTIONS = np.array([np.cos(_TURNS), np.sin(_TURNS)])


@dataclass(frozen=True)
class Analysis:
    """A bent solved for each load case, with the combinations to try."""

    cases: dict[Case, LoadCase]
    by_case: BentForces
    combinations: Persistent

    @cached_property
    def places(self) -> tuple[Any, Array]:
        """Where the beam is examined: the index of each length, and the distance into it, with both of its ends."""
        lengths = np.diff(self.by_case.stations_m)
        steps = np.ceil(lengths / _SPACING_M).astype(int)
        index = np.repeat(np.arange(len(lengths)), steps + 1)
        return index, (np.arange(len(index)) - np.searchsorted(index, index)) * (lengths / steps)[index]

    @cached_property
    def envelopes(self) -> dict[str, dict[int, Array]]:
        """For each of the beam's forces, its greatest design value at each place, and under −1 that of its negative."""
        forces = self.by_case.at(*self.places)
        return {name: {sign: self.combinations.greatest(sign * forces[name]) for sign in (1, -1)} for name in forces}

    def worst(self, effects: Array) -> Combination:
        return self.combinations.worst(effects)


def against(demand: float, resistance: float | None, lack: Text, **rest: Any) -> Check:
    """A force that does not arise needs no resistance. Any other cannot be checked without one."""
    demand = demand if demand > _NIL else 0.0
    if resistance is not None:
        return Check.judged(demand, resistance, **rest)
    if demand == 0:
        return Check(verdict=Verdict.WITHIN, value=0.0, utilisation=0.0, **rest)
    return Check(verdict=Verdict.NO_DATA, value=demand, missing=(lack,), **rest)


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
        combined = forces.combined(analysis.worst(sign * forces.at(length, along)[name][:, 0]).factors[None])
        turning = combined.turning_points_m()
        peak = np.argmax(sign * combined.moment_kNm(turning))
        length, along = np.array([peak % turning.shape[-1]]), turning.ravel()[[peak]]
    return float((forces.stations_m[length] + along)[0]), sign * forces.at(length, along)[name][:, 0]


def pile_checks(piles: tuple[Pile, ...], analysis: Analysis) -> Iterator[Check]:
    for index, pile in enumerate(piles):
        section = pile.section or Section("")
        axial, head = analysis.by_case.axial_kN[:, index], analysis.by_case.head_moments_kNm[:, index]
        pushed, pulled, bent_most = analysis.worst(axial), analysis.worst(-axial), _most_bent(head, analysis)
        about_y = bent_most.step(T("Head moment in the plane of the rake"), head[:, 0], "kN·m")
        about_z = bent_most.step(T("Head moment across it"), head[:, 1], "kN·m")
        resultant = Step(
            T("Resultant"),
            "M = √(My² + Mz²)",
            f"√({figure(abs(about_y.value))}² + {figure(abs(about_z.value))}²)",
            float(np.hypot(about_y.value, about_z.value)),
            "kN·m",
        )
        compression = pushed.step(T("Design value"), axial, "kN")
        uplift = pulled.step(T("Design value"), -axial, "kN")
        for key, what, resistance, governing, working in (
            ("pile-compression", T("compression"), section.compression_kN, pushed, (compression,)),
            ("pile-uplift", T("uplift"), section.uplift_kN, pulled, (uplift,)),
            ("pile-moment", T("head moment"), section.moment_kNm, bent_most, (about_y, about_z, resultant)),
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
                combination=governing.describe(),
                working=working,
            )


def beam_checks(beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    for key, what, resistance, unit, signs, name in (
        ("beam-sagging", T("sagging"), beam.sagging_kNm, "kN·m", (1,), "moment_kNm"),
        ("beam-hogging", T("hogging"), beam.hogging_kNm, "kN·m", (-1,), "moment_kNm"),
        ("beam-shear", T("shear"), beam.shear_kN, "kN", (1, -1), "shear_kN"),
        ("beam-torsion", T("torsion"), beam.torsion_kNm, "kN·m", (1, -1), "torsion_kNm"),
    ):
        s_m, by_case = _peak(name, signs, analysis)
        governing, place = analysis.worst(by_case), figure(beam.start_b_m + s_m, 3)
        step = governing.step(T("Design value at B = {place} m", place=place), by_case, unit)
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
