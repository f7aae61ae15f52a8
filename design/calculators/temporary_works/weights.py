"""Self-weight, and the loads of construction (chapters 5 and 9, Appendix A)."""

from design.calculators.declaring import Given, Value, flag, length, needed
from design.calculators.temporary_works import calculator
from design.calculators.working import Working
from wharfsite.text import T, Text, verbatim


def _masonry(laying: Text, stone: Text) -> Text:
    return T("{place}: {cause}", place=laying, cause=stone)


_MATERIALS = {  # table A.0.1 in kN/m³, at the top of each range
    "steel": (T("Steel"), 78.5),
    "cast-iron": (T("Cast iron"), 72.5),
    "concrete": (T("Concrete"), 24),
    "reinforced": (T("Reinforced concrete"), 25),
    "prestressed": (T("Prestressed concrete"), 26),
    "uhpc": (T("Ultra-high-performance concrete"), 27),
    "ashlar-granite": (_masonry(T("Mortared ashlar"), T("Granite")), 27),
    "ashlar-limestone": (_masonry(T("Mortared ashlar"), T("Limestone")), 25),
    "ashlar-sandstone": (_masonry(T("Mortared ashlar"), T("Sandstone")), 24),
    "rubble-granite": (_masonry(T("Mortared rubble"), T("Granite")), 25),
    "rubble-limestone": (_masonry(T("Mortared rubble"), T("Limestone")), 24),
    "rubble-sandstone": (_masonry(T("Mortared rubble"), T("Sandstone")), 22),
    "dry-granite": (_masonry(T("Dry rubble"), T("Granite")), 22),
    "dry-limestone": (_masonry(T("Dry rubble"), T("Limestone")), 21),
    "dry-sandstone": (_masonry(T("Dry rubble"), T("Sandstone")), 20),
    "rock-fill": (T("Rock fill"), 18),
    "crushed-stone": (T("Crushed stone"), 17),
    "submerged-stone": (T("Rock or crushed stone, under water"), 11),
    "sand": (T("Sand"), 18),
    "submerged-fine-sand": (T("Fine sand, under water"), 9),
    "submerged-sand": (T("Medium or coarse sand, under water"), 9.5),
    "sand-and-pebbles": (T("Wet sand with pebbles"), 19),
}
_MATERIAL = (
    Value("material", T("Material"), choices={key: name for key, (name, _) in _MATERIALS.items()}, optional=True),
    Value("unit_kN_per_m3", T("Unit weight, if measured"), "γ", "kN/m³", 0.1, 120, optional=True),
)
_RATE = Value("rate_m_per_h", T("Rate of pouring"), "V", "m/h", 0.05, 7)
_CONCRETE = Value("unit_kN_per_m3", T("Unit weight"), "γc", "kN/m³", 15, 40, default=25)
_HEAD = length("height_m", T("Height of fresh concrete"), "H", high=30)
_PRESSURE = T("Pressure on the form")


def _unit_weight(w: Working, given: Given) -> None:
    if given["unit_kN_per_m3"] is None:
        needed(given, "material")
        _, unit_kN_per_m3 = _MATERIALS[given["material"]]
        w.state("", T("Unit weight"), "γ", unit_kN_per_m3, "kN/m³", "A.0.1")
        w.assumptions.append(
            T("Where the table gives a range, this is its top. Enter the lower figure if weight helps.")
        )


@calculator(
    "self-weight",
    T("Self-weight"),
    "5.0.2 A",
    (*_MATERIAL, Value("volume_m3", T("Volume"), "V", "m³", 1e-4, 1e6)),
    material="reinforced",
    volume_m3=5.4,
)
def self_weight(w: Working, given: Given) -> None:
    """A weight in kN, from a volume and a unit weight that is measured or from table A.0.1 (5.0.2)."""
    _unit_weight(w, given)
    weight_kN = w.let("weight_kN", T("Weight"), "G = γ*V", "kN", "5.0.2")
    w.offer("permanent", down_kN=weight_kN)


@calculator(
    "stacking",
    T("Stacked materials"),
    "9.2",
    (*_MATERIAL, length("height_m", T("Mean height of the stack; blank if unknown"), "h", high=30, optional=True)),
    material="sand",
    height_m=1.5,
)
def stacking(w: Working, given: Given) -> None:
    """The pressure in kPa under a stack (9.2.1), or the figure for one of unknown height (9.2.2)."""
    if given["height_m"]:
        _unit_weight(w, given)
        load_kPa = w.let("load_kPa", T("Load"), "q = γ*h", "kPa", "9.2.1")
    else:
        load_kPa = w.let("load_kPa", T("Load"), "q = 10", "kPa", "9.2.2")
    kind = "steel-cargo" if given["material"] in ("steel", "cast-iron") else "bulk-cargo"
    w.offer(kind, down_kPa=load_kPa)


_MEMBERS = {  # with the working load of 9.4, in kPa
    "joists": (T("Distribution beams"), 2.5),
    "girders": (T("Main beams"), 1.5),
    "columns": (T("Columns and foundations"), 1.0),
    "marine": (T("Box-girder falsework in marine works"), 3.0),
}


