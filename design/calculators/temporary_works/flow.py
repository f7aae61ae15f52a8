"""Current and wind (chapters 12 and 13)."""

from collections.abc import Mapping

from design.calculators.declaring import Given, Value, flag, length, needed, within
from design.calculators.temporary_works import calculator
from design.calculators.working import Working
from design.codes.lookup import across, between
from wharfsite.text import T

SPEED = Value("speed_m_per_s", T("Mean speed of the current"), "V", "m/s", 0, 10)
_SHAPES = {"round": T("Round"), "rectangle": T("Rectangular"), "i-section": T("I-section"), "truss": T("Plane truss")}
# Cw of 12.0.1: by shape, by a rectangle's length over width, and by a truss's solidity.
_DRAG = {"round": 0.73, "i-section": 2.07}
_RECTANGLE_DRAG = {1.0: 1.5, 1.5: 1.45, 2.0: 1.3, 3.0: 1.1}
_PLANE_TRUSS_DRAG = {0.1: 2.27, 0.2: 2.19, 0.3: 1.99}
# m2 and m1 of 12.0.2, by the distance to the neighbour over the width.
_ALONGSIDE = {3: 1.83, 7: 1.25, 10: 1.15, 15.0: 1.0}
_SHIELDED = {1: -0.38, 2: 0.25, 3: 0.54, 4: 0.66, 6: 0.78, 8: 0.82, 12: 0.86, 16: 0.88, 18: 0.9, 20.0: 1.0}


def _current_drag(given: Given) -> float:
    if given["shape"] in _DRAG:
        return _DRAG[given["shape"]]
    needed(given, "ratio")
    if given["shape"] == "truss":
        within("ratio", given["ratio"], min(_PLANE_TRUSS_DRAG), max(_PLANE_TRUSS_DRAG))
        return between(_PLANE_TRUSS_DRAG, given["ratio"])
    within("ratio", given["ratio"], min(_RECTANGLE_DRAG), 100)
    return between(_RECTANGLE_DRAG, given["ratio"])


def _for_neighbour(given: Given, key: str, table: Mapping[float, float]) -> float:
    """The factor for a neighbour at the distance `key`, or 1 if there is none."""
    if not given[key]:
        return 1.0
    within(key, given[key], min(table) * given["width_m"], 1000)
    return between(table, given[key] / given["width_m"])


@calculator(
    "current",
    T("Force of a current"),
    "12.0.1 12.0.2 12.0.3",
    (
        SPEED,
        Value("shape", T("Section"), choices=_SHAPES),
        length("width_m", T("Solid width facing the flow"), "D"),
        length("wetted_m", T("Height under water"), "h"),
        flag("fresh", T("Fresh water")),
        Value("ratio", T("A rectangle's length over width, or a truss's solidity"), low=0.1, high=100, optional=True),
        length("behind_m", T("Distance behind another, if shielded"), "L", high=1000, optional=True),
        length("beside_m", T("Distance to the next across the flow"), "B", high=1000, optional=True),
    ),
    speed_m_per_s=1.8,
    shape="round",
    width_m=0.8,
    wetted_m=12,
    behind_m=4.8,
)
def current(w: Working, given: Given) -> None:
    """The force in kN of a current on one member, and its height in m above the bed (12.0.1 to 12.0.3)."""
    w.state("", T("Drag coefficient"), "Cw", _current_drag(given), "", "12.0.1")
    w.state("", T("For shielding"), "m1", _for_neighbour(given, "behind_m", _SHIELDED), "", "12.0.2")
    w.state("", T("For those alongside"), "m2", _for_neighbour(given, "beside_m", _ALONGSIDE), "", "12.0.2")
    w.symbols["ρ"] = 1.0 if given["fresh"] else 1.025
    force_kN = w.let("force_kN", T("Force"), "F = m1*m2*Cw*ρ/2*V**2*D*h", "kN", "12.0.1")
    w.offer("current", along_kN=force_kN, either_way=True)
    w.let("height_m", T("Height of the force above a pile's bed"), "z = 2*h/3", "m", "12.0.3")


