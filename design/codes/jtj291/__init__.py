"""JTJ 291-98, Design and Construction Code for Open Type Wharf on Piles (高桩码头设计与施工规范)."""

from functools import cache

from wharfsite.results import Clause


@cache
def clause(number: str) -> Clause:
    return Clause("JTJ 291", "98", number)
