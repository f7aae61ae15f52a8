"""Bending along a pile's whole shaft, alone and with its axial force (JTS 167-2018 4.1.2).

Above the mudline the moments vary in straight lines, so the head, the joints and the mudline are examined. Below it
they follow from the forces at the mudline by the m-method, since the frame's fixed point overstates them.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from design.codes import jts167
from design.codes.jtj291.combinations import Combination
from design.mechanics import bent as model
from design.mechanics.components import AXIAL, BENDING, SHEAR_Y, SHEAR_Z
from design.mechanics.forces import BentForces
from design.mechanics.frame import Array
from design.mechanics.pile_in_ground import moment_factors
from design.piles import PileKind
from design.recheck.ground import long_pile_T_m
from design.recheck.inputs import BentDesign, Pile, Section
from design.recheck.judging import against, most_bent, resultant_steps, unproven
from design.recheck.solving import Analysis
from wharfsite.results import Check, Step, Verdict
from wharfsite.text import T, Text, figure

_DEPTHS = [tenths / 10 for tenths in (*range(1, 17), 18, 20, 22, 24, 27, 30)]  # in units of T

# Concrete keeps its whole resistance to bending up to a third of its resistance to compression.
CONCRETE_MOMENT_WEIGHT = 2 / 3


@dataclass(frozen=True)
class _Sections:
    """Sections of the shaft, from the top down, with their forces for each case."""

    tension_kN: Array  # [case, section]
    moments_kNm: Array  # [case, section, 2]
    labels: Sequence[Text]  # of the first ones. Any others are in the ground, at _DEPTHS
    T_m: float = 0.0

    def where(self, index: int) -> tuple[Text, tuple[Step, ...]]:
        """A section's label, and the working that leads to it."""
        if index < len(self.labels):
            return self.labels[index], ()
        depth = _DEPTHS[index - len(self.labels)]
        Am, Bm = moment_factors(depth)
        T_m = figure(self.T_m, 3)
        label = T(
            "Depth of the greatest moment, which by the m-method is {formula}",
            formula=f"H0·T·Am + M0·Bm = H0 × {T_m} × {figure(Am, 3)} + M0 × {figure(Bm, 3)}",
        )
        step = Step(label, "z = (z/T)·T", f"{depth} × {T_m}", depth * self.T_m, "m")
        return T("{depth} m below the mudline", depth=figure(step.value, 2)), (step,)


@dataclass(frozen=True)
class _Resistance:
    """`stands_in` says that the shaft's own figure is not entered, and that this is a lower one of the pile's."""

    value: float | None
    stands_in: bool

    @classmethod
    def of(cls, own: float | None, lower: float | None) -> "_Resistance":
        return cls(lower, True) if own is None else cls(own, False)


def _cut_label(level_m: float | None) -> Text:
    if level_m is None:
        return T("At the head")
    return T("Design value at level {level} m", level=figure(level_m, 3))


