"""One-way slabs, cantilevers and punching (JTJ 291-98 4.1)."""

from design.calculators.declaring import Given, Value, calculator, flag, length, needed, within
from design.calculators.working import Working
from wharfsite.text import T

CLEAR_SPAN = length("clear_span_m", T("Clear span"), "ln")
SPAN = length("span_m", T("Effective span"), "l0")
BEARING = length("bearing_m", T("Bearing length"), "e", high=5, optional=True)
SUPPORT = length("support_width_m", T("Width of the support"), "B", high=10, optional=True)
SURFACING = length("surfacing_m", T("Thickness of surfacing"), "hs", 0, high=3)
FOR_MOMENT = T("Span for moment")
FOR_SHEAR = T("Span for shear")
_THICKNESS = length("thickness_m", T("Thickness"), "h", high=3)
_ACROSS = length("b1_m", T("Spread across the span"), "b1")
_WIDTH = length("width_m", T("Width of the slab"), "B")
_FROM_SUPPORT = length("x_m", T("From the load's centre to the support"), "x")


@calculator(
    "slab-span",
    T("Span of a slab"),
    "4.1.3",
    (
        flag("continuous", T("Continuous")),
        CLEAR_SPAN,
        length("thickness_m", T("Thickness"), "h", high=3, optional=True),
        BEARING,
        SUPPORT,
    ),
    clear_span_m=4.2,
    thickness_m=0.4,
    bearing_m=0.2,
)
def slab_span(w: Working, given: Given) -> None:
    if given["continuous"]:
        needed(given, "support_width_m")
        narrow = (
            round(
                given["support_width_m"] - 0.1 * w.let("", T("Distance between centres"), "l = ln + B", "m", "4.1.3.2"),
                9,
            )
            <= 0
        )
        w.let(
            "moment_span_m", FOR_MOMENT, "l0 = l" if narrow else "l0 = 1.1*ln", "m", "4.1.3-3" if narrow else "4.1.3-4"
        )
    else:
        needed(given, "thickness_m", "bearing_m")
        w.let("moment_span_m", FOR_MOMENT, "l0 = min(ln + h, ln + e)", "m", "4.1.3-1")
    w.let("shear_span_m", FOR_SHEAR, "l0 = ln", "m", "4.1.3-5" if given["continuous"] else "4.1.3-2")


@calculator(
    "load-spread",
    T("Spread of point loads"),
    "4.1.5",
    (
        length("contact_m", T("Width of contact"), "a0"),
        SURFACING,
        Value("loads", T("Number of loads"), "n", low=1, high=50, default=1, whole=True),
        length("spacing_m", T("Spacing of the loads"), "s", optional=True),
    ),
    contact_m=0.3,
    surfacing_m=0.15,
    loads=2,
    spacing_m=0.5,
)
def load_spread(w: Working, given: Given) -> None:
    single = w.let("spread_m", T("Spread of one load"), "a1 = a0 + 2*hs", "m", "4.1.5-1")
    w.values["loads_in_it"] = 1
    if given["loads"] > 1:
        needed(given, "spacing_m")
        if given["spacing_m"] < round(single, 9):
            w.let("spread_m", T("Spread of them all"), "a1 = (n - 1)*s + a0 + 2*hs", "m", "4.1.5-2")
            w.values["loads_in_it"] = given["loads"]
        else:
            w.assumptions.append(T("The spreads do not overlap, so each load is taken by itself."))


@calculator(
    "slab-widths",
    T("Effective widths of a one-way slab"),
    "4.1.6 4.1.7",
    (
        SPAN,
        _WIDTH,
        _THICKNESS,
        length("h0_m", T("Effective depth"), "h0", high=3),
        length("b0_m", T("Contact across the span"), "b0"),
        _ACROSS,
        _FROM_SUPPORT,
        length("y_m", T("From the load's centre to the free edge"), "y"),
        length("outer_spacing_m", T("Between the outermost loads, if their widths overlap"), "S", 0, default=0),
    ),
    span_m=4.4,
    width_m=7,
    thickness_m=0.4,
    h0_m=0.34,
    b0_m=0.5,
    b1_m=0.8,
    x_m=2.1,
    y_m=3.5,
)
def slab_widths(w: Working, given: Given) -> None:
    within("x_m", given["x_m"], 0.01, given["span_m"] / 2)
    within("y_m", given["y_m"], given["b0_m"] / 2, (given["width_m"] - given["outer_spacing_m"]) / 2)
    within("h0_m", given["h0_m"], 0.01, given["thickness_m"])
    within("b1_m", given["b1_m"], given["b0_m"], 100)
    w.let("", T("Width over span"), "λ = min(B/l0, 2.5)", "", "4.1.6-3")
    w.let("", T("Factor"), "K = λ/(1 + 0.9*λ)", "", "4.1.6-3")
    central = w.let("", T("Width for a central load"), "bc = min(K*l0/(0.8 + 0.1*l0/x) + b1 + h, B)", "m", "4.1.6-2")
    if given["y_m"] < round(central / 2, 9):
        w.let("", T("Width beside a free edge"), "bc = 0.45*bc + y", "m", "4.1.6-4")
    w.let("moment_width_m", T("Width for moment"), "b = min(bc + S, B)", "m", "4.1.6.3")
    room = w.let("", T("Room beyond what shear needs"), "Δ = y - b0/2 - (0.3*x + 1.8*h0)", "m", "4.1.7.2")
    formula, clause = ("b1 + 3.6*h0 + 0.6*x", "4.1.7-2") if round(room, 9) >= 0 else ("b1 + 1.8*h0 + 0.3*x", "4.1.7-3")
    w.let("shear_width_m", T("Width for shear, of one load"), f"bcs = min({formula}, B)", "m", clause)
    w.assumptions.append(T("x and y are measured to the nearer support and the nearer edge, from the outermost load."))


