"""The moment in a long pile below the mudline, by the m-method.

With z̄ = z/T the deflection obeys y⁗ + z̄·y = 0. The toe is free, at z̄ = 4. Then

    M = H0·T·Am + M0·Bm

where H0 and M0 are the shear and moment at the mudline.
"""

from functools import cache

import numpy as np
from numpy.polynomial import Polynomial

LONG_PILE_DEPTH = 4.0  # in units of T
_TERMS = 60


def _solution(order: int) -> Polynomial:
    """The power series whose derivative of this order is 1 at the mudline, while the other three are 0."""
    coefficients = np.zeros(_TERMS)
    coefficients[order] = 1 / (1, 1, 2, 6)[order]
    for power in range(_TERMS - 5):
        divisor = (power + 2) * (power + 3) * (power + 4) * (power + 5)
        coefficients[power + 5] = -coefficients[power] / divisor
    return Polynomial(coefficients)


def _at_toe(deflection: Polynomial) -> list[float]:
    """Its moment and its shear there."""
    return [deflection.deriv(order)(LONG_PILE_DEPTH) for order in (2, 3)]


def _moment_with_free_toe(loaded: Polynomial) -> Polynomial:
    """Add the shift and the turn at the mudline that leave no moment or shear at the toe."""
    shifted = _solution(0)
    turned = _solution(1)
    at_toe = np.column_stack([_at_toe(shifted), _at_toe(turned)])
    shift, turn = np.linalg.solve(at_toe, -np.array(_at_toe(loaded)))
    return (loaded + shift * shifted + turn * turned).deriv(2)


@cache
def moment_factors(depth: float) -> tuple[float, float]:
    """Am and Bm at a depth that is given in units of T."""
    under_shear = _moment_with_free_toe(_solution(3))
    under_moment = _moment_with_free_toe(_solution(2))
    return float(under_shear(depth)), float(under_moment(depth))
