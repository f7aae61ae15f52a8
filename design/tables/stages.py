"""What the questions of the construction stage need: deck slabs, and sheet-pile walls with their soil."""

from collections.abc import Iterator

from design.calculators import sheet_piles
from design.calculators.declaring import Value
from design.construction.slab import SPANNINGS
from design.models import Slab, SoilLayer, Wall
from design.tables.columns import RESISTANCES, amount
from design.tables.layout import SEGMENTS
from design.tables.long_beams import LONG_BEAMS
from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.records.columns import NAME, choice, flag, place
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text


def _slab_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if values["to_b_m"] <= values["from_b_m"]:
        yield "to_b_m", T("It must be more than {bound}.", bound=values["from_b_m"])
    if values["h0_m"] > values["thickness_m"]:
        yield "h0_m", T("It must be at most {bound}.", bound=values["thickness_m"])


SLABS = Table(
    spec=TableSpec(
        "slabs",
        T("Deck slabs"),
        (
            NAME,
            LONG_BEAMS.spec.by_key["segment"],
            place("from_b_m", T("From B"), required=True),
            place("to_b_m", T("To B"), required=True),
            choice("spanning", T("It spans"), SPANNINGS, required=True),
            flag("built_in", T("Built into its beams"), hint=T("Its moments then take the factors of 4.1.8 or 4.1.9.")),
            Column("thickness_m", T("Thickness"), unit="m", required=True, low=0.05, high=3),
            Column("h0_m", T("Effective depth"), unit="m", required=True, low=0.03, high=3),
            Column("surfacing_m", T("Thickness of surfacing"), unit="m", low=0, high=3),
            Column("weight_kPa", T("Weight, with its surfacing"), unit="kPa", required=True, low=1, high=200),
            amount(
                "sagging_kNm",
                T("Resistance to sagging"),
                "kN·m/m",
                hint=T("For a two-way slab, the weaker direction's."),
            ),
            amount("hogging_kNm", T("Resistance to hogging"), "kN·m/m"),
            amount("shear_kN", T("Resistance to shear"), "kN/m"),
            Column("ft_MPa", T("Design tensile strength of the concrete"), unit="MPa", low=0.5, high=3),
        ),
    ),
    model=Slab,
    intro=T("Needed only to check plant that stands on the new deck."),
    links={"segment": SEGMENTS},
    contradictions=_slab_contradictions,
    listed=("name", "segment", "from_b_m", "to_b_m", "spanning", "thickness_m"),
    headings={"sagging_kNm": RESISTANCES},
)


def _column(value: Value) -> Column:
    """A calculator's input, as a column."""
    required = value.default is None and not value.optional
    if value.choices:
        return choice(value.key, value.label, value.choices, required=required)
    return Column(value.key, value.label, unit=value.unit, required=required, low=value.low, high=value.high)


WALLS = Table(
    spec=TableSpec("walls", T("Sheet-pile walls"), (NAME, *map(_column, sheet_piles.WALL))),
    model=Wall,
    intro=T(
        "One for each length of wall with its own section or ground. Its formulas are recalled, and "
        "need your confirmation."
    ),
    listed=("name", "tie_m", "dredged_m", "toe_m", "confirmed"),
    headings={"moment_kNm": RESISTANCES},
)
SOIL_LAYERS = Table(
    spec=TableSpec(
        "soil-layers",
        T("Soil layers"),
        (Column("wall", T("Sheet-pile wall"), Kind.NAME, required=True), NAME, *map(_column, sheet_piles.LAYER)),
    ),
    model=SoilLayer,
    intro=T("The fill and ground at each wall. The highest top is the ground behind it."),
    identity=("wall", "name"),
    links={"wall": WALLS},
    listed=("wall", "name", "top_m", "friction_deg", "cohesion_kPa"),
)