TERRAIN = Value(
    "terrain",
    T("Terrain"),
    choices={"A": T("A: sea and shore"), "B": T("B: open country"), "C": T("C: dense town"), "D": T("D: tall city")},
    default="A",
)
WIND = Value("wind_m_per_s", T("Wind at 10 m, over 10 minutes"), "v0", "m/s", 0, 80)
_TRUSSES = (
    Value("solidity", T("A truss's solid area over its outline"), "φ", "", 0.01, 0.6, optional=True),
    Value("trusses", T("Number of trusses"), "n", "", 1, 50, default=1, whole=True),
    Value("spacing_ratio", T("Their spacing over their height"), low=0.01, high=6, optional=True),
)
_BY_HEIGHT = {  # table 13.2.4, for terrains A to D
    5: (1.09, 1.00, 0.65, 0.51),
    10: (1.28, 1.00, 0.65, 0.51),
    15: (1.42, 1.13, 0.65, 0.51),
    20: (1.52, 1.23, 0.74, 0.51),
    30: (1.67, 1.39, 0.88, 0.51),
    40: (1.79, 1.52, 1.00, 0.60),
    50: (1.89, 1.62, 1.10, 0.69),
    60: (1.97, 1.71, 1.20, 0.77),
    70: (2.05, 1.79, 1.28, 0.84),
    80: (2.12, 1.87, 1.36, 0.91),
    90: (2.18, 1.93, 1.43, 0.98),
    100.0: (2.23, 2.00, 1.50, 1.04),
}
_GUSTS = {  # I10, kw, and k and a1 for buildings and for towers
    "A": (0.12, 1.28, 0.944, 0.155, 1.276, 0.186),
    "B": (0.14, 1.0, 0.670, 0.187, 0.910, 0.218),
    "C": (0.23, 0.54, 0.295, 0.261, 0.404, 0.292),
    "D": (0.39, 0.26, 0.112, 0.346, 0.155, 0.376),
}
_SHELTER = {  # table 13.2.3, with its 0.4 at (0.6, 2) read as GB 50009-2012's 0.30
    0.1: (1, 1, 1, 1),
    0.2: (0.85, 0.9, 0.93, 0.97),
    0.3: (0.66, 0.75, 0.8, 0.85),
    0.4: (0.5, 0.6, 0.67, 0.73),
    0.5: (0.33, 0.45, 0.53, 0.62),
    0.6: (0.15, 0.3, 0.4, 0.5),
}
_SHELTER_SPACINGS = (1, 2, 4, 6)  # its columns; its rows are solidities
_SHELTERED = T("For shelter")
_SHAPE_FACTOR = T("Shape factor")


def _by_terrain(table: Mapping[float, tuple[float, ...]], given: Given, key: str) -> float:
    """Read the terrain's column of a table, at the input `key`."""
    column = "ABCD".index(given["terrain"])
    return between({at: row[column] for at, row in table.items()}, given[key])


def _swaying(w: Working, given: Given) -> None:
    """Work βz, the factor for a structure that sways in gusts (13.2.2)."""
    needed(given, "width_m", "damping")
    within("width_m", given["width_m"], 0.1, 2 * given["height_m"])
    turbulence, roughness, building_k, building_a1, tower_k, tower_a1 = _GUSTS[given["terrain"]]
    w.symbols |= {"I10": turbulence, "kw": roughness}
    if given["tower"]:
        w.symbols |= {"k": tower_k, "a1": tower_a1}
    else:
        w.symbols |= {"k": building_k, "a1": building_a1}
    if given["frequency_Hz"] is None:
        w.let("", T("First frequency"), "f1 = 1/(0.013*H)", "Hz", "13.2.2")
    w.lets(
        "13.2.2",
        ("", T("Factor"), "x1 = max(30*f1/sqrt(kw*w0), 5)", ""),
        ("", T("Resonant part"), "R = sqrt(π/(6*ζ)*x1**2/(1 + x1**2)**(4/3))", ""),
        ("", T("Factor"), "ρx = 10*sqrt(B + 50*exp(-B/50) - 50)/B", ""),
        ("", T("Factor"), "ρz = 10*sqrt(H + 60*exp(-H/60) - 60)/H", ""),
        ("", T("Background part"), "Bz = k*H**a1*ρx*ρz/μz", ""),
        ("beta_z", T("For swaying"), "βz = 1 + 2*2.5*I10*Bz*sqrt(1 + R**2)", ""),
    )


def _member_shape(w: Working, given: Given, sways: bool) -> None:
    """State μs of one member."""
    if not given["round"]:
        w.state("", _SHAPE_FACTOR, "μs", 1.3, "", "13.2.3")
    elif sways or given["solidity"]:
        w.state("", _SHAPE_FACTOR, "μs", 0.6, "", "13.2.3")
    else:  # a lone tube
        w.state("", _SHAPE_FACTOR, "μs", 1.2, "", "13.2.2")


def _truss_shape(w: Working, given: Given) -> None:
    """Turn a member's μs into that of a truss, or of several that shelter each other (13.2.3)."""
    if given["trusses"] > 1:
        needed(given, "solidity", "spacing_ratio")
        shelter = across(_SHELTER, _SHELTER_SPACINGS, given["solidity"], given["spacing_ratio"]) or 1
        w.state("", _SHELTERED, "η", shelter, "", "13.2.3")
        if shelter > 1 - 1e-9:  # the general formula would divide by zero
            w.let("", _SHAPE_FACTOR, "μs = φ*μs*n", "", "13.2.3")
        else:
            w.let("", _SHAPE_FACTOR, "μs = φ*μs*(1 - η**n)/(1 - η)", "", "13.2.3")
    elif given["solidity"]:
        w.let("", _SHAPE_FACTOR, "μs = φ*μs", "", "13.2.3")


