"""How the ground holds a pile: axial flexibility (JTJ 291-98 3.5.7) and the point of fixity (4.2.7.3)."""

from design.codes.jtj291 import clause
from wharfsite.results import Step
from wharfsite.text import T, figure

SOIL_FACTOR_RANGE = (115, 145)  # 3.5.7-2, per metre


def friction_flexibility(pile: str, free_length_m: float, EA_kN: float, factor: float, ultimate_kN: float) -> Step:
    return Step(
        T("Pile {name}: axial flexibility", name=pile),
        "K = L0/(Ep·Ap) + 1/C, C = k·Qud",
        f"{figure(free_length_m, 3)}/{figure(EA_kN, 0)} + 1/({figure(factor)} × {figure(ultimate_kN)})",
        free_length_m / EA_kN + 1 / (factor * ultimate_kN),
        "m/kN",
        clause("3.5.7.1"),
    )


def rock_flexibility(pile: str, length_m: float, EA_kN: float) -> Step:
    return Step(
        T("Pile {name}: axial flexibility", name=pile),
        "K = L/(Ep·Ap)",
        f"{figure(length_m, 3)}/{figure(EA_kN, 0)}",
        length_m / EA_kN,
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
