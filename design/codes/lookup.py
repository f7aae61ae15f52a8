"""Reading between the entries of a printed table."""

from collections.abc import Mapping, Sequence

import numpy as np


def between(table: Mapping[float, float], x: float) -> float:
    """Beyond either end it gives that end's entry."""
    return float(np.interp(x, list(table), list(table.values())))


def across(
    rows: Mapping[float, Sequence[float | None]], columns: Sequence[float], row: float, column: float
) -> float | None:
    """Likewise in two directions. There is no answer next to a blank."""
    by_row = [between({key: float(key == own) for key in rows}, row) for own in rows]
    by_column = [between({key: float(key == own) for key in columns}, column) for own in columns]
    cells = [
        (first * second, cell)
        for first, line in zip(by_row, rows.values(), strict=True)
        for second, cell in zip(by_column, line, strict=True)
        if first * second > 1e-9
    ]
    return None if any(cell is None for _, cell in cells) else sum(weight * (cell or 0.0) for weight, cell in cells)


def step_for(table: Mapping[float, object], x: float) -> float:
    """The first key that is at least x."""
    return next(key for key in table if round(x, 9) <= key)
