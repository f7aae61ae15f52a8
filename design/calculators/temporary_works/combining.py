"""Combinations, importance and return periods (4.3, 11.1, 12.0.4)."""

from design.calculators.declaring import Given, Rows, Value, flag, refuse
from design.calculators.temporary_works import calculator
from design.calculators.working import Working, number
from design.codes.lookup import step_for
from wharfsite.results import Step
from wharfsite.text import T, Text, verbatim

# Partial factor (4.3.5) and combination factor (4.3.6). A permanent action has none of the second.
_KINDS = {
    "weight": (T("Self-weight or still water"), 1.2, None),
    "earth": (T("Earth pressure"), 1.4, None),
    "plant": (T("Vehicles, cranes or rigs"), 1.4, 1.0),
    "stacking": (T("Stacking, crowd or formwork pressure"), 1.4, 1.0),
    "working": (T("Workers, equipment or pouring"), 1.4, 0.7),
    "wind": (T("Wind"), 1.4, 0.6),
    "water": (T("Current, waves or ice"), 1.5, 1.0),
    "temperature": (T("Temperature"), None, 0.6),
    "snow": (T("Snow"), None, 0.7),
    "other": (T("Another variable action"), None, 1.0),
}


def _sum(w: Working, key: str, label: Text, formula: str, terms: list[tuple[float, float]], clause: str) -> float:
    numbers = " + ".join(f"{number(factor)} × {number(effect)}" for factor, effect in terms)
    total = sum(factor * effect for factor, effect in terms)
    return w.take(key, Step(label, formula, numbers, total, "", w.clause(clause)), formula.split()[0])


@calculator(
    "temporary-combination",
    T("Combinations for temporary works"),
    "4.3.1–4.3.6",
    (
        Value("safety_class", T("Safety class"), choices={n: verbatim(n) for n in (1, 2, 3)}),
        flag("at_least_one", T("A foundation or a trestle, so that γ0 is at least 1")),
        Rows(
            "actions",
            T("Action"),
            (
                Value("kind", T("Kind"), choices={kind: label for kind, (label, _, _) in _KINDS.items()}),
                Value("effect", T("Characteristic effect"), low=-1e12),
                Value("factor", T("Partial factor, if not the code's"), low=1, high=2, optional=True),
            ),
            most=30,
        ),
    ),
    safety_class=2,
    actions=[{"kind": "weight", "effect": 300}, {"kind": "plant", "effect": 200}, {"kind": "wind", "effect": 80}],
)
def combination(w: Working, given: Given) -> None:
    fixed = []
    varying = []
    for index, row in enumerate(given["actions"]):
        _, factor, psi = _KINDS[row["kind"]]
        if not (factor := row["factor"] or factor):
            refuse(f"actions.{index}.factor", T("The code gives no factor for this kind."))
        if psi is None:
            fixed.append((factor if row["effect"] > 0 else 1.0, row["effect"]))
        elif row["effect"] > 0:
            varying.append((factor, psi, row["effect"]))

    def led(factored: bool) -> list[tuple[float, float]]:
        trials = [
            [
                ((factor if factored else 1) * (1 if index == first else psi), effect)
                for index, (factor, psi, effect) in enumerate(varying)
            ]
            for first in range(len(varying))
        ]
        return max(trials, key=lambda terms: sum(factor * effect for factor, effect in terms), default=[])

    importance = max({1: 1.1, 2: 1.0, 3: 0.9}[given["safety_class"]], given["at_least_one"] * 1.0)
    w.state("importance", T("Importance factor"), "γ0", importance, "", "4.3.2")
    _sum(w, "", T("Led by a variable action"), "S1 = ΣγG·SG + γQ1·SQ1 + ΣγQi·ψi·SQi", fixed + led(True), "4.3.3")
    following = [(factor * psi, effect) for factor, psi, effect in varying]
    _sum(w, "", T("Led by permanent load"), "S2 = ΣγG·SG + ΣγQi·ψi·SQi", fixed + following, "4.3.3")
    w.let("design_effect", T("Design value"), "S = γ0*max(S1, S2)", "", "4.3.1")
    unfactored = [(1.0, effect) for _, effect in fixed]
    _sum(
        w,
        "service_effect",
        T("Characteristic combination"),
        "Sk = ΣSG + SQ1 + Σψi·SQi",
        unfactored + led(False),
        "4.3.4",
    )
    w.assumptions.append(
        T("Positive effects are the harmful ones. One that helps is taken at 1.0 if permanent, or else left out.")
    )


@calculator(
    "return-periods",
    T("Return periods of water levels, waves and currents"),
    "11.1.3 11.1.6 12.0.4",
    (Value("life_years", T("Design life, in years"), "n", "", 0.01, 5),),
    life_years=2,
)
def return_periods(w: Working, given: Given) -> None:
    periods = {1.0: 5, 3.0: 10, 5.0: 20}
    w.state(
        "period_years", T("Return period, in years"), "R", periods[step_for(periods, given["life_years"])], "", "11.1.3"
    )
    w.assumptions.append(T("The design wave is the height exceeded by 1 % of waves (11.1.6)."))


CALCULATORS = (combination, return_periods)
