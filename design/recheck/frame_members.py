"""Checks of posts, chords, braces and fender members (JTJ 291-98 4.2.10, 4.4.1.1, 5.0.4, 5.0.9 and 8.0.4)."""

from collections.abc import Iterator

from design.codes.jtj291 import clause
from design.recheck.inputs import CrossBeam, FrameMember
from design.recheck.judging import Strain, together, worst_of
from design.recheck.solving import Analysis
from wharfsite.results import Check
from wharfsite.text import T, Text, figure


def member_checks(member: FrameMember, beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    places = analysis.by_case.bar_places
    own = [index for index, (name, _, _) in enumerate(places) if name == member.name]
    forces = analysis.by_case.in_bars[:, own]
    combinations = analysis.combinations
    axial, across, shear, torsion, in_plane, out_of_plane = (forces[:, :, part] for part in range(6))

    def where(index: int) -> Text:
        _, s_m, level_m = places[own[index]]
        return T(
            "Design value at B = {place} m, level {level} m",
            place=figure(beam.start_b_m + s_m, 3),
            level=figure(level_m, 3),
        )

    def titled(key: str, what: Text) -> dict[str, object]:
        title = T("Member {name}: {what}", name=member.name, what=what)
        return {"key": f"member-{key}", "subject": member.name, "title": title, "clause": clause("3.2.6")}

    turning = (
        ("in-plane", T("bending in the bent's plane"), in_plane, member.in_plane_kNm),
        ("out-of-plane", T("bending out of that plane"), out_of_plane, member.out_of_plane_kNm),
        ("torsion", T("torsion"), torsion, member.torsion_kNm),
    )
    singly = []
    for key, what, effects, resistance, unit, either in (
        ("compression", T("compression"), -axial, member.compression_kN, "kN", False),
        ("tension", T("tension"), axial, member.tension_kN, "kN", False),
        *((*one, "kN·m", True) for one in turning),
        ("shear", T("shear"), shear, member.shear_kN, "kN", True),
        ("shear-along-a", T("shear along A"), across, member.shear_kN, "kN", True),
    ):
        lack = T("Member {name}: enter its resistance to {what}.", name=member.name, what=what)
        singly.append(worst_of(combinations, effects, where, resistance, lack, either, unit=unit, **titled(key, what)))
    yield from singly
    if not any(check.missing or (check.limit == 0 and check.value) for check in singly):
        strains = [Strain(T("Axial force, tension positive"), "kN", axial, member.tension_kN, member.compression_kN)]
        strains += [Strain(what, "kN·m", effects, limit, limit) for _, what, effects, limit in turning]
        yield together(combinations, strains, where, lack, **titled("together", T("all acting together")))
