"""Loads that are hard to believe: too light, absent, upward, or cancelling one another."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from design.codes.jtj291.actions import IN_SERVICE, LEVELS_IN, LOAD_KINDS, PERMANENT, TRANSIENT_ONLY
from design.codes.jtj291.combinations import Case, Group
from design.recheck.amending import CONCRETE_KN_PER_M3, cap_weight_kN
from design.recheck.doubt import Doubt
from design.recheck.inputs import BentDesign, FrameMember, Load, LongBeam
from wharfsite.text import T, figure

_LEAST_SHARE_OF_WEIGHT = 0.96  # for a designer who takes concrete at 24 kN/m³
_WEIGHTS = (
    "general-cargo",
    "steel-cargo",
    "bulk-cargo",
    "pipeline",
    "crowd",
    "handling-plant",
    "railway",
    "vehicle",
    "cable-car",
)


def _case(load: Load) -> Case:
    return Case(load.kind, load.action, load.situation, load.water_level)


def downward_kN(load: Load) -> float:
    """The whole vertical force of a load, as the frame takes it."""
    if load.to_b_m is None:
        return load.down_kN or 0.0
    return (load.down_kN_per_m or 0.0) * (load.to_b_m - load.b_m)


def _length_m(member: FrameMember) -> float:
    return math.hypot(member.to_b_m - member.from_b_m, member.to_level_m - member.from_level_m)


def _concrete_kN(design: BentDesign) -> float:
    """The weight of the cross beam, the caps and the concrete frame members, from their sizes."""
    assert design.beam
    volume_m3 = design.beam.width_mm * design.beam.height_mm / 1e6 * design.beam.length_m
    for member in design.members:
        if member.wall_mm is None:
            volume_m3 += member.width_mm * member.depth_mm / 1e6 * _length_m(member)
    return CONCRETE_KN_PER_M3 * volume_m3 + sum(map(cap_weight_kN, design.caps))


def _permanent_kN(design: BentDesign) -> float:
    """In service, at the water level that gives most: buoyancy at another is no reason for doubt."""
    permanent = [load for load in design.loads if load.kind == PERMANENT]
    totals = []
    for level in LEVELS_IN[IN_SERVICE]:
        totals.append(sum(downward_kN(load) for load in permanent if _case(load).acts(IN_SERVICE, level)))
    return max(totals) + sum(member.weight_kN_per_m * _length_m(member) for member in design.members)


def _too_light(design: BentDesign) -> Iterator[Doubt]:
    entered_kN = _permanent_kN(design)
    concrete_kN = _concrete_kN(design)
    if round(entered_kN - _LEAST_SHARE_OF_WEIGHT * concrete_kN, 6) < 0:
        reason = T(
            "The permanent loads come to {entered} kN, but the bent's own concrete weighs {weight} kN. "
            "Are they in tonnes, or is self-weight left out?",
            entered=figure(entered_kN, 0),
            weight=figure(concrete_kN, 0),
        )
        # By the shortfall, which a remedy leaves as it is.
        yield Doubt.about("too-light", round(concrete_kN - entered_kN), reason=reason)


def has_force(load: Load) -> bool:
    """Whether any force or moment of the load is other than zero."""
    if load.to_b_m is not None:
        return bool(load.down_kN_per_m)
    return any((load.down_kN, load.along_kN, load.along_a_kN, load.moment_kNm))


def _no_variable_load(loads: Sequence[Load], under_construction: bool) -> Iterator[Doubt]:
    variable = [load for load in loads if load.kind != PERMANENT and has_force(load)]
    if not under_construction:
        variable = [load for load in variable if load.situation != TRANSIENT_ONLY]
    if not variable:
        yield Doubt("no-variable-load", T("The bent has no variable load in service: no cargo, plant or ship."))


def _actions(loads: Sequence[Load]) -> list[list[Load]]:
    """The variable loads that come and go together."""
    by_action: dict[Group, list[Load]] = defaultdict(list)
    for load in loads:
        if load.kind != PERMANENT:
            by_action[_case(load).group].append(load)
    return list(by_action.values())


def _upward(action: list[Load]) -> Iterator[Doubt]:
    """One leg of a crane may lift, but not the whole crane."""
    crane_kN = sum(downward_kN(load) for load in action if load.kind == "crane")
    for load in action:
        is_weight = load.kind in _WEIGHTS or (load.kind == "crane" and crane_kN <= 0)
        if is_weight and downward_kN(load) < 0:
            reason = T(
                "Load {name} is a weight ({kind}), but acts upward. Down is positive.",
                name=load.name,
                kind=LOAD_KINDS[load.kind],
            )
            yield Doubt.about("upward", load.name, downward_kN(load), reason=reason)


def _can_meet(first: Load, second: Load) -> bool:
    """Whether they act in one situation at one water level."""
    for situation, levels in LEVELS_IN.items():
        if any(_case(first).acts(situation, level) and _case(second).acts(situation, level) for level in levels):
            return True
    return False


def _end_b_m(load: Load) -> float:
    return load.b_m if load.to_b_m is None else load.to_b_m


def _overlap(first: Load, second: Load) -> bool:
    """Whether they press on the same part of the beam. Two uniform loads that only touch do not."""
    shared_m = min(_end_b_m(first), _end_b_m(second)) - max(first.b_m, second.b_m)
    if first.to_b_m is None or second.to_b_m is None:
        return shared_m >= 0
    return shared_m > 0


def _differ_in_sign(one: float, other: float) -> bool:
    return one * other < 0


def _are_opposed(first: Load, second: Load) -> bool:
    pairs = [(first.along_kN, second.along_kN), (first.along_a_kN, second.along_a_kN)]
    if _overlap(first, second):
        pairs.append((downward_kN(first), downward_kN(second)))
        pairs.append((first.moment_kNm, second.moment_kNm))
    return any(_differ_in_sign(one or 0.0, other or 0.0) for one, other in pairs)


def _forces(load: Load) -> list[float]:
    return [downward_kN(load), load.along_kN or 0.0, load.along_a_kN or 0.0, load.moment_kNm or 0.0]


def _cancelling(action: list[Load]) -> Iterator[Doubt]:
    for first, second in combinations(action, 2):
        if _are_opposed(first, second) and _can_meet(first, second):
            reason = T(
                "Loads {first} and {second} oppose each other within one action, and so cancel. "
                "If they act in turn, give each an action of its own, in one exclusive set.",
                first=first.name,
                second=second.name,
            )
            yield Doubt.about("opposed", first.name, *_forces(first), second.name, *_forces(second), reason=reason)


def load_doubts(design: BentDesign, under_construction: bool = False) -> Iterator[Doubt]:
    """All that is doubted in the bent's loads. Under construction, the variable loads may all be transient."""
    if design.beam is None or not design.loads:
        return
    yield from _too_light(design)
    yield from _no_variable_load(design.loads, under_construction)
    for action in _actions(design.loads):
        yield from _upward(action)
        yield from _cancelling(action)


def long_load_doubts(beam: LongBeam) -> Iterator[Doubt]:
    """A longitudinal beam's loads that are lighter than its own concrete, or that include no variable load."""
    if not beam.loads:
        return
    entered = sum(load.down_kN_per_m or 0.0 for load in beam.loads if load.kind == PERMANENT)
    concrete = CONCRETE_KN_PER_M3 * beam.width_mm * beam.height_mm / 1e6
    if round(entered - _LEAST_SHARE_OF_WEIGHT * concrete, 6) < 0:
        reason = T(
            "Longitudinal beam {name} has {entered} kN/m of permanent load, but its own concrete weighs {weight} kN/m.",
            name=beam.name,
            entered=figure(entered),
            weight=figure(concrete),
        )
        yield Doubt.about("long-too-light", beam.name, entered, concrete, reason=reason)
    if all(load.kind == PERMANENT for load in beam.loads):
        reason = T("Longitudinal beam {name} has no variable load.", name=beam.name)
        yield Doubt.about("long-no-variable-load", beam.name, reason=reason)
