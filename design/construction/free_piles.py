"""Piles that are driven but not yet clamped, under waves, current and wind (JTJ 291-98 11.2, Appendix G)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from design.calculators.declaring import CONFIRMED, Calculator, Given, Value, flag, level
from design.calculators.piles import BOLTS
from design.calculators.temporary_works import flow, waves
from design.calculators.working import Working
from design.codes.jtj291 import clamps
from design.codes.jtj291.actions import PERMANENT, TRANSIENT
from design.piles import PileKind
from design.recheck.idealise import fixity_depth_m, shape_of
from design.recheck.inputs import BentDesign, Pile
from design.recheck.judging import against
from wharfsite.errors import BadInput
from wharfsite.reporting.reports import worst_first
from wharfsite.results import Check, Exhibit, Verdict
from wharfsite.text import T, Text, figure, some, verbatim

_TIMBER_FRICTION = 0.5  # f of G.0.1, timber on concrete

_FRESH_WATER_KN_PER_M3 = 9.81
_SEA_WATER_KN_PER_M3 = 10.05
_STEEL_KN_PER_M3 = 78.5
_CONCRETE_KN_PER_M3 = 26

INPUTS = (
    level("water_m", T("Still water level")),
    replace(waves.HEIGHT, low=0),
    waves.PERIOD,
    flow.SPEED,
    flow.WIND,
    flag("fresh", T("Fresh water")),
    Value("bolt_mm", T("Diameter of a clamp's two bolts"), unit="mm", choices={size: verbatim(size) for size in BOLTS}),
    *waves.CHARTS,
    *waves.SQUARE,
    CONFIRMED,
)


@dataclass(frozen=True)
class FreePile:
    """Its head, mudline, rake and toe as they were found. It is unsound if it broke or failed an integrity test."""

    pile: Pile
    head_m: float
    mudline_m: float | None
    rake: float
    toe_m: float | None = None
    unsound: bool = False


def _borrow(w: Working, one: Calculator, given: Given, **symbols: str) -> None:
    """Work another calculator, and keep some of its results under new symbols."""
    result = one.run(given)
    w.steps += result.working
    w.unconfirmed += result.unconfirmed
    w.assumptions += result.assumptions
    w.symbols |= {symbol: result.values[key] for symbol, key in symbols.items()}


def _wave_input(given: Given, depth_m: float, size_m: float, is_square: bool) -> Given:
    wave = {value.key: given[value.key] for value in (waves.HEIGHT, waves.PERIOD, *waves.CHARTS, *waves.SQUARE)}
    water_kN_per_m3 = _FRESH_WATER_KN_PER_M3 if given["fresh"] else _SEA_WATER_KN_PER_M3
    return wave | {"depth_m": depth_m, "diameter_m": size_m, "square": is_square, "water_kN_per_m3": water_kN_per_m3}


def _pushes(w: Working, given: Given, free: FreePile, bed_m: float) -> None:
    """Set the symbols for the waves' force and moment (Pw, Mw), and the current's and wind's force and height.

    Those are Pc at zc and Pa at za. Heights and moments are from the mudline.
    """
    size_m = free.pile.size_mm / 1000
    is_square = free.pile.kind == PileKind.CONCRETE_SQUARE
    depth_m = given["water_m"] - bed_m
    exposed_m = free.head_m - max(given["water_m"], bed_m)
    w.symbols |= dict.fromkeys(("Pw", "Mw", "Pc", "zc", "Pa"), 0.0)
    w.symbols["za"] = free.head_m - bed_m - max(exposed_m, 0) / 2
    if depth_m > 0 and given["height_m"]:
        _borrow(w, waves.wave_on_pile, _wave_input(given, depth_m, size_m, is_square), Pw="force_kN", Mw="moment_kNm")
    if depth_m >= 0.01:
        shape = "rectangle" if is_square else "round"
        current = {
            "shape": shape,
            "ratio": 1,
            "width_m": size_m,
            "wetted_m": depth_m,
            "speed_m_per_s": given["speed_m_per_s"],
            "fresh": given["fresh"],
        }
        _borrow(w, flow.current, current, Pc="force_kN", zc="height_m")
    if exposed_m >= 0.1:
        wind = {
            "wind_m_per_s": given["wind_m_per_s"],
            "height_m": exposed_m,
            "area_m2": size_m * exposed_m,
            "round": not is_square,
        }
        _borrow(w, flow.wind, wind, Pa="force_kN")


def _must_be_fixed(free: FreePile, bed_m: float, fixity_m: float) -> None:
    """A cantilever needs a sound shaft that reaches its point of fixity, `fixity_m` along it from the mudline."""
    if free.unsound:
        raise BadInput(T("It broke or failed an integrity test, so its resistance is not known."))
    if free.toe_m is None:
        return
    embedded_m = (bed_m - free.toe_m) * math.hypot(1, free.rake)
    if round(embedded_m - fixity_m, 6) < 0:
        lengths = {"embedded": figure(embedded_m, 2), "fixity": figure(fixity_m, 2)}
        raise BadInput(T("It is {embedded} m in the ground, short of its point of fixity at {fixity} m.", **lengths))


def _worked(given: Given, ground: BentDesign, free: FreePile) -> Working:
    """One pile's design moment at its point of fixity, and the clamps that would hold its head."""
    w = Working("JTJ 291-98", {})
    pile = free.pile
    bed_m = pile.mudline_m if free.mudline_m is None else free.mudline_m
    if bed_m is None:
        raise BadInput(T("Pile {name} has no mudline level.", name=pile.name))
    if pile.mudline_m is None:
        pile = replace(pile, mudline_m=bed_m)
    fixity_m = fixity_depth_m(ground, pile)
    assert pile.section
    _must_be_fixed(free, bed_m, fixity_m)
    _pushes(w, given, free, bed_m)
    _, shape = shape_of(pile, pile.section)
    unit_weight = _STEEL_KN_PER_M3 if pile.kind == PileKind.STEEL_PIPE else _CONCRETE_KN_PER_M3
    w.symbols |= {"h": max(free.head_m - bed_m, 0.01), "n": free.rake, "A": shape.area_m2}
    w.state("", T("Depth of fixity below the mudline"), "t", fixity_m, "m", "11.2")
    w.lets(
        "11.2",
        ("", T("Length along the pile for each metre down"), "s = sqrt(1 + n**2)", ""),
        ("", T("Weight above the mudline"), f"G = {unit_weight}*A*h*s", "kN"),
        ("", T("Moment of that weight"), "MG = G*n*(h/2 + t/s)", "kN·m"),
        ("", T("Moment of the waves"), "M1 = s*Mw + Pw*t", "kN·m"),
        ("", T("Moment of the current"), "M2 = Pc*(s*zc + t)", "kN·m"),
        ("", T("Moment of the wind"), "M3 = Pa*(s*za + t)", "kN·m"),
    )
    weight, wave, current, wind = map(TRANSIENT.factor, (PERMANENT, "wave", "current", "wind"))
    combined = f"Md = {weight}*MG + {wave}*M1 + {current}*M2 + {wind}*M3"
    w.let("moment_kNm", T("Design moment"), combined, "kN·m", TRANSIENT.clause)
    w.let(
        "prop_kN",
        T("Force at the head that takes the whole moment"),
        "N0 = (MG + M1 + M2 + M3)/(h*s + t)",
        "kN",
        "11.2.2",
    )
    if pile.kind != PileKind.STEEL_PIPE:
        bolt_tension_kN, *_ = BOLTS[given["bolt_mm"]]
        w.symbols["T"] = bolt_tension_kN
        w.symbols["f"] = _TIMBER_FRICTION
        w.apply("", T("Design load"), clamps.DESIGN_LOAD)
        w.apply("", T("Friction resistance"), clamps.FRICTION_RESISTANCE)
        w.let("clamps", T("Timber clamps needed, to be rounded up"), "m = N/R", "", "G.0.1")
    return w


