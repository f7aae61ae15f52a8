"""Sheet-pile walls with one row of ties (JTJ 292-98). Clauses are the formula numbers of Fu Jiayou's account of it."""

from dataclasses import replace
from functools import partial

import numpy as np

from design.calculators.declaring import CONFIRMED, Given, Rows, Value, calculator, length, level, needed, within
from design.calculators.working import Working
from design.codes.jtj292 import STANDARD, wall
from design.codes.jtj292.pressures import Ground, Layer, Slices, sliced
from design.mechanics.frame import Array
from wharfsite.reporting.charts import Series, line_chart
from wharfsite.results import Exhibit
from wharfsite.text import T, Text

_calculator = partial(calculator, standard=STANDARD)
_FORMULAS = T("The pressure formulas (1) to (5) are recalled. They agree with Rankine's and with trial wedges.")
FRICTION = Value("friction_deg", T("Friction angle"), "φ", "°", 0, 50)
COHESION = Value("cohesion_kPa", T("Cohesion"), "c", "kPa", 0, 500, default=0)
UNIT_WEIGHT = Value("unit_kN_per_m3", T("Unit weight"), "γ", "kN/m³", 5, 30)
SURCHARGE = Value("surcharge_kPa", T("Surcharge"), "q", "kPa", 0, 1000)
_KA = "Ka = cos(φ)**2/(cos(δ)*(1 + sqrt(sin(φ + δ)*sin(φ)/cos(δ)))**2)"
_KP = "Kp = cos(φ)**2/(cos(δ)*(1 - sqrt(sin(φ + δ)*sin(φ)/cos(δ)))**2)"
_ACTIVE = T("Active pressure")
_PASSIVE = T("Passive pressure")
_SEARCHED_M = 40  # how far below the dredged level a toe is looked for
_PSI = 0.7  # on the variable action that does not lead, in (6)
_DIAGRAM_POINTS = 160
METHODS = {"springs": T("Beam on springs"), "elastic-line": T("Elastic line"), "free-support": T("Free support")}


@_calculator(
    "sheet-pile-pressure",
    T("Earth pressure on a sheet-pile wall"),
    "(1) (2) (3) (4) (5)",
    (
        Value("side", T("Side"), choices={"active": _ACTIVE, "passive": _PASSIVE}),
        Value("stress_kPa", T("Vertical stress from the soil"), "σ", "kPa", 0, 5000),
        FRICTION,
        Value("wall_deg", T("Wall friction"), "δ", "°", -20, 25),
        COHESION,
        replace(SURCHARGE, default=0),
    ),
    side="active",
    stress_kPa=100,
    friction_deg=20,
    wall_deg=10,
    cohesion_kPa=10,
)
def pressure(w: Working, given: Given) -> None:
    """The horizontal pressure in kPa at one depth: active by formulas (1) to (3), or passive by (4) and (5)."""
    friction_deg = given["friction_deg"]
    if given["side"] == "active":
        within("wall_deg", given["wall_deg"], 0, friction_deg / 2)
        w.let("K", T("Factor"), _KA, "", "(3)")
        w.let("pressure_kPa", _ACTIVE, "e = max(0, σ*Ka*cos(δ) - 2*c*cos(φ)*cos(δ)/(1 + sin(φ + δ)))", "kPa", "(1)")
        w.let("surcharge_kPa", T("Surcharge"), "eq = q*Ka*cos(δ)", "kPa", "(2)")
    else:
        within("wall_deg", given["wall_deg"], -2 * friction_deg / 3, 0.75 * friction_deg)
        w.let("K", T("Factor"), _KP, "", "(5)")
        w.let("pressure_kPa", _PASSIVE, "e = σ*Kp*cos(δ) + 2*c*cos(φ)*cos(δ)/(1 - sin(φ + δ))", "kPa", "(4)")
    w.unconfirmed.append(_FORMULAS)


