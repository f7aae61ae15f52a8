"""The piles' axial forces acting on their sway (P-Δ).

A pile of bending length L under a compression N, whose head has moved by u, pushes that head further with
(12/π²)·N·u/L. With that factor a pile that is free to sway buckles at exactly its Euler load, whether its head is
fixed or pinned. N is taken from the combination that presses the piles hardest, for every load case. That errs on the
safe side, and keeps the forces linear in the loads.
"""

import math
from dataclasses import replace

import numpy as np

from design.codes import jts167
from design.mechanics.bent import Bent
from design.recheck.solving import Analysis
from wharfsite.results import Check, Step
from wharfsite.text import T, figure

_CURVATURE_FACTOR = 12 / math.pi**2


def with_sway(analysis: Analysis, bent: Bent) -> tuple[Analysis, Check]:
    """The second-order forces, and the check against buckling by sway. A bent that buckles keeps its first forces."""
    assert analysis.pushed
    forces = analysis.by_case
    lengths_m = np.array([pile.bending_length_m for pile in bent.piles])
    heaviest = analysis.worst(forces.axial_kN @ (1 / lengths_m))
    compression_kN = np.maximum(heaviest.factors @ forces.axial_kN, 0.0)

    # Each head has two freedoms, along s and along t.
    softening_kN_per_m = np.repeat(_CURVATURE_FACTOR * compression_kN / lengths_m, 2)
    freedoms = len(softening_kN_per_m)
    flexibility_m_per_kN = analysis.pushed.head_sway_m.reshape(freedoms, freedoms)
    roots = np.sqrt(softening_kN_per_m)
    # The bent buckles when the greatest eigenvalue of flexibility times softening is 1. The roots keep it symmetric.
    eigenvalues = np.linalg.eigvalsh(roots[:, None] * flexibility_m_per_kN * roots)
    share_of_buckling = max(float(eigenvalues[-1]), 0.0)

    total_kN = float(compression_kN.sum())
    working = [
        Step(T("The piles' compression, together"), "ΣN", "", total_kN, "kN"),
        Step(T("Its share of the load that buckles the bent"), "θ = ΣN/Ncr", "", share_of_buckling, ""),
    ]
    if share_of_buckling < 1:
        first_sway_m = forces.head_sway_m.reshape(-1, freedoms)
        feedback = np.eye(freedoms) - flexibility_m_per_kN * softening_kN_per_m
        pushes_kN = np.linalg.solve(feedback, first_sway_m.T).T * softening_kN_per_m
        analysis = replace(analysis, by_case=forces.plus(analysis.pushed.combined(pushes_kN)))
        numbers = f"1/(1 − {figure(share_of_buckling, 4)})"
        growth = 1 / (1 - share_of_buckling)
        working.append(Step(T("Growth of the sway and its moments"), "1/(1 − θ)", numbers, growth, ""))
    check = Check.judged(
        100 * share_of_buckling,
        100.0,
        key="sway-buckling",
        subject="",
        title=T("Buckling of the bent by sway"),
        clause=jts167.clause("4.3.4"),
        unit="%",
        combination=heaviest.describe(),
        working=tuple(working),
    )
    return analysis, check
