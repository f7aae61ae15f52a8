"""Earth and water pressure in layered soil (chapter 10)."""

import math
from dataclasses import replace
from itertools import pairwise

from design.calculators.declaring import Given, Rows, flag, length, within
from design.calculators.sheet_piles import COHESION, FRICTION, SURCHARGE, UNIT_WEIGHT
from design.calculators.temporary_works import calculator
from design.calculators.working import Working, number
from wharfsite.reporting.charts import Series, line_chart
from wharfsite.results import Exhibit
from wharfsite.text import T

_LAYER = (
    length("thickness_m", T("Thickness"), ""),
    replace(UNIT_WEIGHT, label=T("Total unit weight")),
    FRICTION,
    COHESION,
    flag("separate", T("Sandy, so that soil and water are taken apart")),
)


def _area(top: float, bottom: float, height: float) -> float:
    """Under a straight line of pressure, leaving out any tension."""
    if top * bottom < 0:
        return max(top, bottom) ** 2 / abs(top - bottom) * height / 2
    return max(top + bottom, 0.0) * height / 2


def _side(w: Working, given: Given, active: bool) -> tuple[float, list[tuple[float, float]]]:
    """The thrust, and the pressure at each depth where it changes."""
    start, table = (0.0, given["water_behind_m"]) if active else (given["dug_m"], given["water_in_front_m"])
    label = T("Active pressure") if active else T("Passive pressure")
    bottom = 0.0
    thrust = 0.0
    points = []
    stress = given["surcharge_kPa"] if active else 10 * max(start - table, 0.0)
    sign = "-" if active else "+"
    for layer in given["layers"]:
        first = max(bottom, start)
        bottom = bottom + layer["thickness_m"]
        cuts = sorted(z for z in {first, bottom, table} if first <= z <= bottom)
        w.symbols |= {"φ": layer["friction_deg"], "c": layer["cohesion_kPa"]}
        for upper, lower in pairwise(cuts):
            w.let("", T("Factor"), f"K = tan(45 {sign} φ/2)**2", "", "10.2.2")
            ends = []
            for z in (upper, lower):
                u = 10 * max(z - table, 0.0) * layer["separate"]
                w.symbols |= {"σ": stress + layer["unit_kN_per_m3"] * (z - upper), "u": u}
                title = T("{what} at {depth} m", what=label, depth=number(z))
                formula = f"p = max((σ - u)*K {sign} 2*c*sqrt(K), 0) + u"
                points.append((w.let("", title, formula, "kPa", "10.2.3" if layer["separate"] else "10.2.2"), -z))
                root = math.sqrt(w.symbols["K"])
                ends.append(((w.symbols["σ"] - u) * root**2 + (-2 if active else 2) * layer["cohesion_kPa"] * root, u))
            thrust += sum(_area(above, below, lower - upper) for above, below in zip(*ends, strict=True))
            stress = w.symbols["σ"]
    return thrust, points


@calculator(
    "earth-pressure",
    T("Earth and water pressure in layered soil"),
    "10.2 10.3 10.4",
    (
        SURCHARGE,
        length("dug_m", T("Depth dug in front"), "", 0),
        length("water_behind_m", T("Depth of the water table behind"), "", 0, high=1000),
        length("water_in_front_m", T("Depth of the water in front, from the same top"), "", 0, high=1000),
        Rows("layers", T("Soil layer"), _LAYER, most=30),
    ),
    surcharge_kPa=20,
    dug_m=5,
    water_behind_m=2,
    water_in_front_m=5,
    layers=[
        {"thickness_m": 4, "unit_kN_per_m3": 19, "friction_deg": 30, "separate": True},
        {"thickness_m": 6, "unit_kN_per_m3": 18, "friction_deg": 15, "cohesion_kPa": 20},
    ],
)
def earth_pressure(w: Working, given: Given) -> None:
    within("dug_m", given["dug_m"], 0, sum(layer["thickness_m"] for layer in given["layers"]))
    (active, behind) = _side(w, given, True)
    (passive, in_front) = _side(w, given, False)
    w.state("active_kN_per_m", T("Thrust behind"), "Ea", active, "kN/m", "10.2")
    w.state("passive_kN_per_m", T("Resistance of the soil in front"), "Ep", passive, "kN/m", "10.2")
    series = [
        Series(behind),
        Series([(-pressure, z) for pressure, z in in_front]),
        Series([(0, 0), (0, behind[-1][1])], "other"),
    ]
    title = T("Pressures: active with water to the right, passive to the left")
    w.exhibits.append(Exhibit(title, drawing=line_chart(series, "p (kPa)", "z (m)")))
    w.unconfirmed.append(T("The formulas are lost. These are Rankine's, matched to the symbols that survive."))
    w.assumptions.append(
        T("The water is still. Free water in front weighs on the soil, but its own push is not counted.")
    )


CALCULATORS = (earth_pressure,)
