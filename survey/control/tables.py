"""Instruments, height datums, the projection, networks and their points, as users see them."""

from collections.abc import Iterator
from dataclasses import replace

from survey.adjustment.network import ROLES, Role
from survey.formats import columns
from survey.grades.tables import GRADES, METHODS, WEAKEST_MM, Method, Standard
from survey.models import ControlNetwork, HeightDatum, Instrument, NetworkPoint, Projection
from wharfsite.errors import BadFields
from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.records.columns import NAME, REMARK, choice, flag
from wharfsite.records.tables import Table, Values
from wharfsite.text import T, Text, verbatim

FROZEN = T("An accepted network cannot be changed. Enter a new epoch instead.")


def _precision(key: str, label: Text, unit: str, low: float = 0.01) -> Column:
    return Column(key, label, unit=unit, low=low, high=1000)


def _months(key: str, label: Text) -> Column:
    return Column(key, label, low=1, high=120)


PROJECTION = Table(
    spec=TableSpec(
        "projection",
        T("Projection"),
        (
            Column(
                "central_meridian_deg",
                T("Central meridian"),
                Kind.ANGLE,
                "°",
                low=0,
                high=180,
                hint=T("Of the CGCS2000 Gauss-Krüger grid. Blank for a local grid."),
            ),
            Column("height_m", T("Site's height above the projection surface"), unit="m", low=-1000, high=6000),
            Column("refraction", T("Coefficient of refraction"), low=-1, high=1),
        ),
    ),
    model=Projection,
    intro=T(
        "For checking length distortion, reducing distances to the grid, and giving exports their coordinate system."
    ),
    identity=(),
)

HEIGHT_DATUMS = Table(
    spec=TableSpec(
        "height-datums",
        T("Height datums"),
        (
            NAME,
            Column("offset_m", T("Add, to get a design level"), unit="m", required=True, low=-5000, high=5000),
            REMARK,
        ),
    ),
    model=HeightDatum,
    intro=T("Other height systems in use on the site, each with its offset to the datum of the drawings."),
)

INSTRUMENTS = Table(
    spec=TableSpec(
        "instruments",
        T("Instruments"),
        (
            NAME,
            Column("serial", T("Serial number"), Kind.NAME),
            Column("calibrated_on", T("Calibrated on"), Kind.DATE),
            _months("valid_months", T("Valid for, in months")),
            _precision("direction_sec", T("A direction"), "″"),
            _precision("zenith_sec", T("A zenith angle"), "″"),
            _precision("distance_mm", T("A distance, constant part"), "mm"),
            _precision("distance_ppm", T("A distance, part by length"), "ppm", low=0),
            _precision("centring_mm", T("Centring, at each end"), "mm", low=0),
            _precision("level_mm_per_root_km", T("Levelling over 1 km"), "mm"),
            _precision("level_mm_per_setup", T("Levelling at one set-up"), "mm"),
        ),
    ),
    model=Instrument,
    intro=T("Their precisions weight the observations that have no standard deviation of their own."),
    listed=("name", "serial", "calibrated_on", "valid_months"),
    headings={"direction_sec": T("Standard deviations")},
)


def _network_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    try:
        Standard(Method(values["method"]), values["grade"])
    except BadFields as refusal:
        yield from refusal.by_field
    if values.get("earlier") == values["name"]:
        yield "earlier", T("A network cannot be its own earlier epoch.")


_NETWORK_LINKS = {"instrument": INSTRUMENTS, "height_datum": HEIGHT_DATUMS}
NETWORKS = Table(
    spec=TableSpec(
        "networks",
        T("Control networks"),
        (
            NAME,
            Column("measured_on", T("Date measured"), Kind.DATE, required=True),
            choice("method", T("Method"), METHODS, required=True),
            choice("grade", T("Grade"), GRADES, required=True),
            Column("instrument", T("Instrument"), Kind.NAME),
            Column(
                "earlier", T("Earlier epoch"), Kind.NAME, hint=T("The accepted network that this one surveys again.")
            ),
            _months("resurvey_months", T("Survey again after, in months")),
            Column(
                "height_datum",
                T("Height datum"),
                Kind.NAME,
                hint=T("Of the known heights. Blank is that of the drawings."),
            ),
            choice("weakest_mm", T("Point error aimed at"), {mm: verbatim(f"{mm} mm") for mm in WEAKEST_MM}),
            flag("free", T("Free network"), hint=T("Known points are not held. They only place the network.")),
            flag(
                "planned",
                T("Pre-analysis only"),
                hint=T("Predicts the precision of a network that is not yet observed."),
            ),
            flag("to_grid", T("Reduce distances to the grid")),
            flag("by_setups", T("Weight levelling by set-ups")),
            flag("mean_distances", T("Take the mean of each line's distances")),
        ),
    ),
    model=ControlNetwork,
    intro=T("One epoch of a control network. Add its points and observations after saving."),
    links=_NETWORK_LINKS,
    contradictions=_network_contradictions,
    listed=("name", "measured_on", "method", "grade"),
    headings={"weakest_mm": T("Adjustment")},
    page="network",
    frozen=lambda network: FROZEN if network.accepted_at else None,
)
_NETWORK_LINKS["earlier"] = NETWORKS


def _point_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if (values.get("x_m") is None) != (values.get("y_m") is None):
        yield "y_m", T("Point {name} has only one of X and Y.", name=values["name"])
    for role, key in (("plane", "x_m"), ("height", "z_m")):
        if values.get(role) == Role.FIXED and values.get(key) is None:
            yield key, T("These known points lack coordinates: {names}.", names=values["name"])


POINTS = Table(
    spec=TableSpec(
        "network-points",
        T("Control points"),
        (
            Column("network", T("Control network"), Kind.NAME, required=True),
            replace(NAME, label=T("Point")),
            columns.X,
            columns.Y,
            choice("plane", T("Its position is"), ROLES),
            columns.H,
            choice("height", T("Its height is"), ROLES),
        ),
    ),
    model=NetworkPoint,
    intro=T("The known points. Others need be listed only to give approximate coordinates, as a pre-analysis does."),
    identity=("network", "name"),
    links={"network": NETWORKS},
    contradictions=_point_contradictions,
    frozen=lambda point: FROZEN if point.network.accepted_at else None,
)
