"""A reading of a pile as plain data, which both the models and the sums use."""

from dataclasses import dataclass
from datetime import date

from survey.grid import Grid


@dataclass(frozen=True)
class Reading:
    """A point on a pile's axis: (X, Y) on the national grid, or (A, B) if `on_construction_grid`.

    Where a survey gave only offsets, they are kept as stated, and the point is where they put the pile that day.
    """

    pile: str
    first_m: float
    second_m: float
    level_m: float | None = None
    on_construction_grid: bool = False
    rake: float | None = None
    direction_deg: float | None = None
    verticality_mm_per_m: float | None = None
    measured_on: date | None = None
    remark: str = ""
    stated_a_mm: float | None = None
    stated_b_mm: float | None = None

    def point(self, grid: Grid) -> tuple[float, float]:
        """The point as (A, B) in m on the construction grid, at the level where it was surveyed."""
        if self.on_construction_grid:
            return self.first_m, self.second_m
        return grid.to_construction(self.first_m, self.second_m)
