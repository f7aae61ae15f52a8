"""Ships and flotsam (chapter 14, Appendix F)."""

import math
from typing import NamedTuple

from design.calculators.declaring import Given, Value, flag, length, needed, refuse, within
from design.calculators.temporary_works import calculator
from design.calculators.working import Working, number
from design.codes.lookup import step_for
from wharfsite.text import T

_ACROSS = Value("across_kN", T("Wind and current on the ship, across the berth"), "Fx", "kN", 0, 1e5)
_RIVER = flag("river", T("A river vessel"))
_LEAST_PULL: dict[bool, dict[float, float]] = {  # tables 14.2.5-1 and -2: kN by deadweight, at sea and on a river
    False: {
        1000: 150,
        2000: 200,
        5000: 300,
        10_000: 400,
        20_000: 500,
        30_000: 550,
        50_000: 650,
        80_000: 750,
        100_000: 1000,
        120_000: 1100,
        150_000: 1300,
        200_000: 1500,
        250_000: 2000,
        300_000: 2000,
    },
    True: {100.0: 30, 500: 50, 1000: 100, 2000: 150, 3000: 200, 5000: 250},
}
_BOLLARDS = {100.0: 2, 150: 3, 200: 4, 250: 5, 300: 7}  # 14.2.2, by the ship's length in m
_NEXT_ROW = T("A size between the table's rows takes the larger row.")


@calculator(
    "mooring",
    T("Mooring force"),
    "14.2",
    (
        _ACROSS,
        Value("along_kN", T("And along it"), "Fy", "kN", 0, 1e5),
        Value("deadweight_t", T("Deadweight"), "", "t", 1, 3e5),
        _RIVER,
        Value("bollards", T("Bollards that share it"), "n", "", 2, 20, optional=True, whole=True),
        length("ship_m", T("Or the ship's length"), "", 5, high=300, optional=True),
        Value("plan_deg", T("Line's angle to the berth in plan"), "α", "°", 5, 85, default=30),
        Value("rise_deg", T("Its rise; blank is 15° at sea and 0 on a river"), "β", "°", 0, 60, optional=True),
    ),
    across_kN=600,
    along_kN=300,
    deadweight_t=10_000,
    bollards=4,
)
def mooring(w: Working, given: Given) -> None:
    """The pull in kN on one bollard, and its three components (14.2.1). It is at least that of 14.2.5."""
    least_pulls_kN = _LEAST_PULL[given["river"]]
    within("deadweight_t", given["deadweight_t"], 1, max(least_pulls_kN))
    if not given["bollards"]:
        needed(given, "ship_m")
        w.state("", T("Bollards that share it"), "n", _BOLLARDS[step_for(_BOLLARDS, given["ship_m"])], "", "14.2.2")
    if given["rise_deg"] is None:
        w.symbols["β"] = 0 if given["river"] else 15
    unevenness = 1.2 if w.symbols["n"] == 2 else 1.3
    w.state("", T("For uneven sharing"), "K", unevenness, "", "14.2.1")
    least_kN = least_pulls_kN[step_for(least_pulls_kN, given["deadweight_t"])]
    w.state("", T("Least pull for a ship of this size"), "N0", least_kN, "kN", "14.2.5")
    w.lets(
        "14.2.1",
        ("pull_kN", T("Pull on a bollard"), "N = max(K/n*(Fx/(sin(α)*cos(β)) + Fy/(cos(α)*cos(β))), N0)", "kN"),
        ("across_kN", T("Across the berth"), "Nx = N*sin(α)*cos(β)", "kN"),
        ("along_kN", T("Along the berth"), "Ny = N*cos(α)*cos(β)", "kN"),
        ("up_kN", T("Upward"), "Nz = N*sin(β)", "kN"),
    )
    w.offer("mooring", along_kN=-w.symbols["Nx"], along_a_kN=w.symbols["Ny"], down_kN=-w.symbols["Nz"])
    w.assumptions.append(_NEXT_ROW)
    w.not_checked.append(T("The lines' breaking force, which the pull need not exceed (14.2.4)."))


