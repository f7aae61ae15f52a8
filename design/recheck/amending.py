"""A bent's design with its remedy made, and as it was before."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from design.codes.jtj291.actions import PERMANENT
from design.recheck.inputs import BentDesign, Cap, Change, CrossBeam, Load
from wharfsite.errors import BadInput
from wharfsite.text import T

CONCRETE_KN_PER_M3 = 25.0
# The fields that a remedy may change: of the cross beam, of a cap, and of the section between a raked pair.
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
    """Its weight as a solid block of concrete, or 0 where there is no cap."""
    if cap is None:
        return 0.0
    return CONCRETE_KN_PER_M3 * cap.length_mm * cap.width_mm * cap.height_mm / 1e9


def _is_known(change: Change, caps: dict[str, Cap]) -> bool:
    if not change.cap:
        return change.key in BEAM_KEYS
    return change.cap in caps and change.key in (*CAP_KEYS, *PAIR_KEYS)


def _refuse_misfit(change: Change, caps: dict[str, Cap]) -> None:
    """A change must name a figure that the design has. Only a cap's place may be zero or less."""
    if not _is_known(change, caps) or (change.value <= 0 and change.key != "b_m"):
        raise BadInput(T("The remedy changes “{name}”, which the design does not have.", name=change.cap or change.key))


def _added_cap_loads(drawn: dict[str, Cap], caps: dict[str, Cap]) -> Iterator[Load]:
    for name, cap in caps.items():
        added_kN = cap_weight_kN(cap) - cap_weight_kN(drawn.get(name))
        if added_kN > 0:
            yield Load(f"+{name}", PERMANENT, cap.b_m, down_kN=added_kN, level_m=cap.joint_level_m)


def _added_beam_loads(drawn: CrossBeam, beam: CrossBeam) -> Iterator[Load]:
    added_mm2 = beam.width_mm * beam.height_mm - drawn.width_mm * drawn.height_mm
    if added_mm2 > 0:
        end_b_m = beam.start_b_m + beam.length_m
        yield Load("+", PERMANENT, beam.start_b_m, to_b_m=end_b_m, down_kN_per_m=CONCRETE_KN_PER_M3 * added_mm2 / 1e6)


def amended(design: BentDesign) -> BentDesign:
    """The design with its remedy made, or BadInput if the remedy does not fit it.

    Added concrete becomes permanent load. Nothing is taken off for concrete that is left out.
    """
    remedy = design.remedy
    if remedy is None or design.beam is None:
        return design
    drawn_caps = {cap.name: cap for cap in design.caps}
    pile_names = {pile.name for pile in design.piles}
    caps = dict(drawn_caps)
    for added in remedy.added:
        if added.cap and added.name in pile_names:
            caps[added.cap.name] = added.cap
    beam = design.beam
    for change in remedy.changes:
        _refuse_misfit(change, caps)
        new: dict[str, Any] = {change.key: change.value}
        if change.cap:
            caps[change.cap] = replace(caps[change.cap], **new)
        else:
            beam = replace(beam, **new)
    loads = (*design.loads, *_added_cap_loads(drawn_caps, caps), *_added_beam_loads(design.beam, beam))
    return replace(design, beam=beam, caps=tuple(caps.values()), loads=loads, remedy=None)
