"""Spans of beams, and pile caps (JTJ 291-98 4.2 and 4.3)."""

from itertools import pairwise

from design.calculators.declaring import Given, Rows, Value, calculator, flag, length, needed, within
from design.calculators.slabs import BEARING, CLEAR_SPAN, FOR_MOMENT, FOR_SHEAR, SUPPORT
from design.calculators.working import Working
from design.codes.jtj291 import beams, caps
from design.piles import PileKind
from wharfsite.errors import BadFields
from wharfsite.text import T

_SHAPE = Value("pile_shape", T("Pile type"), choices={"square": T("Square"), "pipe": T("Pipe")})
_KINDS = {"square": PileKind.CONCRETE_SQUARE, "pipe": PileKind.CONCRETE_PIPE}
PILE_SIZE = length("pile_size_mm", T("Pile size"), "D", 100, high=5000)
_STEEL = Value("fy_MPa", T("Design strength of the steel"), "fy", "MPa", 100, 1500)
_SUPPORTS = {
    "simple": T("Simply supported"),
    "rigid": T("Continuous on rigid supports"),
    "elastic": T("Continuous on elastic supports"),
}
_SHEAR = T("Shear and punching of the cap.")
_CRACKS = T("Crack width (4.3.5), which rests on another code.")


@calculator(
    "beam-span",
    T("Span of a longitudinal beam"),
    "4.2.1",
    (Value("supports", T("Supports"), choices=_SUPPORTS), CLEAR_SPAN, BEARING, SUPPORT),
    supports="rigid",
    clear_span_m=5.8,
    support_width_m=1.2,
)
def beam_span(w: Working, given: Given) -> None:
    """A longitudinal beam's spans for moment and for shear, in m (4.2.1)."""
    if given["supports"] == "simple":
        needed(given, "bearing_m")
        span = beams.SIMPLE_SPAN
    else:
        needed(given, "support_width_m")
        between_centres_m = w.apply("", T("Distance between centres"), beams.BETWEEN_CENTRES)
        if given["supports"] == "rigid":
            span = beams.span_on_rigid_supports(given["support_width_m"], between_centres_m)
        else:
            span = beams.SPAN_ON_ELASTIC_SUPPORTS
    w.apply("moment_span_m", FOR_MOMENT, span)
    w.apply("shear_span_m", FOR_SHEAR, beams.SHEAR_SPAN)


def _at(key: str, label: object, optional: bool = False) -> Value:
    return length(key, T("{place} {name}", place=label, name="B"), "", -1000, high=1000, optional=optional)


@calculator(
    "bent-spans",
    T("Spans of a bent"),
    "4.2.2 6.0.2",
    (
        Rows(
            "supports",
            T("Support"),
            (
                _at("b_m", T("The pile's axis at the soffit")),
                Value("lean", T("Its move along B for each metre down"), low=-1, high=1, default=0),
                _at("second_b_m", T("A pair's second pile at the soffit"), True),
                Value("second_lean", T("Its move along B for each metre down"), low=-1, high=1, default=0),
            ),
            2,
            50,
        ),
    ),
    supports=[{"b_m": 2}, {"b_m": 6.5, "lean": -0.25, "second_b_m": 7.7, "second_lean": 0.2}, {"b_m": 12.5}],
)
def bent_spans(w: Working, given: Given) -> None:
    """The spans in m between a bent's supports, in order along B (4.2.2)."""
    places_m = {}
    for number, row in enumerate(given["supports"], 1):
        w.symbols |= {"B1": row["b_m"], "m1": row["lean"], "B2": row["second_b_m"], "m2": row["second_lean"]}
        paired = row["second_b_m"] is not None
        if paired and (row["lean"] * row["second_lean"] > 0 or abs(row["lean"] - row["second_lean"]) < 0.01):
            raise BadFields((f"supports.{number - 1}.second_lean", T("The piles of a raked pair must lean apart.")))
        label = T("{place} {name}", place=T("Support"), name=number)
        places_m[number] = w.apply("", label, beams.support_place(number, paired))
    along_b = sorted(places_m, key=lambda support: places_m[support])
    w.values["spans_m"] = [
        w.apply("", T("Effective span"), beams.bent_span(number, first, second))
        for number, (first, second) in enumerate(pairwise(along_b), 1)
    ]


@calculator(
    "cap-size",
    T("Least size of a cap"),
    "4.3.1",
    (
        _SHAPE,
        PILE_SIZE,
        flag("fixed_head", T("The pile's head is fixed")),
        length("tolerance_mm", T("Allowed offset of the pile"), "δ", high=1000),
        Value("rake", T("Rake, horizontal over vertical"), "m", low=0, high=0.6, default=0),
        length("pair_mm", T("Between a pair's axes at the soffit, in this direction"), "s", 0, default=0),
        length("surround_mm", T("Surround, where the code gives none"), "c", optional=True),
        length("beam_mm", T("Width of the beam, or of the bearings with their gap"), "b"),
        length("fit_mm", T("Tolerance of installation"), "f", 0, high=200),
    ),
    pile_shape="pipe",
    pile_size_mm=800,
    fixed_head=True,
    tolerance_mm=100,
    beam_mm=1200,
    fit_mm=10,
)
def cap_size(w: Working, given: Given) -> None:
    """The least width and height of a cap in mm, from its beam, its piles and their tolerances (4.3.1)."""
    least = caps.least_surround_mm(_KINDS[given["pile_shape"]], given["pile_size_mm"], given["fixed_head"])
    if least is None:
        needed(given, "surround_mm")
    w.state("", T("Least surround"), "c", max(least or 0, given["surround_mm"] or 0), "mm", "4.3.1")
    w.apply("top_mm", T("Width at the top"), caps.TOP_WIDTH)
    w.apply("soffit_mm", T("Width at the soffit"), caps.SOFFIT_WIDTH)
    w.apply("width_mm", T("Width of the cap"), caps.WIDTH)
    w.apply("height_mm", T("Least height"), caps.HEIGHT)
    w.apply(
        "full_surround_width_mm",
        T("Width that keeps the surround for an offset either way"),
        caps.WIDTH_FOR_EITHER_OFFSET,
    )
    w.assumptions.append(
        T("The code allows for the offset once. A pile on its limit then has half of it less than the least surround.")
    )
    w.not_checked.append(T("The pile's embedment, and the anchorage of its bars (4.3.1.2)."))


