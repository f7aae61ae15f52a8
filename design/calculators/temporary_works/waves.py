"""Waves on piles, bracing and cofferdams (chapter 11)."""

import math

from design.calculators.declaring import Given, Value, flag, length, needed, refuse, within
from design.calculators.temporary_works import calculator
from design.calculators.working import Working
from design.codes.lookup import between
from design.codes.temporary_works.wave_charts import suggested
from wharfsite.text import T

GRAVITY = 9.81
PERIOD = Value("period_s", T("Mean period"), "T", "s", 2, 25)
HEIGHT = length("height_m", T("Wave height, exceeded by 1 %"), "H", 0.05, high=20)
WATER = Value("water_kN_per_m3", T("Unit weight of the water"), "γ", "kN/m³", 9.7, 11, default=10.05)
_CREST = length("crest_m", T("Crest above still water"), "η", high=20, optional=True)
_ALPHA = Value("alpha", T("Chart factor on the drag"), "α", "", 1, 5, optional=True)
_BETA = Value("beta", T("Chart factor on its moment"), "β", "", 1, 5, optional=True)
_GAMMA_P = Value("gamma_p", T("Chart factor on the inertia"), "γP", "", 0.8, 5, optional=True)
_GAMMA_M = Value("gamma_m", T("Chart factor on its moment"), "γM", "", 0.8, 5, optional=True)
CHARTS = (_CREST, _ALPHA, _BETA, _GAMMA_P, _GAMMA_M)
SQUARE = (
    Value("square_drag", T("Drag coefficient of a square pile"), "CD", "", 1, 3, optional=True),
    Value("square_inertia", T("Inertia coefficient of a square pile"), "CM", "", 1, 3, optional=True),
)
_DEPTH = length("depth_m", T("Depth of water"), "d", 0.2)
_DIAMETER = length("diameter_m", T("Diameter or width"), "D", 0.05, high=20)
_WAVE = (PERIOD, _DEPTH, HEIGHT)
_DRAG = T("Drag force")
_INERTIA = T("Inertia force")


def _length(w: Working, given: Given) -> float:
    """Work the wave's length in m, by Newton's method on kd·tanh(kd) = ω²d/g, and its wave number k."""
    deep = (2 * math.pi / given["period_s"]) ** 2 * given["depth_m"] / GRAVITY
    kd = max(deep, math.sqrt(deep))
    for _ in range(20):
        kd -= (kd * math.tanh(kd) - deep) / (math.tanh(kd) + kd * (1 - math.tanh(kd) ** 2))
    w.symbols |= {"g": GRAVITY, "L": 2 * math.pi * given["depth_m"] / kd}
    found = w.let("length_m", T("Wave length, by iteration"), "L = g*T**2/(2*π)*tanh(2*π*d/L)", "m", "11.2.1-1")
    w.let("", T("Wave number"), "k = 2*π/L", "1/m", "11.2.1")
    return found


@calculator("wave-length", T("Wave length"), "11.2.1", (PERIOD, _DEPTH), period_s=6, depth_m=15)
def wave_length(w: Working, given: Given) -> None:
    """The length in m of a wave of a given period, in a given depth (11.2.1-1)."""
    _length(w, given)


def _chart(w: Working, given: Given, value: Value, applies: bool) -> None:
    """Set a figure from a lost chart: the user's, or else a stand-in. One that is not needed is 1."""
    if not applies or value.key not in given:
        w.symbols[value.symbol] = 1.0
    elif given[value.key] is not None:
        w.supplied(value.symbol)
    elif found := suggested(value.symbol, given["height_m"], given["depth_m"], w.symbols["L"]):
        w.state("", value.label, value.symbol, found, value.unit, "11.2.1")
        w.unconfirmed.append(
            T("The chart of {symbol} is lost, and a stand-in is used. Enter the chart's value.", symbol=value.symbol)
        )
    else:
        refuse(value.key, T("The chart is lost, and there is no stand-in for this wave. Enter its value."))


