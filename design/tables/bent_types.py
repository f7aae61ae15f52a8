"""A bent type: its cross beam, deck supports and frame members."""

from collections.abc import Iterator
from dataclasses import replace

from design.models import BentType, DeckSupport, FrameMember
from design.recheck.inputs import STRUCTURES, Structure
from design.tables import warnings
from design.tables.columns import MIDDLE_BAND, OF_TYPE, OVERRIDES, RESISTANCES, amount, modulus, size, stiffness
from wharfsite.intake.columns import Column, TableSpec
from wharfsite.records.columns import NAME, choice, flag, metres, place
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text


def _contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if values.get("structure") == Structure.FLAT_SLAB and values.get("no_caps"):
        yield "no_caps", T("6.0.9 shares a flat slab's moments only where it has caps.")


BENT_TYPES = Table(
    spec=TableSpec(
        "bent-types",
        T("Bent types"),
        (
            NAME,
            choice(
                "structure",
                T("Structure"),
                STRUCTURES,
                hint=T(
                    "For a strip or a dolphin, the beam's length, width and height are those of the strip or block."
                ),
            ),
            place("start_b_m", T("Beam starts at B"), required=True),
            Column("length_m", T("Beam length"), unit="m", required=True, low=0.5, high=500),
            metres("axis_level_m", T("Level of the beam's axis"), required=True),
            replace(size("width_mm", T("Beam width"), required=True), high=60_000),
            size("height_mm", T("Beam height"), required=True),
            modulus(required=True),
            flag("no_caps", T("No caps"), hint=T("The piles are cast straight into the cross beam.")),
            amount("sagging_kNm", T("Resistance to sagging"), "kN·m"),
            amount("hogging_kNm", T("Resistance to hogging"), "kN·m"),
            amount("shear_kN", T("Resistance to shear"), "kN"),
            amount("torsion_kNm", T("Resistance to torsion"), "kN·m"),
            amount("middle_sagging_kNm", T("Middle band's resistance to sagging"), "kN·m"),
            amount("middle_hogging_kNm", T("Middle band's resistance to hogging"), "kN·m"),
            amount("service_sagging_kNm", T("Sagging allowed in service"), "kN·m"),
            amount("service_hogging_kNm", T("Hogging allowed in service"), "kN·m"),
            amount("sway_mm", T("Sway allowed in service"), "mm"),
            stiffness("EA_kN", T("Axial stiffness EA"), "kN"),
            stiffness("EI_vertical_kNm2", T("Vertical stiffness EI")),
            stiffness("EI_lateral_kNm2", T("Lateral stiffness EI")),
            stiffness("GJ_kNm2", T("Torsional stiffness GJ")),
        ),
    ),
    model=BentType,
    intro=T("A cross beam with its resistances. Give it deck supports, loads and caps, and apply it to many bents."),
    listed=("name", "length_m", "width_mm", "height_mm", "sagging_kNm", "hogging_kNm"),
    headings={
        "sagging_kNm": RESISTANCES,
        "middle_sagging_kNm": MIDDLE_BAND,
        "service_sagging_kNm": T("Limits in service, if any"),
        "EA_kN": OVERRIDES,
    },
    contradictions=_contradictions,
    remarks=warnings.of_bent_type,
)

DECK_SUPPORTS = Table(
    spec=TableSpec(
        "deck-supports",
        T("Deck supports"),
        (
            OF_TYPE,
            place("b_m", T("B"), required=True),
            Column(
                "twist_kNm_per_rad", T("Stiffness against twist"), unit="kN·m/rad", required=True, low=0, high=10**13
            ),
        ),
    ),
    model=DeckSupport,
    intro=T("Where longitudinal beams hold the cross beam along the wharf and resist its twist."),
    identity=("bent_type", "b_m"),
    links={"bent_type": BENT_TYPES},
)


def _member_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if (values["from_b_m"], values["from_level_m"]) == (values["to_b_m"], values["to_level_m"]):
        yield "to_level_m", T("Member {name} has no length.", name=values["name"])
    if (wall := values.get("wall_mm")) and (wall > values["depth_mm"] / 2 or values["width_mm"] != values["depth_mm"]):
        yield "wall_mm", T("A tube's width and depth are both its diameter, and its wall is at most half of that.")


FRAME_MEMBERS = Table(
    spec=TableSpec(
        "frame-members",
        T("Frame members"),
        (
            OF_TYPE,
            NAME,
            place("from_b_m", T("From B"), required=True),
            metres("from_level_m", T("From level"), required=True),
            place("to_b_m", T("To B"), required=True),
            metres("to_level_m", T("To level"), required=True),
            flag(
                "on_pile",
                T("Ends on a pile"),
                hint=T("Its “to” end is joined to the shaft of the pile that passes there."),
            ),
            flag("braced", T("Braced along A"), hint=T("Longitudinal struts hold its “to” end along the wharf.")),
            size("width_mm", T("Width along A"), required=True),
            size("depth_mm", T("Depth in the bent's plane"), required=True),
            size("wall_mm", T("Wall thickness"), low=1, hint=T("For a steel tube. Blank is a solid rectangle.")),
            modulus(required=True),
            amount("weight_kN_per_m", T("Weight"), "kN/m", required=True),
            amount("compression_kN", T("Resistance to compression"), "kN", hint=T("Allow for buckling.")),
            amount("tension_kN", T("Resistance to tension"), "kN"),
            amount("in_plane_kNm", T("Resistance to bending in the plane"), "kN·m"),
            amount("out_of_plane_kNm", T("Resistance to bending out of the plane"), "kN·m"),
            amount("torsion_kNm", T("Resistance to torsion"), "kN·m"),
            amount("shear_kN", T("Resistance to shear"), "kN"),
        ),
    ),
    model=FrameMember,
    intro=T(
        "Posts, chords, braces, lower beams and fender members, by their axes. An end joins any axis that it lies on."
    ),
    identity=("bent_type", "name"),
    links={"bent_type": BENT_TYPES},
    contradictions=_member_contradictions,
    listed=("bent_type", "name", "from_b_m", "from_level_m", "to_b_m", "to_level_m"),
    headings={"width_mm": T("Section"), "compression_kN": RESISTANCES},
    remarks=warnings.of_part,
)