@calculator(
    "cap-bending",
    T("Bending of a cap"),
    "4.3.4.1",
    (
        _SHAPE,
        PILE_SIZE,
        flag("across_pair", T("Across the line of a raked pair")),
        Value("load_kN", T("Design load on one side"), "F", "kN", 0),
        length("load_from_design_axis_mm", T("From the design axis to that load"), "x", 0),
        length("pile_offset_away_from_load_mm", T("The pile's offset, away from the load"), "δ", -5000, high=5000),
        Value("As_mm2", T("Tension steel"), "As", "mm²", 1, 1e6),
        _STEEL,
        length("h0_mm", T("Effective depth"), "h0", high=10_000),
    ),
    pile_shape="pipe",
    pile_size_mm=800,
    load_kN=1100,
    load_from_design_axis_mm=600,
    pile_offset_away_from_load_mm=120,
    As_mm2=3800,
    fy_MPa=360,
    h0_mm=900,
)
def cap_bending(w: Working, given: Given) -> None:
    """The moment in kN·m at the critical section beside an offset pile, against the top steel (4.3.4.1)."""
    share = caps.critical_section_share(_KINDS[given["pile_shape"]], given["across_pair"])
    w.apply("lever_mm", T("Lever arm"), caps.LEVER_ARM.with_factors(c=share))
    w.apply("moment_kNm", T("Design moment"), caps.MOMENT)
    w.take("capacity_kNm", caps.bending_resistance(given["As_mm2"], given["fy_MPa"], given["h0_mm"]), "Mu")
    w.check(T("Bending of a cap"), "M", "Mu", "kN·m", "4.3.4-1")
    w.not_checked += [_CRACKS, _SHEAR]


@calculator(
    "cap-bearing",
    T("Local bearing on a cap"),
    "4.3.4.2",
    (
        Value("load_kN", T("Design load"), "F", "kN", 0),
        Value("area_mm2", T("Loaded area"), "Al", "mm²", 1000, 1e8),
        Value("base_mm2", T("Base area"), "Ab", "mm²", 1000, 1e9),
        Value("core_mm2", T("Area within the mesh"), "Acor", "mm²", 1000, 1e9, optional=True),
        Value("mesh_ratio", T("Volume ratio of the mesh"), "ρv", low=0, high=0.1, default=0),
        Value("fc_MPa", T("Design compressive strength of the concrete"), "fc", "MPa", 5, 50),
        _STEEL,
        length("height_mm", T("Height"), "h", 600, high=10_000),
        length("width_mm", T("Width of the cap"), "Bc", 300, high=20_000),
        flag("uniform", T("The pressure is uniform")),
    ),
    load_kN=2200,
    area_mm2=240_000,
    base_mm2=720_000,
    core_mm2=540_000,
    mesh_ratio=0.008,
    fc_MPa=15,
    fy_MPa=300,
    height_mm=1000,
    width_mm=1600,
)
def cap_bearing(w: Working, given: Given) -> None:
    """The force in kN on one seat, against the cap's resistance to local bearing (4.3.4.2)."""
    area_mm2 = given["area_mm2"]
    within("base_mm2", given["base_mm2"], area_mm2, 9 * area_mm2)
    within("height_mm", given["height_mm"], caps.LEAST_HEIGHT_OVER_WIDTH * given["width_mm"], 10_000)
    if given["mesh_ratio"]:
        needed(given, "core_mm2")
        within("core_mm2", given["core_mm2"], area_mm2, given["base_mm2"])
    *factors, resistance = caps.bearing_resistance(
        area_mm2=area_mm2,
        base_ratio=given["base_mm2"] / area_mm2,
        core_ratio=(given["core_mm2"] or area_mm2) / area_mm2,
        fc_MPa=given["fc_MPa"],
        mesh_ratio=given["mesh_ratio"],
        fy_MPa=given["fy_MPa"],
        height_mm=given["height_mm"],
        width_mm=given["width_mm"],
        uniform=given["uniform"],
    )
    w.steps += factors
    w.take("capacity_kN", resistance, "Flu")
    w.check(T("Local bearing on a cap"), "F", "Flu", "kN", "4.3.4-3")
    w.not_checked.append(_SHEAR)


CALCULATORS = (beam_span, bent_spans, cap_size, cap_bending, cap_bearing)
