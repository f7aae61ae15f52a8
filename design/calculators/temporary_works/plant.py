"""Vehicles, cranes and drilling rigs (chapters 6 to 8, Appendices B to D)."""

import math
from collections.abc import Mapping, Sequence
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
        needed(given, *keys)
        return None
    for key in keys:
        if given[key] is not None:
            refuse(key, T("Give either a model or your own figures."))
    w.assumptions.append(_CATALOGUE)
    _, entry = catalogue[given["model"]]
    return entry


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
    """Each axle's load in kN with impact, and its distance from the first (6.1.3, 6.2)."""
    _, one = plant.VEHICLES[given["model"]]
    if given["empty"] and not one.empty_kN:
        refuse("empty", T("The code does not give this."))
    wheels = one.wheels(given["empty"])[::2]  # the left wheel of each axle
    for count, wheel in enumerate(wheels, 1):
        w.symbols["P"] = 2 * wheel.kN
        back_m = round(wheels[0].x_m - wheel.x_m, 3)
        label = T("Axle {number}, {distance} m from the first", number=count, distance=number(back_m))
        axle_kN = w.let("", label, f"P{count} = μ*P", "kN", "6.1.3")
        w.offer("vehicle", from_m=back_m, down_kN=axle_kN)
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
    """The pressures in kPa under the tracks: travelling, lifting over the end, and lifting at the side (7.2.1)."""
    keys = ("mass_t", "track_length_m", "track_width_m", "gauge_m")
    crane = _known(w, given, plant.CRAWLERS, *keys)
    if crane is None:
        crane = plant.Crawler(rated_t=math.inf, **{key: given[key] for key in keys})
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


def _worst_slew(
    crane: plant.TruckCrane, total_kN: float, moment_kNm: float, slew_deg: float | None
) -> tuple[float, list[float]]:
    """The slew given, or else the one that loads a leg most, with the legs' loads. Tipping at any slew is refused."""
    # The carrier is symmetric, so a quarter turn covers all, in steps of a quarter of a degree.
    slews_deg = [step / 4 for step in range(361)] if slew_deg is None else [slew_deg]
    trials = {}
    for trial_deg in slews_deg:
        legs_kN = crane.outriggers(total_kN, moment_kNm, trial_deg)
        if legs_kN is None:
            refuse("radius_m", TIPS)
        trials[trial_deg] = list(legs_kN.values())
    worst_deg = max(trials, key=lambda trial_deg: max(trials[trial_deg]))
    return worst_deg, trials[worst_deg]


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
    """The load in kN on each outrigger, at a given slew or at the worst (7.2.2)."""
    keys = ("mass_t", "across_m", "along_m")
    crane = _known(w, given, plant.TRUCK_CRANES, *keys)
    if crane is None:
        crane = plant.TruckCrane(rated_t=math.inf, **{key: given[key] for key in keys})
    within("hook_t", given["hook_t"], 0, crane.rated_t)
    w.symbols["m"] = crane.mass_t
    total_kN = w.let("total_kN", _TOTAL, "W = μ*10*(m + Q)", "kN", "7.1.3")
    moment_kNm = w.let("moment_kNm", T("Moment"), "M = μ*(10*Q*r + M0)", "kN·m", "7.2.2")
    slew_deg, legs_kN = _worst_slew(crane, total_kN, moment_kNm, given["slew_deg"])
    w.state("slew_deg", T("Slew"), "θ", slew_deg, "°", "7.2.2")
    names = (T("Front right"), T("Front left"), T("Rear right"), T("Rear left"))
    for name, leg_kN in zip(names, legs_kN, strict=True):
        w.state("", name, "R = W/4 ± M·cos θ/2a ± M·sin θ/2b", leg_kN, "kN", "7.2.2")
    w.values |= {"outriggers_kN": legs_kN, "largest_kN": max(legs_kN)}
    front_right_kN, front_left_kN, rear_right_kN, rear_left_kN = legs_kN
    w.offer("crane", from_m=0, down_kN=front_left_kN + rear_left_kN)
    w.offer("crane", from_m=crane.across_m, down_kN=front_right_kN + rear_right_kN)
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
_MISPRINTS = {
    "gantry-120": T("The 120 t gantry is printed as rated for 100 t."),
    "tower-QTZ80": T("The torque of 26.93 kN·m is printed so, but may be 269.3."),
}