@calculator(
    "squeezing",
    T("Squeezing by a moored ship"),
    "14.3",
    (
        _ACROSS,
        Value("fenders", T("Separate fenders in contact"), "n", "", 1, 100, optional=True, whole=True),
        length("contact_m", T("Or the length of contact with a continuous one"), "Ln", 1, high=400, optional=True),
    ),
    across_kN=900,
    fenders=6,
)
def squeezing(w: Working, given: Given) -> None:
    """The push of a moored ship: in kN on one fender (14.3.3), or in kN/m on a continuous one (14.3.2)."""
    if given["fenders"]:
        if given["contact_m"]:
            refuse("contact_m", T("Give one or the other."))
        force = w.let("force_kN", T("Force on one fender"), "F = 1.3*Fx/n", "kN", "14.3.3")
    else:
        needed(given, "contact_m")
        force = w.let("force_kN_per_m", T("Force on each metre"), "F = 1.1*Fx/Ln", "kN/m", "14.3.2")
    w.offer("squeezing", along_kN=force)


_SPEEDS = {  # the top of each range of tables 14.4.4-1 and -2, by displacement
    "sheltered": {1e3: 0.25, 5e3: 0.2, 1e4: 0.17, 3e4: 0.15, 5e4: 0.12, 1e5: 0.1, math.inf: 0.08},
    "exposed": {1e3: 0.45, 5e3: 0.4, 1e4: 0.35, 3e4: 0.3, 5e4: 0.25, 1e5: 0.2, math.inf: 0.15},
    "river": {1e3: 0.4, 2e3: 0.35, 3e3: 0.3, 5e3: 0.2, 1e4: 0.17, 3e4: 0.15, 5e4: 0.12, 1e5: 0.1, math.inf: 0.08},
}
# Table F.0.3, per metre: reaction in kN and energy in kJ, by height in mm, with the longest made in m.
_ARCHES = {
    300: (206, 26, 3.5),
    400: (275, 46, 3.5),
    500: (344, 72, 3.5),
    600: (412, 104, 3.5),
    800: (550, 185, 3),
    1000: (688, 289, 2),
}


class _Fender(NamedTuple):
    reaction_kN: float
    height_mm: int
    length_m: float


def _choose_fender(w: Working, energy_kJ: float) -> None:
    """Of those that take the energy, the one with the least reaction."""
    made = []
    for height_mm, (reaction_kN_per_m, energy_kJ_per_m, longest_m) in _ARCHES.items():
        for half_metres in range(2, int(2 * longest_m) + 1):
            length_m = half_metres / 2
            if energy_kJ_per_m * length_m >= round(energy_kJ, 9):
                made.append(_Fender(reaction_kN_per_m * length_m, height_mm, length_m))
    if not made:
        refuse(
            "fender_kJ",
            T("No arch fender of the table takes {energy} kJ. Enter the maker's figures.", energy=number(energy_kJ)),
        )
    chosen = min(made)
    reaction_kN_per_m, energy_kJ_per_m, _ = _ARCHES[chosen.height_mm]
    w.symbols |= {"r": reaction_kN_per_m, "e": energy_kJ_per_m}
    w.state("fender_mm", T("Arch fender with the least reaction: height"), "h", chosen.height_mm, "mm", "F.0.3")
    w.state("fender_length_m", T("Its length"), "l", chosen.length_m, "m", "F.0.2")
    w.lets("F.0.3", ("", T("Energy that it takes"), "Ef = e*l", "kJ"), ("", T("Its reaction"), "R = r*l", "kN"))
    w.assumptions.append(
        T("Table F.0.3 has lost its model names and tolerances. Its rows are matched in order to table F.0.2.")
    )