LAYER = (
    level("top_m", T("Level of its top")),
    UNIT_WEIGHT,
    Value("submerged_kN_per_m3", T("Submerged unit weight"), "γ′", "kN/m³", 2, 20),
    FRICTION,
    COHESION,
    Value("active_wall_deg", T("Wall friction behind; blank is φ/3"), "δ", "°", 0, 25, optional=True),
    Value("passive_wall_deg", T("Wall friction in front; blank is 2φ/3, up to 20°"), "δ", "°", 0, 20, optional=True),
    Value("m_kN_m4", T("Soil modulus"), "m", "kN/m⁴", 100, 1e6, optional=True),
)
WALL = (
    level("tie_m", T("Level of the ties")),
    level("dredged_m", T("Dredged level")),
    level("toe_m", T("Toe level")),
    level("water_m", T("Water level in front")),
    level("residual_water_m", T("Water level behind")),
    SURCHARGE,
    Value("pull_kN_per_m", T("Mooring pull or wave suction"), "Q2", "kN/m", 0, 1e4, default=0),
    level("pull_m", T("Level of that pull"), optional=True),
    Value("pull_factor", T("Its partial factor"), "γQ", "", 1, 2, optional=True),
    Value("earth_factor", T("Partial factor on earth pressure"), "γE", "", 1, 2, default=1.35),
    Value("water_factor", T("Partial factor on residual water"), "γW", "", 1, 2, default=1.05),
    Value("good_soil", T("Ground at the toe"), choices={True: T("Good: γd = 1.15"), False: T("Poor: γd = 1.0")}),
    Value("material", T("Material"), choices={"steel": T("Steel"), "concrete": T("Concrete")}),
    Value("method", T("Method that decides"), choices=METHODS, default="springs"),
    Value("EI_kNm2", T("Bending stiffness per metre"), "EI", "kN·m²/m", 1000, 1e9),
    length("anchor_mm", T("Movement of the tie point"), "u", 0, high=1000, default=0),
    length("spacing_m", T("Spacing of the ties"), "la", 0.3, high=10),
    Value("slope_deg", T("Slope of the ties"), "θ", "°", 0, 45, default=0),
    Value("uneven", T("Factor for uneven ties"), "ξR", "", 1.35, 2, default=1.35),
    Value("moment_kNm", T("Wall's resistance to bending"), "Mu", "kN·m/m", 1, 1e6, optional=True),
    Value("tie_kN", T("Resistance of one tie"), "Ru", "kN", 1, 1e6, optional=True),
    Value("anchor_kN", T("Design pull that the anchor holds, for each tie"), "Au", "kN", 1, 1e6, optional=True),
    CONFIRMED,
)


def _ground(given: Given) -> Ground:
    """The soil and water, once the levels and wall frictions have been checked against each other."""
    layers = tuple(Layer(**row) for row in given["layers"])
    dredged = given["dredged_m"]
    for index, layer in enumerate(layers):
        if index:
            within(f"layers.{index}.top_m", layer.top_m, -500, layers[index - 1].top_m - 0.01)
        active_wall_deg, passive_wall_deg = layer.walls_deg
        within(f"layers.{index}.active_wall_deg", active_wall_deg, 0, layer.friction_deg / 2)
        within(f"layers.{index}.passive_wall_deg", passive_wall_deg, 0, 0.75 * layer.friction_deg)
        within(f"layers.{index}.submerged_kN_per_m3", layer.submerged_kN_per_m3, 2, layer.unit_kN_per_m3)
    top = layers[0].top_m
    within("dredged_m", dredged, top - 40, top - 1)
    within("tie_m", given["tie_m"], (top + dredged) / 2, top)
    within("toe_m", given["toe_m"], dredged - _SEARCHED_M, given["tie_m"] - 1)
    within("residual_water_m", given["residual_water_m"], given["water_m"], top)
    if given["pull_kN_per_m"]:
        needed(given, "pull_m", "pull_factor")
        within("pull_m", given["pull_m"], dredged, top)
    return Ground(layers, dredged, given["water_m"], given["residual_water_m"], given["surcharge_kPa"])


