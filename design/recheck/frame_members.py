"""Checks of posts, chords, braces and fender members (JTJ 291-98 4.2.10, 4.4.1.1, 5.0.4, 5.0.9 and 8.0.4)."""

from collections.abc import Iterator
from typing import NamedTuple

from design.codes.jtj291 import clause
from design.mechanics.components import AXIAL, BENDING_Y, BENDING_Z, SHEAR_Y, SHEAR_Z, TORSION
from design.mechanics.frame import Array
from design.recheck.inputs import CrossBeam, FrameMember
from design.recheck.judging import Strain, together, worst_of
from design.recheck.solving import Analysis
from wharfsite.results import Check
from wharfsite.text import T, Text, figure


class _Force(NamedTuple):
    """One of a member's forces as [case, place], with the resistance that it is held against."""

    key: str
    what: Text
    effects: Array
    resistance: float | None
    unit: str
    either_sign: bool = True


def _moments(member: FrameMember, forces: Array) -> list[_Force]:
    return [
        _Force("in-plane", T("bending in the bent's plane"), forces[:, :, BENDING_Y], member.in_plane_kNm, "kN·m"),
        _Force(
            "out-of-plane", T("bending out of that plane"), forces[:, :, BENDING_Z], member.out_of_plane_kNm, "kN·m"
        ),
        _Force("torsion", T("torsion"), forces[:, :, TORSION], member.torsion_kNm, "kN·m"),
    ]


def _heading(member: FrameMember, key: str, what: Text) -> dict[str, object]:
    title = T("Member {name}: {what}", name=member.name, what=what)
    return {"key": f"member-{key}", "subject": member.name, "title": title, "clause": clause("3.2.6")}


def _lacks_resistance(check: Check) -> bool:
    """Whether a force arises whose resistance is not entered, or is zero."""
    return bool(check.missing or (check.limit == 0 and check.value))


def member_checks(member: FrameMember, beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    """Each force by itself at its worst place along the member, and then the axial force with the moments (3.2.6)."""
    places = analysis.by_case.bar_places
    own = [index for index, (name, _, _) in enumerate(places) if name == member.name]
    forces = analysis.by_case.in_bars[:, own]
    combinations = analysis.combinations
    tension_kN = forces[:, :, AXIAL]
    moments = _moments(member, forces)

    def where(index: int) -> Text:
        _, s_m, level_m = places[own[index]]
        return T(
            "Design value at B = {place} m, level {level} m",
            place=figure(beam.start_b_m + s_m, 3),
            level=figure(level_m, 3),
        )

    singly = []
    for force in (
        _Force("compression", T("compression"), -tension_kN, member.compression_kN, "kN", either_sign=False),
        _Force("tension", T("tension"), tension_kN, member.tension_kN, "kN", either_sign=False),
        *moments,
        _Force("shear", T("shear"), forces[:, :, SHEAR_Z], member.shear_kN, "kN"),
        _Force("shear-along-a", T("shear along A"), forces[:, :, SHEAR_Y], member.shear_kN, "kN"),
    ):
        lack = T("Member {name}: enter its resistance to {what}.", name=member.name, what=force.what)
        heading = _heading(member, force.key, force.what)
        singly.append(
            worst_of(
                combinations,
                force.effects,
                where,
                force.resistance,
                lack,
                force.either_sign,
                unit=force.unit,
                **heading,
            )
        )
    yield from singly
    if any(map(_lacks_resistance, singly)):
        return
    strains = [Strain(T("Axial force, tension positive"), "kN", tension_kN, member.tension_kN, member.compression_kN)]
    for moment in moments:
        strains.append(Strain(moment.what, moment.unit, moment.effects, moment.resistance, moment.resistance))
    yield together(combinations, strains, where, lack, **_heading(member, "together", T("all acting together")))
