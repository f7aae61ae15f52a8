"""Reading between the entries of a printed table."""

from collections.abc import Mapping, Sequence

import numpy as np


def between(table: Mapping[float, float], x: float) -> float:
    """The entry at x, on a straight line between its neighbours. Beyond either end it gives that end's entry."""
    return float(np.interp(x, list(table), list(table.values())))


def _weights(keys: Sequence[float], x: float) -> list[float]:
    """How much each key's entry counts toward the entry at x."""
    return [between({key: float(key == own) for key in keys}, x) for own in keys]


def across(
    rows: Mapping[float, Sequence[float | None]], columns: Sequence[float], row: float, column: float
) -> float | None:
    """The entry at a row and a column, read as by `between` in both directions. It is None next to a blank."""
    column_weights = _weights(columns, column)
    terms = []
    for row_weight, cells in zip(_weights(list(rows), row), rows.values(), strict=True):
        for column_weight, cell in zip(column_weights, cells, strict=True):
            weight = row_weight * column_weight
            if weight > 1e-9:
                if cell is None:
                    return None
                terms.append(weight * cell)
    return sum(terms)


def step_for(table: Mapping[float, object], x: float) -> float:
    """The first key that is at least x, for a table that goes in steps. The keys must rise, and reach x."""
    return next(key for key in table if round(x, 9) <= key)
