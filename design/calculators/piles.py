"""Piles, dolphins, berthing piles, crane girders and clamps (JTJ 291-98 3.5.7, chapters 7 and 8, Appendix G)."""

from design.calculators.caps import PILE_SIZE
from design.calculators.declaring import Given, Value, calculator, flag, length, needed
from design.calculators.working import Working
from design.codes.jtj291 import berthing_piles, caps, clamps, girders, pile_support
from design.codes.jtj291.clamps import BOLTS
from design.codes.jtj291.pile_support import SOIL_FACTOR_RANGE
from wharfsite.text import T, verbatim


@calculator(
    "pile-flexibility",
    T("Axial flexibility of a pile"),
    "3.5.7",
    (
        flag("on_rock", T("It bears on rock")),
        length("length_m", T("Length above the mudline, or on rock its whole length"), "L", high=200),
        Value("E_kPa", T("Modulus of the pile"), "Ep", "kPa", 5e6, 2.5e8),
        Value("area_m2", T("Area of its section"), "Ap", "m²", 0.001, 30),
        Value("ultimate_kN", T("Ultimate capacity"), "Qud", "kN", 10, 1e6, optional=True),
        Value("soil_factor", T("Factor"), "k", "1/m", *SOIL_FACTOR_RANGE, optional=True),
    ),
    length_m=15,
    E_kPa=3.8e7,
    area_m2=0.24,
    ultimate_kN=6000,
    soil_factor=130,
)
def pile_flexibility(w: Working, given: Given) -> None:
    """How far the head goes down under axial load, in m/kN, for a friction pile or one on rock (3.5.7)."""
    if given["on_rock"]:
        flexibility = pile_support.ROCK_FLEXIBILITY
    else:
        needed(given, "ultimate_kN", "soil_factor")
        w.apply("", T("Stiffness in the ground"), pile_support.GROUND_STIFFNESS)
        flexibility = pile_support.FRICTION_FLEXIBILITY
    w.apply("flexibility_m_per_kN", T("Axial flexibility of a pile"), flexibility)
    w.assumptions.append(T("This is for use only where there is no test pile."))


@calculator(
    "dolphin-edge",
    T("Edge distance of a dolphin's piles"),
    "7.1.6",
    (PILE_SIZE, length("edge_mm", T("From the pile's side to the edge"), "e", 0)),
    pile_size_mm=1200,
    edge_mm=600,
)
def dolphin_edge(w: Working, given: Given) -> None:
    """The concrete beside a dolphin's outermost pile in mm, against the least of 7.1.6."""
    size = given["pile_size_mm"]
    w.apply("least_mm", T("Least edge distance"), caps.least_edge(size))
    w.check(T("Edge distance of a dolphin's piles"), "e", "e0", "mm", "7.1.6", least=True)
    if 600 < size < 1000:
        w.assumptions.append(T("The code gives nothing between 600 and 1000 mm, so the rule for larger piles is used."))


@calculator(
    "berthing-pile",
    T("Flexible berthing pile"),
    "7.2.3 7.2.4 7.2.6 7.2.7",
    (
        PILE_SIZE,
        length("face_m", T("Loaded width of the pile or cluster"), "B"),
        length("moment_depth_m", T("Depth of the largest moment below the mudline"), "Zm", 0),
        length("deflection_mm", T("Largest deflection"), "u", 0),
        length("allowed_mm", T("Deflection that the design allows"), "ud"),
        length("length_m", T("Length by calculation"), "L", high=200),
        length("spacing_mm", T("Between the piles' centres, in a cluster"), "s", optional=True),
    ),
    pile_size_mm=1800,
    face_m=4.2,
    moment_depth_m=4.5,
    deflection_mm=820,
    allowed_mm=1000,
    length_m=42,
)
def berthing_pile(w: Working, given: Given) -> None:
    """Checks of deflection and spacing in mm, with the soil's gain and the design length in m (7.2)."""
    w.apply("m", T("Gain in the soil's resistance"), berthing_piles.SOIL_GAIN)
    w.apply("limit_mm", T("Limiting value"), berthing_piles.DEFLECTION_LIMIT)
    w.check(T("Largest deflection"), "u", "u0", "mm", "7.2.4")
    w.apply("least_length_m", T("Design length, at least"), berthing_piles.LEAST_LENGTH)
    w.apply("most_length_m", T("Design length, up to"), berthing_piles.GREATEST_LENGTH)
    if given["spacing_mm"]:
        w.apply("", T("Least spacing"), berthing_piles.LEAST_SPACING)
        w.check(T("Between the piles' centres, in a cluster"), "s", "s0", "mm", "7.2.3", least=True)
    else:
        w.not_checked.append(T("The spacing of a cluster's piles (7.2.3), which was not given."))
    w.not_checked.append(T("Embedment, strength and the energy absorbed, which need an analysis of the soil."))


