"""Slabs: JTJ 291-98 4.1. Lengths are in m, except in punching, where they are in mm."""

from typing import NamedTuple

from design.codes.formula import Formula

# 4.1.3: spans. ln is the clear span, h the thickness, e the bearing length and B the support's width.
SIMPLE_MOMENT_SPAN = Formula("l0 = min(ln + h, ln + e)", "m", "4.1.3-1")
SIMPLE_SHEAR_SPAN = Formula("l0 = ln", "m", "4.1.3-2")
BETWEEN_CENTRES = Formula("l = ln + B", "m", "4.1.3.2")
CONTINUOUS_SHEAR_SPAN = Formula("l0 = ln", "m", "4.1.3-5")


def continuous_moment_span(support_width_m: float, between_centres_m: float) -> Formula:
    """Between centres, unless the support is wider than a tenth of that (4.1.3.2)."""
    if round(support_width_m - 0.1 * between_centres_m, 9) <= 0:
        return Formula("l0 = l", "m", "4.1.3-3")
    return Formula("l0 = 1.1*ln", "m", "4.1.3-4")


# 4.1.5: n loads at a spacing s, each with a contact a0, spread through surfacing of thickness hs.
SPREAD_OF_ONE = Formula("a1 = a0 + 2*hs", "m", "4.1.5-1")
SPREAD_OF_SEVERAL = Formula("a1 = (n - 1)*s + a0 + 2*hs", "m", "4.1.5-2")

# 4.1.6: the width that takes a point load's moment. B is the slab's width, and b1 the load's spread across the span.
# The load's centre is x from the support and y from the free edge. S lies between the outermost of several loads.
WIDTH_OVER_SPAN = Formula("λ = min(B/l0, 2.5)", "", "4.1.6-3")
WIDTH_FACTOR = Formula("K = λ/(1 + 0.9*λ)", "", "4.1.6-3")
CENTRAL_WIDTH = Formula("bc = min(K*l0/(0.8 + 0.1*l0/x) + b1 + h, B)", "m", "4.1.6-2")
EDGE_WIDTH = Formula("bc = 0.45*bc + y", "m", "4.1.6-4")  # where y < bc/2
MOMENT_WIDTH = Formula("b = min(bc + S, B)", "m", "4.1.6.3")

# 4.1.7: the width that takes its shear. The load is central if Δ is not negative. b0 is its contact across the span.
SHEAR_REACH = Formula("r = 1.8*h0 + 0.3*x", "m", "4.1.7")  # what each side with room adds to b1
SHEAR_ROOM = Formula("Δ = y - b0/2 - (0.3*x + 1.8*h0)", "m", "4.1.7.2")
CENTRAL_SHEAR_WIDTH = Formula("bcs = min(b1 + 3.6*h0 + 0.6*x, B)", "m", "4.1.7-2")
EDGE_SHEAR_WIDTH = Formula("bcs = min(b1 + 1.8*h0 + 0.3*x, B)", "m", "4.1.7-3")


class MomentFactors(NamedTuple):
    """What a built-in one-way slab takes of M0, its moment if simply supported. Sagging is positive."""

    end_support: float
    end_span: float
    inner_support: float
    inner_span: float


# 4.1.8: a one-way slab that is built into ribs of height H.
THICKNESS_OVER_RIB = Formula("ρ = h/H", "", "4.1.8")
BUILT_IN_MOMENT = Formula("M = m*M0", "kN·m", "4.1.8")
THIN_SLAB = MomentFactors(end_support=-0.5, end_span=0.6, inner_support=-0.6, inner_span=0.6)
THICK_SLAB = MomentFactors(end_support=-0.5, end_span=0.7, inner_support=-0.6, inner_span=0.65)


def moment_factors(thickness_over_rib: float) -> MomentFactors:
    """The factors m of 4.1.8. A slab is thin if it is less than a quarter of its rib."""
    return THIN_SLAB if round(thickness_over_rib, 9) < 0.25 else THICK_SLAB


def plate_moment(axis: str, factor: str, clause: str) -> Formula:
    """A simply supported plate's moment along axis "a" or "b", under a load P. `factor` is its factor's symbol."""
    return Formula(f"M{axis} = {factor}*P", "kN·m/m", clause)


# 4.1.9: what a built-in two-way slab takes of its moment if simply supported.
TWO_WAY_SPAN_FACTOR = 0.525
TWO_WAY_SUPPORT_FACTOR = -0.75


def two_way_moment(axis: str, factor: float) -> Formula:
    """The moment of a built-in two-way slab along axis "a" or "b", with one of the two factors of 4.1.9."""
    return Formula(f"M = {factor}*M{axis}", "kN·m/m", "4.1.9")


# 4.1.10: punching under a square load of side a, whose edge is d from the support. ft is in MPa.
PUNCHING_FACTOR = 0.7  # ξ
PUNCHING_FACTOR_AT_SUPPORT = 0.85
PUNCHING_STRUCTURE_FACTOR = 1.1  # γd
PUNCHING_RESISTANCE = Formula(f"Flu = ξ*ft*um*h0/{PUNCHING_STRUCTURE_FACTOR}/1000", "kN", "4.1.10-1")


def punching_perimeter(to_support_mm: float, h0_mm: float) -> Formula:
    """A support that is nearer than h0 cuts the cone short."""
    if to_support_mm >= h0_mm:
        return Formula("um = 4*(a + h0)", "mm", "4.1.10-2")
    return Formula("um = 4*a + 3*h0 + d", "mm", "4.1.10-3")


def strip_load(axis: str) -> Formula:
    """The part of a uniform load q that a two-way slab carries along axis "a" or "b"."""
    other = "b" if axis == "a" else "a"
    return Formula(f"q{axis} = q*l{other}**4/(la**4 + lb**4)", "kPa", "4.1.10.3")


def strip_shear(axis: str) -> Formula:
    """The shear that this part makes at each end of its span."""
    return Formula(f"V{axis} = q{axis}*l{axis}/2", "kN/m", "4.1.10.3")


# The width of a cantilever that takes a point load's moment. At a joint the load spreads to one side only.
CANTILEVER_WIDTH = Formula("bc = b1 + 2*x", "m", "4.1.11")
CANTILEVER_WIDTH_AT_JOINT = Formula("bc = b1 + x", "m", "6.0.11")

# 4.1.12: distribution steel, from the main steel As. t runs from 0 to 1 between the clause's two cases.
UNDER_UNIFORM_LOAD = Formula("t = 0", "", "4.1.12.1")
UNDER_POINT_LOADS = Formula("t = min(max((B/l0 - 1)/0.5, 0), 1)", "", "4.1.12.2")
MIDDLE_DISTRIBUTION_STEEL = Formula("Am = (0.15 + 0.2*t)*As", "mm²/m", "4.1.12")
OUTER_DISTRIBUTION_STEEL = Formula("Ao = (0.15 + 0.1*t)*As", "mm²/m", "4.1.12")