def _sections(design: BentDesign, index: int, solved: model.Pile, forces: BentForces) -> _Sections:
    pile = design.piles[index]
    cuts = forces.cuts_of(index)
    labels = []
    for cut in cuts:
        _, level_m = forces.cuts[cut]
        labels.append(_cut_label(level_m))

    # The lowest length runs down from the head, or from the lowest joint with a frame member.
    lowest = cuts[len(cuts) // 2]
    _, joint_level_m = forces.cuts[lowest]
    top_level_m = pile.cutoff_level_m if joint_level_m is None else joint_level_m
    slope = math.hypot(1, pile.rake)
    top_kNm = forces.in_piles[:, [lowest], BENDING]
    shear_y_kN = forces.in_piles[:, [lowest], SHEAR_Y]
    shear_z_kN = forces.in_piles[:, [lowest], SHEAR_Z]
    growth_kN = np.stack([-shear_z_kN, shear_y_kN], axis=2)  # of each moment, per metre down the pile

    T_m = long_pile_T_m(design, pile, solved)
    if T_m is None or pile.mudline_m is None:
        length_m = solved.bending_length_m - (pile.cutoff_level_m - top_level_m) * slope
        below_kNm = top_kNm + growth_kN * length_m
        labels.append(T("At the fixed point, which overstates the moment in the ground: the m-method does not apply"))
    else:
        free_length_m = max(top_level_m - pile.mudline_m, 0.0) * slope
        mudline_kNm = top_kNm + growth_kN * free_length_m
        Am, Bm = np.array([moment_factors(depth) for depth in (0.0, *_DEPTHS)]).T
        below_kNm = growth_kN * T_m * Am[:, None] + mudline_kNm * Bm[:, None]
        labels.append(T("At the mudline"))
    # The lowest length has the same axial force all the way down.
    sections_below = below_kNm.shape[1]
    tension_kN = forces.in_piles[:, cuts + [lowest] * sections_below, AXIAL]
    moments_kNm = np.concatenate([forces.in_piles[:, cuts, BENDING], below_kNm], axis=1)
    return _Sections(tension_kN, moments_kNm, labels, T_m or 0.0)


class _Shaft:
    """One pile's sections and resistances, from which its two checks are made."""

    def __init__(self, design: BentDesign, index: int, solved: model.Pile, analysis: Analysis) -> None:
        self.pile: Pile = design.piles[index]
        self.section = self.pile.section or Section("")
        self.combinations = analysis.combinations
        self.sections = _sections(design, index, solved, analysis.by_case)
        self.moments_kNm = self.sections.moments_kNm
        self.tension_kN = self.sections.tension_kN
        self.bending_resistance = _Resistance.of(self.section.shaft_kNm, self.section.moment_kNm)

    def _title(self, what: Text) -> Text:
        return T("Pile {name}: {what}", name=self.pile.name, what=what)

    def _moment_steps(self, index: int, governing: Combination) -> tuple[Step, ...]:
        label, basis = self.sections.where(index)
        return (*basis, *resultant_steps(governing, self.moments_kNm[:, index], label))

    def bending(self) -> Check:
        """The greatest resultant moment at any section."""
        index, governing = most_bent(self.combinations, self.moments_kNm)
        working = self._moment_steps(index, governing)
        lack = T("Pile section {name}: enter its shaft's resistance to bending.", name=self.section.name)
        check = against(
            working[-1].value,
            self.bending_resistance.value,
            lack,
            key="pile-shaft",
            subject=self.pile.name,
            title=self._title(T("bending of the shaft")),
            clause=jts167.clause("4.1.2"),
            unit="kN·m",
            combination=governing.describe(),
            working=working,
        )
        return unproven(check, lack) if self.bending_resistance.stands_in else check

    def _moment_resistances_kNm(self) -> Array:
        """By section. The head has the joint's, where that is less. With none, bending has its own verdict."""
        resistances = np.full(self.tension_kN.shape[1], self.bending_resistance.value or np.inf, dtype=float)
        resistances[0] = min(resistances[0], self.section.moment_kNm or np.inf)
        return resistances

    def _with_axial(self, sign: int, axial: _Resistance, moment_weight: float) -> Check:
        """N/Nr + k·M/Mr, in per cent. The sign is 1 for tension, and −1 for compression."""
        assert axial.value
        axial_kN = sign * self.tension_kN
        resistances_kNm = self._moment_resistances_kNm()
        weighted = self.moments_kNm * (moment_weight / resistances_kNm)[:, None]
        index, governing = most_bent(self.combinations, weighted, axial_kN / axial.value)

        label = T("Tension") if sign > 0 else T("Compression")
        force = governing.step(label, axial_kN[:, index], "kN")
        moment_steps = self._moment_steps(index, governing)
        moment_kNm = moment_steps[-1].value
        used = 100 * (force.value / axial.value + moment_weight * moment_kNm / resistances_kNm[index])
        numbers = f"{figure(force.value)}/{figure(axial.value)}"
        if np.isfinite(resistances_kNm[index]):
            numbers += f" + {figure(moment_weight, 3)} × {figure(moment_kNm)}/{figure(resistances_kNm[index])}"
        total = Step(T("Acting together"), "100·(N/Nr + k·M/Mr)", f"100 × ({numbers})", float(used), "%")
        check = Check.judged(
            total.value,
            100.0,
            key="pile-together",
            subject=self.pile.name,
            title=self._title(T("axial force with bending")),
            clause=jts167.clause("4.1.2"),
            unit="%",
            combination=governing.describe(),
            working=(force, *moment_steps, total),
        )
        if axial.stands_in or self.bending_resistance.stands_in:
            lack = T(
                "Pile section {name}: enter its shaft's own resistances to compression, tension and bending.",
                name=self.section.name,
            )
            return unproven(check, lack)
        return check

    def together(self) -> Check | None:
        """The worse of compression and tension. A sense with no resistance is left to the axial force's own check."""
        section = self.section
        compression = _Resistance.of(section.shaft_compression_kN, section.compression_kN)
        tension = _Resistance.of(section.shaft_tension_kN, section.uplift_kN)
        trials = []
        if compression.value:
            moment_weight = 1.0 if self.pile.kind == PileKind.STEEL_PIPE else CONCRETE_MOMENT_WEIGHT
            trials.append(self._with_axial(-1, compression, moment_weight))
        if tension.value and self.combinations.greatest(self.tension_kN).max() > 0:
            trials.append(self._with_axial(1, tension, 1.0))
        return max(trials, key=lambda check: (check.verdict == Verdict.OVER, check.value), default=None)


def shaft_checks(design: BentDesign, index: int, solved: model.Pile, analysis: Analysis) -> Iterator[Check]:
    """Bending, and axial force with bending, of the pile of this index. `solved` is that pile as the frame has it."""
    shaft = _Shaft(design, index, solved, analysis)
    yield shaft.bending()
    if together := shaft.together():
        yield together
