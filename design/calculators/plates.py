"""Two-way plates and hinged hollow slabs (JTJ 291-98 4.1.9, Appendices B and C)."""

from dataclasses import replace

from design.calculators.declaring import Given, Rows, Value, calculator, flag, length, within
from design.calculators.working import Working
from design.codes.jtj291 import hollow_slabs, slabs
from design.mechanics.plate import Patch, largest_moment, moments
from design.mechanics.sharing import hinge_shears
from wharfsite.errors import BadFields
from wharfsite.text import T

_SPANS = (length("la_m", T("First span"), "la"), length("lb_m", T("Second span"), "lb"))


def _two_way(given: Given) -> None:
    """A slab spans both ways only while neither span is more than twice the other (4.1.2)."""
    within("lb_m", given["lb_m"], given["la_m"] / 2, 2 * given["la_m"])


def _patch(given: Given) -> Patch:
    """The load on its plate. It must lie within the plate, and have some size."""
    for axis in "ab":
        span_m = given[f"l{axis}_m"]
        spread_m = given[f"{axis}1_m"]
        within(f"{axis}1_m", spread_m, 0, span_m)
        within(f"off_{axis}_m", given[f"off_{axis}_m"], (spread_m - span_m) / 2, (span_m - spread_m) / 2)
    la_m = given["la_m"]
    lb_m = given["lb_m"]
    if max(given["a1_m"] / la_m, given["b1_m"] / lb_m) < 0.02:
        raise BadFields(
            ("a1_m", T("One side of the load must be at least 2 % of its span. At a point the moment is endless."))
        )
    return Patch(la_m, lb_m, given["a1_m"], given["b1_m"], la_m / 2 + given["off_a_m"], lb_m / 2 + given["off_b_m"])


@calculator(
    "plate-moments",
    T("Two-way slab under a point load"),
    "4.1.2 4.1.9 B",
    (
        *_SPANS,
        length("a1_m", T("Spread along la"), "a1", 0),
        length("b1_m", T("Spread along lb"), "b1", 0),
        Value("load_kN", T("Load"), "P", "kN", 0),
        length("off_a_m", T("The load's centre from mid-plate, along la"), "ea", -50, default=0),
        length("off_b_m", T("The load's centre from mid-plate, along lb"), "eb", -50, default=0),
        flag("built_in", T("Built into its beams")),
    ),
    la_m=5,
    lb_m=6,
    a1_m=1,
    b1_m=1.2,
    load_kN=300,
    off_a_m=1,
)
def plate_moments(w: Working, given: Given) -> None:
    """The moments in kN·m/m along each span: at mid-plate (B.0.1), at their largest, and if built in (4.1.9)."""
    _two_way(given)
    patch = _patch(given)
    middle_a_m = given["la_m"] / 2
    middle_b_m = given["lb_m"] / 2
    factors = moments(patch, middle_a_m, middle_b_m)
    for index, (axis, symbol, factor) in enumerate(zip("ab", "αβ", factors, strict=True)):
        at_middle = T("Moment along l{axis} at mid-plate", axis=axis)
        w.state("", at_middle, f"{symbol}0", factor, "", "B.0.1")
        w.apply(f"M{axis}_kNm_per_m", at_middle, slabs.plate_moment(axis, f"{symbol}0", "B.0.1"))

        anywhere = T("Largest moment along l{axis}", axis=axis)
        largest, at_a_m, at_b_m = largest_moment(patch, index)
        w.state("", anywhere, symbol, max(largest, factor), "", "4.1.1")
        w.apply(f"largest_M{axis}_kNm_per_m", anywhere, slabs.plate_moment(axis, symbol, "4.1.1"))
        # From mid-plate. Adding 0.0 takes the sign off −0.0.
        w.values[f"largest_M{axis}_at_m"] = [round(at_a_m - middle_a_m, 2) + 0.0, round(at_b_m - middle_b_m, 2) + 0.0]
        if given["built_in"]:
            in_span = slabs.two_way_moment(axis, slabs.TWO_WAY_SPAN_FACTOR)
            at_support = slabs.two_way_moment(axis, slabs.TWO_WAY_SUPPORT_FACTOR)
            w.apply(f"span_M{axis}_kNm_per_m", T("In the span"), in_span)
            w.apply(f"support_M{axis}_kNm_per_m", T("At the supports"), at_support)
    w.assumptions += [
        T(
            "The factors come from thin-plate theory with Poisson's ratio 1/6, and not from table "
            "B.0.1, which has misprints."
        ),
        T("Appendix B gives only the moment at mid-plate. Design for the largest, which lies near an off-centre load."),
    ]