@calculator(
    "wind",
    T("Wind, by GB 50009"),
    "13.2",
    (
        WIND,
        TERRAIN,
        length("height_m", T("Height above the ground or sea"), "H", 0.1),
        Value("area_m2", T("Area facing the wind; a truss's outline"), "A", "m²", 0.001, 1e5),
        flag("round", T("Its members are round")),
        Value("altitude_m", T("Altitude"), "z", "m", 0, 6000, default=0),
        *_TRUSSES,
        flag("sways", T("It sways, as any cantilever of 30 m or more does")),
        length("width_m", T("Its width, if it sways"), "B", 0.1, high=200, optional=True),
        Value("damping", T("Damping: 0.01 for steel, 0.05 for concrete"), "ζ", "", 0.005, 0.1, optional=True),
        Value("frequency_Hz", T("First frequency"), "f1", "Hz", 0.05, 50, optional=True),
        Value("tower", T("Kind"), choices={True: T("Tower"), False: T("Building")}, default=True),
    ),
    wind_m_per_s=28,
    height_m=12,
    area_m2=18,
    solidity=0.268,
    trusses=4,
    spacing_ratio=0.6,
)
def wind(w: Working, given: Given) -> None:
    """The pressure in kPa and force in kN of wind on a member or on trusses (13.2)."""
    w.let("basic_kPa", T("Basic pressure"), "w0 = max(0.00125*exp(-0.0001*z)*v0**2/2, 0.3)", "kPa", "13.2.5")
    w.state("", T("For height"), "μz", _by_terrain(_BY_HEIGHT, given, "height_m"), "", "13.2.4")
    sways = given["sways"] or given["height_m"] >= 30
    if sways:
        _swaying(w, given)
    else:
        w.state("beta_z", T("For swaying"), "βz", 1.0, "", "13.2.2")
    _member_shape(w, given, sways)
    _truss_shape(w, given)
    w.let("pressure_kPa", T("Pressure"), "wk = βz*μs*μz*w0", "kPa", "13.2.1")
    force_kN = w.let("force_kN", T("Force"), "F = wk*A", "kN", "13.2.1")
    w.offer("wind", along_kN=force_kN, either_way=True)


_SPEED_BY_HEIGHT = {  # table 13.3.4-2
    5: (1.08, 1, 0.86, 0.79),
    10: (1.17, 1, 0.86, 0.79),
    15: (1.23, 1.07, 0.86, 0.79),
    20: (1.28, 1.12, 0.92, 0.79),
    30: (1.34, 1.19, 1, 0.85),
    40: (1.39, 1.25, 1.06, 0.85),
    50: (1.42, 1.29, 1.12, 0.91),
    60.0: (1.46, 1.33, 1.16, 0.96),
}
_GUST_BY_LENGTH = {  # table 13.3.2
    20: (1.29, 1.35, 1.49, 1.56),
    60: (1.28, 1.33, 1.48, 1.54),
    100: (1.26, 1.31, 1.45, 1.51),
    200: (1.24, 1.29, 1.41, 1.47),
    300: (1.23, 1.27, 1.39, 1.44),
    400: (1.22, 1.26, 1.37, 1.42),
    500: (1.21, 1.25, 1.36, 1.41),
    650: (1.2, 1.24, 1.34, 1.39),
    800: (1.19, 1.23, 1.33, 1.37),
    1000: (1.18, 1.22, 1.31, 1.35),
    1200: (1.17, 1.21, 1.3, 1.34),
    1500: (1.16, 1.2, 1.29, 1.32),
    2000.0: (1.15, 1.18, 1.26, 1.3),
}
# By zone of risk: kf, and ksf for construction of up to 3 years and of longer (13.3.4).
_RISK = (1.0, 1.02, 1.05)
_SHORT_STAGE = (0.78, 0.84, 0.88)
_LONG_STAGE = (0.84, 0.88, 0.92)
# The columns of the next two tables (13.3.3). Shelter has a row for each spacing over height.
_SOLIDITIES = (0.1, 0.2, 0.3, 0.4, 0.5)
_TRUSS_DRAG = {"flat": (1.9, 1.8, 1.7, 1.7, 1.6), "thin": (1.2, 1.2, 1.2, 1.1, 1.1), "thick": (0.7, 0.8, 0.8, 0.8, 0.8)}
_TRUSS_SHELTER = {
    1: (1, 0.9, 0.8, 0.6, 0.45),
    2: (1, 0.9, 0.8, 0.65, 0.5),
    3: (1, 0.95, 0.8, 0.7, 0.55),
    4: (1, 0.95, 0.8, 0.7, 0.6),
    5: (1, 0.95, 0.85, 0.75, 0.65),
    6.0: (1, 0.95, 0.9, 0.8, 0.7),
}


