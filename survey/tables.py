"""The construction grid, as users enter it."""

from survey.models import ConstructionGrid
from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.records.tables import Table
from wharfsite.text import T

GRID = Table(
    spec=TableSpec(
        "grid",
        T("Construction grid"),
        (
            Column("origin_x_m", T("Origin X, north"), unit="m", required=True, low=-2e7, high=2e7),
            Column("origin_y_m", T("Origin Y, east"), unit="m", required=True, low=-2e7, high=1.3e8),
            Column(
                "azimuth_deg",
                T("Azimuth of the A axis"),
                Kind.ANGLE,
                "°",
                required=True,
                low=-360,
                high=360,
                hint=T("Clockwise from north, in decimal degrees (37.5) or with symbols (37°30′00″)."),
            ),
        ),
    ),
    model=ConstructionGrid,
    intro=T(
        "Where the wharf's own axes lie on the national grid. A runs along the wharf, and B is 90° clockwise from A."
    ),
    identity=(),
)