@calculator(
    "plate-shear",
    T("Shear in a two-way slab under uniform load"),
    "4.1.10.3",
    (*_SPANS, Value("load_kPa", T("Load"), "q", "kPa", 0)),
    la_m=5,
    lb_m=6,
    load_kPa=60,
)
def plate_shear(w: Working, given: Given) -> None:
    """The shear in kN/m at the ends of each span, with the load shared between crossing strips (4.1.10.3)."""
    _two_way(given)
    for axis in "ab":
        w.apply("", T("Load on the strip along l{axis}", axis=axis), slabs.strip_load(axis))
        w.apply(f"V{axis}_kN_per_m", T("Shear at the end of l{axis}", axis=axis), slabs.strip_shear(axis))


@calculator(
    "hollow-slab-ratio",
    T("Stiffness ratio of a hollow slab"),
    "C.0.1 C.0.2 C.0.4",
    (
        length("b_mm", T("Width of the box, between its walls' centres"), "b"),
        length("h_mm", T("Height of the box, between its walls' centres"), "h"),
        length("t_mm", T("Thickness of its sides"), "t"),
        length("t1_mm", T("Thickness of its top"), "t1"),
        length("t2_mm", T("Thickness of its bottom"), "t2"),
        Value("I_mm4", T("Second moment of area"), "I", "mm⁴", 1e6, 1e14),
        length("spacing_mm", T("Distance between centres"), "b1"),
        length("span_mm", T("Effective span"), "l0"),
        flag("resting", T("It only rests on its supports")),
    ),
    b_mm=910,
    h_mm=530,
    t_mm=80,
    t1_mm=70,
    t2_mm=70,
    I_mm4=1.391e10,
    spacing_mm=1000,
    span_mm=12_600,
)
def hollow_slab_ratio(w: Working, given: Given) -> None:
    """The ratio r of bending to torsional stiffness, which decides how hinged slabs share a load (C.0.2)."""
    w.apply("It_mm4", T("Torsion constant"), hollow_slabs.TORSION_CONSTANT)
    w.apply("r", T("Stiffness ratio of a hollow slab"), hollow_slabs.STIFFNESS_RATIO)
    if given["resting"]:
        w.apply("r", T("It only rests on its supports"), hollow_slabs.RATIO_IF_RESTING)


_SLAB = Value("slab", T("Slab, counted from the left"), low=1, high=100, whole=True)


@calculator(
    "hinged-slabs",
    T("Sharing of load among hinged slabs"),
    "4.1.20 C.0.3 C.0.6",
    (
        Value("slabs", T("Number of slabs"), low=2, high=100, whole=True),
        _SLAB,
        Value("r", T("Stiffness ratio of a hollow slab"), "r", low=0),
        Rows(
            "loads",
            T("Load"),
            (replace(_SLAB, label=T("On slab")), Value("load_kN", T("Load"), unit="kN", low=0)),
            0,
            100,
        ),
    ),
    slabs=6,
    slab=2,
    r=0.04,
    loads=[{"slab": 2, "load_kN": 100}, {"slab": 4, "load_kN": 100}],
)
def hinged_slabs(w: Working, given: Given) -> None:
    """One slab's influence ordinates (C.0.3), and the load in kN that it takes from them all (C.0.6)."""
    count = given["slabs"]
    loads = given["loads"]
    within("slab", given["slab"], 1, count)
    for index, load in enumerate(loads):
        within(f"loads.{index}.slab", load["slab"], 1, count)
    # The first and last shears are at the free edges, and are not printed.
    for index, shear in enumerate(hinge_shears(count, given["slab"] - 1, given["r"])):
        w.symbols[f"g{index}"] = shear
        if 0 < index < count:
            w.state("", T("Shear in joint {number}", number=index), f"g{index}", shear, "", "C.0.3")
    w.values["ordinates"] = [
        w.apply("", T("Ordinate at slab {number}", number=slab), hollow_slabs.ordinate(slab, given["slab"]))
        for slab in range(1, count + 1)
    ]
    if loads:
        w.symbols |= {f"P{n}": load["load_kN"] for n, load in enumerate(loads, 1)}
        w.apply("load_kN", T("Load that the slab takes"), hollow_slabs.load_taken([load["slab"] for load in loads]))
    w.assumptions.append(
        T("The shears solve 2(1 + r)·g − (1 − r)·(its neighbours) = ±1 beside the loaded slab, and 0 elsewhere.")
    )
    w.not_checked.append(T("Shear near a support, where a slab takes all of its own load (C.0.7)."))


CALCULATORS = (plate_moments, plate_shear, hollow_slab_ratio, hinged_slabs)
