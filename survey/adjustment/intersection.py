"""Where one point can be, given its rays, distances and angles to points that are already placed."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from survey.adjustment.sightings import wrap

Circle = tuple[complex, float]
Ray = tuple[complex, complex]  # its start, and a unit step along it
_MOST_LOCI = 7


@dataclass
class Clues:
    circles: list[Circle] = field(default_factory=list)
    rays: list[Ray] = field(default_factory=list)
    fans: list[list[tuple[complex, float]]] = field(default_factory=list)  # its own directions to placed targets

    def misfit_m(self, place: complex) -> float:
        gaps = [abs(place - centre) - radius for centre, radius in self.circles]
        gaps += [abs(place - start) * cmath.phase((place - start) / step) for start, step in self.rays]
        for (one, first), (other, second) in (pair for fan in self.fans for pair in pairwise(fan)):
            turn = wrap(cmath.phase(other - place) - cmath.phase(one - place) - second + first)
            gaps.append(turn * min(abs(one - place), abs(other - place)))
        return math.hypot(*gaps)

    def places(self) -> list[complex]:
        """The best place; or two, if nothing chooses between them; or none."""
        anchors = [centre for centre, _ in (*self.circles, *self.rays)] + [t for fan in self.fans for t, _ in fan]
        found = [place for place in self._crossings() if all(abs(place - anchor) > 1e-3 for anchor in anchors)]
        if not found:
            return []
        (least, best), *others = sorted(((self.misfit_m(place), place) for place in found), key=lambda pair: pair[0])
        reach = min(abs(best - anchor) for anchor in anchors)
        close = 3 * least + 2e-4 * reach
        rivals = [place for misfit, place in others if misfit < close and abs(place - best) > 0.05 * reach + 5 * least]
        return [best, *rivals[:1]]

    def _crossings(self) -> Iterator[complex]:
        circles = self.circles[:_MOST_LOCI]
        lines = self.rays[:_MOST_LOCI]
        for (one, first), (other, second) in [pair for fan in self.fans for pair in pairwise(fan)][:_MOST_LOCI]:
            twice = cmath.exp(2j * (second - first))
            if abs(1 - twice) > 1e-4:  # the angle is seen from a circle through its two targets
                centre = (other - one * twice) / (1 - twice)
                circles.append((centre, abs(one - centre)))
            elif one != other:
                lines.append((one, (other - one) / abs(other - one)))
        for (start, step), (other, other_step) in combinations(lines, 2):
            if abs(sine := (step / other_step).imag) > 1e-3:
                yield start + step * ((other - start) / other_step).imag / sine
        for (start, step), (centre, radius) in ((line, circle) for line in lines for circle in circles):
            foot = (centre - start) / step
            half = math.sqrt(max(radius**2 - foot.imag**2, 0.0))
            yield from (start + step * (foot.real + way * half) for way in (1, -1))
        for (centre, radius), (other, other_radius) in combinations(circles, 2):
            if (gap := abs(other - centre)) > 1e-4 * radius:
                along = (gap**2 + radius**2 - other_radius**2) / (2 * gap)
                across = math.sqrt(max(radius**2 - along**2, 0.0))
                yield from (centre + (other - centre) / gap * complex(along, way * across) for way in (1, -1))
