"""A bent type and its parts: the cross beam, deck supports, loads and caps."""

from collections.abc import Iterator

from design.codes.jtj291.combinations import LOAD_KINDS, PERMANENT
from design.models import BentType, Cap, DeckSupport, Load
from design.tables.columns import OVERRIDES, RESISTANCES, amount, modulus, place, size, stiffness
from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.records.columns import NAME, choice, flag
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text

_OF_TYPE = Column("bent_type", T("Bent type"), Kind.NAME, required=True)
_POINT_FORCES = ("down_kN", "along_kN", "moment_kNm")

BENT_TYPES = Table(
    TableSpec(
        "bent-types",
        T("Bent types"),
        (
            NAME,
            place("start_b_m", T("Beam starts at B"), required=True),
            Column("length_m", T("Beam length"), unit="m", required=True, low=0.5, high=500),
            Column("axis_level_m", T("Level of the beam's axis"), unit="m", required=True, low=-500, high=5000),
            size("width_mm", T("Beam width"), required=True),
            size("height_mm", T("Beam height"), required=True),
            modulus(required=True),
            flag("no_caps", T("No caps"), hint=T("The piles are cast straight into the cross beam.")),
            amount("sagging_kNm", T("Resistance to sagging"), "kN·m"),
            amount("hogging_kNm", T("Resistance to hogging"), "kN·m"),
            amount("shear_kN", T("Resistance to shear"), "kN"),
            amount("torsion_kNm", T("Resistance to torsion"), "kN·m"),
            stiffness("EA_kN", T("Axial stiffness EA"), "kN"),
            stiffness("EI_vertical_kNm2", T("Vertical stiffness EI")),
            stiffness("EI_lateral_kNm2", T("Lateral stiffness EI")),
            stiffness("GJ_kNm2", T("Torsional stiffness GJ")),
        ),
    ),
    BentType,
    T("A cross beam with its resistances. Give it deck supports, loads and caps, and apply it to many bents."),
    listed=("name", "length_m", "width_mm", "height_mm", "sagging_kNm", "hogging_kNm"),
    headings={"sagging_kNm": RESISTANCES, "EA_kN": OVERRIDES},
)

DECK_SUPPORTS = Table(
    TableSpec(
        "deck-supports",
        T("Deck supports"),
        (
            _OF_TYPE,
            place("b_m", T("B"), required=True),
            Column(
                "twist_kNm_per_rad", T("Stiffness against twist"), unit="kN·m/rad", required=True, low=0, high=10**13
            ),
        ),
    ),
    DeckSupport,
    T("Where longitudinal beams hold the cross beam along the wharf and resist its twist."),
    identity=("bent_type", "b_m"),
    links={"bent_type": BENT_TYPES},
)


def _load_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    end, point = values.get("to_b_m"), [key for key in _POINT_FORCES if values.get(key)]
    for key in ("travel_m", "either_way", "exclusive"):
        if values.get(key) and values.get("kind") == PERMANENT:
            yield key, T("A permanent load is always there, and neither moves nor turns.")
    if values.get("either_way") and not (values.get("along_kN") or values.get("moment_kNm")):
        yield "either_way", T("Only a force along B or a moment can be reversed.")
    if end is None and values.get("down_kN_per_m"):
        yield "to_b_m", T("A uniform load needs the place where it ends.")
    elif end is None and not point:
        yield "down_kN", T("The load has no force.")
    elif end is not None and point:
        yield point[0], T("A load is either uniform or at a point. Enter the two as separate loads.")
    elif end is not None and end <= values["b_m"]:
        yield "to_b_m", T("The load must end further along B than it starts.")
    elif end is not None and not values.get("down_kN_per_m"):
        yield "down_kN_per_m", T("The load has no force.")