@calculator(
    "working-loads",
    T("Crowd and working loads"),
    "9.3 9.4 9.5",
    (
        Value("member", T("For the design of"), choices={key: name for key, (name, _) in _MEMBERS.items()}),
        Value("crowd_kPa", T("Crowd"), "qc", "kPa", 2, 5, optional=True),
        flag("pouring", T("Concrete is poured and vibrated on it")),
    ),
    member="joists",
    pouring=True,
)
def working_loads(w: Working, given: Given) -> None:
    """The load in kPa of workers, pouring and any crowd, and the loads in kN/m on a handrail (9.3 to 9.5)."""
    _, working_kPa = _MEMBERS[given["member"]]
    w.state("working_kPa", T("Workers and equipment"), "qw", working_kPa, "kPa", "9.4")
    pouring_kPa = 2.0 if given["pouring"] else 0.0
    w.state("pouring_kPa", T("Pouring and vibrating"), "qp", pouring_kPa, "kPa", "9.5")
    formula = "q = qw + qp + qc" if given["crowd_kPa"] else "q = qw + qp"
    load_kPa = w.let("load_kPa", T("Load"), formula, "kPa", "9.1")
    w.offer("crowd", down_kPa=load_kPa)
    w.state("rail_across_kN_per_m", T("On a handrail, sideways"), "h", 1.0, "kN/m", "9.3.2")
    w.state("rail_down_kN_per_m", T("On a handrail, downward, and not at the same time"), "v", 1.2, "kN/m", "9.3.2")


def _for_slump(slump_mm: float) -> float:
    """β2 of 9.6."""
    if slump_mm < 30:
        return 0.85
    if slump_mm <= 90:
        return 1.0
    return 1.15


@calculator(
    "formwork-pressure",
    T("Pressure of fresh concrete on formwork"),
    "9.6",
    (
        _HEAD,
        _RATE,
        _CONCRETE,
        Value("slump_mm", T("Slump"), "", "mm", 0, 150),
        flag("retarded", T("It has a retarder")),
        Value("set_h", T("Time to initial set, if tested"), "t0", "h", 0.5, 30, optional=True),
        Value("temperature_C", T("Temperature of the concrete"), "T", "°C", 0, 45, optional=True),
    ),
    height_m=4,
    rate_m_per_h=1,
    slump_mm=130,
    temperature_C=25,
)
def formwork(w: Working, given: Given) -> None:
    """The greatest pressure in kPa of fresh concrete, and the depth in m at which it is reached (9.6-1, 9.6-2)."""
    slump_mm = given["slump_mm"]
    if not given["set_h"]:
        needed(given, "temperature_C")
        w.let("", T("Time to initial set"), "t0 = 200/(T + 15)", "h", "9.6")
    for_admixtures = 1.2 if given["retarded"] else 1.0
    w.state("", T("For admixtures"), "β1", for_admixtures, "", "9.6")
    w.state("", T("For slump"), "β2", _for_slump(slump_mm), "", "9.6")
    if 30 <= slump_mm < 50 or 90 < slump_mm < 110:
        w.assumptions.append(T("This slump falls between the code's classes, and takes the higher."))
    w.let("pressure_kPa", _PRESSURE, "F = min(0.22*γc*t0*β1*β2*sqrt(V), γc*H)", "kPa", "9.6-1, 9.6-2")
    w.let("head_m", T("Effective head"), "h = F/γc", "m", "9.6")


_FLOWS = {  # a and b of 9.6-3 and 9.6-4, by class of flow
    "F1": (5, 21),
    "F2": (10, 19),
    "F3": (14, 18),
    "F4": (17, 17),
    "F5": (25, 30),
    "F6": (25, 38),
    "SCC": (25, 33),
}


@calculator(
    "formwork-pressure-din",
    T("Pressure of flowing concrete, by DIN 18218"),
    "9.6-3 9.6-4",
    (
        _HEAD,
        _RATE,
        Value("flow", T("Class of flow"), choices={name: verbatim(name) for name in _FLOWS}),
        Value("set_h", T("Setting time, for F5, F6 and SCC"), "t", "h", 5, 20, optional=True),
        Value("set_factor", T("Factor for setting time, for F1 to F4"), "K1", "", 1, 4, optional=True),
    ),
    height_m=5,
    rate_m_per_h=1.5,
    flow="F5",
    set_h=8,
)
def formwork_din(w: Working, given: Given) -> None:
    """The greatest pressure in kPa of concrete of a given class of flow (9.6-3, 9.6-4)."""
    a, b = _FLOWS[given["flow"]]
    w.symbols |= {"a": a, "b": b}
    if given["flow"] in ("F1", "F2", "F3", "F4"):
        needed(given, "set_factor")
        w.supplied("K1")
        w.let("", _PRESSURE, "F1 = max((a*V + b)*K1, 25)", "kPa", "9.6-3")
    else:
        needed(given, "set_h")
        w.lets(
            "9.6-4", ("", T("Factor"), "K1 = 1 + 3*(t - 5)/15", ""), ("", _PRESSURE, "F1 = max(a + b*V*K1, 30)", "kPa")
        )
    w.let("pressure_kPa", T("But no more than the liquid's"), "F = min(F1, 25*H)", "kPa", "9.6-2")
    w.assumptions.append(T("The concrete weighs 25 kN/m³."))


CALCULATORS = (self_weight, stacking, working_loads, formwork, formwork_din)
