"""One-way slabs, cantilevers and punching (JTJ 291-98 4.1)."""

from design.calculators.declaring import Given, Value, calculator, flag, length, needed, within
from design.calculators.working import Working
from design.codes.jtj291 import slabs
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
    """A slab's spans for moment and for shear, in m (4.1.3)."""
    if given["continuous"]:
        needed(given, "support_width_m")
        between_centres_m = w.apply("", T("Distance between centres"), slabs.BETWEEN_CENTRES)
        w.apply("moment_span_m", FOR_MOMENT, slabs.continuous_moment_span(given["support_width_m"], between_centres_m))
        w.apply("shear_span_m", FOR_SHEAR, slabs.CONTINUOUS_SHEAR_SPAN)
    else:
        needed(given, "thickness_m", "bearing_m")
        w.apply("moment_span_m", FOR_MOMENT, slabs.SIMPLE_MOMENT_SPAN)
        w.apply("shear_span_m", FOR_SHEAR, slabs.SIMPLE_SHEAR_SPAN)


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
    """The width in m over which a load, or a row whose spreads overlap, reaches the slab (4.1.5)."""
    single = w.apply("spread_m", T("Spread of one load"), slabs.SPREAD_OF_ONE)
    w.values["loads_in_it"] = 1
    if given["loads"] > 1:
        needed(given, "spacing_m")
        if given["spacing_m"] < round(single, 9):
            w.apply("spread_m", T("Spread of them all"), slabs.SPREAD_OF_SEVERAL)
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
    """The widths in m that take a point load's moment (4.1.6) and its shear (4.1.7)."""
    within("x_m", given["x_m"], 0.01, given["span_m"] / 2)
    within("y_m", given["y_m"], given["b0_m"] / 2, (given["width_m"] - given["outer_spacing_m"]) / 2)
    within("h0_m", given["h0_m"], 0.01, given["thickness_m"])
    within("b1_m", given["b1_m"], given["b0_m"], 100)
    w.apply("", T("Width over span"), slabs.WIDTH_OVER_SPAN)
    w.apply("", T("Factor"), slabs.WIDTH_FACTOR)
    central = w.apply("", T("Width for a central load"), slabs.CENTRAL_WIDTH)
    if given["y_m"] < round(central / 2, 9):
        w.apply("", T("Width beside a free edge"), slabs.EDGE_WIDTH)
    w.apply("moment_width_m", T("Width for moment"), slabs.MOMENT_WIDTH)
    room = w.apply("", T("Room beyond what shear needs"), slabs.SHEAR_ROOM)
    shear_width = slabs.CENTRAL_SHEAR_WIDTH if round(room, 9) >= 0 else slabs.EDGE_SHEAR_WIDTH
    w.apply("shear_width_m", T("Width for shear, of one load"), shear_width)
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
    """The moments in kN·m at supports and in spans, from that of a simple span (4.1.8)."""
    factors = slabs.moment_factors(w.apply("", T("Thickness over rib"), slabs.THICKNESS_OVER_RIB))
    for key, label, factor in (
        ("end_support_kNm", T("At the end support"), factors.end_support),
        ("end_span_kNm", T("In the end span"), factors.end_span),
        ("inner_support_kNm", T("At an inner support"), factors.inner_support),
        ("inner_span_kNm", T("In an inner span"), factors.inner_span),
    ):
        w.apply(key, label, slabs.BUILT_IN_MOMENT.with_factors(m=factor))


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
    """A square load in kN, against the slab's resistance to punching (4.1.10)."""
    perimeter = slabs.punching_perimeter(given["to_support_mm"], given["h0_mm"])
    w.apply("perimeter_mm", T("Perimeter of the cone"), perimeter)
    factor = slabs.PUNCHING_FACTOR_AT_SUPPORT if given["at_support"] else slabs.PUNCHING_FACTOR
    w.state("", T("Factor"), "ξ", factor, "", "4.1.10.1")
    w.apply("capacity_kN", T("Punching resistance"), slabs.PUNCHING_RESISTANCE)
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
    """The width in m at the root that takes a point load's moment (4.1.11, or 6.0.11 at a joint)."""
    width = slabs.CANTILEVER_WIDTH_AT_JOINT if given["at_joint"] else slabs.CANTILEVER_WIDTH
    w.apply("width_m", T("Width for moment"), width)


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
    """The steel across the span in mm²/m, as a share of the main steel (4.1.12)."""
    position = slabs.UNDER_POINT_LOADS if given["point_loads"] else slabs.UNDER_UNIFORM_LOAD
    w.apply("", T("Position between the code's two cases"), position)
    w.apply("middle_mm2_per_m", T("In the middle half of the span"), slabs.MIDDLE_DISTRIBUTION_STEEL)
    w.apply("outer_mm2_per_m", T("In the outer quarters"), slabs.OUTER_DISTRIBUTION_STEEL)
    w.assumptions.append(
        T("Between widths of 1 and 1.5 spans the code leaves the choice open, and it is interpolated.")
    )
    w.not_checked.append(T("Bars of at least 8 mm, at most 250 mm apart (4.1.12.2)."))


CALCULATORS = (slab_span, load_spread, slab_widths, slab_moments, punching, cantilever_width, distribution_steel)
