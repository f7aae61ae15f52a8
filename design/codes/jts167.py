"""A pile's resistance in the ground: JTS 167-2018 4.2.7."""

from wharfsite.results import Clause, Step
from wharfsite.text import T, figure

# The ends of table 4.2.7, in compression.
LEAST_FACTOR = 1.30  # a driven pile, after static tests
GREATEST_DRIVEN_FACTOR = 1.55  # a driven pile, from the soil's parameters
GREATEST_FACTOR = 1.80  # a socket in rock


def clause(number: str) -> Clause:
    """The reference that a step or check cites, for a clause such as "4.2.7"."""
    return Clause("JTS 167", "2018", number)


def safest_factor(on_rock: bool) -> float:
    """The greatest γR that table 4.2.7 has for such a pile."""
    return GREATEST_FACTOR if on_rock else GREATEST_DRIVEN_FACTOR


def ground_resistance(ultimate_kN: float, factor: float) -> Step:
    """The design resistance in kN, from the ultimate capacity and γR (4.2.7.1)."""
    numbers = f"{figure(ultimate_kN)}/{figure(factor, 2)}"
    return Step(T("The ground's resistance"), "Qd = Qud/γR", numbers, ultimate_kN / factor, "kN", clause("4.2.7.1"))
