"""Longitudinal beams and their loads."""

from collections.abc import Iterator

from design.codes.jtj291.actions import PERMANENT
from design.models import LongBeam, LongLoad
from design.recheck.inputs import BEARINGS, Bearing
from design.tables import warnings
from design.tables.bent_types import BENT_TYPES
from design.tables.columns import MIDDLE_BAND, RESISTANCES, amount, stiffness
from design.tables.layout import SEGMENTS
from design.tables.loads import LOADS
from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.records.columns import NAME, choice, flag, place
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text


def _like(table: Table, *keys: str) -> list[Column]:
    return [table.spec.by_key[key] for key in keys]


def _contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if values.get("flat_slab") and values["bearing"] != Bearing.CAPS:
        yield "bearing", T("6.0.9 shares a flat slab's moments only where it has caps.")


LONG_BEAMS = Table(
    spec=TableSpec(
        "long-beams",
        T("Longitudinal beams"),
        (
            NAME,
            Column("segment", T("Segment"), Kind.NAME, hint=T("Blank puts one in every segment.")),
            place("b_m", T("B"), required=True),
            choice("bearing", T("Supports"), BEARINGS, required=True),
            Column("overhang_m", T("Overhang past each end bent"), unit="m", low=0, high=20),
            *_like(BENT_TYPES, "width_mm", "height_mm", "E_MPa"),
            stiffness("EI_kNm2", T("Bending stiffness EI")),
            *_like(BENT_TYPES, "sagging_kNm", "hogging_kNm", "shear_kN"),
            amount("deflection_mm", T("Deflection allowed in service"), "mm"),
            flag("flat_slab", T("Strip of a flat slab")),
            *_like(BENT_TYPES, "middle_sagging_kNm", "middle_hogging_kNm"),
        ),
    ),
    model=LongBeam,
    intro=T("Beams that are continuous over a segment's bents. Each recheck checks the spans beside its bent."),
    links={"segment": SEGMENTS},
    contradictions=_contradictions,
    listed=("name", "segment", "b_m", "bearing", "width_mm", "height_mm"),
    headings={"sagging_kNm": RESISTANCES, "flat_slab": MIDDLE_BAND},
    remarks=warnings.of_long_beam,
)


def _load_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if not (values.get("down_kN") or values.get("down_kN_per_m")):
        yield "down_kN", T("The load has no force.")
    if values.get("down_kN") and values.get("down_kN_per_m"):
        yield "down_kN", T("A load is either uniform or at a point. Enter the two as separate loads.")
    for key in ("down_kN", "exclusive"):
        if values.get(key) and values["kind"] == PERMANENT:
            yield key, T("A permanent load is always there, and neither moves nor turns.")


LONG_LOADS = Table(
    spec=TableSpec(
        "long-loads",
        T("Loads on longitudinal beams"),
        (
            Column("beam", T("Longitudinal beam"), Kind.NAME, required=True),
            *_like(LOADS, "name", "kind", "action"),
            amount("down_kN_per_m", T("Uniform load, down"), "kN/m", low=0.001),
            amount("down_kN", T("Wheel load"), "kN", low=0.001),
            Column("at_m", T("From the first wheel"), unit="m", low=0, high=100),
            *_like(LOADS, "situation", "exclusive"),
        ),
    ),
    model=LongLoad,
    intro=T("Uniform loads lie along the whole beam. The wheels of one action run right through it together."),
    identity=("beam", "name"),
    links={"beam": LONG_BEAMS},
    contradictions=_load_contradictions,
    remarks=warnings.of_long_load,
)
