"""Pile caps: JTJ 291-98 4.3.1, 4.3.4 and 7.1.6, in mm, MPa and kN."""

import math

from design.codes.formula import Formula
from design.codes.jtj291 import clause
from design.piles import PileKind
from wharfsite.results import Step
from wharfsite.text import T, figure

STRUCTURE_FACTOR = 1.1  # γd of 4.3.4-3
PLANE_FRAME_LIMIT_DEG = 15  # 4.3.3.2
LEAST_HEIGHT_MM = 600.0  # 4.3.1.2 requires it
LEAST_HEIGHT_OVER_WIDTH = 0.5  # 4.3.1.2 recommends it

# 4.3.1: a cap's least size. The beam is b wide, and is set within f. A pile of size D and rake m has a surround c and
# an allowed offset δ. The axes of a pair are s apart.
TOP_WIDTH = Formula("Bt = b + 2*f", "mm", "4.3.1")
SOFFIT_WIDTH = Formula("Bs = s + D*sqrt(1 + m**2) + 2*c + δ", "mm", "4.3.1")
WIDTH = Formula("Bc = max(Bt, Bs)", "mm", "4.3.1")
WIDTH_FOR_EITHER_OFFSET = Formula("Bf = max(Bt, Bs + δ)", "mm", "4.3.1")
HEIGHT = Formula(f"h = max({LEAST_HEIGHT_OVER_WIDTH:g}*Bc, {LEAST_HEIGHT_MM:g})", "mm", "4.3.1.2")

# 4.3.4.1: a force F acts x from the design axis, and the pile is δ off that axis, away from the force.
# The critical section lies c·D from the pile's centre.
LEVER_ARM = Formula("a = max(x + δ - c*D, 0)", "mm", "4.3.4.1")
MOMENT = Formula("M = F*a/1000", "kN·m", "4.3.4-1")


def critical_section_share(kind: PileKind, across_pair: bool) -> float:
    """The factor c of the lever arm: the distance to the critical section over the pile's size (4.3.4.1)."""
    if kind == PileKind.CONCRETE_SQUARE:
        return 1 / 4 if across_pair else 1 / 2
    return 0.0 if across_pair else 0.589 / 2


def critical_section_mm(kind: PileKind, size_mm: float, across_pair: bool) -> float:
    """How far from the pile's centre, or from the line through a pair's centres, the lever arm ends (4.3.4.1)."""
    return critical_section_share(kind, across_pair) * size_mm


def lever_arm_mm(force_mm: float, offset_mm: float, reach_mm: float) -> float:
    """The lever arm, or 0 for a force within the critical section. `reach_mm` is the whole product c·D."""
    return LEVER_ARM.of(x=force_mm, δ=offset_mm, c=1, D=reach_mm)


def bending_resistance(As_mm2: float, fy_MPa: float, h0_mm: float) -> Step:
    """The moment in kN·m that top steel of area As resists, at an effective depth h0 (4.3.4-2)."""
    return Step(
        T("Bending resistance"),
        "Mu = 0.85·As·fy·h0",
        f"0.85 × {figure(As_mm2)} × {figure(fy_MPa)} × {figure(h0_mm)} / 10⁶",
        0.85 * As_mm2 * fy_MPa * h0_mm / 1e6,
        "kN·m",
        clause("4.3.4-2"),
    )


def bearing_resistance(
    *,
    area_mm2: float,
    base_ratio: float,
    core_ratio: float,
    fc_MPa: float,
    mesh_ratio: float,
    fy_MPa: float,
    height_mm: float,
    width_mm: float,
    uniform: bool,
) -> tuple[Step, ...]:
    """Local bearing on the cap's top; the last step is the resistance. The ratios are Ab/Al and Acor/Al.

    Two things differ from the print, both on the safe side. βcor takes the square root that 4.3.4-5 has lost.
    ξ, a reduction for shallow caps with no printed upper limit, is not allowed to pass 1.
    """
    core_ratio = min(core_ratio, base_ratio)  # the mesh counts only within the base area
    beta = math.sqrt(base_ratio)
    beta_core = math.sqrt(core_ratio)
    omega = 1.0 if uniform else 0.55
    xi = min(max(1.205 * height_mm / width_mm - 0.168, 0.0), 1.0)
    strength_MPa = beta * fc_MPa + 2 * mesh_ratio * beta_core * fy_MPa
    resistance_kN = strength_MPa * area_mm2 * xi * omega / STRUCTURE_FACTOR / 1000
    return (
        Step(T("Gain from the base area"), "β = √(Ab/Al)", f"√{figure(base_ratio, 3)}", beta, "", clause("4.3.4-4")),
        Step(
            T("Gain from the mesh"), "βcor = √(Acor/Al)", f"√{figure(core_ratio, 3)}", beta_core, "", clause("4.3.4-5")
        ),
        Step(
            T("Reduction for the cap's height"),
            "ξ = min(1.205·h/Bc − 0.168, 1)",
            f"min(1.205 × {figure(height_mm)}/{figure(width_mm)} − 0.168, 1)",
            xi,
            "",
            clause("4.3.4-6"),
        ),
        Step(
            T("Bearing resistance"),
            "Flu = (β·fc + 2·ρv·βcor·fy)·Al·ξ·ω/γd",
            f"({figure(beta, 3)} × {figure(fc_MPa)} + 2 × {figure(mesh_ratio, 4)} × {figure(beta_core, 3)} × "
            f"{figure(fy_MPa)}) × {figure(area_mm2)} × {figure(xi, 3)} × {omega} / {STRUCTURE_FACTOR} / 1000",
            resistance_kN,
            "kN",
            clause("4.3.4-3"),
        ),
    )


def least_surround_mm(kind: PileKind, size_mm: float, fixed_head: bool) -> float | None:
    """The least concrete around a pile by 4.3.1(4). The code has no figure for steel or for squares over 600 mm."""
    if kind == PileKind.CONCRETE_PIPE:
        share = 0.4 if fixed_head else 0.25
        return size_mm * share
    if kind == PileKind.CONCRETE_SQUARE and size_mm <= 600:
        return 150.0
    return None


def least_edge(size_mm: float) -> Formula:
    """The rule of 7.1.6 for a pile of size D. Sizes of 600 to 1,000 mm have none, and take that for larger ones."""
    if size_mm <= 600:
        return Formula("e0 = 300", "mm", "7.1.6")
    return Formula("e0 = max(0.4*D, 500)", "mm", "7.1.6")


def least_edge_mm(size_mm: float) -> float:
    """The least distance from a dolphin's edge to the side of its outermost pile (7.1.6)."""
    return least_edge(size_mm).of(D=size_mm)
