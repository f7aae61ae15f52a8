"""An ACAD_TABLE that has no block to show it, drawn from the cells that it lists."""

from itertools import accumulate, product

from wharfsite.intake.containers.dxf.labels import CENTRE, Label
from wharfsite.intake.containers.dxf.records import Entity, Tag, number
from wharfsite.intake.containers.dxf.strings import lines_of
from wharfsite.intake.containers.striking import Run
from wharfsite.intake.sheets import damaged

_ROW_HEIGHT = 141
_COLUMN_WIDTH = 142
_CELL_START = 171
_COLUMNS_MERGED = 175
_ROWS_MERGED = 176
_SHOWN_TEXT = 302  # from AutoCAD 2007


def draw_table(entity: Entity, encoding: str) -> tuple[list[Label], list[list[complex]]]:
    """The cells' texts and outlines, with the table's top left corner at the origin."""
    head, *cells = _split_at_cells(entity.tags)
    heights = [number(value) for code, value in head if code == _ROW_HEIGHT]
    widths = [number(value) for code, value in head if code == _COLUMN_WIDTH]
    if not cells or len(cells) != len(heights) * len(widths):
        raise damaged()
    xs = [0, *accumulate(widths)]
    ys = [0, *(-depth for depth in accumulate(heights))]
    text_height = min(*heights, *widths) / 2
    labels = []
    outlines = []
    covered: set[tuple[int, int]] = set()
    for (row, column), tags in zip(product(range(len(heights)), range(len(widths))), cells, strict=True):
        if (row, column) in covered:
            continue
        first = dict(reversed(tags))
        below = min(row + max(int(number(first.get(_ROWS_MERGED, b"1"))), 1), len(heights))
        beyond = min(column + max(int(number(first.get(_COLUMNS_MERGED, b"1"))), 1), len(widths))
        covered.update(product(range(row, below), range(column, beyond)))
        top_left = complex(xs[column], ys[row])
        bottom_right = complex(xs[beyond], ys[below])
        outlines.append(
            [top_left, complex(xs[beyond], ys[row]), bottom_right, complex(xs[column], ys[below]), top_left]
        )
        label = Label(_runs(tags, encoding), (top_left + bottom_right) / 2, 1, text_height, CENTRE)
        label.width = 0
        labels.append(label)
    return labels, outlines


def _split_at_cells(tags: list[Tag]) -> list[list[Tag]]:
    parts: list[list[Tag]] = [[]]
    for tag in tags:
        if tag[0] == _CELL_START:
            parts.append([])
        parts[-1].append(tag)
    return parts


def _runs(tags: list[Tag], encoding: str) -> list[Run]:
    chunks = [value for code, value in tags if code == _SHOWN_TEXT][:1]
    if not any(chunks):
        chunks = [value for code, value in tags if code in (1, 2, 3)]
    runs = []
    for line in lines_of(b"".join(chunks).decode(encoding), is_mtext=True):
        runs += [*line, Run("\n", struck=False)]
    return runs
