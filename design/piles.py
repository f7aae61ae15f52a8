"""A pile as the schedule describes it."""

import math
import re
from dataclasses import dataclass
from enum import StrEnum

from wharfsite.text import T, figure


class PileKind(StrEnum):
    """The types of pile that the tolerances and the checks tell apart."""

    STEEL_PIPE = "steel-pipe"
    CONCRETE_PIPE = "concrete-pipe"
    CONCRETE_SQUARE = "concrete-square"


PILE_KINDS = {
    PileKind.STEEL_PIPE: T("Steel pipe"),
    PileKind.CONCRETE_PIPE: T("Prestressed concrete pipe"),
    PileKind.CONCRETE_SQUARE: T("Square concrete"),
}


class Siting(StrEnum):
    """Where a pile stands, in the distinctions that its tolerance depends on."""

    WATER = "water"
    DOLPHIN_INTERIOR = "dolphin-interior"
    SLIPWAY = "slipway"
    ROCK_SOCKET = "rock-socket"
    LAND = "land"
    LAND_INTERIOR = "land-interior"


SITINGS = {
    Siting.WATER: T("On water"),
    Siting.DOLPHIN_INTERIOR: T("Inside a dolphin"),
    Siting.SLIPWAY: T("Slipway"),
    Siting.ROCK_SOCKET: T("Socketed in rock"),
    Siting.LAND: T("On land: beam or slab edge"),
    Siting.LAND_INTERIOR: T("On land: slab interior"),
}


class Waters(StrEnum):
    """How exposed the site is, which selects the tolerance on a pile's position."""

    SHELTERED = "sheltered"
    EXPOSED_INSHORE = "exposed-inshore"
    EXPOSED_OFFSHORE = "exposed-offshore"


WATERS = {
    Waters.SHELTERED: T("River, or sheltered inshore"),
    Waters.EXPOSED_INSHORE: T("Exposed inshore"),
    Waters.EXPOSED_OFFSHORE: T("Exposed offshore"),
}


class Directions(StrEnum):
    """How the drawings measure a pile's direction in plan, from its head to its toe."""

    A_TO_B = "a-to-b"
    A_TO_MINUS_B = "a-to-minus-b"
    B_TO_A = "b-to-a"
    B_TO_MINUS_A = "b-to-minus-a"
    AZIMUTH = "azimuth"

    def from_a_toward_b(self, angle_deg: float, grid_azimuth_deg: float) -> float:
        """An angle that is measured in this way, as degrees from +A toward +B, from 0 to 360."""
        start, turn = _START_AND_TURN.get(self, (-grid_azimuth_deg, 1))
        return (start + turn * angle_deg) % 360

    def as_drawn(self, from_a_toward_b_deg: float, grid_azimuth_deg: float) -> float:
        """A direction from +A toward +B, as the degrees that the drawings would give for it."""
        start, turn = _START_AND_TURN.get(self, (-grid_azimuth_deg, 1))
        return turn * (from_a_toward_b_deg - start) % 360

    def of_heading(self, angle_deg: float, heading: str, grid_azimuth_deg: float) -> float:
        """An angle measured in this way. One under a heading that calls it an azimuth is turned from north."""
        if not re.search("方位角|azimuth", heading):
            return angle_deg
        return round(self.as_drawn(angle_deg - grid_azimuth_deg, grid_azimuth_deg), 8)


# Where each way of measuring has its zero, in degrees from +A toward +B, and 1 if it turns that way too.
_START_AND_TURN = {
    Directions.A_TO_B: (0.0, 1),
    Directions.A_TO_MINUS_B: (0.0, -1),
    Directions.B_TO_A: (90.0, -1),
    Directions.B_TO_MINUS_A: (90.0, 1),
}
DIRECTIONS = {
    Directions.A_TO_B: T("From +A toward +B (clockwise)"),
    Directions.A_TO_MINUS_B: T("From +A toward −B (anticlockwise)"),
    Directions.B_TO_A: T("From +B toward +A (anticlockwise)"),
    Directions.B_TO_MINUS_A: T("From +B toward −A (clockwise)"),
    Directions.AZIMUTH: T("Azimuth from north"),
}


@dataclass(frozen=True)
class ScheduledPile:
    """`a_m` and `b_m` place the axis at cut-off level. `rake` is horizontal over vertical: 0.25 is 4:1.

    `direction_deg` is as the drawings give it; `Directions` says how they measure it.
    """

    name: str
    kind: PileKind
    size_mm: float
    a_m: float
    b_m: float
    cutoff_level_m: float
    rake: float = 0.0
    direction_deg: float | None = None
    siting: Siting = Siting.WATER


def toward_toe(rake: float, direction_deg: float, drop_m: float) -> tuple[float, float]:
    """How far a pile's axis moves along A and B in going down by `drop_m`. The direction turns from +A toward +B."""
    angle = math.radians(direction_deg)
    return drop_m * rake * math.cos(angle), drop_m * rake * math.sin(angle)


def rake_text(rake: float) -> str:
    """Vertical to horizontal, as drawings write it."""
    return f"{figure(1 / rake, 6)}:1" if rake else str(T("Vertical"))