def _bridge_drag(w: Working, given: Given) -> str:
    """State CH (13.3.3), and give the expression for the depth that it acts on."""
    if given["solidity"]:
        return _truss_drag(w, given)
    if given["tube_m"]:
        w.let("", _SHAPE_FACTOR, "CH = 0.6", "", "13.3.3")
    else:
        needed(given, "width_m")
        within("width_m", given["width_m"], given["depth_m"], 100)
        w.let("", _SHAPE_FACTOR, "CH = max(2.1 - 0.1*B/D, 1.3)", "", "13.3.3")
    return "D"


def _truss_drag(w: Working, given: Given) -> str:
    within("solidity", given["solidity"], 0.1, 0.5)
    if not given["tube_m"]:
        members = "flat"
    elif given["tube_m"] * w.symbols["Ud"] <= 6:
        members = "thin"
    else:
        members = "thick"
    by_solidity = dict(zip(_SOLIDITIES, _TRUSS_DRAG[members], strict=True))
    w.state("", _SHAPE_FACTOR, "CH", between(by_solidity, given["solidity"]), "", "13.3.3")
    if given["trusses"] == 1:
        return "φ*D"
    shelter = across(_TRUSS_SHELTER, _SOLIDITIES, given["spacing_ratio"], given["solidity"]) or 1
    w.state("", _SHELTERED, "η", shelter, "", "13.3.3")
    return "n*η*φ*D"


def _risk_zone(wind_m_per_s: float) -> int:
    """The index into the factors of 13.3.4, from 0 for the mildest wind."""
    if wind_m_per_s >= 32.6:
        return 2
    if wind_m_per_s >= 24.5:
        return 1
    return 0


@calculator(
    "wind-on-bridge",
    T("Wind, by JTG/T 3360-01"),
    "13.3",
    (
        WIND,
        TERRAIN,
        length("height_m", T("Height above the ground or sea"), "z", 0.1, high=60),
        length("loaded_m", T("Loaded length"), "", high=10_000),
        length("depth_m", T("Depth of the member or truss"), "D"),
        length("width_m", T("Width of an I-section or box"), "B", optional=True),
        length("tube_m", T("Diameter of its members, if round"), "", high=5, optional=True),
        Value("site_factor", T("For the site: 1 if open, 1.2 to 1.5 in a gorge"), "kt", "", 1, 1.5, default=1),
        Value("stage_years", T("Years of construction, for that stage's wind"), low=0.1, high=20, optional=True),
        *_TRUSSES,
    ),
    wind_m_per_s=30,
    height_m=15,
    loaded_m=60,
    depth_m=1.2,
    width_m=2.4,
)
def wind_on_bridge(w: Working, given: Given) -> None:
    """The force in kN/m of wind across a girder or trusses, in service or during construction (13.3)."""
    if given["trusses"] > 1:
        needed(given, "solidity", "spacing_ratio")
    zone = _risk_zone(given["wind_m_per_s"])
    w.state("", T("For risk"), "kf", _RISK[zone], "", "13.3.4")
    w.state("", T("For height"), "kh", _by_terrain(_SPEED_BY_HEIGHT, given, "height_m"), "", "13.3.4")
    w.let("speed_m_per_s", T("Design speed"), "Ud = kf*kt*kh*max(v0, 24.5)", "m/s", "13.3.4-1")
    if given["stage_years"]:
        w.symbols["ksf"] = _SHORT_STAGE[zone] if given["stage_years"] <= 3 else _LONG_STAGE[zone]
        w.let("speed_m_per_s", T("Design speed during construction"), "Ud = ksf*Ud", "m/s", "13.3.4-2")
        w.unconfirmed.append(T("Formula {number} is lost, and is recalled.", number="13.3.4-2"))
    w.state("", T("For gusts"), "Gv", _by_terrain(_GUST_BY_LENGTH, given, "loaded_m"), "", "13.3.2")
    depth = _bridge_drag(w, given)
    formula = f"Fg = 1.25*(Gv*Ud)**2*CH*{depth}/2/1000"
    force = w.let("force_kN_per_m", T("Force on each metre"), formula, "kN/m", "13.3.1")
    w.offer("wind", along_kN=force * given["loaded_m"], either_way=True)


CALCULATORS = (current, wind, wind_on_bridge)
