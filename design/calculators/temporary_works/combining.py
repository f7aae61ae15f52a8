"""Combinations, importance and return periods (4.3, 11.1, 12.0.4)."""

from typing import NamedTuple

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
_IMPORTANCE = {1: 1.1, 2: 1.0, 3: 0.9}  # γ0 of 4.3.2, by safety class
_RETURN_PERIODS = {1.0: 5, 3.0: 10, 5.0: 20}  # 11.1.3, by design life, both in years
_Term = tuple[float, float]  # a factor, and the characteristic effect that it multiplies


class _Variable(NamedTuple):
    factor: float
    psi: float
    effect: float


def _total(terms: list[_Term]) -> float:
    return sum(factor * effect for factor, effect in terms)


def _sum(w: Working, key: str, label: Text, formula: str, terms: list[_Term], clause: str) -> float:
    numbers = " + ".join(f"{number(factor)} × {number(effect)}" for factor, effect in terms)
    symbol = formula.split()[0]
    return w.take(key, Step(label, formula, numbers, _total(terms), "", w.clause(clause)), symbol)


def _acting(given: Given) -> tuple[list[_Term], list[_Variable]]:
    """The permanent actions with their factors, and those variable actions that do harm."""
    permanent = []
    variable = []
    for index, row in enumerate(given["actions"]):
        _, usual_factor, psi = _KINDS[row["kind"]]
        factor = row["factor"] or usual_factor
        if not factor:
            refuse(f"actions.{index}.factor", T("The code gives no factor for this kind."))
        effect = row["effect"]
        if psi is None and effect > 0:
            permanent.append((factor, effect))
        elif psi is None:
            permanent.append((1.0, effect))
        elif effect > 0:
            variable.append(_Variable(factor, psi, effect))
    return permanent, variable


def _with_worst_leading(variable: list[_Variable]) -> list[_Term]:
    """Each action is tried as the leading one, which takes no ψ. These are the terms with the greatest sum."""
    trials = []
    for index, leading in enumerate(variable):
        terms = [(action.factor * action.psi, action.effect) for action in variable]
        terms[index] = (leading.factor, leading.effect)
        trials.append(terms)
    return max(trials, key=_total, default=[])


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
    """The design value (4.3.1, 4.3.3) and characteristic value (4.3.4) of one effect, in its own unit."""
    permanent, variable = _acting(given)
    importance = _IMPORTANCE[given["safety_class"]]
    if given["at_least_one"]:
        importance = max(importance, 1.0)
    w.state("importance", T("Importance factor"), "γ0", importance, "", "4.3.2")

    terms = permanent + _with_worst_leading(variable)
    _sum(w, "", T("Led by a variable action"), "S1 = ΣγG·SG + γQ1·SQ1 + ΣγQi·ψi·SQi", terms, "4.3.3")
    terms = permanent + [(action.factor * action.psi, action.effect) for action in variable]
    _sum(w, "", T("Led by permanent load"), "S2 = ΣγG·SG + ΣγQi·ψi·SQi", terms, "4.3.3")
    w.let("design_effect", T("Design value"), "S = γ0*max(S1, S2)", "", "4.3.1")

    terms = [(1.0, effect) for _, effect in permanent]
    terms += _with_worst_leading([action._replace(factor=1) for action in variable])
    _sum(w, "service_effect", T("Characteristic combination"), "Sk = ΣSG + SQ1 + Σψi·SQi", terms, "4.3.4")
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
    """The return period in years to design for, from the works' design life (11.1.3)."""
    period_years = _RETURN_PERIODS[step_for(_RETURN_PERIODS, given["life_years"])]
    w.state("period_years", T("Return period, in years"), "R", period_years, "", "11.1.3")
    w.assumptions.append(T("The design wave is the height exceeded by 1 % of waves (11.1.6)."))


CALCULATORS = (combination, return_periods)
