"""Vehicles, cranes and drilling rigs (chapters 6 to 8, Appendices B to D)."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Any

from design.calculators.declaring import Given, Value, flag, length, needed, refuse, within
from design.calculators.temporary_works import calculator
from design.calculators.working import Working, number
from design.codes.temporary_works import KN_PER_TONNE, plant
from wharfsite.text import T, Text, verbatim

IMPACT = Value("impact", T("Impact factor; 1 on solid ground"), "μ", "", 1, 1.3)
HOOK = Value("hook_t", T("Load on the hook, with its tackle"), "Q", "t", 0, 2000)
SIDE_SHARE = Value("side_share", T("Share of one track in a side lift"), "s", "", 0.7, 1, default=0.8)
RADIUS = length("radius_m", T("Radius of the hook"), "r", 0)
OWN_MOMENT = Value("own_moment_kNm", T("Moment of its own weight toward the hook"), "M0", "kN·m", -1e5, 1e5, default=0)
_MASS = Value("mass_t", T("Its mass"), "m", "t", 1, 3000, optional=True)
_TOTAL = T("Weight with its load and impact")
_CATALOGUE = T("The code's figures are for use only where the maker's are not known.")
TIPS = T("The crane would tip over.")


def _model(known: Mapping[str, Any], **rest: Any) -> Value:
    return Value("model", T("Model"), choices={key: name for key, (name, _) in known.items()}, **rest)


def _known(w: Working, given: Given, catalogue: Mapping[str, Any], *keys: str) -> Any:
    """The catalogue's entry, or None if the plant is the user's own, whose keys are then needed."""
    if given["model"] is None:
        return needed(given, *keys)
    if also := [key for key in keys if given[key] is not None]:
        refuse(also[0], T("Give either a model or your own figures."))
    w.assumptions.append(_CATALOGUE)
    return catalogue[given["model"]][1]


@calculator(
    "vehicle",
    T("Axle loads of a vehicle"),
    "6.1.3 6.2 B",
    (
        _model(plant.VEHICLES),
        flag("empty", T("Empty")),
        replace(IMPACT, label=T("Impact factor; 1.3 for heavy pieces")),
    ),
    model="mixer-10",
    impact=1.2,
)
def vehicle(w: Working, given: Given) -> None:
    one = plant.VEHICLES[given["model"]][1]
    if given["empty"] and not one.empty_kN:
        refuse("empty", T("The code does not give this."))
    wheels = one.wheels(given["empty"])[::2]
    for count, wheel in enumerate(wheels, 1):
        w.symbols["P"] = 2 * wheel.kN
        back = round(wheels[0].x_m - wheel.x_m, 3)
        label = T("Axle {number}, {distance} m from the first", number=count, distance=number(back))
        w.offer("vehicle", from_m=back, down_kN=w.let("", label, f"P{count} = μ*P", "kN", "6.1.3"))
    w.values["axles_kN"] = [load["down_kN"] for load in w.values["loads"]]
    w.state("total_kN", _TOTAL, "W", sum(w.values["axles_kN"]), "kN", "6.2")
    w.assumptions += [
        _CATALOGUE,
        T("Wheels are 1.8 m apart. A single tyre bears on 0.3 by 0.2 m, and a twin on 0.6 by 0.2 m."),
    ]
    w.not_checked.append(
        T("Braking and collision. Two vehicles need 0.4 m between sides and 4 m between axles (6.1.2).")
    )


@calculator(
    "crawler-crane",
    T("Track pressures of a crawler crane"),
    "7.1.3 7.2.1",
    (
        _model(plant.CRAWLERS, optional=True),
        HOOK,
        IMPACT,
        SIDE_SHARE,
        _MASS,
        length("track_length_m", T("Length of a track on the ground"), "l", 1, optional=True),
        length("track_width_m", T("Width of a track"), "b", 0.2, high=5, optional=True),
        length("gauge_m", T("Between the tracks' centres"), "g", 1, optional=True),
    ),
    model="crawler-85",
    hook_t=15,
    impact=1.2,
)
def crawler_crane(w: Working, given: Given) -> None:
    keys = ("mass_t", "track_length_m", "track_width_m", "gauge_m")
    crane = _known(w, given, plant.CRAWLERS, *keys) or plant.Crawler(math.inf, *(given[key] for key in keys))
    within("hook_t", given["hook_t"], 0, crane.rated_t)
    w.symbols |= {"l": crane.track_length_m, "b": crane.track_width_m}
    w.state("", T("Weight, or what the printed pressure implies if that is more"), "G", crane.weight_kN, "kN", "7.2.1")
    w.lets(
        "7.2.1",
        ("total_kN", _TOTAL, "W = μ*(G + 10*Q)", "kN"),
        ("travelling_kPa", T("Mean pressure, with no load"), "p0 = μ*G/(2*l*b)", "kPa"),
        ("front_kPa", T("Peak of the triangle, in a lift over the end"), "pf = W/(l*b)", "kPa"),
        ("side_kPa", T("Under the nearer track, in a side lift"), "ps = s*W/(l*b)", "kPa"),
    )
    for track in crane.tracks(w.symbols["W"], given["side_share"]):
        w.offer("crane", from_m=track.y_m + crane.gauge_m / 2, down_kN=track.kN)
    w.not_checked.append(T("The crane's own stability and its load chart."))


@calculator(
    "truck-crane",
    T("Outrigger loads of a truck crane"),
    "7.1.3 7.2.2",
    (
        _model(plant.TRUCK_CRANES, optional=True),
        HOOK,
        RADIUS,
        IMPACT,
        OWN_MOMENT,
        Value(
            "slew_deg",
            T("Slew from the front toward the right; blank for the worst"),
            "θ",
            "°",
            -360,
            360,
            optional=True,
        ),
        _MASS,
        length("across_m", T("Between outriggers, across"), "b", 1, optional=True),
        length("along_m", T("Between outriggers, along"), "a", 1, optional=True),
    ),
    model="truck-55",
    hook_t=8,
    radius_m=12,
    impact=1.2,
)
def truck_crane(w: Working, given: Given) -> None:
    keys = ("mass_t", "across_m", "along_m")
    crane = _known(w, given, plant.TRUCK_CRANES, *keys) or plant.TruckCrane(math.inf, *(given[key] for key in keys))
    within("hook_t", given["hook_t"], 0, crane.rated_t)
    w.symbols["m"] = crane.mass_t
    total = w.let("total_kN", _TOTAL, "W = μ*10*(m + Q)", "kN", "7.1.3")
    moment = w.let("moment_kNm", T("Moment"), "M = μ*(10*Q*r + M0)", "kN·m", "7.2.2")
    slews = [step / 4 for step in range(361)] if given["slew_deg"] is None else [given["slew_deg"]]
    trials = {slew: crane.outriggers(total, moment, slew) or refuse("radius_m", TIPS) for slew in slews}
    slew = w.state("slew_deg", T("Slew"), "θ", max(trials, key=lambda slew: max(trials[slew].values())), "°", "7.2.2")
    names = (T("Front right"), T("Front left"), T("Rear right"), T("Rear left"))
    legs = [
        w.state("", name, "R = W/4 ± M·cos θ/2a ± M·sin θ/2b", kN, "kN", "7.2.2")
        for name, kN in zip(names, trials[slew].values(), strict=True)
    ]
    w.values |= {"outriggers_kN": legs, "largest_kN": max(legs)}
    w.offer("crane", from_m=0, down_kN=legs[1] + legs[3])
    w.offer("crane", from_m=crane.across_m, down_kN=legs[0] + legs[2])
    w.assumptions.append(
        T("The carrier is rigid and slews about the outriggers' centre. If one would pull, three hold it.")
    )
    w.not_checked.append(T("The crane's own stability and its load chart."))


_FORCES = (
    ("horizontal_kN", T("Horizontal force"), "Fh", "kN"),
    ("vertical_kN", T("Vertical force"), "Fv", "kN"),
    ("moment_kNm", T("Moment"), "Mk", "kN·m"),
    ("torque_kNm", T("Torque"), "Mn", "kN·m"),
)
_OTHERS = {
    **{f"derrick-{size}": T("Derrick, {size} t", size=size) for size in plant.DERRICKS},
    **{f"gantry-{size}": T("Gantry, {size} t", size=size) for size in plant.GANTRIES},
    **{f"tower-{name}": T("Tower crane {name}", name=name) for name in plant.TOWERS},
    "grab-5": T("Grab crane, 5 t at 20 m"),
}


def _factored(w: Working, key: str, label: Text, symbol: str, printed: float, unit: str, table: str) -> float:
    w.symbols["F"] = printed
    return w.let(key, label, f"{symbol} = μ*F", unit, table)


@calculator(
    "other-cranes",
    T("Derricks, gantries, tower and grab cranes"),
    "7.2.3–7.2.6 C",
    (Value("model", T("Model"), choices=_OTHERS), IMPACT, flag("idle", T("A tower crane that is out of service"))),
    model="gantry-50",
    impact=1.1,
)
def other_cranes(w: Working, given: Given) -> None:
    kind, name = given["model"].split("-", 1)
    if kind == "derrick":
        for point, tonnes in zip("OABC", plant.DERRICKS[int(name)][1:], strict=True):
            label = T("At {point}, with tension positive", point=point)
            _factored(w, f"{point}_kN", label, f"R{point}", KN_PER_TONNE * tonnes, "kN", "C.0.1")
    elif kind == "gantry":
        _, wheel, gauge, legs, gaps = plant.GANTRIES[int(name)]
        force = _factored(w, "wheel_kN", T("Wheel load"), "P", KN_PER_TONNE * wheel, "kN", "C.0.2")
        w.state("gauge_m", T("Gauge"), "g", gauge, "m", "C.0.2")
        w.state("legs_m", T("Between one side's legs"), "l", legs, "m", "C.0.2")
        w.values["wheels_m"] = [round(leg + at, 3) for leg in (0, legs) for at in accumulate(gaps, initial=0.0)]
        for place in w.values["wheels_m"]:
            w.offer("crane", from_m=place, down_kN=force)
    else:
        printed = plant.TOWERS[name][given["idle"]] if kind == "tower" else [KN_PER_TONNE * t for t in plant.GRAB]
        for (key, label, symbol, unit), value in zip(_FORCES, printed, strict=False):
            if value is not None:
                _factored(w, key, label, symbol, value, unit, "C.0.3" if kind == "tower" else "C.0.4")
        w.offer("crane", down_kN=w.symbols["Fv"], along_kN=w.symbols["Fh"], moment_kNm=w.symbols["Mk"], either_way=True)
    doubts = {
        "gantry-120": T("The 120 t gantry is printed as rated for 100 t."),
        "tower-QTZ80": T("The torque of 26.93 kN·m is printed so, but may be 269.3."),
    }
    w.unconfirmed += [doubts[given["model"]]] if given["model"] in doubts else []
    w.assumptions.append(_CATALOGUE)


_RIGS = {
    "percussion": (T("Percussion rig"), 1.3),
    "circulating": (T("Circulating rig"), 1.2),
    "rotary": (T("Rotary rig"), 1.3),
}
_RIG_MODELS = {
    name: (verbatim(name), (kind, *figures)) for kind, rigs in plant.RIGS.items() for name, figures in rigs.items()
}


@calculator(
    "drilling-rig",
    T("Drilling rig"),
    "8.1 8.2 D",
    (
        _model(_RIG_MODELS, optional=True),
        Value("tools_t", T("Bit, rods, ballast and auxiliaries"), "mt", "t", 0, 1000),
        length("base_m", T("Between its tracks, if it is a rotary rig"), "b", 1, optional=True),
        Value("kind", T("Kind"), choices={key: name for key, (name, _) in _RIGS.items()}, optional=True),
        _MASS,
        Value("torque_kNm", T("Torque"), "Mt", "kN·m", 1, 5000, optional=True),
    ),
    model="CK2500",
    tools_t=10,
)
def drilling_rig(w: Working, given: Given) -> None:
    own = given["kind"], given["mass_t"], given["torque_kNm"]
    kind, w.symbols["m"], torque = _known(w, given, _RIG_MODELS, "kind", "mass_t") or own
    w.state("", T("Impact factor, at the top of its range"), "μ", _RIGS[kind][1], "", "8.1.3")
    down = w.let("vertical_kN", T("Vertical force"), "Fv = μ*10*(m + mt)", "kN", "8.1.2")
    if kind == "rotary":
        needed(given | {"torque_kNm": torque}, "base_m", "torque_kNm")
        w.symbols["Mt"] = given["torque_kNm"] or torque
    formula = "Fh = Mt/b" if kind == "rotary" else "Fh = 0.1*10*(m + mt)"
    w.offer(
        "crane",
        down_kN=down,
        along_kN=w.let("horizontal_kN", T("Horizontal force"), formula, "kN", "8.1.5"),
        either_way=True,
    )


CALCULATORS = (vehicle, crawler_crane, truck_crane, other_cranes, drilling_rig)
