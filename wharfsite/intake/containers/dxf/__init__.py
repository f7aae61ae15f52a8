"""Tables in DXF drawings. Each table that can be told from the rest of the drawing is a sheet.

    bytes --records--> entities --shapes--> labels and lines --ruled, unruled--> tables --captions--> sheets

ezdxf's own loader is not used: it builds the whole drawing before a limit can be checked, and takes a GBK file with no
code page for a Western one.
"""

from collections import defaultdict
from statistics import median_low

from wharfsite.errors import BadInput
from wharfsite.intake.containers.dxf.captions import with_captions
from wharfsite.intake.containers.dxf.labels import Label
from wharfsite.intake.containers.dxf.page import Effort, Page, Table
from wharfsite.intake.containers.dxf.records import is_dxf, read_drawing
from wharfsite.intake.containers.dxf.ruled import ruled_tables
from wharfsite.intake.containers.dxf.shapes import Shapes, spaces
from wharfsite.intake.containers.dxf.unruled import unruled_tables
from wharfsite.intake.sheets import Book, Sheet
from wharfsite.text import T

__all__ = ["is_dxf", "read_dxf"]

_FEWEST_LABELS = 3
_MOST_DIRECTIONS = 12
_SAME_DIRECTION_DEGREES = 2


def read_dxf(content: bytes) -> list[Sheet]:
    """The tables of model space, then those of each layout. Several are named by their number and title."""
    effort = Effort()
    found: list[tuple[str, Sheet]] = []
    for shapes in spaces(read_drawing(content)):
        found += _tables(shapes, effort)
    if not found:
        raise BadInput(
            T("This is a DXF drawing, and no table of text was found in it. Export the table as xlsx or CSV.")
        )
    book = Book()
    for number, (title, sheet) in enumerate(found, start=1):
        if len(found) > 1:
            sheet.name = f"{number} {title[:25]}".strip()
        book.add_whole(sheet)
    return book.sheets


def _tables(shapes: Shapes, effort: Effort) -> list[tuple[str, Sheet]]:
    taken: set[Label] = set()
    found = []
    for degrees in _directions(shapes.labels):
        page = Page(shapes, degrees, taken, effort)
        if not page.upright:
            continue
        tables: list[Table] = [*ruled_tables(page), *unruled_tables(page)]
        found += with_captions(tables, page)
    return found


def _directions(labels: list[Label]) -> list[float]:
    """The directions in which most text runs, in degrees, the commonest first."""
    alike = defaultdict(list)
    for label in labels:
        sector = round(label.degrees / _SAME_DIRECTION_DEGREES) % (360 // _SAME_DIRECTION_DEGREES)
        alike[sector].append(label.degrees)
    commonest = sorted(alike.values(), key=len, reverse=True)[:_MOST_DIRECTIONS]
    return [median_low(angles) for angles in commonest if len(angles) >= _FEWEST_LABELS]
