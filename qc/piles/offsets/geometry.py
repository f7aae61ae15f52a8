"""A surveyed point on a pile's axis, and where that puts the pile at its cut-off level."""

import math
from dataclasses import dataclass, replace

from design.piles import Directions, ScheduledPile, Waters, toward_toe
from qc.pile_reading import Reading
from survey.grid import Grid

_SAME_PLACE_M = 0.0005


@dataclass(frozen=True)
class Site:
    """What a project's piles share: the grid, the water area, and how its drawings measure a plan direction."""

    grid: Grid
    waters: Waters
    directions: Directions = Directions.A_TO_B

    def turned(self, direction_deg: float) -> float:
        """A plan direction as the drawings give it, turned from +A toward +B."""
        return self.directions.from_a_toward_b(direction_deg, self.grid.azimuth_deg)


def stated_reading(pile: ScheduledPile, reading: Reading, offsets_mm: tuple[float, float]) -> Reading:
    """The reading, with its point put at cut-off level and so many mm along A and B from the design position."""
    offset_a_mm, offset_b_mm = offsets_mm
    return replace(
        reading,
        pile=pile.name,
        first_m=round(pile.a_m + offset_a_mm / 1000, 9),
        second_m=round(pile.b_m + offset_b_mm / 1000, 9),
        level_m=pile.cutoff_level_m,
        on_construction_grid=True,
        stated_a_mm=offset_a_mm,
        stated_b_mm=offset_b_mm,
    )


def lean_mm_per_m(pile: ScheduledPile, reading: Reading) -> float | None:
    """How far a vertical pile leans. A rake of "vertical" repeats the drawings, and is no measurement."""
    if pile.rake:
        return None
    from_rake = reading.rake * 1000 if reading.rake else None
    leans = (reading.verticality_mm_per_m, from_rake)
    return max((abs(lean) for lean in leans if lean is not None), default=None)


def axis(pile: ScheduledPile, reading: Reading, site: Site) -> tuple[float, float]:
    """The rake and the direction (from +A toward +B) to project along: measured where they were, else as designed.

    A vertical pile that leans in an unknown direction cannot be projected, and is taken as plumb.
    """
    if pile.rake:
        direction = pile.direction_deg if reading.direction_deg is None else reading.direction_deg
        return reading.rake or pile.rake, site.turned(direction or 0.0)
    lean = lean_mm_per_m(pile, reading)
    if lean and reading.direction_deg is not None:
        return lean / 1000, site.turned(reading.direction_deg)
    return 0.0, 0.0


def offsets_m(pile: ScheduledPile, reading: Reading, site: Site) -> tuple[float, float] | None:
    """Measured less design along A and B at cut-off level.

    None if the pile is raked and the point has no level, or if its offsets were stated from another design position.
    """
    a_m, b_m = reading.point(site.grid)
    rake, direction_deg = axis(pile, reading, site)
    if rake:
        if reading.level_m is None:
            return None
        along_a_m, along_b_m = toward_toe(rake, direction_deg, reading.level_m - pile.cutoff_level_m)
        a_m = a_m + along_a_m
        b_m = b_m + along_b_m
    measured_m = (a_m - pile.a_m, b_m - pile.b_m)
    if reading.stated_a_mm is None or reading.stated_b_mm is None:
        return measured_m
    # The point was put where the stated offsets led. If they no longer lead there, the design has moved.
    stated_m = (reading.stated_a_mm / 1000, reading.stated_b_mm / 1000)
    return stated_m if math.dist(stated_m, measured_m) < _SAME_PLACE_M else None