def _kick_out(w: Working, given: Given, slices: Slices) -> None:
    """The check of formula (6), on moments about the tie. Every level is tried as the toe, for the least embedment."""
    # Each moment is an array, with one entry for a toe at the foot of each slice.
    height_times_arm_m2 = slices.heights * (given["tie_m"] - slices.levels)
    soil_kNm = np.cumsum(slices.soil * height_times_arm_m2)
    water_kNm = np.cumsum(slices.water * height_times_arm_m2)
    surcharge_kNm = np.maximum(np.cumsum(slices.surcharge * height_times_arm_m2), 0)  # left out where it helps
    passive_kNm = np.cumsum(slices.passive * height_times_arm_m2)
    toe = int(np.abs(slices.feet - given["toe_m"]).argmin())
    for symbol, label, moments_kNm in (
        ("ME", _ACTIVE, soil_kNm),
        ("MW", T("Residual water"), water_kNm),
        ("Mq", T("Surcharge"), surcharge_kNm),
        ("MR", _PASSIVE, passive_kNm),
    ):
        w.state("", T("{what}: moment about the tie", what=label), symbol, moments_kNm[toe], "kN·m/m", "(6)")
    pull_arm_m = given["tie_m"] - (given["pull_m"] or 0)
    pull_kNm = (given["pull_factor"] or 0) * max(given["pull_kN_per_m"] * pull_arm_m, 0.0)
    w.state("", T("The pull's moment about the tie, factored"), "MQ", pull_kNm, "kN·m/m", "(6)")
    structure_factor = 1.15 if given["good_soil"] else 1.0
    w.state("", T("Structure factor"), "γd", structure_factor, "", "(6)")
    w.lets(
        "(6)",
        ("kick_out_kNm", T("Kick-out moment"), "Sd = γE*ME + γW*MW + max(γE*Mq + 0.7*MQ, MQ + 0.7*γE*Mq)", "kN·m/m"),
        ("holding_kNm", T("Holding moment"), "Rd = MR/γd", "kN·m/m"),
    )
    w.check(T("Kick-out of the toe"), "Sd", "Rd", "kN·m/m", "(6)")

    # Sd − Rd, for every toe. The least embedment is where it falls to zero.
    factored_surcharge_kNm = given["earth_factor"] * surcharge_kNm
    excess_kNm = given["earth_factor"] * soil_kNm + given["water_factor"] * water_kNm - passive_kNm / structure_factor
    excess_kNm += np.maximum(factored_surcharge_kNm + _PSI * pull_kNm, pull_kNm + _PSI * factored_surcharge_kNm)
    buried = slices.feet <= given["dredged_m"] + 1e-9
    highest_toe_m = wall.first_zero(slices.feet[buried], excess_kNm[buried])
    if highest_toe_m is not None:
        embedment_m = given["dredged_m"] - highest_toe_m
        w.state("least_embedment_m", T("Least embedment against kick-out"), "t", embedment_m, "m", "(6)")


def _diagram(title: Text, across: str, levels: Array, *lines: Array) -> Exhibit:
    """Lines of values against level, beside the wall's own line."""

    def thinned(values: Array) -> list[tuple[float, float]]:
        kept = np.unique(np.linspace(0, len(levels) - 1, _DIAGRAM_POINTS).astype(int))
        return list(zip(values[kept].tolist(), levels[kept].tolist(), strict=True))

    series = [Series([(0, levels[0]), (0, levels[-1])], "other")]
    series += [Series(thinned(values), "built", dots=False) for values in lines]
    return Exhibit(title, drawing=line_chart(series, across, "z (m)"))


def _solutions(given: Given, ground: Ground, built: Slices, deep: Slices) -> dict[str, wall.Bending | None]:
    """The wall by each method. Springs take it as `built`, and the others look for a toe of their own in `deep`."""
    tie_m = given["tie_m"]
    # A pull may ease the span, so the wall is tried with it and without.
    trials: list[list[wall.Pull]] = [[]]
    if given["pull_kN_per_m"]:
        trials = [[(given["pull_m"], given["pull_kN_per_m"])], []]
    on_springs = None
    buried = built.levels < ground.dredged_m
    if buried.sum() > 1 and built.modulus[buried].all():
        anchor_m = given["anchor_mm"] / 1000
        on_springs = wall.worst([wall.on_springs(built, pulls, tie_m, given["EI_kNm2"], anchor_m) for pulls in trials])
    return {
        "springs": on_springs,
        "elastic-line": wall.worst([wall.elastic_line(deep, pulls, tie_m, ground.dredged_m) for pulls in trials]),
        "free-support": wall.worst([wall.free_support(deep, pulls, tie_m, ground.dredged_m) for pulls in trials]),
    }