LOADS = Table(
    TableSpec(
        "loads",
        T("Loads"),
        (
            _OF_TYPE,
            NAME,
            choice("kind", T("Load kind"), LOAD_KINDS, required=True),
            Column(
                "action",
                T("Action"),
                Kind.NAME,
                hint=T(
                    "Loads with the same action come and go together. Blank groups a load with the others of its kind."
                ),
            ),
            place("b_m", T("At, or from, B"), required=True),
            place("to_b_m", T("To B")),
            amount("down_kN_per_m", T("Uniform load, down"), "kN/m", low=-(10**7)),
            amount("down_kN", T("Force, down"), "kN", low=-(10**7)),
            amount("along_kN", T("Force toward +B"), "kN", low=-(10**7)),
            amount("moment_kNm", T("Moment"), "kN·m", low=-(10**7), hint=T("Positive turns the beam's top toward +B.")),
            amount(
                "travel_m",
                T("Travel toward +B"),
                "m",
                hint=T("Loads of one action with the same travel move together."),
            ),
            flag(
                "either_way",
                T("Acts either way"),
                hint=T("Its force along B and its moment are also tried reversed."),
            ),
            flag(
                "in_one_piece",
                T("In one piece"),
                hint=T("A uniform load that is all there or all absent, and so takes no pattern."),
            ),
            Column(
                "exclusive", T("Exclusive set"), Kind.NAME, hint=T("Actions that name the same set never act together.")
            ),
        ),
    ),
    Load,
    T("Characteristic loads on the cross beam's axis, as this bent's share. Enter self-weight too: none is added."),
    identity=("bent_type", "name"),
    links={"bent_type": BENT_TYPES},
    contradictions=_load_contradictions,
    headings={"to_b_m": T("A uniform load"), "down_kN": T("A point load"), "travel_m": T("How it may stand")},
)


def _cap_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    beyond = T("This does not fit within the cap.")
    for key, room in (
        ("h0_mm", values["height_mm"]),
        ("embedment_mm", values["height_mm"]),
        ("cross_seat_mm", values["length_mm"] / 2),
        ("cross_force_mm", values["length_mm"] / 2),
        ("long_width_mm", values["length_mm"]),
        ("long_seat_mm", values["width_mm"] / 2),
        ("long_force_mm", values["width_mm"] / 2),
    ):
        if (values.get(key) or 0) > room:
            yield key, beyond
    if not values.get("long_width_mm") and (values.get("long_seat_mm") or values.get("long_force_mm")):
        yield "long_width_mm", T("A value is required.")


_FROM_CENTRE = T("From the cap's centre. Blank takes the centre of the seat.")

CAPS = Table(
    TableSpec(
        "caps",
        T("Caps"),
        (
            _OF_TYPE,
            NAME,
            place("b_m", T("Centre at B"), required=True),
            size("length_mm", T("Length along B"), required=True),
            size("width_mm", T("Width along A"), required=True),
            size("height_mm", T("Height"), required=True),
            size("embedment_mm", T("Pile's embedment in the cap"), low=0),
            amount("As_b_mm2", T("Top steel along B"), "mm²", low=1),
            amount(
                "As_a_mm2",
                T("Top steel along A"),
                "mm²",
                low=1,
                hint=T(
                    "Over a pair of piles, count only the steel within three widths of the longitudinal beam (4.3.4.1)."
                ),
            ),
            Column("fy_MPa", T("Steel strength fy"), unit="MPa", low=100, high=2000),
            size("h0_mm", T("Effective depth h0")),
            Column("fc_MPa", T("Concrete strength fc"), unit="MPa", low=5, high=100),
            size("cross_seat_mm", T("Cross beam's seat on each side"), hint=T("Blank takes half the cap's length.")),
            size("cross_force_mm", T("Cross beam's force acts at"), low=1, hint=_FROM_CENTRE),
            size("long_width_mm", T("Longitudinal beam's width"), hint=T("Blank if none rests on this cap.")),
            size("long_seat_mm", T("Longitudinal beam's seat"), hint=T("Blank takes the ledge beside the cross beam.")),
            size("long_force_mm", T("Longitudinal beam's force acts at"), low=1, hint=_FROM_CENTRE),
            Column("base_ratio", T("Area ratio Ab/Al"), low=1, high=9),
            Column("core_ratio", T("Area ratio Acor/Al"), low=0, high=9),
            Column("mesh_ratio", T("Mesh steel ratio ρv"), low=0, high=0.1),
            flag("uniform_bearing", T("Bearing is uniform"), hint=T("ω is 1.0 if it is, and otherwise 0.55.")),
        ),
    ),
    Cap,
    T("Rectangular caps on the bent's line. Each takes the one or two piles whose design positions lie under it."),
    identity=("bent_type", "name"),
    links={"bent_type": BENT_TYPES},
    contradictions=_cap_contradictions,
    listed=("bent_type", "name", "b_m", "length_mm", "width_mm", "height_mm"),
    headings={"As_b_mm2": T("Materials"), "cross_seat_mm": T("Seats of the beams"), "base_ratio": T("Local bearing")},
)