def _factored(w: Working, key: str, label: Text, symbol: str, printed: float, unit: str, table: str) -> float:
    w.symbols["F"] = printed
    return w.let(key, label, f"{symbol} = μ*F", unit, table)


def _derrick(w: Working, size_t: int) -> None:
    _, *reactions_t = plant.DERRICKS[size_t]
    for point, tonnes in zip("OABC", reactions_t, strict=True):
        label = T("At {point}, with tension positive", point=point)
        _factored(w, f"{point}_kN", label, f"R{point}", KN_PER_TONNE * tonnes, "kN", "C.0.1")


def _gantry(w: Working, size_t: int) -> None:
    _, wheel_t, gauge_m, legs_m, gaps_m = plant.GANTRIES[size_t]
    wheel_kN = _factored(w, "wheel_kN", T("Wheel load"), "P", KN_PER_TONNE * wheel_t, "kN", "C.0.2")
    w.state("gauge_m", T("Gauge"), "g", gauge_m, "m", "C.0.2")
    w.state("legs_m", T("Between one side's legs"), "l", legs_m, "m", "C.0.2")
    under_a_leg_m = list(accumulate(gaps_m, initial=0.0))
    w.values["wheels_m"] = [round(leg_m + at_m, 3) for leg_m in (0, legs_m) for at_m in under_a_leg_m]
    for place_m in w.values["wheels_m"]:
        w.offer("crane", from_m=place_m, down_kN=wheel_kN)


def _on_one_base(w: Working, printed: Sequence[float | None], table: str) -> None:
    """The forces under a tower or grab crane, in the order of `_FORCES`. Not every one has a torque."""
    for (key, label, symbol, unit), value in zip(_FORCES, printed, strict=False):
        if value is not None:
            _factored(w, key, label, symbol, value, unit, table)
    w.offer("crane", down_kN=w.symbols["Fv"], along_kN=w.symbols["Fh"], moment_kNm=w.symbols["Mk"], either_way=True)


@calculator(
    "other-cranes",
    T("Derricks, gantries, tower and grab cranes"),
    "7.2.3–7.2.6 C",
    (Value("model", T("Model"), choices=_OTHERS), IMPACT, flag("idle", T("A tower crane that is out of service"))),
    model="gantry-50",
    impact=1.1,
)
def other_cranes(w: Working, given: Given) -> None:
    """The forces that Appendix C prints for a crane, in kN and kN·m, times the impact factor."""
    kind, name = given["model"].split("-", 1)
    if kind == "derrick":
        _derrick(w, int(name))
    elif kind == "gantry":
        _gantry(w, int(name))
    elif kind == "tower":
        at_work, idle = plant.TOWERS[name]
        printed = idle if given["idle"] else at_work
        _on_one_base(w, printed, "C.0.3")
    else:
        _on_one_base(w, [KN_PER_TONNE * tonnes for tonnes in plant.GRAB], "C.0.4")
    if given["model"] in _MISPRINTS:
        w.unconfirmed.append(_MISPRINTS[given["model"]])
    w.assumptions.append(_CATALOGUE)


_RIGS = {  # with the impact factor of 8.1.3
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
    """The vertical (8.1.2) and horizontal (8.1.5) forces of a rig at work, in kN."""
    rig = _known(w, given, _RIG_MODELS, "kind", "mass_t")
    if rig is None:
        rig = (given["kind"], given["mass_t"], given["torque_kNm"])
    kind, mass_t, torque_kNm = rig
    w.symbols["m"] = mass_t
    _, impact = _RIGS[kind]
    w.state("", T("Impact factor, at the top of its range"), "μ", impact, "", "8.1.3")
    down_kN = w.let("vertical_kN", T("Vertical force"), "Fv = μ*10*(m + mt)", "kN", "8.1.2")
    if kind == "rotary":
        needed(given | {"torque_kNm": torque_kNm}, "base_m", "torque_kNm")
        w.symbols["Mt"] = given["torque_kNm"] or torque_kNm
        formula = "Fh = Mt/b"
    else:
        formula = "Fh = 0.1*10*(m + mt)"
    along_kN = w.let("horizontal_kN", T("Horizontal force"), formula, "kN", "8.1.5")
    w.offer("crane", down_kN=down_kN, along_kN=along_kN, either_way=True)


CALCULATORS = (vehicle, crawler_crane, truck_crane, other_cranes, drilling_rig)