def _compare_methods(w: Working, ground: Ground, solutions: dict[str, wall.Bending | None]) -> None:
    """Each method's embedment, moment and tie force, as results and as a table."""
    rows = []
    for method, solved in solutions.items():
        figures: dict[str, float | None] = {"embedment_m": None, "moment_kNm": None, "tie_kN_per_m": None}
        if solved:
            figures["embedment_m"] = ground.dredged_m - solved.toe_m
            figures["moment_kNm"] = solved.largest_kNm
            figures["tie_kN_per_m"] = solved.tie_kN
        w.values[method.replace("-", "_")] = figures
        rounded = [None if figure is None else round(figure, 2) for figure in figures.values()]
        rows.append((METHODS[method], *rounded))
    headings = ("", "t (m)", "M (kN·m/m)", "Ra (kN/m)")
    w.exhibits.append(Exhibit(T("Characteristic values by each method"), headings, tuple(rows)))


def _draw(w: Working, built: Slices, chosen: wall.Bending | None) -> None:
    """The diagram of pressures, and that of moments by the method that decides."""
    pushing_kPa = built.soil + built.surcharge + built.water
    title = T("Pressures: active with water to the right, passive to the left")
    w.exhibits.append(_diagram(title, "e (kPa)", built.levels, pushing_kPa, -built.passive))
    if chosen:
        w.exhibits.append(_diagram(T("Bending moment"), "M (kN·m/m)", chosen.levels, chosen.moments))


def _deflection(w: Working, ground: Ground, on_springs: wall.Bending | None) -> None:
    if on_springs is None or on_springs.deflections is None:
        return
    moved_mm = 1000 * on_springs.deflections
    w.exhibits.append(_diagram(T("Deflection on springs"), "y (mm)", on_springs.levels, moved_mm))
    w.values["springs"]["deflection_mm"] = float(np.abs(moved_mm).max())
    at_dredged_level_mm = np.interp(-ground.dredged_m, -on_springs.levels, moved_mm)
    if at_dredged_level_mm > 10:
        w.assumptions.append(
            T("The wall moves over 10 mm at the dredged level, so m should be at the low end of its range.")
        )


def _members(w: Working, given: Given, chosen: wall.Bending) -> None:
    """Check the wall, a tie and its anchor, with the forces by the method that decides."""
    w.state("", T("Largest moment"), "M", chosen.largest_kNm, "kN·m/m", "3.5.1")
    w.state("", T("Tie force per metre"), "Ra", chosen.tie_kN, "kN/m", "3.5.1")
    w.let("tie_force_kN", T("Force in one tie"), "RA = ξR*Ra*la/cos(θ)", "kN", "(8)")
    moment_factor = 1.35 if given["material"] == "steel" else 1.4
    w.lets(
        "4.3",
        ("design_moment_kNm", T("Design moment"), f"Md = {moment_factor}*M", "kN·m/m"),
        ("design_tie_kN", T("Design force in one tie"), "Rtd = 1.35*RA", "kN"),
        ("design_anchor_kN", T("Design pull on the anchor"), "Ad = Rtd*cos(θ)", "kN"),
    )
    w.check(T("Wall in bending"), "Md", "Mu", "kN·m/m", "4.3")
    w.check(T("Tie in tension"), "Rtd", "Ru", "kN", "4.3")
    w.check(T("Anchor"), "Ad", "Au", "kN", "(7)")
    if given["method"] != "springs":
        w.symbols |= {"tb": given["dredged_m"] - given["toe_m"], "t0": given["dredged_m"] - chosen.toe_m}
        w.check(T("Embedment that the method needs"), "tb", "t0", "m", "3.5.1", least=True)
    if given["method"] == "elastic-line":
        w.not_checked.append(T("The length below t0 that carries the force behind the toe. Its formula is lost."))