def _small_pile(w: Working, given: Given) -> None:
    """Check that 11.2.1 covers this wave and pile, and set its chart factors, its coefficients and its area."""
    wave_m = _length(w, given)
    depth_m = given["depth_m"]
    height_m = given["height_m"]
    within("diameter_m", given["diameter_m"], 0.05, 0.2 * wave_m)
    within("depth_m", depth_m, 0.04 * wave_m, 100)
    within("height_m", height_m, 0.05, min(0.78 * depth_m, wave_m / 7))  # a higher wave breaks

    # The factors on drag and inertia are needed only in shallow water.
    depth_over_length = round(depth_m / wave_m, 9)
    shallow_for_drag = 0.35 if round(height_m / depth_m, 9) > 0.2 else 0.2
    _chart(w, given, _CREST, applies=True)
    for factor in (_ALPHA, _BETA):
        _chart(w, given, factor, applies=depth_over_length < shallow_for_drag)
    for factor in (_GAMMA_P, _GAMMA_M):
        _chart(w, given, factor, applies=depth_over_length <= 0.2)
    within("crest_m", w.symbols["η"], height_m / 2, height_m)

    if given.get("square"):
        needed(given, "square_drag", "square_inertia")
        w.supplied("CD", "CM")
        area = "A = D**2"
    else:
        w.symbols |= {"CD": 1.2, "CM": 2.0}
        area = "A = π*D**2/4"
    w.let("", T("Area of its section"), area, "m²", "11.2.1")


def _inertia_governs(w: Working) -> bool:
    """Drag and inertia peak a quarter of a period apart. Drag of up to half the inertia adds nothing to the peak."""
    return w.symbols["PD"] <= w.symbols["PI"] / 2


def _forces(w: Working) -> None:
    """Between z1 and zD for drag, and between z1 and zI for inertia."""
    w.lets(
        "11.2.1",
        ("", T("Factor"), "K1 = (2*k*(zD - z1) + sinh(2*k*zD) - sinh(2*k*z1))/(8*sinh(2*k*d))", ""),
        ("", T("Factor"), "K2 = (sinh(k*zI) - sinh(k*z1))/cosh(k*d)", ""),
        ("drag_kN", _DRAG, "PD = α*CD*γ*D*H**2*K1/2", "kN"),
        ("inertia_kN", _INERTIA, "PI = γP*CM*γ*A*H*K2/2", "kN"),
    )
    formula = "P = PI" if _inertia_governs(w) else "P = PD*(1 + 0.25*(PI/PD)**2)"
    w.let("force_kN", T("Largest force"), formula, "kN", "11.2.1")


@calculator(
    "wave-on-pile",
    T("Wave force on a pile"),
    "11.2.1",
    (*_WAVE, _DIAMETER, WATER, *CHARTS, flag("square", T("The pile is square")), *SQUARE),
    period_s=6,
    depth_m=15,
    height_m=2,
    diameter_m=1.2,
    crest_m=1.1,
)
def wave_on_pile(w: Working, given: Given) -> None:
    """The largest force in kN on a slender pile, and its moment in kN·m about the bed (11.2.1)."""
    _small_pile(w, given)
    w.symbols["z1"] = 0.0
    w.lets(
        "11.2.1", ("", T("Top of the drag"), "zD = d + η", "m"), ("", T("Top of the inertia"), "zI = d + η - H/2", "m")
    )
    _forces(w)
    w.lets(
        "11.2.1",
        ("", T("Factor"), "K3 = (2*k**2*zD**2 + 2*k*zD*sinh(2*k*zD) - cosh(2*k*zD) + 1)/(32*sinh(2*k*d))", ""),
        ("", T("Factor"), "K4 = (k*zI*sinh(k*zI) - cosh(k*zI) + 1)/cosh(k*d)", ""),
        ("drag_kNm", T("Moment of the drag about the bed"), "MD = β*CD*γ*D*H**2*L*K3/(2*π)", "kN·m"),
        ("inertia_kNm", T("Moment of the inertia about the bed"), "MI = γM*CM*γ*A*H*L*K4/(4*π)", "kN·m"),
    )
    formula = "M = MI" if _inertia_governs(w) else "M = MD*(1 + 0.25*(MI/MD)**2)"
    w.lets(
        "11.2.1",
        ("moment_kNm", T("Largest moment"), formula, "kN·m"),
        ("height_m", T("Height of the force above the bed"), "HB = M/P", "m"),
    )
    w.offer("wave", along_kN=w.symbols["P"], either_way=True)


