"""Area, second moment and torsion constant of plain sections, in m."""

import math
from dataclasses import dataclass
from functools import lru_cache

from wharfsite.errors import BadInput
from wharfsite.text import T

CONCRETE_G_OVER_E = 0.425  # as in JTJ 291-98 C.0.2
STEEL_G_OVER_E = 1 / 2.6  # Poisson's ratio 0.3


@dataclass(frozen=True)
class Section:
    """The area A, the second moment I and the torsion constant J."""

    area_m2: float
    inertia_m4: float
    torsion_m4: float


def tube(diameter_m: float, wall_m: float) -> Section:
    """A round tube, by its outer diameter. A wall of half the diameter makes it solid."""
    if not 0 <= 2 * wall_m <= diameter_m:
        raise BadInput(T("A wall cannot be thicker than half its section."))
    bore_m = diameter_m - 2 * wall_m
    inertia = math.pi * (diameter_m**4 - bore_m**4) / 64
    return Section(math.pi * (diameter_m**2 - bore_m**2) / 4, inertia, 2 * inertia)


@lru_cache(maxsize=256)
def rectangle(width_m: float, height_m: float) -> Section:
    """The inertia is for bending in the plane of the height. The torsion constant is Saint-Venant's series."""
    short, long = sorted((width_m, height_m))
    series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 20, 2))
    torsion = long * short**3 * (1 / 3 - 64 * short * series / (math.pi**5 * long))
    return Section(width_m * height_m, width_m * height_m**3 / 12, torsion)


def hollow_square(side_m: float, bore_m: float) -> Section:
    """A square with a round void. The torsion constant is the solid's less the void's, which is approximate."""
    solid = rectangle(side_m, side_m)
    void = tube(bore_m, bore_m / 2)
    return Section(solid.area_m2 - void.area_m2, solid.inertia_m4 - void.inertia_m4, solid.torsion_m4 - void.torsion_m4)