@calculator(
    "girder-deflection",
    T("Deflection of a crane girder with an overhang"),
    "8.0.15",
    (
        Value("material", T("Material"), choices={"steel": T("Steel"), "prestressed": T("Prestressed concrete")}),
        length("span_m", T("Span"), "l2"),
        length("overhang_m", T("Overhang"), "l1"),
        length("span_deflection_mm", T("Deflection in the span"), "f2", 0),
        length("tip_deflection_mm", T("Deflection at the tip"), "f1", 0),
    ),
    material="steel",
    span_m=30,
    overhang_m=15,
    span_deflection_mm=28,
    tip_deflection_mm=36,
)
def girder_deflection(w: Working, given: Given) -> None:
    """The deflections in mm of the span and of the overhang's tip, against their limits (8.0.15)."""
    ratio = girders.SPAN_OVER_DEFLECTION[given["material"]]
    for key, title, deflection, limit in (
        ("span_limit_mm", T("Deflection in the span"), "f2", girders.SPAN_LIMIT),
        ("tip_limit_mm", T("Deflection at the tip"), "f1", girders.TIP_LIMIT),
    ):
        label = T("{place}: {cause}", place=T("Limiting value"), cause=title)
        w.apply(key, label, limit.with_factors(n=ratio))
        w.check(title, deflection, "f", "mm", "8.0.15")
    w.not_checked.append(T("Sideways deflection of the overhang (8.0.16)."))


@calculator(
    "pile-clamp",
    T("Timber clamp on a concrete pile"),
    "G",
    (
        Value("load_kN", T("Characteristic load on the clamp"), "N0", "kN", 0),
        Value("bolt_mm", T("Diameter of its two bolts"), unit="mm", choices={size: verbatim(size) for size in BOLTS}),
        flag("installing", T("It directly carries elements being installed")),
        Value("friction", T("Friction of timber on concrete"), "f", low=0.1, high=0.5, default=0.5),
    ),
    load_kN=24,
    bolt_mm=20,
)
def pile_clamp(w: Working, given: Given) -> None:
    """The design load in kN on a clamp, against the friction that its two bolts give (G.0.1)."""
    pressure, side, thickness = BOLTS[given["bolt_mm"]]
    w.state("", T("Force of one bolt"), "T", pressure, "kN", "G.0.2")
    w.state("washer_mm", T("Side of the washer"), "a", side, "mm", "G.0.2")
    w.state("washer_thickness_mm", T("Thickness of the washer"), "t", thickness, "mm", "G.0.2")
    design_load = clamps.DESIGN_LOAD_IF_INSTALLING if given["installing"] else clamps.DESIGN_LOAD
    w.apply("design_load_kN", T("Design load"), design_load)
    w.apply("capacity_kN", T("Friction resistance"), clamps.FRICTION_RESISTANCE)
    w.check(T("Timber clamp on a concrete pile"), "N", "R", "kN", "G.0.1")
    w.not_checked.append(T("The timbers' own strength in bending, shear and bearing."))


CALCULATORS = (pile_flexibility, dolphin_edge, berthing_pile, girder_deflection, pile_clamp)
