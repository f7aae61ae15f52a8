"""The forces that the beams put on a cap's top, by load case, and where they act (JTJ 291-98 4.3.2 and 4.3.4).

Places are in mm from the cap's centre. `own` lists a cap's piles, by their indexes in the bent.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.mechanics.bent import station
from design.mechanics.components import FORCE_S, FORCE_Z, MOMENT_T
from design.mechanics.frame import Array
from design.recheck.inputs import BentDesign, Cap, CrossBeam, Pile
from design.recheck.solving import Analysis
from wharfsite.text import T, Text

A = 0
B = 1
SIDES = (-1, 1)
_CROSS_BEAM = T("Cross beam")
_LEAST_COUPLE_M = 0.001


class HeadForces(NamedTuple):
    """What piles put on their cap, each as [case, pile]: a force along the bent, a lift, and a moment in its plane."""

    force_s_kN: Array
    lift_kN: Array
    moment_t_kNm: Array


@dataclass(frozen=True)
class Force:
    """A force on the cap's top, for each load case."""

    label: Text
    place_mm: float
    kN: Array


@dataclass(frozen=True)
class Top:
    """What rests on a cap: the cross beam on its −B and +B sides, and the longitudinal beams together."""

    cross_kN: tuple[Array, Array]
    long_kN: Array
    cross_label: Text = _CROSS_BEAM


def head_forces(analysis: Analysis, own: list[int]) -> HeadForces:
    """The characteristic forces at these piles' heads, in the order given."""
    on_heads = analysis.by_case.on_heads[:, own]
    return HeadForces(on_heads[:, :, FORCE_S], on_heads[:, :, FORCE_Z], on_heads[:, :, MOMENT_T])


def cross_seat_mm(cap: Cap) -> float:
    """The length of the cross beam's seat on each side. Unless given, it is half of the cap."""
    return cap.cross_seat_mm or cap.length_mm / 2


def long_seat_mm(cap: Cap, beam: CrossBeam) -> float:
    """The length of a longitudinal beam's seat. Unless given, it is the ledge beside the cross beam."""
    return cap.long_seat_mm or max(cap.width_mm - beam.width_mm, 0.0) / 2


def _cross_force_mm(cap: Cap) -> float:
    """From the cap's centre to where the cross beam's force on each side acts."""
    return cap.cross_force_mm or (cap.length_mm - cross_seat_mm(cap)) / 2


def on_top(cap: Cap, own: list[int], design: BentDesign, beam: CrossBeam, analysis: Analysis) -> Top:
    """Share what the cap's piles carry among the beams on it.

    The cross beam is cut at the cap's centre. Its shear there says how much of the load comes from each side.
    """
    forces = analysis.by_case
    lifts_kN = forces.on_heads[:, :, FORCE_Z]
    total_kN = lifts_kN[:, own].sum(axis=1)
    if cap.joint_level_m is not None:  # it carries a frame, and no beam
        return Top((total_kN / 2, total_kN / 2), np.zeros(len(lifts_kN)))

    centre_m = station(cap.b_m - beam.start_b_m)
    stations_m = forces.stations_m
    # Point loads over the cap come from its longitudinal beams, if it has any.
    on_long = (np.abs(stations_m - centre_m).round(6) <= cap.length_mm / 2000) & bool(cap.long_width_mm)
    long_kN = forces.down_kN @ on_long
    # The shear at the cut includes loads that the −B seat does not carry: those of the longitudinal beams behind the
    # cut, and half of any other that is right on it.
    not_on_seat = np.where(on_long, stations_m <= centre_m, (stations_m == centre_m) / 2)
    piles_behind = [index for index in own if station(design.piles[index].b_m - beam.start_b_m) <= centre_m]
    behind_kN = lifts_kN[:, piles_behind].sum(axis=1) - _shear_kN(analysis, centre_m) - forces.down_kN @ not_on_seat
    ahead_kN = total_kN - long_kN - behind_kN
    return Top((behind_kN, ahead_kN), long_kN)


def _shear_kN(analysis: Analysis, place_m: float) -> Array:
    """By case, the cross beam's shear just past a place along it. Beyond its ends there is none."""
    stations_m = analysis.by_case.stations_m
    station_before = int(np.searchsorted(stations_m, place_m, "right")) - 1
    element = min(max(station_before, 0), len(stations_m) - 2)
    shear_kN = analysis.by_case.at("shear_kN", [element], place_m - stations_m[[element]])[:, 0]
    is_on_beam = 0 <= place_m < stations_m[-1]
    return shear_kN * is_on_beam


def _top_moment_kNm(cap: Cap, own: list[int], piles: list[Pile], analysis: Analysis) -> Array:
    """By case, what the piles put on the cap's top, about A and over their own centre. Their offset is not in it."""
    heads = head_forces(analysis, own)
    places_m = np.array([pile.b_m for pile in piles])
    rise_m = (cap.height_mm - cap.embedment_mm) / 1000
    return (heads.moment_t_kNm - heads.force_s_kN * rise_m - heads.lift_kN * (places_m - places_m.mean())).sum(axis=1)


def with_top_moment(top: Top, cap: Cap, own: list[int], piles: list[Pile], analysis: Analysis) -> Top:
    """Add the moment that the piles put on the cap's top. The cross beam holds it by a couple on its seats (4.3.2)."""
    arm_m = max(2 * _cross_force_mm(cap) / 1000, _LEAST_COUPLE_M)
    couple_kN = _top_moment_kNm(cap, own, piles, analysis) / arm_m
    behind_kN, ahead_kN = top.cross_kN
    label = T("Cross beam, with the moment on the cap's top (4.3.2)")
    return Top((behind_kN + couple_kN, ahead_kN - couple_kN), top.long_kN, label)


def placed_forces(cap: Cap, beam: CrossBeam, top: Top, axis: int) -> list[Force]:
    """The forces on the top, each with its place along one axis.

    Along its own line a beam bears at the centre of each seat; across it, at the centre of each half width.
    """
    behind_kN, ahead_kN = top.cross_kN
    if cap.joint_level_m is not None:
        return [Force(T("The frame"), 0.0, behind_kN + ahead_kN)]
    if axis == B:
        cross_kN = top.cross_kN
        cross_at_mm = _cross_force_mm(cap)
        long_at_mm = (cap.long_width_mm or 0.0) / 4
    else:
        half_kN = (behind_kN + ahead_kN) / 2
        cross_kN = (half_kN, half_kN)
        cross_at_mm = min(beam.width_mm, cap.width_mm) / 4
        long_at_mm = cap.long_force_mm or (cap.width_mm - long_seat_mm(cap, beam)) / 2
    forces = [Force(top.cross_label, side * cross_at_mm, kN) for side, kN in zip(SIDES, cross_kN, strict=True)]
    if cap.long_width_mm:
        forces += [Force(T("Longitudinal beam"), side * long_at_mm, top.long_kN / 2) for side in SIDES]
    return forces
