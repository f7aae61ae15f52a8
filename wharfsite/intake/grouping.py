"""Giving each column the labels that stand over it, where a header of several rows has lost its merges."""

from collections import Counter

Parts = tuple[str, ...]


def _parts(grid: list[list[str]]) -> list[Parts]:
    """The texts over each column from the top down, without blanks and repeats."""
    return [tuple(dict.fromkeys(filter(None, texts))) for texts in zip(*grid, strict=True)]


def with_group_labels(grid: list[list[str]], levels: list[int]) -> list[Parts]:
    """Where merges are lost, as in CSV, a group's label stands over only its first column, or its last.

    It is given to the rest of the group only if that tells all the like sub-headings apart. Otherwise a measured X
    could be paired with a design Y.
    """
    bare = _parts(grid)
    leaves = Counter(parts[-1] for parts in bare if parts)
    for step in (1, -1):  # spread the labels rightward, and failing that leftward
        lines = [line[::step] for line in grid]
        for level in levels:
            _spread(lines[level], lines[:level], lines[level + 1 :])
        spread = _parts(lines)[::step]
        if _tells_apart(spread, leaves):
            return spread
    return bare


def _tells_apart(columns: list[Parts], leaves: Counter[str]) -> bool:
    """Whether the columns that share a lowest heading, as `leaves` counts them, each have labels of their own."""
    alike = [parts for parts in columns if parts and leaves[parts[-1]] > 1]
    return len(set(alike)) == len(alike) and all(len(parts) > 1 for parts in alike)


def _spread(line: list[str], above: list[list[str]], below: list[list[str]]) -> None:
    """A label goes on to the right over sub-headings, and across one column that a wide sub-heading leaves empty."""

    def is_divided(column: int) -> bool:
        return any(row[column] for row in below)

    for column in range(1, len(line)):
        before = column - 1
        if before > 0 and not line[before] and not is_divided(before):
            before -= 1
        same_group = all(row[column] == row[before] for row in above)
        if not line[column] and same_group and is_divided(before) and is_divided(column):
            line[column] = line[before]