def _heading(w: Working, name: str) -> dict[str, Any]:
    title = T("Pile {name}: {what}", name=name, what=T("bending"))
    return {"key": "free-pile", "subject": name, "title": title, "clause": w.clause("11.2"), "unit": "kN·m"}


def _bending_check(w: Working, pile: Pile, moment_kNm: float) -> Check:
    assert pile.section
    lack = T(
        "Pile section {name}: enter its resistance to {what}.", name=pile.section.name, what=T("bending of its shaft")
    )
    return against(moment_kNm, pile.section.shaft_kNm, lack, **_heading(w, pile.name))


def _clamps(own: Working) -> Text | int:
    """A steel pile takes no timber clamps."""
    if "clamps" not in own.values:
        return T("Design a steel clamp")
    return math.ceil(round(own.values["clamps"], 9))


def _show_clamping(w: Working, given: Given, workings: dict[str, Working]) -> None:
    """List the piles in the order of their checks, and show the first one's working."""
    names = [check.subject for check in w.checks if check.subject in workings]
    if not names:
        return
    rows = []
    for name in names:
        own = workings[name]
        rows.append((name, round(own.values["moment_kNm"], 1), round(own.values["prop_kN"], 1), _clamps(own)))
    headings = (T("Pile"), "Md (kN·m)", "N0 (kN)", T("Timber clamps of {size} mm bolts", size=figure(given["bolt_mm"])))
    w.exhibits.append(Exhibit(T("Clamping, most urgent first"), headings, tuple(rows)))
    w.steps += workings[names[0]].steps
    w.assumptions.insert(0, T("The working is that of pile {name}.", name=names[0]))


