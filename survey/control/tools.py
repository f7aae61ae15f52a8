"""Two small aids that change nothing: the advice of Appendix E, and converting coordinates."""

from collections.abc import Mapping
from typing import Any

from survey import earth
from survey.formats.columns import X, Y
from wharfsite.errors import BadInput
from wharfsite.intake.columns import Column, Kind
from wharfsite.text import T

OFFSHORE = Column("offshore_m", T("Distance from the shore"), unit="m", required=True, low=0, high=100_000)
CONVERSION = (
    Column("central_meridian_deg", T("Central meridian"), Kind.ANGLE, "°", required=True, low=0, high=180),
    Column("latitude_deg", T("Latitude"), Kind.ANGLE, "°", low=0, high=84),
    Column("longitude_deg", T("Longitude"), Kind.ANGLE, "°", low=0, high=180),
    X,
    Y,
)


def convert(values: Mapping[str, Any]) -> dict[str, float]:
    """Either pair of coordinates gives both."""
    latitude, longitude, x, y = (values.get(column.key) for column in CONVERSION[1:])
    if latitude is not None and longitude is not None and x is None and y is None and 0 <= latitude <= 84:
        x, y = earth.to_grid(latitude, longitude, values["central_meridian_deg"])
    elif x is not None and y is not None and latitude is None and longitude is None:
        latitude, longitude = earth.to_geographic(x, y, values["central_meridian_deg"])
    else:
        raise BadInput(T("Give latitude and longitude, or X and Y: one pair of the two."))
    return {"latitude_deg": latitude, "longitude_deg": longitude, "x_m": x, "y_m": y}
