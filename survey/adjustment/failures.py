"""Why a network has no result."""

from collections.abc import Iterable

from wharfsite.errors import BadInput
from wharfsite.text import Text


class Unadjustable(BadInput):
    """`points` are those at fault, for a plot to mark."""

    def __init__(self, *reasons: Text, points: Iterable[str] = ()) -> None:
        super().__init__(*reasons)
        self.points = tuple(points)
