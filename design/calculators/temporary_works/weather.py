"""Temperature, ice and snow (chapter 15)."""

from design.calculators.declaring import Given, Value, length, needed, refuse, within
from design.calculators.temporary_works import calculator
from design.calculators.working import Working
from design.codes.lookup import between
from wharfsite.text import T, Text


def _degrees(key: str, label: Text, symbol: str) -> Value:
    return Value(key, label, symbol, "°C", -60, 90)


@calculator(
    "temperature",
    T("Temperature"),
    "15.2",
    (
        _degrees("hottest_C", T("Highest mean temperature of the structure"), "Tmax"),
        _degrees("coldest_C", T("Its lowest"), "Tmin"),
        _degrees("closed_hottest_C", T("Highest temperature at closure"), "T0max"),
        _degrees("closed_coldest_C", T("Lowest temperature at closure"), "T0min"),
        Value("material", T("Material"), choices={"steel": T("Steel"), "concrete": T("Concrete")}),
        length("length_m", T("Length"), "L", high=2000),
    ),
    hottest_C=42,
    coldest_C=-4,
    closed_hottest_C=25,
    closed_coldest_C=12,
    material="steel",
    length_m=72,
)
def temperature(w: Working, given: Given) -> None:
    """The rise and fall from closure in °C, and the free change of length in mm (15.2.4)."""
    within("coldest_C", given["coldest_C"], -60, given["hottest_C"])
    within("closed_coldest_C", given["closed_coldest_C"], -60, given["closed_hottest_C"])
    w.symbols["α"] = 12e-6 if given["material"] == "steel" else 10e-6
    w.lets(
        "15.2.4",
        ("rise_C", T("Rise"), "ΔT1 = Tmax - T0min", "°C"),
        ("fall_C", T("Fall"), "ΔT2 = Tmin - T0max", "°C"),
        ("expansion_mm", T("Free expansion"), "Δ1 = 1000*α*L*ΔT1", "mm"),
        ("contraction_mm", T("Free contraction"), "Δ2 = 1000*α*L*ΔT2", "mm"),
    )


# The shape factor m of 15.3.2.
_NOSES = {"square": (T("Square"), 1.0), "round": (T("Round"), 0.9)} | {
    f"wedge-{angle}": (T("Wedge of {angle}°", angle=angle), factor)
    for angle, factor in {45: 0.54, 60: 0.59, 75: 0.64, 90: 0.69, 120: 0.77}.items()
}


def _floes(w: Working, given: Given) -> None:
    """On a river the force is a floe's impact or a jam's push, but no more than crushes the ice (15.3.7)."""
    needed(given, "floe_length_m", "ice_m_per_s", "water_m_per_s", "wind_m_per_s", "slope")
    w.let("impact_kN", T("Impact of a floe"), "FZ = 2.22*H*V*sqrt(I*0.32*A*σc)", "kN", "15.3.5")
    w.unconfirmed.append(T("Formula {number} is lost, and is recalled.", number="15.3.5"))
    w.let(
        "jam_kN",
        T("Push of jammed ice"),
        "Fq = (0.005*Vw**2 + 0.5*H/Lm*Vw**2 + 9.2*H*i + 0.00002*Va**2)*A",
        "kN",
        "15.3.6",
    )
    w.let("force_kN", T("Force"), "F = min(max(FZ, Fq), FI)", "kN", "15.3.7")


@calculator(
    "ice",
    T("Ice on a pile"),
    "15.3",
    (
        length("width_m", T("Diameter or width"), "B", high=50),
        length("thickness_m", T("Thickness of the ice"), "H", high=3),
        Value("strength_kPa", T("Its strength: on a river 750 at break-up, 450 at high water"), "σc", "kPa", 100, 5000),
        Value("nose", T("Shape facing the ice"), choices={key: name for key, (name, _) in _NOSES.items()}),
        Value("floe_m2", T("On a river: area of a floe"), "A", "m²", 0.1, 1e6, optional=True),
        length("floe_length_m", T("Its length along the flow"), "Lm", high=1e4, optional=True),
        Value("ice_m_per_s", T("Its speed"), "V", "m/s", 0, 10, optional=True),
        Value("water_m_per_s", T("Fastest current"), "Vw", "m/s", 0, 10, optional=True),
        Value("wind_m_per_s", T("Fastest wind"), "Va", "m/s", 0, 80, optional=True),
        Value("slope", T("Slope of the river"), "i", "", 0, 0.05, optional=True),
    ),
    width_m=0.8,
    thickness_m=0.3,
    strength_kPa=750,
    nose="round",
)
def ice(w: Working, given: Given) -> None:
    """The force in kN of ice that crushes against a pile (15.3.2), or of floes on a river (15.3.5 to 15.3.7)."""
    ratio = round(given["width_m"] / given["thickness_m"], 9)
    label = T("For local crushing")
    if 1 < ratio <= 6:
        w.let("", label, "I = sqrt(1 + 5*H/B)", "", "15.3.3")
        w.unconfirmed.append(T("Formula {number} is lost, and is recalled.", number="15.3.3"))
    elif ratio > 6:
        w.state("", label, "I", 1.35, "", "15.3.4")
    else:
        w.state("", label, "I", between({0.1: 4.0, 1.0: 2.5}, ratio), "", "15.3.3")
    _, nose_factor = _NOSES[given["nose"]]
    w.state("", T("Shape factor"), "m", nose_factor, "", "15.3.2")
    w.values["force_kN"] = w.let("crushing_kN", T("Crushing force"), "FI = I*m*0.32*B*H*σc", "kN", "15.3.2")
    if given["floe_m2"]:
        if given["nose"] != "round":
            refuse("nose", T("15.3.5 is only for round piles."))
        _floes(w, given)
    w.offer("ice", along_kN=w.values["force_kN"], either_way=True)


@calculator(
    "snow",
    T("Snow"),
    "15.4",
    (
        Value("basic_kPa", T("Basic snow pressure, if known"), "s", "kPa", 0, 5, optional=True),
        length("depth_m", T("Or the depth of snow"), "h", high=5, optional=True),
        Value("density_t_per_m3", T("And its density"), "ρ", "t/m³", 0.05, 0.9, optional=True),
        Value("drift", T("Distribution factor; 1 on slopes up to 25°"), "μr", "", 0, 4, default=1),
    ),
    depth_m=0.3,
    density_t_per_m3=0.15,
)
def snow(w: Working, given: Given) -> None:
    """The load of snow in kPa, from its basic pressure or from its depth and density (15.4)."""
    if given["basic_kPa"] is None:
        needed(given, "depth_m", "density_t_per_m3")
        w.let("", T("Basic pressure"), "s = h*ρ*9.8", "kPa", "15.4-2")
    load_kPa = w.let("load_kPa", T("Load"), "sk = μr*s", "kPa", "15.4-1")
    w.offer("general-cargo", down_kPa=load_kPa)


CALCULATORS = (temperature, ice, snow)
