"""Flat slabs (JTJ 291-98 chapter 6 and Appendix D)."""

from design.calculators.declaring import Given, Value, calculator, flag, length, within
from design.calculators.slabs import SPAN, SURFACING
from design.calculators.working import Working
from design.codes.jtj291 import flat_slabs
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
    """The widths in m of a strip and its bands, and how its piles may be modelled (6.0.3 to 6.0.5, 6.0.8)."""
    w.apply("strip_m", _STRIP, flat_slabs.STRIP_WIDTH)
    w.apply("band_m", _BAND, flat_slabs.BAND_WIDTH)
    w.apply("", T("Second moment of area"), flat_slabs.SECOND_MOMENT)
    ratio = w.apply("stiffness_ratio", T("Stiffness of the strip over that of a pile"), flat_slabs.STIFFNESS_RATIO)
    alpha = w.apply("alpha", T("Yielding of the supports"), flat_slabs.SUPPORT_YIELDING)
    w.values["piles_must_be_fixed"] = flat_slabs.piles_must_be_fixed(ratio)
    if w.values["piles_must_be_fixed"]:
        w.assumptions.append(T("k ≤ 4: take the piles as fixed at both ends."))
    else:
        w.assumptions.append(T("k > 4: the piles may be taken as hinged."))
    w.values["supports_may_be_rigid"] = flat_slabs.supports_may_be_rigid(alpha)
    if w.values["supports_may_be_rigid"]:
        w.assumptions.append(T("α < 0.15: the supports may be taken as rigid."))
    else:
        w.assumptions.append(T("α ≥ 0.15: take the supports as elastic."))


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
    """Each band's moments in kN·m, reduced for the caps and for two-way action (6.0.7, 6.0.9, 6.0.10)."""
    w.apply("n", T("Reduction for the cap"), flat_slabs.CAP_REDUCTION)
    for place, label, symbol, share in (
        ("support", T("At the supports"), "Ms", flat_slabs.PILE_BAND_SHARE_AT_SUPPORT),
        ("span", T("In the span"), "Mm", flat_slabs.PILE_BAND_SHARE_IN_SPAN),
    ):
        for band, named, part in (("pile", T("Pile band"), share), ("middle", T("Middle band"), 1 - share)):
            title = T("{place}: {cause}", place=label, cause=named)
            w.apply(f"{place}_{band}_band_kNm", title, flat_slabs.band_moment(part, symbol))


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
    """The part of a point load that a strip takes, in kN, and the width in m that resists it (Appendix D)."""
    within("y_m", given["y_m"], 0, given["bay_m"])
    w.apply("load_kN", T("Load that the strip takes"), flat_slabs.LOAD_ON_STRIP)
    whole = w.apply("", _STRIP, flat_slabs.STRIP_WIDTH)
    band = w.apply("", _BAND, flat_slabs.BAND_WIDTH_FROM_STRIP)
    spread = flat_slabs.WIDTH_NEAR_SUPPORT if given["near_support"] else flat_slabs.WIDTH_IN_SPAN
    width = round(w.apply("width_m", T("Width for moment"), spread), 9)
    if width <= round(band, 9):
        w.assumptions.append(T("That width takes all of the load's moment."))
    elif width == round(whole, 9):
        w.assumptions.append(T("That is the whole strip, so the moment is shared between the bands as in 6.0.9."))
    else:
        w.assumptions.append(
            T("That width lies between a band's and the strip's, for which Appendix D gives no sharing.")
        )


CALCULATORS = (strip, moments, point_load)
