"""Earth and water pressure in layered soil (chapter 10)."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from design.calculators.declaring import Given, Rows, flag, length, within
from design.calculators.sheet_piles import COHESION, FRICTION, SURCHARGE, UNIT_WEIGHT
from design.calculators.temporary_works import calculator
from design.calculators.working import Working, number
from wharfsite.reporting.charts import Series, line_chart
from wharfsite.results import Exhibit
from wharfsite.text import T

_WATER_KN_PER_M3 = 10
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


class _Pressure(NamedTuple):
    """At one depth. The soil's part is negative where it is in tension, and the total then leaves it out."""

    total_kPa: float
    soil_kPa: float
    water_kPa: float


def _pressure(w: Working, layer: Given, sign: str, depth_m: float, water_m: float, stress_kPa: float) -> _Pressure:
    """Work the pressure at a depth, from the total vertical stress there. `sign` is "-" active, and "+" passive."""
    if layer["separate"]:
        water_kPa = _WATER_KN_PER_M3 * max(depth_m - water_m, 0.0)
        clause = "10.2.3"
    else:
        water_kPa = 0.0
        clause = "10.2.2"
    w.symbols |= {"σ": stress_kPa, "u": water_kPa}
    label = T("Active pressure") if sign == "-" else T("Passive pressure")
    title = T("{what} at {depth} m", what=label, depth=number(depth_m))
    total_kPa = w.let("", title, f"p = max((σ - u)*K {sign} 2*c*sqrt(K), 0) + u", "kPa", clause)
    root_k = math.sqrt(w.symbols["K"])
    cohesion_factor = -2 if sign == "-" else 2
    soil_kPa = (stress_kPa - water_kPa) * root_k**2 + cohesion_factor * layer["cohesion_kPa"] * root_k
    return _Pressure(total_kPa, soil_kPa, water_kPa)


def _side(w: Working, given: Given, active: bool) -> tuple[float, list[tuple[float, float]]]:
    """The thrust in kN/m on one side, and the points of its diagram: each pressure in kPa, with minus its depth."""
    if active:
        surface_m = 0.0
        water_m = given["water_behind_m"]
        stress_kPa = given["surcharge_kPa"]
        sign = "-"
    else:
        surface_m = given["dug_m"]
        water_m = given["water_in_front_m"]
        stress_kPa = _WATER_KN_PER_M3 * max(surface_m - water_m, 0.0)  # of free water over the dug level
        sign = "+"
    bottom_m = 0.0
    thrust_kN = 0.0
    points = []
    for layer in given["layers"]:
        top_m = max(bottom_m, surface_m)
        bottom_m = bottom_m + layer["thickness_m"]
        # The pressure is linear between these depths. A layer that has been dug away has none.
        cuts_m = sorted(depth_m for depth_m in {top_m, bottom_m, water_m} if top_m <= depth_m <= bottom_m)
        w.symbols |= {"φ": layer["friction_deg"], "c": layer["cohesion_kPa"]}
        for upper_m, lower_m in pairwise(cuts_m):
            w.let("", T("Factor"), f"K = tan(45 {sign} φ/2)**2", "", "10.2.2")
            height_m = lower_m - upper_m
            lower_stress_kPa = stress_kPa + layer["unit_kN_per_m3"] * height_m
            upper = _pressure(w, layer, sign, upper_m, water_m, stress_kPa)
            lower = _pressure(w, layer, sign, lower_m, water_m, lower_stress_kPa)
            points += [(upper.total_kPa, -upper_m), (lower.total_kPa, -lower_m)]
            of_soil_kN = _area(upper.soil_kPa, lower.soil_kPa, height_m)
            of_water_kN = _area(upper.water_kPa, lower.water_kPa, height_m)
            thrust_kN += of_soil_kN + of_water_kN
            stress_kPa = lower_stress_kPa
    return thrust_kN, points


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
    """The thrust behind a wall and the resistance in front of it, in kN/m, with their diagram (10.2)."""
    within("dug_m", given["dug_m"], 0, sum(layer["thickness_m"] for layer in given["layers"]))
    active_kN, behind = _side(w, given, active=True)
    passive_kN, in_front = _side(w, given, active=False)
    w.state("active_kN_per_m", T("Thrust behind"), "Ea", active_kN, "kN/m", "10.2")
    w.state("passive_kN_per_m", T("Resistance of the soil in front"), "Ep", passive_kN, "kN/m", "10.2")
    _, lowest_m = behind[-1]
    series = [
        Series(behind),
        Series([(-pressure, z) for pressure, z in in_front]),
        Series([(0, 0), (0, lowest_m)], "other"),
    ]
    title = T("Pressures: active with water to the right, passive to the left")
    w.exhibits.append(Exhibit(title, drawing=line_chart(series, "p (kPa)", "z (m)")))
    w.unconfirmed.append(T("The formulas are lost. These are Rankine's, matched to the symbols that survive."))
    w.assumptions.append(
        T("The water is still. Free water in front weighs on the soil, but its own push is not counted.")
    )


CALCULATORS = (earth_pressure,)
