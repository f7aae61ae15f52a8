"""Kinds of action, their factors, and the rules that combine them: JTJ 291-98 3.1.5, 3.1.8 and 3.2.8 to 3.2.14."""

from dataclasses import dataclass

from design.codes.formula import Formula
from wharfsite.text import T, Text

PERMANENT = "permanent"
IMPORTANCE = {1: 1.1, 2: 1.0, 3: 0.9}  # table 3.2.9-1
SAFETY_CLASSES = {1: T("Class 1"), 2: T("Class 2"), 3: T("Class 3")}
PSI = 0.7  # ψ of 3.2.8, on each variable action but the leading one
FAVOURABLE = 1.0  # γG of a permanent load that helps

# Each kind of load, with its partial factor and its name.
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
        """The factor on a load of this kind where it does harm, before γ0 and the ψ of an accompanying action."""
        if not self.ultimate:
            return 1.0 if kind == PERMANENT else self.psi
        if kind == PERMANENT:
            return PARTIAL_FACTORS[kind]
        return round(PARTIAL_FACTORS[kind] - self.eased, 1)


PERSISTENT = Rule(
    key="persistent",
    label=T("Persistent combination"),
    clause="3.2.8",
    formula="Sd = γ0·(γG·SG + γQ1·SQ1 + ψ·ΣγQi·SQi)",
    situation=IN_SERVICE,
    ultimate=True,
    psi=PSI,
)
TRANSIENT = Rule(
    key="transient",
    label=T("Transient combination"),
    clause="3.2.10",
    formula="Sd = γG·SG + Σ(γQi − 0.1)·SQi",
    situation=TRANSIENT_ONLY,
    ultimate=True,
    eased=0.1,
)
FREQUENT = Rule(
    key="frequent",
    label=T("Frequent combination"),
    clause="3.2.12-1",
    formula="Ss = SG + ψ1·ΣSQi",
    situation=IN_SERVICE,
    ultimate=False,
    psi=0.8,
)
QUASI_PERMANENT = Rule(
    key="quasi_permanent",
    label=T("Quasi-permanent combination"),
    clause="3.2.12-2",
    formula="Sl = SG + ψ2·ΣSQi",
    situation=IN_SERVICE,
    ultimate=False,
    psi=0.6,
)
TRANSIENT_SERVICE = Rule(
    key="transient_service",
    label=T("Serviceability in a transient situation"),
    clause="3.2.13",
    formula="S = SG + ΣSQi",
    situation=TRANSIENT_ONLY,
    ultimate=False,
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
