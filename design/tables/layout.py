"""The wharf's settings, and its segments, bents and piles."""

from design import schedule
from design.codes.jtj291.actions import SAFETY_CLASSES
from design.models import Bent, Pile, Segment, Wharf
from design.piles import DIRECTIONS, WATERS
from design.recheck.ground import ETA_RANGE, M_RANGE_KN_M4
from design.tables.bent_types import BENT_TYPES
from design.tables.columns import amount
from design.tables.sections import SECTIONS
from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.records.columns import NAME, REMARK, choice, flag, place
from wharfsite.records.tables import Table
from wharfsite.text import T

WHARF = Table(
    spec=TableSpec(
        "wharf",
        T("Wharf settings"),
        (
            choice(
                "waters",
                T("Water area"),
                WATERS,
                required=True,
                hint=T(
                    "Inshore is within 500 m of the shore. Yangtze, Min River and open estuary ports "
                    "count as exposed inshore."
                ),
            ),
            choice("safety_class", T("Safety class"), SAFETY_CLASSES),
            choice("directions", T("Plan directions are measured"), DIRECTIONS),
            Column(
                "m_kN_m4",
                T("Soil modulus m"),
                unit="kN/m⁴",
                low=M_RANGE_KN_M4[0],
                high=M_RANGE_KN_M4[1],
                hint=T(
                    "Unconfirmed ranges, for the designer to judge: mud 2000–4500; soft clay or loose sand 4500–6000; "
                    "firm clay 6000–10000; stiff clay or medium-dense sand 10000–22000."
                ),
            ),
            Column(
                "eta",
                T("Fixity factor η"),
                low=ETA_RANGE[0],
                high=ETA_RANGE[1],
                hint=T(
                    "Fixity is η·T below the mudline. Unconfirmed range: 1.8–2.2, lower for pinned heads or long piles."
                ),
            ),
        ),
    ),
    model=Wharf,
    intro=T("The water area selects the tolerances. The rest is needed only for rechecks."),
    identity=(),
    headings={"m_kN_m4": T("The m-method, for piles with no given bending length")},
)

SEGMENTS = Table(
    spec=TableSpec(
        "segments",
        T("Segments"),
        (
            NAME,
            REMARK,
            flag("keyed", T("Keyed to the next"), hint=T("The joint at its +A end passes horizontal shear.")),
            place("joint_a_m", T("Joint at A"), hint=T("Blank is midway between the bents on either side.")),
            amount("joint_kN", T("Joint's resistance to shear"), "kN"),
        ),
    ),
    model=Segment,
    intro=T("The lengths of wharf between joints. A pile schedule creates those that it names."),
)

BENTS = Table(
    spec=TableSpec(
        "bents",
        T("Bents"),
        (
            NAME,
            Column("segment", T("Segment"), Kind.NAME),
            Column("bent_type", T("Bent type"), Kind.NAME),
            place("a_m", T("Cross beam at A"), hint=T("Blank takes the median A of the bent's piles.")),
        ),
    ),
    model=Bent,
    intro=T("Each bent with its segment and type. A pile schedule creates those that it names."),
    links={"segment": SEGMENTS, "bent_type": BENT_TYPES},
    made_on_mention=("segment",),
)

PILES = Table(
    spec=schedule.SCHEDULE,
    model=Pile,
    intro=T("The pile schedule. A and B place each pile's axis at its cut-off level."),
    links={"bent": BENTS, "section": SECTIONS},
    made_on_mention=("bent",),
    through={"segment": "bent"},
    contradictions=schedule.contradictions,
    listed=("name", "bent", "kind", "size_mm", "a_m", "b_m", "cutoff_level_m", "rake", "direction_deg"),
    headings={"toe_level_m": T("For rechecks and special tolerances")},
)