@calculator(
    "berthing",
    T("Berthing energy and fender"),
    "14.4.1–14.4.4 14.4.6 F",
    (
        Value("displacement_t", T("Laden displacement"), "m", "t", 10, 6e5),
        Value("berth", T("Berth"), choices={"sheltered": T("Sheltered"), "exposed": T("Exposed"), "river": T("River")}),
        Value("speed_m_per_s", T("Speed; blank is the top of the code's range"), "Vn", "m/s", 0.02, 1, optional=True),
        Value("effective", T("Effective share of the energy"), "ρ", "", 0.7, 0.8, default=0.8),
        Value("friction", T("Friction on the fender; 0.2 with a panel"), "μ", "", 0.2, 0.4, default=0.4),
        Value("fender_kJ", T("Energy that your own fender takes"), "Ef", "kJ", 1, 1e5, optional=True),
        Value("fender_kN", T("Its reaction"), "R", "kN", 1, 1e5, optional=True),
    ),
    displacement_t=7000,
    berth="sheltered",
)
def berthing(w: Working, given: Given) -> None:
    """The berthing energy in kJ against a fender's (14.4.2), and the forces in kN that the fender passes on."""
    if not given["speed_m_per_s"]:
        speeds = _SPEEDS[given["berth"]]
        w.state(
            "", T("Speed toward the berth"), "Vn", speeds[step_for(speeds, given["displacement_t"])], "m/s", "14.4.4"
        )
    energy = w.let("energy_kJ", T("Berthing energy"), "E0 = ρ*m*Vn**2/2", "kJ", "14.4.2")
    if given["fender_kJ"] or given["fender_kN"]:
        needed(given, "fender_kJ", "fender_kN")
    else:
        _choose_fender(w, energy)
    w.check(T("Berthing energy"), "E0", "Ef", "kJ", "14.4.3")
    force_kN = w.let("force_kN", T("Across the berth"), "Fx = R", "kN", "14.4.1")
    friction_kN = w.let("friction_kN", T("Along the berth"), "Fy = μ*Fx", "kN", "14.4.6")
    w.offer("berthing", along_kN=force_kN, along_a_kN=friction_kN)
    w.assumptions.append(T("The fender takes all of the energy, and gives its full rated reaction."))
    w.not_checked.append(T("Whether the wharf and the hull can take the fender's reaction."))


# Tables 14.4.7-1 and -2, by deadweight: the force in kN along the channel and across it. At sea the second is half.
_SEAGOING_KN = {3e3: 19600, 5e3: 25400, 7.5e3: 31000, 1e4: 35800, 2e4: 50700, 3e4: 62100, 4e4: 71700, 5e4: 80200}
_IMPACTS: dict[bool, dict[float, tuple[float, float]]] = {
    True: {50.0: (150, 125), 100: (250, 200), 300: (400, 350), 500: (550, 450)},
    False: {deadweight_t: (force_kN, force_kN / 2) for deadweight_t, force_kN in _SEAGOING_KN.items()},
}


@calculator(
    "ship-impact",
    T("Accidental impact of a ship"),
    "14.4.7",
    (
        Value("deadweight_t", T("Deadweight"), "", "t", 1, 5e4),
        _RIVER,
        flag("piled", T("A concrete pile pier in a river channel")),
    ),
    deadweight_t=300,
    river=True,
)
def ship_impact(w: Working, given: Given) -> None:
    """The accidental forces in kN along the channel and across it, by the ship's deadweight (14.4.7)."""
    table = _IMPACTS[given["river"]]
    within("deadweight_t", given["deadweight_t"], 1, max(table))
    along_kN, across_kN = table[step_for(table, given["deadweight_t"])]
    share = 0.5 if given["piled"] and given["river"] else 1.0
    w.state("along_channel_kN", T("Along the channel"), "F1", along_kN, "kN", "14.4.7")
    w.state("across_channel_kN", T("Across the channel"), "F2", share * across_kN, "kN", "14.4.7")
    w.assumptions += [_NEXT_ROW, T("These are design values of an accident, and take no further factor.")]


@calculator(
    "drift-impact",
    T("Impact of flotsam"),
    "14.4.8",
    (
        Value("weight_kN", T("Weight"), "W", "kN", 0.1, 1e5),
        Value("speed_m_per_s", T("Mean speed of the current"), "V", "m/s", 0, 10),
        Value("time_s", T("Time of impact"), "t", "s", 0.05, 10, default=1),
    ),
    weight_kN=50,
    speed_m_per_s=2.5,
)
def drift_impact(w: Working, given: Given) -> None:
    """The force in kN of a floating object that is stopped in a given time (14.4.8)."""
    w.let("force_kN", T("Force"), "F = W*V/(9.81*t)", "kN", "14.4.8")
    w.assumptions.append(T("These are design values of an accident, and take no further factor."))


CALCULATORS = (mooring, squeezing, berthing, ship_impact, drift_impact)
