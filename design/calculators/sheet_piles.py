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
_SEARCHED_M = 40
_PSI = 0.7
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
    phi = given["friction_deg"]
    active = given["side"] == "active"
    within("wall_deg", given["wall_deg"], 0 if active else -2 * phi / 3, phi / 2 if active else 0.75 * phi)
    if active:
        w.let("K", T("Factor"), _KA, "", "(3)")
        w.let("pressure_kPa", _ACTIVE, "e = max(0, σ*Ka*cos(δ) - 2*c*cos(φ)*cos(δ)/(1 + sin(φ + δ)))", "kPa", "(1)")
        w.let("surcharge_kPa", T("Surcharge"), "eq = q*Ka*cos(δ)", "kPa", "(2)")
    else:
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
    layers = tuple(Layer(**row) for row in given["layers"])
    dredged = given["dredged_m"]
    for index, layer in enumerate(layers):
        if index:
            within(f"layers.{index}.top_m", layer.top_m, -500, layers[index - 1].top_m - 0.01)
        within(f"layers.{index}.active_wall_deg", layer.walls_deg[0], 0, layer.friction_deg / 2)
        within(f"layers.{index}.passive_wall_deg", layer.walls_deg[1], 0, 0.75 * layer.friction_deg)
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
    """Every level is tried as the toe, to find the least embedment too."""
    arms = slices.heights * (given["tie_m"] - slices.levels)
    soil, water, surcharge, passive = (
        np.cumsum(e * arms) for e in (slices.soil, slices.water, slices.surcharge, slices.passive)
    )
    toe = int(np.abs(slices.feet - given["toe_m"]).argmin())
    for symbol, label, moments in (
        ("ME", _ACTIVE, soil),
        ("MW", T("Residual water"), water),
        ("Mq", T("Surcharge"), np.maximum(surcharge, 0)),
        ("MR", _PASSIVE, passive),
    ):
        w.state("", T("{what}: moment about the tie", what=label), symbol, moments[toe], "kN·m/m", "(6)")
    pull = max(given["pull_kN_per_m"] * (given["tie_m"] - (given["pull_m"] or 0)), 0.0)
    pulled = w.state(
        "", T("The pull's moment about the tie, factored"), "MQ", (given["pull_factor"] or 0) * pull, "kN·m/m", "(6)"
    )
    structure = w.state("", T("Structure factor"), "γd", 1.15 if given["good_soil"] else 1.0, "", "(6)")
    w.lets(
        "(6)",
        ("kick_out_kNm", T("Kick-out moment"), "Sd = γE*ME + γW*MW + max(γE*Mq + 0.7*MQ, MQ + 0.7*γE*Mq)", "kN·m/m"),
        ("holding_kNm", T("Holding moment"), "Rd = MR/γd", "kN·m/m"),
    )
    w.check(T("Kick-out of the toe"), "Sd", "Rd", "kN·m/m", "(6)")
    loaded = given["earth_factor"] * np.maximum(surcharge, 0)
    excess = given["earth_factor"] * soil + given["water_factor"] * water - passive / structure
    excess += np.maximum(loaded + _PSI * pulled, pulled + _PSI * loaded)
    buried = slices.feet <= given["dredged_m"] + 1e-9
    if (least := wall.first_zero(slices.feet[buried], excess[buried])) is not None:
        w.state("least_embedment_m", T("Least embedment against kick-out"), "t", given["dredged_m"] - least, "m", "(6)")


def _diagram(title: Text, across: str, *lines: tuple[Array, Array, str]) -> Exhibit:
    def thinned(values: Array, levels: Array) -> list[tuple[float, float]]:
        kept = np.unique(np.linspace(0, len(levels) - 1, 160).astype(int))
        return list(zip(values[kept].tolist(), levels[kept].tolist(), strict=True))

    levels = lines[0][1]
    series = [Series([(0, levels[0]), (0, levels[-1])], "other")]
    series += [Series(thinned(values, at), style, dots=False) for values, at, style in lines]
    return Exhibit(title, drawing=line_chart(series, across, "z (m)"))


def _methods(w: Working, given: Given, ground: Ground, deep: Slices) -> dict[str, wall.Bending | None]:
    pulls = [(given["pull_m"], given["pull_kN_per_m"])] if given["pull_kN_per_m"] else []
    tie = given["tie_m"]
    built = sliced(ground, given["toe_m"], given["tie_m"])
    buried = built.levels < ground.dredged_m
    sprung = buried.sum() > 1 and built.modulus[buried].all()
    stiffness = given["EI_kNm2"], given["anchor_mm"] / 1000
    tried = [pulls, []][: 1 + len(pulls)]
    found = {
        "springs": wall.worst([wall.on_springs(built, own, tie, *stiffness) if sprung else None for own in tried]),
        "elastic-line": wall.worst([wall.elastic_line(deep, own, tie, ground.dredged_m) for own in tried]),
        "free-support": wall.worst([wall.free_support(deep, own, tie, ground.dredged_m) for own in tried]),
    }
    rows = []
    for method, one in found.items():
        figures = (ground.dredged_m - one.toe_m, one.largest_kNm, one.tie_kN) if one else (None, None, None)
        w.values[method.replace("-", "_")] = dict(
            zip(("embedment_m", "moment_kNm", "tie_kN_per_m"), figures, strict=True)
        )
        rows.append((METHODS[method], *(None if figure is None else round(figure, 2) for figure in figures)))
    w.exhibits.append(
        Exhibit(T("Characteristic values by each method"), ("", "t (m)", "M (kN·m/m)", "Ra (kN/m)"), tuple(rows))
    )
    pushing = built.soil + built.surcharge + built.water
    lines = (pushing, built.levels, "built"), (-built.passive, built.levels, "built")
    w.exhibits.append(_diagram(T("Pressures: active with water to the right, passive to the left"), "e (kPa)", *lines))
    if chosen := found[given["method"]]:
        w.exhibits.append(_diagram(T("Bending moment"), "M (kN·m/m)", (chosen.moments, chosen.levels, "built")))
    if (springs := found["springs"]) and springs.deflections is not None:
        moved = 1000 * springs.deflections
        w.exhibits.append(_diagram(T("Deflection on springs"), "y (mm)", (moved, springs.levels, "built")))
        w.values["springs"]["deflection_mm"] = float(np.abs(moved).max())
        if np.interp(-ground.dredged_m, -springs.levels, moved) > 10:
            w.assumptions.append(
                T("The wall moves over 10 mm at the dredged level, so m should be at the low end of its range.")
            )
    return found


def _members(w: Working, given: Given, chosen: wall.Bending) -> None:
    w.state("", T("Largest moment"), "M", chosen.largest_kNm, "kN·m/m", "3.5.1")
    w.state("", T("Tie force per metre"), "Ra", chosen.tie_kN, "kN/m", "3.5.1")
    w.let("tie_force_kN", T("Force in one tie"), "RA = ξR*Ra*la/cos(θ)", "kN", "(8)")
    w.lets(
        "4.3",
        ("design_moment_kNm", T("Design moment"), f"Md = {1.35 if given['material'] == 'steel' else 1.4}*M", "kN·m/m"),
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
    ground = _ground(given)
    deep = sliced(ground, ground.dredged_m - _SEARCHED_M, given["tie_m"], given["toe_m"])
    _kick_out(w, given, deep)
    if chosen := _methods(w, given, ground, deep)[given["method"]]:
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
