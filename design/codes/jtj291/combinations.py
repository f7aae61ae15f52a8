"""The persistent combination of actions: JTJ 291-98 3.2.8 and 3.2.9."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from design.codes.jtj291 import clause
from design.mechanics.frame import Array
from wharfsite.errors import BadInput
from wharfsite.results import Step
from wharfsite.text import T, Text, figure

PERMANENT = "permanent"
IMPORTANCE = {1: 1.1, 2: 1.0, 3: 0.9}  # table 3.2.9-1
SAFETY_CLASSES = {1: T("Class 1"), 2: T("Class 2"), 3: T("Class 3")}
PSI = 0.7
FAVOURABLE = 1.0
MOST_ACTIONS = 12

_TABLE_3_2_9_2 = {
    PERMANENT: (1.2, T("Permanent load")),
    "general-cargo": (1.4, T("General cargo and containers")),
    "steel-cargo": (1.5, T("Steel and hardware")),
    "bulk-cargo": (1.5, T("Bulk cargo")),
    "pipeline": (1.4, T("Liquid pipelines")),
    "crowd": (1.4, T("Crowd")),
    "crane": (1.5, T("Cranes")),
    "handling-plant": (1.4, T("Handling plant")),
    "railway": (1.4, T("Railway")),
    "vehicle": (1.4, T("Vehicles")),
    "cable-car": (1.4, T("Cable cars")),
    "mooring": (1.4, T("Mooring")),
    "squeezing": (1.4, T("Ship squeezing")),
    "berthing": (1.5, T("Berthing impact")),
    "wind": (1.4, T("Wind")),
    "current": (1.5, T("Current")),
    "ice": (1.5, T("Ice")),
    "wave": (1.5, T("Waves")),
}
PARTIAL_FACTORS = {kind: factor for kind, (factor, _) in _TABLE_3_2_9_2.items()}
LOAD_KINDS = {kind: label for kind, (_, label) in _TABLE_3_2_9_2.items()}


@dataclass(frozen=True)
class Case:
    """Loads of one kind. Cases that share an `action` name come and go together (note to table 3.2.9-2)."""

    kind: str
    action: str = ""

    @property
    def label(self) -> Text:
        kind = LOAD_KINDS[self.kind]
        return T("{kind} ({action})", kind=kind, action=self.action) if self.action else kind

    @property
    def group(self) -> tuple[bool, str, str]:
        return self.kind == PERMANENT, self.action, "" if self.action else self.kind


@dataclass(frozen=True)
class Combinations:
    cases: tuple[Case, ...]
    importance: float
    partial: Array  # [combination, case]: γ, or ψ·γ, or 0 for an action left out

    @property
    def factors(self) -> Array:
        return self.importance * self.partial

    def describe(self, index: int) -> Text:
        terms = [
            T("{factor} × {load}", factor=figure(factor, 2), load=case.label)
            for case, factor in zip(self.cases, self.partial[index], strict=True)
            if factor
        ]
        return T("γ0 = {importance}; {terms}", importance=self.importance, terms=terms)

    def step(self, label: Text, index: int, effects: Array, unit: str) -> Step:
        """The working of one combination, from the characteristic effect of each case."""
        terms = " + ".join(
            f"{figure(factor, 2)} × " + (f"({figure(effect)})" if round(effect, 1) < 0 else figure(effect))
            for factor, effect in zip(self.partial[index], effects, strict=True)
            if factor
        )
        formula = "Sd = γ0·(γG·SG + γQ1·SQ1 + ψ·ΣγQi·SQi)"
        value = float(self.factors[index] @ effects)
        return Step(label, formula, f"{self.importance} × ({terms or 0})", value, unit, clause("3.2.8"))


def persistent(cases: Sequence[Case], safety_class: int) -> Combinations:
    """Every combination that could govern some effect.

    Each permanent action is taken at 1.2 or, where it helps, at 1.0. Each variable action is absent, leading or
    accompanying. Listing them all, and not picking by sign, also serves effects such as a resultant moment.
    """
    groups = list(dict.fromkeys(case.group for case in cases))
    if len(groups) > MOST_ACTIONS:
        raise BadInput(T("A bent may have at most {most} separate actions. Group some of them.", most=MOST_ACTIONS))
    permanent = [index for index, group in enumerate(groups) if group[0]]
    variable = [index for index, group in enumerate(groups) if not group[0]]
    choices: list[dict[int, float]] = [{}]
    for count in range(1, len(variable) + 1):
        for present in combinations(variable, count):
            choices += [{group: 1.0 if group == leading else PSI for group in present} for leading in present]
    reliefs = product((1.0, FAVOURABLE / PARTIAL_FACTORS[PERMANENT]), repeat=len(permanent))
    shares = [dict(zip(permanent, relief, strict=True)) | choice for relief in reliefs for choice in choices]
    columns = [(groups.index(case.group), PARTIAL_FACTORS[case.kind]) for case in cases]
    partial = np.array([[share.get(group, 0.0) * factor for group, factor in columns] for share in shares])
    return Combinations(tuple(cases), IMPORTANCE[safety_class], partial)
