"""Kinds of action, their factors, and the rules that combine them: JTJ 291-98 3.1.5, 3.1.8 and 3.2.8 to 3.2.14."""

from dataclasses import dataclass

from design.codes.formula import Formula
from wharfsite.text import T, Text

PERMANENT = "permanent"
IMPORTANCE = {1: 1.1, 2: 1.0, 3: 0.9}  # table 3.2.9-1
SAFETY_CLASSES = {1: T("Class 1"), 2: T("Class 2"), 3: T("Class 3")}
PSI = 0.7
FAVOURABLE = 1.0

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


IN_SERVICE = "persistent"
TRANSIENT_ONLY = "transient"
BOTH = "both"
SITUATIONS = {
    IN_SERVICE: T("Persistent situation"),
    TRANSIENT_ONLY: T("Transient situation"),
    BOTH: T("Both situations"),
}
WATER_LEVELS = {
    "design-high": T("Design high water"),
    "design-low": T("Design low water"),
    "extreme-high": T("Extreme high water"),
    "extreme-low": T("Extreme low water"),
    "construction": T("Construction water level"),
}
LEVELS_IN = {  # 3.2.14
    IN_SERVICE: ("design-high", "design-low", "extreme-high", "extreme-low"),
    TRANSIENT_ONLY: ("design-high", "design-low", "construction"),
}


@dataclass(frozen=True, eq=False)
class Rule:
    """An ultimate rule takes the table's factors, less `eased`. A serviceability rule takes `psi` for all."""

    key: str
    label: Text
    clause: str
    formula: str
    situation: str
    ultimate: bool
    psi: float = 1.0
    eased: float = 0.0

    def factor(self, kind: str) -> float:
        if kind == PERMANENT:
            return PARTIAL_FACTORS[kind] if self.ultimate else 1.0
        return round(PARTIAL_FACTORS[kind] - self.eased, 1) if self.ultimate else self.psi


PERSISTENT = Rule(
    "persistent", T("Persistent combination"), "3.2.8", "Sd = γ0·(γG·SG + γQ1·SQ1 + ψ·ΣγQi·SQi)", IN_SERVICE, True, PSI
)
TRANSIENT = Rule(
    "transient", T("Transient combination"), "3.2.10", "Sd = γG·SG + Σ(γQi − 0.1)·SQi", TRANSIENT_ONLY, True, eased=0.1
)
FREQUENT = Rule("frequent", T("Frequent combination"), "3.2.12-1", "Ss = SG + ψ1·ΣSQi", IN_SERVICE, False, 0.8)
QUASI_PERMANENT = Rule(
    "quasi_permanent", T("Quasi-permanent combination"), "3.2.12-2", "Sl = SG + ψ2·ΣSQi", IN_SERVICE, False, 0.6
)
TRANSIENT_SERVICE = Rule(
    "transient_service", T("Serviceability in a transient situation"), "3.2.13", "S = SG + ΣSQi", TRANSIENT_ONLY, False
)
ULTIMATE = (PERSISTENT, TRANSIENT)
SERVICE = (FREQUENT, QUASI_PERMANENT, TRANSIENT_SERVICE)

# The rules that have no leading action, for one effect. SQ sums the variable effects, and SQd their design values.
SUMMED = {
    TRANSIENT: Formula("Sd = γG*SG + SQd", "", TRANSIENT.clause),
    FREQUENT: Formula(f"Ss = SG + {FREQUENT.psi}*SQ", "", FREQUENT.clause),
    QUASI_PERMANENT: Formula(f"Sl = SG + {QUASI_PERMANENT.psi}*SQ", "", QUASI_PERMANENT.clause),
    TRANSIENT_SERVICE: Formula("S = SG + SQ", "", TRANSIENT_SERVICE.clause),
}

LIFTED_WEIGHT = Formula("Gd = 1.3*G", "kN", "3.1.8")


def bent_share(bent: int, segment: int) -> Formula:
    """The share of a horizontal force that a bent of stiffness K takes, at x along a segment of length L.

    Segments are counted from 0, and so are the sways u of their ends.
    """
    return Formula(f"H{bent} = K*(u{segment} + (u{segment + 1} - u{segment})*x/L)", "", "3.1.5")