@calculator(
    "wave-on-bracing",
    T("Wave force on level bracing"),
    "11.2.2",
    (
        *_WAVE,
        length("brace_m", T("Diameter of the brace"), "d0", 0.05, high=3),
        length("above_bed_m", T("Height of its axis above the bed"), "h0"),
        WATER,
        _CREST,
        _ALPHA,
        _GAMMA_P,
    ),
    period_s=6,
    depth_m=15,
    height_m=2,
    brace_m=0.6,
    above_bed_m=14,
    crest_m=1.1,
)
def wave_on_bracing(w: Working, given: Given) -> None:
    """The largest force in kN/m on a level brace (11.2.2)."""
    w.symbols["D"] = 1.0
    _small_pile(w, given | {"diameter_m": 1.0})
    within("above_bed_m", given["above_bed_m"], given["brace_m"] / 2, given["depth_m"] + w.symbols["η"])
    w.lets(
        "11.2.2",
        ("", T("Underside"), "z1 = h0 - d0/2", "m"),
        ("", T("Top of the drag"), "zD = h0 + d0/2", "m"),
        ("", T("Top of the inertia"), "zI = zD", "m"),
    )
    _forces(w)
    w.let("force_kN_per_m", T("Force on each metre"), "p = P", "kN/m", "11.2.2")
    w.assumptions.append(T("Each metre takes the force on a pile 1 m across, over the brace's own height."))


# K of 11.3.3, by the wave's length over its height.
_BROKEN: dict[float, float] = {
    14: 1.01,
    15: 1.06,
    16: 1.12,
    17: 1.17,
    18: 1.21,
    19: 1.26,
    20: 1.3,
    21: 1.34,
    22: 1.37,
    23: 1.41,
    24: 1.44,
    25: 1.46,
    26: 1.49,
    27: 1.5,
    28: 1.52,
    29: 1.54,
    30: 1.55,
}
_AT_BED = T("Pressure at the bed")
_AT_SURFACE = T("Pressure at still water")
_THRUST = T("Force on each metre")
_SHAPE = T("The shape of the pressure diagram is lost, and is recalled.")


def _broken(w: Working, given: Given, wave_m: float) -> None:
    """The pressures of a wave that has broken before it reaches the wall (11.3.3)."""
    within("height_m", given["height_m"], wave_m / 30, min(wave_m / 14, given["depth_m"] * 2))
    w.state("", T("Factor"), "K", between(_BROKEN, wave_m / given["height_m"]), "", "11.3.3")
    share = 0.6 if round(given["depth_m"] / given["height_m"], 9) <= 1.7 else 0.5
    w.lets(
        "11.3.3",
        ("surface_kPa", _AT_SURFACE, "ps = kp*1.25*K*γ*H", "kPa"),
        ("bed_kPa", _AT_BED, f"pd = {share}*ps", "kPa"),
        ("force_kN_per_m", _THRUST, "P = ps*H/2 + 0.85*ps*H/2 + (0.7*ps + pd)*(d - H/2)/2", "kN/m"),
    )
    w.assumptions.append(T("The wave has broken. The factor 1.25 is for a bed of 1:100 or flatter."))
    if given["oblique"] < 1:
        w.supplied("kp")


def _sainflou(w: Working, height: str, clause: str) -> None:
    """Sainflou's pressure at still water, under a standing wave whose height has the symbol `height`."""
    w.lets(
        clause,
        ("rise_m", T("Rise of the wave's mid-level"), f"hs = π*{height}**2/L/tanh(k*d)", "m"),
        ("surface_kPa", _AT_SURFACE, f"ps = (pd + γ*d)*({height} + hs)/(d + {height} + hs)", "kPa"),
    )


