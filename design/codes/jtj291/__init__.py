"""JTJ 291-98, Design and Construction Code for Open Type Wharf on Piles (高桩码头设计与施工规范)."""

from functools import cache

from wharfsite.results import Clause


@cache
def clause(number: str) -> Clause:
    """The reference that a step or check cites, for a clause such as "4.3.4.1" or a formula such as "4.3.4-2"."""
    return Clause("JTJ 291", "98", number)