@_calculator(
    "sheet-pile-wall",
    T("Sheet-pile wall with one row of ties"),
    "(1)–(6) (8) 3.5.1 4.3",
    (*WALL, Rows("layers", T("Soil layer"), LAYER, most=30)),
    tie_m=2.5,
    dredged_m=-4,
    toe_m=-11,
    water_m=0.5,
    residual_water_m=1.5,
    surcharge_kPa=20,
    good_soil=True,
    material="concrete",
    EI_kNm2=110_000,
    anchor_mm=20,
    spacing_m=1.5,
    moment_kNm=420,
    tie_kN=520,
    anchor_kN=480,
    layers=[
        {"top_m": 4.5, "unit_kN_per_m3": 18, "submerged_kN_per_m3": 9.5, "friction_deg": 32},
        {
            "top_m": -3,
            "unit_kN_per_m3": 19,
            "submerged_kN_per_m3": 9,
            "friction_deg": 22,
            "cohesion_kPa": 12,
            "m_kN_m4": 4000,
        },
    ],
)
def anchored_wall(w: Working, given: Given) -> None:
    """Checks of kick-out (6), bending, ties and anchor, with the wall solved by three methods side by side."""
    ground = _ground(given)
    deep = sliced(ground, ground.dredged_m - _SEARCHED_M, given["tie_m"], given["toe_m"])
    _kick_out(w, given, deep)
    built = sliced(ground, given["toe_m"], given["tie_m"])
    solutions = _solutions(given, ground, built, deep)
    chosen = solutions[given["method"]]
    _compare_methods(w, ground, solutions)
    _draw(w, built, chosen)
    _deflection(w, ground, solutions["springs"])
    if chosen:
        _members(w, given, chosen)
    else:
        w.missing.append(
            T(
                "{method} has no solution here. Springs need m for every layer at the toe.",
                method=METHODS[given["method"]],
            )
        )
    w.unconfirmed += [
        _FORMULAS,
        T("The factors 1.35 on earth and 1.05 on water in (6), and the limit of 20° on δ, are recalled."),
    ]
    w.assumptions += [
        T(
            "The wall is vertical and reaches the top of the first layer. The ground is level, and "
            "the last layer is endless."
        ),
        T("Moments are not reduced, since the code's reduction is lost. That errs on the safe side."),
    ]
    w.not_checked.append(T("Other water levels, overall stability, seepage, the waling, crack width and earthquake."))


@_calculator(
    "anchor-wall",
    T("Anchor wall or plate"),
    "(7) (9) (10)",
    (
        Value("tie_kN", T("Horizontal force of one tie, characteristic"), "RAx", "kN", 0, 1e5),
        length("depth_m", T("Depth of its base"), "th", 0.5, high=20),
        length("width_m", T("Spacing of the ties, or a plate's width"), "b", 0.3, high=10),
        Value("plate_factor", T("Gain in a plate's width; 1 for a wall"), "Kb", "", 1, 3),
        Value("cover_factor", T("Reduction for the soil above it"), "λ", "", 0.1, 1),
        UNIT_WEIGHT,
        replace(FRICTION, low=10),
        SURCHARGE,
        CONFIRMED,
    ),
    tie_kN=260,
    depth_m=3.5,
    width_m=1.5,
    plate_factor=1,
    cover_factor=0.95,
    unit_kN_per_m3=17,
    friction_deg=42,
    surcharge_kPa=20,
)
def anchor_wall(w: Working, given: Given) -> None:
    """The design pull in kN on one tie's length of anchor, against the passive resistance before it (7)."""
    w.lets(
        "(9)",
        ("", T("Wall friction"), "δ = min(φ/3, 7)", "°"),
        ("", T("Factor"), _KP, ""),
        ("passive_kN", _PASSIVE, "Epx = γ*th**2*λ*Kp*Kb*b*cos(δ)/2", "kN"),
    )
    w.lets(
        "(7)",
        ("", T("Factor"), "Ka = tan(45 - φ/2)**2", ""),
        ("active_kN", _ACTIVE, "Eax = γ*th**2*Ka*Kb*b/2", "kN"),
        ("surcharge_kN", T("Surcharge"), "Eqx = q*Ka*th*Kb*b", "kN"),
        ("design_kN", T("Design load"), "Sd = 1.35*Eax + 1.35*RAx + 0.7*1.35*Eqx", "kN"),
        ("resistance_kN", T("Holding force"), "Rd = Epx/1.15", "kN"),
        ("anchor_kN", T("Design pull that the anchor holds, for each tie"), "Au = Rd - 1.35*Eax - 0.7*1.35*Eqx", "kN"),
    )
    w.check(T("Anchor"), "Sd", "Rd", "kN", "(7)")
    w.supplied("λ", "Kb")
    w.unconfirmed.append(_FORMULAS)
    w.assumptions.append(
        T("Active pressure acts over the whole depth and width. Under water, give the submerged weight.")
    )
    w.not_checked.append(T("Whether the anchor is far enough behind the wall."))


CALCULATORS = (pressure, anchored_wall, anchor_wall)