@calculator(
    "slab-moments",
    T("Moments of a one-way slab that is built in"),
    "4.1.8",
    (
        Value("M0_kNm", T("Design moment if simply supported"), "M0", "kN·m", 0),
        _THICKNESS,
        length("rib_m", T("Height of the rib"), "H", high=10),
    ),
    M0_kNm=180,
    thickness_m=0.4,
    rib_m=1.3,
)
def slab_moments(w: Working, given: Given) -> None:
    thin = round(w.let("", T("Thickness over rib"), "ρ = h/H", "", "4.1.8"), 9) < 0.25
    for key, label, factor in (
        ("end_support", T("At the end support"), -0.5),
        ("end_span", T("In the end span"), 0.6 if thin else 0.7),
        ("inner_support", T("At an inner support"), -0.6),
        ("inner_span", T("In an inner span"), 0.6 if thin else 0.65),
    ):
        w.let(f"{key}_kNm", label, f"M = {factor}*M0", "kN·m", "4.1.8")


@calculator(
    "punching",
    T("Punching of a two-way slab"),
    "4.1.10",
    (
        Value("load_kN", T("Design load"), "F", "kN", 0),
        length("side_mm", T("Side of the square load"), "a"),
        length("h0_mm", T("Effective depth"), "h0", high=3000),
        length("to_support_mm", T("From the load's edge to the support"), "d", 0),
        Value("ft_MPa", T("Design tensile strength of the concrete"), "ft", "MPa", 0.5, 3),
        flag("at_support", T("The section is at a support")),
    ),
    load_kN=600,
    side_mm=600,
    h0_mm=340,
    to_support_mm=900,
    ft_MPa=1.5,
)
def punching(w: Working, given: Given) -> None:
    clear = given["to_support_mm"] >= given["h0_mm"]
    formula, clause = ("um = 4*(a + h0)", "4.1.10-2") if clear else ("um = 4*a + 3*h0 + d", "4.1.10-3")
    w.let("perimeter_mm", T("Perimeter of the cone"), formula, "mm", clause)
    w.state("", T("Factor"), "ξ", 0.85 if given["at_support"] else 0.7, "", "4.1.10.1")
    w.let("capacity_kN", T("Punching resistance"), "Flu = ξ*ft*um*h0/1.1/1000", "kN", "4.1.10-1")
    w.check(T("Punching of a two-way slab"), "F", "Flu", "kN", "4.1.10")
    w.not_checked.append(T("Bending and one-way shear of the slab."))


@calculator(
    "cantilever-width",
    T("Effective width of a cantilever slab"),
    "4.1.11 6.0.11",
    (_ACROSS, _FROM_SUPPORT, flag("at_joint", T("At a joint, so spreading to one side only"))),
    b1_m=0.8,
    x_m=1.5,
)
def cantilever_width(w: Working, given: Given) -> None:
    formula, clause = ("bc = b1 + x", "6.0.11") if given["at_joint"] else ("bc = b1 + 2*x", "4.1.11")
    w.let("width_m", T("Width for moment"), formula, "m", clause)


@calculator(
    "distribution-steel",
    T("Distribution steel of a one-way slab"),
    "4.1.12",
    (
        Value("As_mm2_per_m", T("Main steel"), "As", "mm²/m", 1, 1e5),
        SPAN,
        _WIDTH,
        flag("point_loads", T("It carries point loads")),
    ),
    As_mm2_per_m=2500,
    span_m=4.4,
    width_m=5.5,
    point_loads=True,
)
def distribution_steel(w: Working, given: Given) -> None:
    formula = "t = min(max((B/l0 - 1)/0.5, 0), 1)" if given["point_loads"] else "t = 0"
    w.let(
        "", T("Position between the code's two cases"), formula, "", "4.1.12.2" if given["point_loads"] else "4.1.12.1"
    )
    w.let("middle_mm2_per_m", T("In the middle half of the span"), "Am = (0.15 + 0.2*t)*As", "mm²/m", "4.1.12")
    w.let("outer_mm2_per_m", T("In the outer quarters"), "Ao = (0.15 + 0.1*t)*As", "mm²/m", "4.1.12")
    w.assumptions.append(
        T("Between widths of 1 and 1.5 spans the code leaves the choice open, and it is interpolated.")
    )
    w.not_checked.append(T("Bars of at least 8 mm, at most 250 mm apart (4.1.12.2)."))


CALCULATORS = (slab_span, load_spread, slab_widths, slab_moments, punching, cantilever_width, distribution_steel)
