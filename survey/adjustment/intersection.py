"""Where one point can be, given its rays, distances and angles to points that are already placed."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, pairwise, product
from operator import itemgetter

from survey.adjustment.sightings import wrap

Circle = tuple[complex, float]
Ray = tuple[complex, complex]  # its start, and a unit step along it
_MOST_LOCI = 7  # of each sort: every pair is crossed, and more would add little


@dataclass
class Clues:
    """The loci of one point, in m and rad: a circle for each distance, and a ray for each oriented direction."""

    circles: list[Circle] = field(default_factory=list)
    rays: list[Ray] = field(default_factory=list)
    fans: list[list[tuple[complex, float]]] = field(default_factory=list)  # its own directions to placed targets

    def misfit_m(self, place: complex) -> float:
        """The root sum of squares by which a place misses the clues, with angles taken as sideways distances."""
        gaps = [abs(place - centre) - radius for centre, radius in self.circles]
        gaps += [abs(place - start) * cmath.phase((place - start) / step) for start, step in self.rays]
        for fan in self.fans:
            for (one, first), (other, second) in pairwise(fan):
                turn = wrap(cmath.phase(other - place) - cmath.phase(one - place) - second + first)
                gaps.append(turn * min(abs(one - place), abs(other - place)))
        return math.hypot(*gaps)

    def places(self) -> list[complex]:
        """The best place; or two, if nothing chooses between them; or none."""
        anchors = self._anchors()
        found = [place for place in self._crossings() if all(abs(place - anchor) > 1e-3 for anchor in anchors)]
        if not found:
            return []
        ranked = [(self.misfit_m(place), place) for place in found]
        ranked.sort(key=itemgetter(0))
        least_misfit_m, best = ranked[0]
        reach_m = min(abs(best - anchor) for anchor in anchors)
        # A rival fits nearly as well, and lies too far off to be the same place found from other clues.
        close_fit_m = 3 * least_misfit_m + 2e-4 * reach_m
        far_m = 0.05 * reach_m + 5 * least_misfit_m
        for misfit_m, place in ranked[1:]:
            if misfit_m < close_fit_m and abs(place - best) > far_m:
                return [best, place]
        return [best]

    def _anchors(self) -> list[complex]:
        """The placed points that the clues come from. Loci cross at these too, and that is no answer."""
        anchors = [centre for centre, _ in self.circles]
        anchors += [start for start, _ in self.rays]
        anchors += [target for fan in self.fans for target, _ in fan]
        return anchors

    def _crossings(self) -> Iterator[complex]:
        circles = self.circles[:_MOST_LOCI]
        lines = self.rays[:_MOST_LOCI]
        angles = [pair for fan in self.fans for pair in pairwise(fan)]
        for (one, first), (other, second) in angles[:_MOST_LOCI]:
            twice = cmath.exp(2j * (second - first))
            if abs(1 - twice) > 1e-4:  # the angle is seen from a circle through its two targets
                centre = (other - one * twice) / (1 - twice)
                circles.append((centre, abs(one - centre)))
            elif one != other:
                lines.append((one, (other - one) / abs(other - one)))
        for line, other_line in combinations(lines, 2):
            yield from _line_with_line(line, other_line)
        for line, circle in product(lines, circles):
            yield from _line_with_circle(line, circle)
        for circle, other_circle in combinations(circles, 2):
            yield from _circle_with_circle(circle, other_circle)


def _line_with_line(line: Ray, other_line: Ray) -> list[complex]:
    """Nearly parallel lines give no crossing."""
    start, step = line
    other, other_step = other_line
    sine = (step / other_step).imag
    if abs(sine) > 1e-3:
        return [start + step * ((other - start) / other_step).imag / sine]
    return []


def _line_with_circle(line: Ray, circle: Circle) -> list[complex]:
    """A line that misses the circle gives its nearest point, twice."""
    start, step = line
    centre, radius = circle
    foot = (centre - start) / step  # the centre, along the line and across it
    half_chord = math.sqrt(max(radius**2 - foot.imag**2, 0.0))
    return [start + step * (foot.real + way * half_chord) for way in (1, -1)]


def _circle_with_circle(circle: Circle, other_circle: Circle) -> list[complex]:
    """Circles about one centre give no crossing."""
    centre, radius = circle
    other, other_radius = other_circle
    gap = abs(other - centre)
    if gap > 1e-4 * radius:
        along = (gap**2 + radius**2 - other_radius**2) / (2 * gap)
        across = math.sqrt(max(radius**2 - along**2, 0.0))
        return [centre + (other - centre) / gap * complex(along, way * across) for way in (1, -1)]
    return []
