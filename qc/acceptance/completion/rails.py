"""Level, gauge, gradients and straightness of a track that runs along A (JTJ 291-98 9.4.3(5))."""

import math
from collections.abc import Iterator, Sequence
from statistics import linear_regression
from typing import NamedTuple

from wharfsite.text import figure

LEAST_STATIONS = 3  # fewer give no straightness


class Station(NamedTuple):
    """Both rails at one place along the track, on the construction grid."""

    a_m: float
    design_level_m: float
    front_b_m: float
    front_level_m: float
    back_b_m: float
    back_level_m: float


def _row(item: str, station: Station, rail: str, measured: float, design: float | None = 0.0) -> dict[str, object]:
    """A reading of the "front" or "back" rail, or with "" of both. With a design of 0, it is itself the deviation."""
    spot = f"A={figure(station.a_m, 3)}"
    condition = ""
    if rail:
        spot += f" {rail[0].upper()}"
        condition = f"{rail}-rail"
    return {"item": item, "spot": spot, "condition": condition, "design": design, "measured": round(measured, 1)}


def _along_rail(stations: Sequence[Station], rail: str) -> Iterator[dict[str, object]]:
    """One rail's level and straightness in mm, and its gradient from the station before in mm/m."""
    along_m = [station.a_m for station in stations]
    across_m = [getattr(station, f"{rail}_b_m") for station in stations]
    levels_m = [getattr(station, f"{rail}_level_m") for station in stations]
    line = linear_regression(along_m, across_m) if len(stations) >= LEAST_STATIONS else None
    for index, station in enumerate(stations):
        error_mm = 1000 * (levels_m[index] - station.design_level_m)
        yield _row("rail-level", station, rail, error_mm)
        if index > 0:
            rise_mm = 1000 * (levels_m[index] - levels_m[index - 1])
            run_m = station.a_m - stations[index - 1].a_m
            yield _row("rail-gradient", station, rail, rise_mm / run_m)
        if line:
            offset_in_b_m = across_m[index] - line.intercept - line.slope * station.a_m
            offset_m = offset_in_b_m / math.hypot(1, line.slope)  # square to the line
            yield _row("rail-straightness", station, rail, 1000 * offset_m)


def rail_readings(stations: Sequence[Station]) -> Iterator[dict[str, object]]:
    """Rows of element readings. Straightness is the offset from the line that best fits that rail, and needs three."""
    stations = sorted(stations)
    for station in stations:
        gauge_mm = 1000 * abs(station.back_b_m - station.front_b_m)
        cross_level_mm = 1000 * (station.front_level_m - station.back_level_m)
        yield _row("rail-gauge", station, "", gauge_mm, design=None)  # the design gauge is the track's width
        yield _row("rail-cross-level", station, "", cross_level_mm)
    for rail in ("front", "back"):
        yield from _along_rail(stations, rail)
