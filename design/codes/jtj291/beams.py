"""The spans of longitudinal beams and of bents: JTJ 291-98 4.2.1 and 4.2.2, in m."""

from design.codes.formula import Formula

# ln is the clear span, e the bearing length and B the support's width.
SIMPLE_SPAN = Formula("l0 = min(ln + e, 1.05*ln)", "m", "4.2.1-1")
BETWEEN_CENTRES = Formula("l = ln + B", "m", "4.2.1.2")
SPAN_ON_ELASTIC_SUPPORTS = Formula("l0 = l", "m", "4.2.1-6")
SHEAR_SPAN = Formula("l0 = ln", "m", "4.2.1")


def span_on_rigid_supports(support_width_m: float, between_centres_m: float) -> Formula:
    """Between centres, unless the support is wider than a twentieth of that (4.2.1.2)."""
    if round(support_width_m - 0.05 * between_centres_m, 9) > 0:
        return Formula("l0 = 1.05*ln", "m", "4.2.1-4")
    return Formula("l0 = l", "m", "4.2.1-3")


def support_place(number: int, raked_pair: bool) -> Formula:
    """Where a bent's support is: on its pile's axis B1, or where the axes of a pair that lean m1 and m2 meet."""
    if raked_pair:
        return Formula(f"s{number} = B1 + m1*(B2 - B1)/(m1 - m2)", "m", "4.2.2")
    return Formula(f"s{number} = B1", "m", "4.2.2")


def bent_span(number: int, first_support: int, second_support: int) -> Formula:
    """A span of a bent, between the places of two supports."""
    return Formula(f"l{number} = s{second_support} - s{first_support}", "m", "4.2.2")
