"""Checks of the piles and the cross beam against the designer's resistances (JTJ 291-98 3.2.6)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from design.codes.jtj291 import clause
from design.codes.jtj291.combinations import Case, Combinations
from design.mechanics.bent import LoadCase
from design.mechanics.forces import BentForces
from design.mechanics.frame import Array
from design.recheck.inputs import CrossBeam, Pile, Section
from wharfsite.results import Check, Step, Verdict
from wharfsite.text import T, Text, figure

_NIL = 1e-6  # kN or kN·m: what is left of a force that is really zero


@dataclass(frozen=True)
class Analysis:
    """A bent solved for each load case, with the combinations to try."""

    cases: dict[Case, LoadCase]
    by_case: BentForces
    combinations: Combinations

    @cached_property
    def factored(self) -> BentForces:
        return self.by_case.combined(self.combinations.factors)

    def worst(self, effects: Array) -> int:
        """The combination that makes the most of an effect given for each case."""
        return int(np.argmax(self.combinations.factors @ effects))


def against(demand: float, resistance: float | None, lack: Text, **rest: Any) -> Check:
    """A force that does not arise needs no resistance. Any other cannot be checked without one."""
    demand = demand if demand > _NIL else 0.0
    if resistance is not None:
        return Check.judged(demand, resistance, **rest)
    if demand == 0:
        return Check(verdict=Verdict.WITHIN, value=0.0, utilisation=0.0, **rest)
    return Check(verdict=Verdict.NO_DATA, value=demand, missing=(lack,), **rest)


def pile_checks(piles: tuple[Pile, ...], analysis: Analysis) -> Iterator[Check]:
    combinations = analysis.combinations
    for index, pile in enumerate(piles):
        section = pile.section or Section("")
        axial, head = analysis.by_case.axial_kN[:, index], analysis.by_case.head_moments_kNm[:, index]
        pushed, pulled = analysis.worst(axial), analysis.worst(-axial)
        bent_most = int(np.argmax(np.hypot(*analysis.factored.head_moments_kNm[:, index].T)))
        about_y = combinations.step(T("Head moment in the plane of the rake"), bent_most, head[:, 0], "kN·m")
        about_z = combinations.step(T("Head moment across it"), bent_most, head[:, 1], "kN·m")
        resultant = Step(
            T("Resultant"),
            "M = √(My² + Mz²)",
            f"√({figure(abs(about_y.value))}² + {figure(abs(about_z.value))}²)",
            float(np.hypot(about_y.value, about_z.value)),
            "kN·m",
        )
        compression = combinations.step(T("Design value"), pushed, axial, "kN")
        uplift = combinations.step(T("Design value"), pulled, -axial, "kN")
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
                combination=combinations.describe(governing),
                working=working,
            )


def beam_checks(beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    places = analysis.factored.turning_points_m()
    effect: Callable[[BentForces, Any], Array]
    for key, what, resistance, unit, signs, effect in (
        ("beam-sagging", T("sagging"), beam.sagging_kNm, "kN·m", (1,), BentForces.moment_kNm),
        ("beam-hogging", T("hogging"), beam.hogging_kNm, "kN·m", (-1,), BentForces.moment_kNm),
        ("beam-shear", T("shear"), beam.shear_kN, "kN", (1, -1), BentForces.shear_kN),
        ("beam-torsion", T("torsion"), beam.torsion_kNm, "kN·m", (1, -1), lambda f, at: f.torsion_kNm + 0 * at),
    ):
        values = np.multiply.outer(signs, effect(analysis.factored, places))
        sign, point, governing, length = map(int, np.unravel_index(np.argmax(values), values.shape))
        along = float(places[point, governing, length])
        place = figure(beam.start_b_m + analysis.by_case.stations_m[length] + along, 3)
        by_case = signs[sign] * effect(analysis.by_case, along)[:, length]
        step = analysis.combinations.step(T("Design value at B = {place} m", place=place), governing, by_case, unit)
        yield against(
            step.value,
            resistance,
            T("Bent type: enter the cross beam's resistance to {what}.", what=what),
            key=key,
            subject="",
            title=T("Cross beam: {what}", what=what),
            clause=clause("3.2.6"),
            unit=unit,
            combination=analysis.combinations.describe(governing),
            working=(step,),
        )
