"""The caps of a bent type."""

from collections.abc import Iterator

from design.models import Cap
from design.tables import warnings
from design.tables.bent_types import BENT_TYPES
from design.tables.columns import OF_TYPE, amount, size
from wharfsite.intake.columns import Column, TableSpec
from wharfsite.records.columns import NAME, flag, metres, place
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text


def _contradictions(values: Values) -> Iterator[tuple[str, Text]]:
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
    spec=TableSpec(
        "caps",
        T("Caps"),
        (
            OF_TYPE,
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
            amount("compression_kN", T("Resistance to compression"), "kN"),
            amount("tension_kN", T("Resistance to tension"), "kN"),
            amount("moment_kNm", T("Resistance to bending"), "kN·m"),
            metres(
                "joint_level_m",
                T("Joint of the frame at level"),
                hint=T("Where a truss or frame stands on this cap. Blank puts the cap under the cross beam."),
            ),
        ),
    ),
    model=Cap,
    intro=T(
        "Rectangular caps on the bent's line. Each takes the one or two piles whose design positions lie under it."
    ),
    identity=("bent_type", "name"),
    links={"bent_type": BENT_TYPES},
    contradictions=_contradictions,
    remarks=warnings.of_part,
    listed=("bent_type", "name", "b_m", "length_mm", "width_mm", "height_mm"),
    headings={
        "As_b_mm2": T("Materials"),
        "cross_seat_mm": T("Seats of the beams"),
        "base_ratio": T("Local bearing"),
        "compression_kN": T("The section between a raked pair (4.3.4.3)"),
        "joint_level_m": T("Under a frame"),
    },
)