def check_free_piles(w: Working, given: Given, ground: BentDesign, piles: Sequence[FreePile]) -> None:
    """Add to `w` each pile's check in bending as a lone cantilever (11.2), and the clamps that it needs.

    `ground` gives m and η. The working is that of the pile nearest to its limit, or furthest past it.
    """
    checks = []
    workings = {}
    for free in piles:
        name = free.pile.name
        try:
            own = _worked(given, ground, free)
        except BadInput as lack:
            lacks = tuple(T("Pile {name}: {what}", name=name, what=reason) for reason in lack.reasons)
            checks.append(Check(verdict=Verdict.NO_DATA, missing=lacks, **_heading(w, name)))
            continue
        workings[name] = own
        checks.append(_bending_check(w, free.pile, own.values["moment_kNm"]))
        w.unconfirmed += own.unconfirmed
        w.assumptions += own.assumptions
    w.checks += worst_first(checks)
    for check in w.checks:
        w.missing += check.missing
    if not piles:
        w.missing.append(T("No pile is driven and unclamped."))
    w.values["piles"] = {name: own.values for name, own in workings.items()}
    _show_clamping(w, given, workings)
    _add_caveats(w, piles)


def _add_caveats(w: Working, piles: Sequence[FreePile]) -> None:
    w.assumptions += [
        T(
            "Each pile is a lone cantilever from its point of fixity. All loads act the same way, "
            "with no buoyancy or shielding."
        ),
        T(
            "A clamp holds by friction the force at the head that would take the whole moment, which "
            "errs on the safe side."
        ),
    ]
    if toeless := [free.pile.name for free in piles if free.toe_m is None]:
        w.not_checked.append(T("The embedment of piles with no toe level on record: {list}.", list=some(toeless)))
    w.not_checked += [
        T(
            "Waves and current acting on each other (11.1.7 of the load code), vortex vibration, and "
            "second-order moments."
        ),
        T("Other water levels, the ground's lateral resistance, and the clamped group and its bracing."),
    ]
