"""How the ground holds a pile: axial flexibility (JTJ 291-98 3.5.7) and the point of fixity (4.2.7.3)."""

from design.codes.formula import Formula
from design.codes.jtj291 import clause
from wharfsite.results import Step
from wharfsite.text import T, figure

SOIL_FACTOR_RANGE = (115, 145)  # 3.5.7-2, per metre

# L is the length above the mudline, or on rock the whole length. Qud is the ultimate capacity, and k the soil factor.
FRICTION_FLEXIBILITY = Formula("K = L/(Ep*Ap) + 1/C", "m/kN", "3.5.7-1")
GROUND_STIFFNESS = Formula("C = k*Qud", "kN/m", "3.5.7-2")
ROCK_FLEXIBILITY = Formula("K = L/(Ep*Ap)", "m/kN", "3.5.7-3")


def friction_flexibility(pile: str, free_length_m: float, EA_kN: float, factor: float, ultimate_kN: float) -> Step:
    """The axial flexibility in m/kN of a friction pile (3.5.7.1). `EA_kN` is the whole product Ep·Ap."""
    ground_kN_per_m = GROUND_STIFFNESS.of(k=factor, Qud=ultimate_kN)
    return Step(
        T("Pile {name}: axial flexibility", name=pile),
        "K = L0/(Ep·Ap) + 1/C, C = k·Qud",
        f"{figure(free_length_m, 3)}/{figure(EA_kN, 0)} + 1/({figure(factor)} × {figure(ultimate_kN)})",
        FRICTION_FLEXIBILITY.of(L=free_length_m, Ep=EA_kN, Ap=1, C=ground_kN_per_m),
        "m/kN",
        clause("3.5.7.1"),
    )


def rock_flexibility(pile: str, length_m: float, EA_kN: float) -> Step:
    """The axial flexibility in m/kN of a pile that bears on rock (3.5.7.2). `EA_kN` is the whole product Ep·Ap."""
    return Step(
        T("Pile {name}: axial flexibility", name=pile),
        "K = L/(Ep·Ap)",
        f"{figure(length_m, 3)}/{figure(EA_kN, 0)}",
        ROCK_FLEXIBILITY.of(L=length_m, Ep=EA_kN, Ap=1),
        "m/kN",
        clause("3.5.7.2"),
    )


def relative_stiffness_m(EI_kNm2: float, size_m: float, m_kN_m4: float) -> float:
    """T of the m-method, with b0 = 2D (JTS 240-2020 E.0.3)."""
    return (EI_kNm2 / (m_kN_m4 * 2 * size_m)) ** 0.2


def bending_length(pile: str, free_length_m: float, EI_kNm2: float, size_m: float, m_kN_m4: float, eta: float) -> Step:
    """The length to a point of fixity η·T below the mudline, by the m-method."""
    return Step(
        T("Pile {name}: bending length", name=pile),
        "L = L0 + η·T, T = (EI/(m·b0))^(1/5), b0 = 2D",
        f"{figure(free_length_m, 3)} + {figure(eta, 2)} × "
        f"({figure(EI_kNm2, 0)}/({figure(m_kN_m4, 0)} × {figure(2 * size_m, 3)}))^(1/5)",
        free_length_m + eta * relative_stiffness_m(EI_kNm2, size_m, m_kN_m4),
        "m",
        clause("4.2.7.3"),
    )
