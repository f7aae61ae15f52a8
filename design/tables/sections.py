"""Pile sections: the stiffness, resistances and head joint of each make of pile."""

from collections.abc import Iterator
from dataclasses import replace

from design.codes import jts167
from design.codes.jtj291.pile_support import SOIL_FACTOR_RANGE
from design.mechanics.bent import HEADS
from design.models import PileSection
from design.schedule import SCHEDULE
from design.tables import warnings
from design.tables.columns import OVERRIDES, RESISTANCES, amount, modulus, size, stiffness
from wharfsite.intake.columns import Column, TableSpec
from wharfsite.records.columns import NAME, choice, flag
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text

_STANDS_IN = T("Of the section alone. Blank takes the pile's resistance in the ground, which is safe.")


def _contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if (values.get("wall_mm") or 0) > values["size_mm"] / 2:
        yield "wall_mm", T("The wall cannot be thicker than half the pile.")


SECTIONS = Table(
    spec=TableSpec(
        "pile-sections",
        T("Pile sections"),
        (
            NAME,
            SCHEDULE.by_key["kind"],
            SCHEDULE.by_key["size_mm"],
            size("wall_mm", T("Wall thickness"), low=1, hint=T("Blank for a solid square pile.")),
            modulus(),
            choice("head", T("Head joint"), HEADS),
            flag("on_rock", T("Bears on rock"), hint=T("It selects the formula for K in JTJ 291-98 3.5.7.")),
            amount("ultimate_kN", T("Ultimate capacity Qud"), "kN", low=1),
            Column(
                "soil_factor",
                T("Factor on Qud"),
                low=SOIL_FACTOR_RANGE[0],
                high=SOIL_FACTOR_RANGE[1],
                hint=T("C = (115 to 145)·Qud by 3.5.7-2. Blank takes 130."),
            ),
            Column(
                "resistance_factor",
                T("Partial factor γR"),
                low=jts167.LEAST_FACTOR,
                high=3,
                hint=T("JTS 167-2018 table 4.2.7. Blank passes a pile by 1.55, or on rock by 1.80."),
            ),
            amount(
                "compression_kN",
                T("Resistance to compression"),
                "kN",
                hint=T("In the ground. No more than Qud/γR is credited."),
            ),
            amount("uplift_kN", T("Resistance to uplift"), "kN"),
            amount("moment_kNm", T("Resistance to head moment"), "kN·m"),
            amount("shaft_kNm", T("Shaft's resistance to bending"), "kN·m", hint=T("With no axial force.")),
            amount("shaft_compression_kN", T("Shaft's resistance to compression"), "kN", low=1, hint=_STANDS_IN),
            amount("shaft_tension_kN", T("Shaft's resistance to tension"), "kN", low=1, hint=_STANDS_IN),
            size(
                "surround_mm",
                T("Least concrete around the pile"),
                low=1,
                hint=T(
                    "Needed for steel piles and for squares over 600 mm. For others it can only "
                    "raise the figure of 4.3.1."
                ),
            ),
            Column(
                "flexibility_m_per_kN",
                T("Axial flexibility K"),
                unit="m/kN",
                low=1e-9,
                high=0.001,
                hint=T("From a pile test."),
            ),
            replace(SCHEDULE.by_key["bending_length_m"], hint=T("From the head to the point of fixity.")),
            stiffness("EI_kNm2", T("Bending stiffness EI")),
            stiffness("GJ_kNm2", T("Torsional stiffness GJ")),
        ),
    ),
    model=PileSection,
    intro=T("The stiffness and resistances of each make of pile. A pile takes the section of its type and size."),
    contradictions=_contradictions,
    remarks=warnings.of_section,
    listed=("name", "kind", "size_mm", "compression_kN", "uplift_kN", "moment_kNm"),
    headings={
        "on_rock": T("Support from the ground"),
        "compression_kN": RESISTANCES,
        "flexibility_m_per_kN": OVERRIDES,
    },
)
