"""Flat slabs (JTJ 291-98 chapter 6 and Appendix D)."""

from design.calculators.declaring import Given, Value, calculator, flag, length, within
from design.calculators.slabs import SPAN, SURFACING
from design.calculators.working import Working
from wharfsite.text import T

_BAYS = (
    length("bay_m", T("Bay on one side of the strip"), "l1"),
    length("next_bay_m", T("Bay on the other side"), "l2", 0),
)
_STRIP = T("Width of the strip")
_BAND = T("Width of the pile band and of the middle band")


@calculator(
    "flat-slab-strip",
    T("Strip of a flat slab, and its supports"),
    "6.0.3 6.0.4 6.0.5 6.0.8",
    (
        SPAN,
        *_BAYS,
        length("thickness_m", T("Thickness"), "h", high=3),
        Value("E_kPa", T("Modulus of the slab"), "Eb", "kPa", 1e7, 6e7),
        Value("pile_EI_kNm2", T("Bending stiffness of a pile"), "EpIp", "kN·m²", 1),
        length("bending_length_m", T("Mean bending length of the piles"), "Lm"),
        Value("flexibility_m_per_kN", T("Axial flexibility of a pile"), "K", "m/kN", 1e-9, 1e-3),
    ),
    span_m=6,
    bay_m=5,
    next_bay_m=6,
    thickness_m=0.5,
    E_kPa=3e7,
    pile_EI_kNm2=350_000,
    bending_length_m=18,
    flexibility_m_per_kN=3e-6,
)
def strip(w: Working, given: Given) -> None:
    w.let("strip_m", _STRIP, "b = (l1 + l2)/2", "m", "6.0.3")
    w.let("band_m", _BAND, "bb = (l1 + l2)/4", "m", "6.0.8")
    w.let("", T("Second moment of area"), "Ib = b*h**3/12", "m⁴", "6.0.4")
    ratio = w.let(
        "stiffness_ratio", T("Stiffness of the strip over that of a pile"), "k = (Eb*Ib/l0)/(EpIp/Lm)", "", "6.0.4"
    )
    alpha = w.let("alpha", T("Yielding of the supports"), "α = 6*Eb*Ib*K/l0**3", "", "6.0.5")
    w.values |= {"piles_must_be_fixed": round(ratio, 9) <= 4, "supports_may_be_rigid": round(alpha, 9) < 0.15}
    w.assumptions += [
        T("k ≤ 4: take the piles as fixed at both ends.")
        if w.values["piles_must_be_fixed"]
        else T("k > 4: the piles may be taken as hinged."),
        T("α < 0.15: the supports may be taken as rigid.")
        if w.values["supports_may_be_rigid"]
        else T("α ≥ 0.15: take the supports as elastic."),
    ]


@calculator(
    "flat-slab-moments",
    T("Moments of a flat slab under uniform load"),
    "6.0.7 6.0.9 6.0.10",
    (
        SPAN,
        length("cap_m", T("Width of the cap"), "Bc"),
        Value("support_kNm", T("The strip's moment at the support"), "Ms", "kN·m", -1e9),
        Value("span_kNm", T("The strip's moment in the span"), "Mm", "kN·m", -1e9),
    ),
    span_m=6,
    cap_m=1.5,
    support_kNm=-900,
    span_kNm=520,
)
def moments(w: Working, given: Given) -> None:
    w.let("n", T("Reduction for the cap"), "n = (l0 - 2/3*min(Bc, l0/3))**2/l0**2", "", "6.0.7")
    for place, label, symbol, share in (
        ("support", T("At the supports"), "Ms", 0.75),
        ("span", T("In the span"), "Mm", 0.55),
    ):
        for band, named, part in (("pile", T("Pile band"), share), ("middle", T("Middle band"), 1 - share)):
            title = T("{place}: {cause}", place=label, cause=named)
            w.let(f"{place}_{band}_band_kNm", title, f"M = {part:.2f}*0.7*n*{symbol}", "kN·m", "6.0.9, 6.0.10")


@calculator(
    "flat-slab-point-load",
    T("Point load on a flat slab"),
    "6.0.6 D",
    (
        SPAN,
        *_BAYS,
        Value("load_kN", T("Load"), "P", "kN", 0),
        length("y_m", T("From the strip's pile line, into the first bay"), "y", 0),
        length("contact_m", T("Width of contact"), "b0"),
        SURFACING,
        flag("near_support", T("The load is near a support")),
    ),
    span_m=6,
    bay_m=5,
    next_bay_m=6,
    load_kN=400,
    y_m=1,
    contact_m=0.6,
    surfacing_m=0.1,
)
def point_load(w: Working, given: Given) -> None:
    within("y_m", given["y_m"], 0, given["bay_m"])
    w.let("load_kN", T("Load that the strip takes"), "P1 = P*(1 - y/l1)", "kN", "D.0.1")
    whole = w.let("", _STRIP, "b = (l1 + l2)/2", "m", "6.0.3")
    band = w.let("", _BAND, "bb = b/2", "m", "6.0.8")
    spread, clause = ("b0 + 2*hs", "D.0.2-2") if given["near_support"] else ("b0 + 2*hs + l0/3", "D.0.2-1")
    width = round(w.let("width_m", T("Width for moment"), f"bc = min(max({spread}, l0/3), b)", "m", clause), 9)
    w.assumptions.append(
        T("That width takes all of the load's moment.")
        if width <= round(band, 9)
        else T("That is the whole strip, so the moment is shared between the bands as in 6.0.9.")
        if width == round(whole, 9)
        else T("That width lies between a band's and the strip's, for which Appendix D gives no sharing.")
    )


CALCULATORS = (strip, moments, point_load)
