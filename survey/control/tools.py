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
    """Either pair of coordinates gives both: latitude and longitude in degrees, and X and Y in m."""
    given = {key for key in ("latitude_deg", "longitude_deg", "x_m", "y_m") if values.get(key) is not None}
    if given == {"latitude_deg", "longitude_deg"} and 0 <= values["latitude_deg"] <= 84:
        latitude_deg = values["latitude_deg"]
        longitude_deg = values["longitude_deg"]
        x_m, y_m = earth.to_grid(latitude_deg, longitude_deg, values["central_meridian_deg"])
    elif given == {"x_m", "y_m"}:
        x_m = values["x_m"]
        y_m = values["y_m"]
        latitude_deg, longitude_deg = earth.to_geographic(x_m, y_m, values["central_meridian_deg"])
    else:
        raise BadInput(T("Give latitude and longitude, or X and Y: one pair of the two."))
    return {"latitude_deg": latitude_deg, "longitude_deg": longitude_deg, "x_m": x_m, "y_m": y_m}
