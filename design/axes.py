"""The four ways along the construction grid, in words and pictures that a site engineer can recognise."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from design.piles import toward_toe
from wharfsite.reporting import svg
from wharfsite.text import T, Text

WAYS = {"+A": 0.0, "+B": 90.0, "-A": 180.0, "-B": 270.0}  # degrees from +A toward +B
_COMPASS = (
    T("north"),
    T("north-east"),
    T("east"),
    T("south-east"),
    T("south"),
    T("south-west"),
    T("west"),
    T("north-west"),
)


class Placed(NamedTuple):
    """A pile's name and its place on the construction grid."""

    name: str
    a_m: float
    b_m: float


def opposite(way: str) -> str:
    """Such as "-B" for "+B"."""
    sign = way[0]
    axis = way[1]
    return f"-{axis}" if sign == "+" else f"+{axis}"


@dataclass(frozen=True)
class Axes:
    """`corner` is the first pile; `along` and `across` are piles further toward +A and +B, where there are any."""

    azimuth_deg: float | None = None
    corner: str = ""
    along: str = ""
    across: str = ""

    @classmethod
    def of(cls, piles: Iterable[Placed], azimuth_deg: float | None) -> "Axes":
        """Pick the piles that show the axes: the first, and the furthest in its row and in its bent, within 1 m."""
        listed = list(piles)
        if not listed:
            return cls(azimuth_deg)
        corner = min(listed, key=lambda pile: pile.a_m + pile.b_m)
        in_its_row = []
        in_its_bent = []
        for pile in listed:
            along_m = pile.a_m - corner.a_m
            across_m = pile.b_m - corner.b_m
            if along_m > 1 and abs(across_m) < 1:
                in_its_row.append(pile)
            if across_m > 1 and abs(along_m) < 1:
                in_its_bent.append(pile)
        along = max(in_its_row, key=lambda pile: pile.a_m).name if in_its_row else ""
        across = max(in_its_bent, key=lambda pile: pile.b_m).name if in_its_bent else ""
        return cls(azimuth_deg, corner.name, along, across)

    def describe(self, way: str) -> Text:
        """Such as "Toward +B (south-east): from pile 1-1 toward 1-4"."""
        name: object = way.replace("-", "−")
        if self.azimuth_deg is not None:
            compass = _COMPASS[round((self.azimuth_deg + WAYS[way]) / 45) % 8]
            name = T("{label} ({unit})", label=name, unit=compass)
        other = self.along if way.endswith("A") else self.across
        if not other:
            return T("Toward {way}", way=name)
        piles = [self.corner, other]
        if way.startswith("-"):
            piles.reverse()
        start, end = piles
        return T("Toward {way}: from pile {start} toward {end}", way=name, start=start, end=end)

    def picture(self, *arrows: tuple[float, str]) -> str:
        """A plan, seen from above, with an arrow from its middle for each (direction from +A toward +B, label)."""
        shapes = [
            svg.line((-62, 0), (62, 0), class_="axis"),
            svg.line((0, -50), (0, 50), class_="axis"),
            svg.text("+A", 66, 4, "start"),
            svg.text("+B", 0, 62),
        ]
        for name, x, y in ((self.corner, -62, -44), (self.along, 62, -44), (self.across, -62, 46)):
            if name:
                shapes += [svg.element("circle", cx=x, cy=y, r=3, class_="found"), svg.text(name[:10], x, y - 7)]
        for direction_deg, label in arrows:
            tip = toward_toe(1, direction_deg, 36)
            left_barb = toward_toe(1, direction_deg - 9, 27)
            right_barb = toward_toe(1, direction_deg + 9, 27)
            label_x, label_y = toward_toe(1, direction_deg + 24, 42)
            shapes += [svg.line((0, 0), tip, class_="built"), svg.line(left_barb, tip, right_barb, class_="built")]
            shapes.append(svg.text(label, label_x, label_y + 4))
        shapes.append(svg.element("circle", cx=0, cy=0, r=4, class_="known"))
        return svg.drawing(T("Plan"), (-90, -66, 180, 132), *shapes)
