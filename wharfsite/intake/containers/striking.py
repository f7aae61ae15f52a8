"""Text that is struck through, wholly or in part, in any kind of file."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from wharfsite.intake.sheets import Cell, Faulty, text_cell
from wharfsite.text import T


class Run(NamedTuple):
    """A stretch of a cell's text that has one format."""

    text: str
    struck: bool


class Content(NamedTuple):
    """A cell's value, and whether all of it is struck through."""

    value: Cell
    struck: bool = False


def content_of(runs: Sequence[Run]) -> Content:
    """Of words that are partly struck, the rest is read. Where there is a figure, the cell is faulty."""
    whole = text_cell("".join(run.text for run in runs))
    if whole is None or not any(run.struck and run.text.strip() for run in runs):
        return Content(whole)
    standing = text_cell("".join(run.text for run in runs if not run.struck))
    if standing is None:
        return Content(whole, struck=True)
    if re.search(r"\d", whole):
        cause = T("Part of “{text}” is struck through. Leave only the value that counts.", text=whole[:40])
        return Content(Faulty(cause, whole))
    return Content(standing)
