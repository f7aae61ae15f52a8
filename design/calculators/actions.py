"""Combinations of actions, lifting, and the sharing of a horizontal force (JTJ 291-98 chapter 3, Appendix A)."""

import numpy as np

from design.calculators.declaring import Given, Rows, Value, calculator, length, within
from design.calculators.working import Working, number
from design.codes.jtj291 import actions
from design.codes.jtj291.actions import FAVOURABLE, LOAD_KINDS, PARTIAL_FACTORS, PERMANENT, SAFETY_CLASSES, TRANSIENT
from design.codes.jtj291.combinations import MOST_ACTIONS, Case, Combinations
from design.mechanics.sharing import bent_shares
from wharfsite.results import Step
from wharfsite.text import T, Text

_PERMANENT = Value("permanent_effect", T("Effect of permanent load"), "SG", low=-1e12)
_KIND = Value("kind", T("Kind"), choices={kind: label for kind, label in LOAD_KINDS.items() if kind != PERMANENT})
_EFFECT = Value("effect", T("Characteristic effect"), low=-1e12)
_ACTIONS = [
    {"kind": "general-cargo", "effect": 420},
    {"kind": "crane", "effect": 380},
    {"kind": "mooring", "effect": -90},
]
_UNITS = T("Effects are in any one unit, with their signs. A variable action that helps is left out.")


@calculator(
    "persistent-combination",
    T("Persistent combination"),
    "3.2.8 3.2.9",
    (
        Value("safety_class", T("Safety class"), choices=SAFETY_CLASSES),
        _PERMANENT,
        Rows(
            "variable",
            T("Variable action"),
            (_KIND, _EFFECT, Value("action", T("Acts as one with"), optional=True)),
            0,
            MOST_ACTIONS - 1,
        ),
    ),
    safety_class=2,
    permanent_effect=600,
    variable=_ACTIONS,
)
def persistent_combination(w: Working, given: Given) -> None:
    """The greatest and least design values of one effect, in its own unit, trying each action as leading (3.2.8)."""
    cases = [Case(PERMANENT)]
    own_effects = [given["permanent_effect"]]
    for count, row in enumerate(given["variable"], 1):
        cases.append(Case(row["kind"], row["action"] or f"#{count}"))  # a row with no name acts by itself
        own_effects.append(row["effect"])
    effects = np.array(own_effects, dtype=float)
    combinations = Combinations(cases, given["safety_class"])
    for key, label, sign in (("greatest_effect", T("Greatest"), 1), ("least_effect", T("Least"), -1)):
        worst = combinations.worst(sign * effects)
        w.take(key, worst.step(label, effects, ""))
        w.assumptions.append(T("{place}: {cause}", place=label, cause=worst.describe()))
    governing = "greatest_effect" if w.values["greatest_effect"] > 0 else "least_effect"
    w.values["design_effect"] = w.values[governing]
    w.assumptions += [
        _UNITS,
        T("Each variable action is tried as the leading one. Permanent load that helps is taken at 1.0."),
    ]


def _sum(w: Working, title: Text, symbol: str, formula: str, terms: list[tuple[float, float]]) -> None:
    """A step that sums effects, each given with its factor."""
    numbers = " + ".join(f"{factor} × {number(effect)}" for factor, effect in terms)
    total = sum(factor * effect for factor, effect in terms)
    w.take("", Step(title, f"{symbol} = {formula}", numbers, total, "", w.clause("3.2.10")), symbol)


