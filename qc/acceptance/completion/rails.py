"""Level, gauge, gradients and straightness of a track that runs along A (JTJ 291-98 9.4.3(5))."""

import math
from collections.abc import Iterator, Sequence
from statistics import linear_regression
from typing import NamedTuple

from wharfsite.text import figure

LEAST_STATIONS = 3  # fewer give no straightness


class Station(NamedTuple):
    a_m: float
    design_level_m: float
    front_b_m: float
    front_level_m: float
    back_b_m: float
    back_level_m: float


def rail_readings(stations: Sequence[Station]) -> Iterator[dict[str, object]]:
    """Rows of element readings. Straightness is the offset from the line that best fits that rail, and needs three."""
    stations = sorted(stations)

    def row(item: str, station: Station, rail: str, measured: float, design: float | None = 0.0) -> dict[str, object]:
        spot = " ".join(filter(None, (f"A={figure(station.a_m, 3)}", rail[:1].upper())))
        return {
            "item": item,
            "spot": spot,
            "condition": rail and f"{rail}-rail",
            "design": design,
            "measured": round(measured, 1),
        }

    for station in stations:
        yield row("rail-gauge", station, "", 1000 * abs(station.back_b_m - station.front_b_m), None)
        yield row("rail-cross-level", station, "", 1000 * (station.front_level_m - station.back_level_m))
    for rail in ("front", "back"):
        places, levels = ([getattr(station, f"{rail}_{key}") for station in stations] for key in ("b_m", "level_m"))
        along_m = [station.a_m for station in stations]
        line = linear_regression(along_m, places) if len(stations) >= LEAST_STATIONS else None
        for index, station in enumerate(stations):
            error_mm = 1000 * (levels[index] - station.design_level_m)
            yield row("rail-level", station, rail, error_mm)
            if index:
                rise_mm = 1000 * (levels[index] - levels[index - 1])
                run_m = station.a_m - stations[index - 1].a_m
                yield row("rail-gradient", station, rail, rise_mm / run_m)
            if line:
                offset_m = (places[index] - line.intercept - line.slope * station.a_m) / math.hypot(1, line.slope)
                yield row("rail-straightness", station, rail, 1000 * offset_m)
