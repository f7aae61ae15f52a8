"""The texts of an xlsx: plain, or in runs that each have a font."""

import re
from dataclasses import dataclass, field

from wharfsite.intake.containers.archive import TRUE, Archive, Attributes, LocalNames
from wharfsite.intake.containers.striking import Content, Run, content_of
from wharfsite.intake.sheets import MOST_CELLS, text_cell, too_many
from wharfsite.text import T

_local = LocalNames()

# Each run's text, and whether it is struck. A run with no font of its own has None, and takes the cell's.
RichText = list[tuple[str, bool | None]]


@dataclass
class SharedStrings:
    texts: list[str | None] = field(default_factory=list)
    rich: dict[int, RichText] = field(default_factory=dict)


def unescaped(text: str) -> str:
    """With each _x00HH_ turned back into its character."""
    if "_x" in text:
        return re.sub(r"_x(00[0-9A-Fa-f]{2})_", lambda found: chr(int(found[1], 16)), text)
    return text


def is_on(attributes: Attributes) -> bool:
    """Whether an element such as `strike` switches its property on."""
    return attributes.get("val", "1") in TRUE


def rich_content(runs: RichText, cell_is_struck: bool) -> Content:
    """What a text in runs comes to, in a cell whose own font is struck or not."""
    return content_of([Run(unescaped(text), cell_is_struck if struck is None else struck) for text, struck in runs])


def read_strings(archive: Archive, part: str) -> SharedStrings:
    """The workbook's table of texts, without their phonetic guides."""
    reader = _Reader()
    if part in archive:
        archive.stream(part, reader.start, reader.end, reader.chunks.append)
    return reader.strings


class _Reader:
    def __init__(self) -> None:
        self.strings = SharedStrings()
        self.chunks: list[str] = []
        self.runs: RichText = []
        self.run_struck: bool | None = None
        self.has_fonts = False
        self.phonetic = False

    def start(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        if tag == "t":
            self.chunks.clear()
        elif tag == "rPr":
            self.run_struck = False
            self.has_fonts = True
        elif tag == "strike":
            self.run_struck = is_on(attributes)
        elif tag == "rPh":
            self.phonetic = True

    def end(self, name: str) -> None:
        tag = _local[name]
        if tag == "t" and not self.phonetic:
            self.runs.append(("".join(self.chunks), self.run_struck))
        elif tag == "si":
            self.end_string()
        elif tag == "r":
            self.run_struck = None
        elif tag == "rPh":
            self.phonetic = False

    def end_string(self) -> None:
        texts = self.strings.texts
        if len(texts) == MOST_CELLS:
            raise too_many(T("cells"), MOST_CELLS)
        if self.has_fonts:
            self.strings.rich[len(texts)] = self.runs
            self.has_fonts = False
        text = self.runs[0][0] if len(self.runs) == 1 else "".join(piece for piece, _ in self.runs)
        texts.append(text_cell(unescaped(text)))
        self.runs = []
