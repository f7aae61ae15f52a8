"""A bent's design with its remedy made, and as it was before."""

from dataclasses import replace
from typing import Any

from design.codes.jtj291.actions import PERMANENT
from design.recheck.inputs import BentDesign, Cap, Load
from wharfsite.errors import BadInput
from wharfsite.text import T

CONCRETE_KN_PER_M3 = 25.0
BEAM_KEYS = (
    *("width_mm", "height_mm", "sagging_kNm", "hogging_kNm", "shear_kN", "torsion_kNm"),
    *("EA_kN", "EI_vertical_kNm2", "EI_lateral_kNm2", "GJ_kNm2"),
)
CAP_KEYS = ("b_m", "length_mm", "width_mm", "height_mm", "h0_mm", "As_b_mm2", "As_a_mm2")
PAIR_KEYS = ("compression_kN", "tension_kN", "moment_kNm")


def original(design: BentDesign) -> BentDesign:
    """As it was drawn: with no remedy, and without the piles that were added or that replace others."""
    added = {pile.name for pile in design.remedy.added} if design.remedy else set()
    added |= {pile.found.replaced_by for pile in design.piles if pile.found}
    piles = tuple(replace(pile, found=None) for pile in design.piles if pile.name not in added)
    return replace(design, piles=piles, remedy=None)


def as_it_stands(design: BentDesign) -> BentDesign:
    """For showing: with its remedy, unless that no longer fits it."""
    try:
        return amended(design)
    except BadInput:
        return design


def cap_weight_kN(cap: Cap | None) -> float:
    return CONCRETE_KN_PER_M3 * cap.length_mm * cap.width_mm * cap.height_mm / 1e9 if cap else 0.0


def amended(design: BentDesign) -> BentDesign:
    """Added concrete becomes permanent load. Nothing is taken off for concrete that is left out."""
    remedy = design.remedy
    before = design.beam
    if remedy is None or before is None:
        return design
    drawn = {cap.name: cap for cap in design.caps}
    piles = {pile.name for pile in design.piles}
    caps = drawn | {one.cap.name: one.cap for one in remedy.added if one.cap and one.name in piles}
    beam = before
    for change in remedy.changes:
        new: dict[str, Any] = {change.key: change.value}
        known = change.key in (*CAP_KEYS, *PAIR_KEYS) and change.cap in caps if change.cap else change.key in BEAM_KEYS
        if not known or (change.value <= 0 and change.key != "b_m"):
            raise BadInput(
                T("The remedy changes “{name}”, which the design does not have.", name=change.cap or change.key)
            )
        if change.cap:
            caps[change.cap] = replace(caps[change.cap], **new)
        else:
            beam = replace(beam, **new)
    start = beam.start_b_m
    end = beam.start_b_m + beam.length_m
    loads = [
        Load(f"+{name}", PERMANENT, cap.b_m, down_kN=added, level_m=cap.joint_level_m)
        for name, cap in caps.items()
        if (added := cap_weight_kN(cap) - cap_weight_kN(drawn.get(name))) > 0
    ]
    if (area_mm2 := beam.width_mm * beam.height_mm - before.width_mm * before.height_mm) > 0:
        loads.append(Load("+", PERMANENT, start, to_b_m=end, down_kN_per_m=CONCRETE_KN_PER_M3 * area_mm2 / 1e6))
    return replace(design, beam=beam, caps=tuple(caps.values()), loads=(*design.loads, *loads), remedy=None)
