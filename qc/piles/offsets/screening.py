"""Picking out, all at once, the readings of a large survey that need no closer look."""

from collections.abc import Sequence

import numpy as np

from design.piles import ScheduledPile
from qc.pile_reading import Reading
from qc.piles.offsets.geometry import Site


def _misses_m(piles: Sequence[ScheduledPile], readings: Sequence[Reading], site: Site) -> np.ndarray:
    """Each point less its pile's design position, as ΔA + iΔB."""
    points = np.array([complex(reading.first_m, reading.second_m) for reading in readings])
    is_local = np.array([reading.on_construction_grid for reading in readings], dtype=bool)
    grid = site.grid
    places = np.where(is_local, points, (points - complex(grid.origin_x_m, grid.origin_y_m)) / grid.a_axis)
    return places - np.array([complex(pile.a_m, pile.b_m) for pile in piles])


def surely_within(
    piles: Sequence[ScheduledPile], readings: Sequence[Reading], site: Site, reach_m: float, level_m: float
) -> list[bool]:
    """Whether each reading is within `reach_m` of its pile in plan however it is projected, with a usable level.

    One that has an axis of its own, or is raked with a level over `level_m` from cut-off, is never sure.
    """
    rakes = np.array([pile.rake for pile in piles])
    levels = np.array([reading.level_m for reading in readings], dtype=float)
    rises_m = np.where(rakes > 0, np.abs(levels - np.array([pile.cutoff_level_m for pile in piles])), 0.0)
    has_axis = np.array([one.rake is not None or one.direction_deg is not None for one in readings], dtype=bool)
    is_near = np.abs(_misses_m(piles, readings, site)) + rakes * rises_m < reach_m
    return (is_near & (rises_m < level_m) & ~has_axis).tolist()


def surely_beyond(
    piles: Sequence[ScheduledPile], readings: Sequence[Reading], site: Site, reach_m: float
) -> list[bool]:
    """Whether each point is further than `reach_m` from its pile's design position."""
    return (np.abs(_misses_m(piles, readings, site)) > reach_m).tolist()