@calculator(
    "wave-on-cofferdam",
    T("Wave pressure on a box cofferdam"),
    "11.3",
    (
        *_WAVE,
        WATER,
        length("reach_m", T("In shallow water: the height above still water where pressure ends"), "η", optional=True),
        Value("oblique", T("For a broken wave at an angle"), "kp", "", 0.3, 1, default=1),
    ),
    period_s=6,
    depth_m=12,
    height_m=2,
)
def wave_on_cofferdam(w: Working, given: Given) -> None:
    """The pressures in kPa and force in kN/m on a wall: of a standing wave (11.3.2), or a broken one (11.3.3)."""
    wave_m = _length(w, given)
    depth_over_length = round(given["depth_m"] / wave_m, 9)
    w.unconfirmed.append(_SHAPE)
    if given["depth_m"] < 2 * given["height_m"]:
        _broken(w, given, wave_m)
        return
    within("depth_m", given["depth_m"], 0.2, wave_m / 2)
    lowest_m = wave_m / 30 if depth_over_length >= 0.139 else 0.05
    within("height_m", given["height_m"], lowest_m, wave_m / 7)
    w.let("bed_kPa", _AT_BED, "pd = γ*H/cosh(k*d)", "kPa", "11.3.2-1")
    if depth_over_length < 0.139:
        needed(given, "reach_m")
        w.supplied("η")
        w.let("surface_kPa", _AT_SURFACE, "ps = 1.3*γ*H", "kPa", "11.3.2-2")
        thrust = "ps*η/2 + (ps + pd)*d/2"
    elif depth_over_length <= 0.2:
        _sainflou(w, "H", "11.3.2")
        thrust = "ps*(H + hs)/2 + (ps + pd)*d/2"
    else:
        w.let("surface_kPa", _AT_SURFACE, "ps = γ*H", "kPa", "11.3.2-5")
        thrust = "ps*H/2 + ps*tanh(k*d)/k"
    w.let("force_kN_per_m", _THRUST, f"P = {thrust}", "kN/m", "11.3.2")


@calculator(
    "wave-on-hanging-box",
    T("Wave pressure on a hanging box"),
    "11.4",
    (
        *_WAVE,
        length("draught_m", T("Draught of the box"), "Tc"),
        WATER,
        Value("reflection", T("Reflection factor"), "Kr", "", 0, 1),
    ),
    period_s=6,
    depth_m=15,
    height_m=2,
    draught_m=4,
    reflection=0.8,
)
def wave_on_hanging_box(w: Working, given: Given) -> None:
    """The pressures in kPa and force in kN/m on a box that does not reach the bed (11.4.2)."""
    within("draught_m", given["draught_m"], 0.01, given["depth_m"])
    wave_m = _length(w, given)
    within("height_m", given["height_m"], 0.05, min(given["depth_m"] / 2, wave_m / 7))
    w.lets(
        "11.4.2",
        ("standing_m", T("Height of the equivalent standing wave"), "Hs = (H + Kr*H)/2", "m"),
        ("", _AT_BED, "pd = γ*Hs/cosh(k*d)", "kPa"),
    )
    _sainflou(w, "Hs", "11.4.2")
    w.lets(
        "11.4.2",
        (
            "underside_kPa",
            T("Pressure at the underside, and its uplift or suction there"),
            "pb = ps + (pd - ps)*Tc/d",
            "kPa",
        ),
        ("force_kN_per_m", _THRUST, "P = ps*(Hs + hs)/2 + (ps + pb)*Tc/2", "kN/m"),
    )
    w.supplied("Kr")
    w.unconfirmed.append(
        T("The handbook's formulas are lost. This is a reconstruction with Sainflou's pressures, and not for design.")
    )


CALCULATORS = (wave_length, wave_on_pile, wave_on_bracing, wave_on_cofferdam, wave_on_hanging_box)