@calculator(
    "other-combinations",
    T("Transient and serviceability combinations"),
    "3.2.10 3.2.12 3.2.13",
    (_PERMANENT, Rows("variable", T("Variable action"), (_KIND, _EFFECT), 0)),
    permanent_effect=600,
    variable=_ACTIONS,
)
def other_combinations(w: Working, given: Given) -> None:
    """The greatest and least values of one effect under the rules of 3.2.10, 3.2.12 and 3.2.13, in its own unit."""
    for sign, side, label in ((1, "greatest", T("Greatest")), (-1, "least", T("Least"))):
        harmful = [row for row in given["variable"] if sign * row["effect"] > 0]
        w.symbols["γG"] = PARTIAL_FACTORS[PERMANENT] if sign * given["permanent_effect"] > 0 else FAVOURABLE
        title = T("{place}: {cause}", place=label, cause=T("Variable action"))
        _sum(w, title, "SQ", "ΣSQi", [(1, row["effect"]) for row in harmful])
        _sum(w, title, "SQd", "Σ(γQi − 0.1)·SQi", [(TRANSIENT.factor(row["kind"]), row["effect"]) for row in harmful])
        for rule, summed in actions.SUMMED.items():
            w.apply(f"{side}_{rule.key}", T("{place}: {cause}", place=label, cause=rule.label), summed)
    w.assumptions.append(_UNITS)


@calculator(
    "lifting",
    T("Lifting a precast element"),
    "3.1.8",
    (Value("weight_kN", T("Weight"), "G", "kN", 0.01, 1e5),),
    weight_kN=135,
)
def lifting(w: Working, given: Given) -> None:
    """The weight in kN to design a lift for, with its dynamic factor (3.1.8)."""
    w.apply("load_kN", T("Weight with its dynamic factor"), actions.LIFTED_WEIGHT)


_BENTS = Rows(
    "bents",
    T("Bent"),
    (
        length("at_m", T("From the segment's start"), "", 0, high=1000),
        Value("stiffness", T("Lateral stiffness"), low=1e-6),
    ),
)


@calculator(
    "bent-shares",
    T("Shares of a horizontal force, and joint shears"),
    "3.1.5 A",
    (
        Value("loaded_bent", T("Loaded bent, counted along the whole wharf"), low=1, high=10_000, whole=True),
        Rows("segments", T("Segment"), (length("length_m", T("Length"), "", high=1000), _BENTS), most=100),
    ),
    loaded_bent=3,
    segments=[{"length_m": 25, "bents": [{"at_m": 2 + 7 * n, "stiffness": 1} for n in range(4)]}] * 2,
)
def shares(w: Working, given: Given) -> None:
    """What each bent and each joint takes of a unit horizontal force on one bent (3.1.5)."""
    segments = []
    bent_count = 0
    for index, segment in enumerate(given["segments"]):
        for place, bent in enumerate(segment["bents"]):
            within(f"segments.{index}.bents.{place}.at_m", bent["at_m"], 0, segment["length_m"])
        segments.append((segment["length_m"], [(bent["at_m"], bent["stiffness"]) for bent in segment["bents"]]))
        bent_count += len(segment["bents"])
    within("loaded_bent", given["loaded_bent"], 1, bent_count)

    # Each has a row for a load on every bent.
    all_shares, joint_shears, sways = bent_shares(segments)
    loaded = given["loaded_bent"] - 1
    w.values["shares"] = all_shares[loaded].tolist()
    w.values["joint_shears"] = joint_shears[loaded].tolist()
    for index, sway in enumerate(sways[loaded].tolist()):
        w.state("", T("Sway of end or joint {number}", number=index), f"u{index}", sway, "", "3.1.5")
    count = 0
    for index, (length_m, bents) in enumerate(segments):
        for at_m, stiffness in bents:
            count += 1
            w.symbols |= {"K": stiffness, "x": at_m, "L": length_m}
            w.apply("", T("Share of bent {number}", number=count), actions.bent_share(count, index))
    for index, shear in enumerate(w.values["joint_shears"], 1):
        w.state("", T("Shear in joint {number}", number=index), f"Q{index}", shear, "", "3.1.5")
    w.assumptions += [
        T(
            "Each segment is rigid in plan, and each joint passes shear but no moment. The sways put "
            "them all in equilibrium."
        ),
        T("Forces are per unit load. A joint's shear acts on the segment before it, and is positive along the load."),
    ]


CALCULATORS = (persistent_combination, other_combinations, lifting, shares)
