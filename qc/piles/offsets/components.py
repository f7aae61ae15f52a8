"""Taking the offsets that a row states apart into figures, each with its axis and its side."""

import re
from dataclasses import dataclass, replace

from qc.piles.offsets.columns import OFFSET_KEYS, SIDE_WORDS, SIDES
from wharfsite.intake.headings import Heading
from wharfsite.intake.numbers import OVER_MARKS
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Place, column_letter
from wharfsite.intake.sheets import Cell, Faulty, shown
from wharfsite.intake.spelling import fold, is_blank

_LETTER = "(^|[^a-z]|^d|offset|deviation|delta|along|in){}($|[^a-z]|offset|dev|mm)"
_AXES = (  # the first that a heading fits counts
    ("A", _LETTER.format("a")),
    ("B", _LETTER.format("b")),
    ("A", "纵|轴向|顺岸|沿(码头|轴线|岸)|along|longitudinal"),
    ("B", "横|垂直|法向|across|transverse|lateral"),
    ("X", _LETTER.format("[xn]") + "|南北|北向|northing"),
    ("Y", _LETTER.format("[ye]") + "|东西|东向|easting"),
)
# Each side as the name of its pair, and whether it is the first of the two.
SIDE_PAIRS = {
    **dict.fromkeys(("上游", "上", "upstream"), ("upstream", True)),
    **dict.fromkeys(("下游", "下", "downstream"), ("upstream", False)),
    **dict.fromkeys(("岸", "陆", "里", "内", "后", "landward", "shore"), ("shore", True)),
    **dict.fromkeys(("海", "江", "河", "水", "外", "前", "seaward", "sea"), ("shore", False)),
    **dict.fromkeys(("东", "east"), ("east", True)),
    **dict.fromkeys(("西", "west"), ("east", False)),
    **dict.fromkeys(("北", "north"), ("north", True)),
    **dict.fromkeys(("南", "south"), ("north", False)),
    "左": ("left", True),
    "右": ("left", False),
}
_USUAL_ORDER = {"upstream": 0, "shore": 2}  # along the wharf before across it
_TOKEN = re.compile(rf"(?P<figure>[-+]?\d+(?:[.,]\d+)?\s*(?:[cm]?m(?![a-z]))?)|(?P<side>{SIDE_WORDS})|[\s,;、/()]+")


@dataclass(frozen=True)
class Component:
    """One figure of a row. `axis` is A, B, X, Y or ""; `side` is a word, a column's letter after "@", or ""."""

    figure: str
    heading: Heading
    axis: str
    side: str


def _axis_of(key: str, heading: Heading) -> str:
    if key != OFFSET_KEYS[0]:
        return key[-1].upper()
    return next((axis for axis, pattern in _AXES if re.search(pattern, heading.words)), "")


def _side_over(heading: Heading) -> str:
    """The side that a column is for, as in 偏东 or 纵向 / 上游."""
    last = re.sub(r"\(.*?\)", "", fold(heading.parts[-1] if heading.parts else "")).lower()
    found = re.fullmatch(rf"(?:[纵横]向|桩顶|偏[位差移])*\s*({SIDE_WORDS})(?:偏[位差移])?", last.strip())
    return _bare_side(found[1]) if found else ""


def _bare_side(word: str) -> str:
    """A side without the words around it: 东 from 偏东 or 东侧."""
    return re.sub("^[偏向往朝靠]|[侧移偏]$", "", word)


def components_of(row: Row) -> list[Component] | None:
    """A row's figures, each with its side. None if a cell cannot be read, or the sides and figures do not pair."""
    found = []
    for key in OFFSET_KEYS:
        if key not in row.layout:
            continue
        for heading, cells in _cells_by_heading(row, key).items():
            paired = _paired(cells)
            if paired is None:
                return None
            axis = _axis_of(key, heading)
            found += [Component(figure, heading, axis, side or _side_over(heading)) for figure, side in paired]
    return _with_sides_apart(found, row)


def _cells_by_heading(row: Row, key: str) -> dict[Heading, list[tuple[str, Cell]]]:
    """The cells under each heading, with their columns' letters. A labelled box has no letter."""
    source = row.source(key)
    letters = [column_letter(index) for index in source.columns] or [""] * len(source.fixed)
    groups: dict[Heading, list[tuple[str, Cell]]] = {}
    for heading, letter, cell in zip(source.headings, letters, source.cells_in(row.cells), strict=True):
        groups.setdefault(heading, []).append((letter, cell))
    return groups


def faulty_offset(row: Row) -> tuple[Place, str]:
    """Where a row's offsets cannot be read, and what stands there: the first cell to blame, or else them all."""
    keys = [key for key in OFFSET_KEYS if key in row.layout]
    for source in map(row.source, keys):
        for index, cell in zip(source.columns, source.cells_in(row.cells), strict=False):
            if not is_blank(cell) and _tokens(cell) is None:
                return Place(row.sheet, row.number, index), shown(cell)
    return row.place(keys[0]), " ".join(map(row.text, keys))


def _tokens(cell: Cell) -> list[re.Match[str]] | None:
    """A cell's figures and sides, or None if it holds anything else. A figure in brackets may be a negative."""
    text = fold(shown(cell)).lower().replace("±0", "0").strip(OVER_MARKS)
    tokens = list(_TOKEN.finditer(text))
    is_whole = sum(len(token[0]) for token in tokens) == len(text)
    is_bracketed = re.fullmatch(r"\([\d.]+\)", text)
    return tokens if is_whole and not is_bracketed and not isinstance(cell, Faulty) else None


def _sides_apart(row: Row) -> list[str]:
    """The sides in columns of their own, or in a remark that says nothing else. A lone 海侧 may only place the pile."""
    written = row.written(SIDES.key) or row.written("remark")
    sides = []
    for heading, cell in written:
        text = fold(shown(cell)).lower()
        own = _only_sides(text)
        is_of_offsets = len(written) > 1 or len(own) > 1 or re.search("[偏向]", text + heading.words)
        if is_of_offsets:
            sides += sorted(own, key=_usual_place)
    return sides


def _only_sides(text: str) -> list[str]:
    """The sides that a text names, or none if it holds anything else."""
    tokens = [token for token in _TOKEN.finditer(text) if not token["figure"]]
    if sum(len(token[0]) for token in tokens) != len(text):
        return []
    return [_bare_side(token["side"]) for token in tokens if token["side"]]


def _usual_place(side: str) -> int:
    pair, _ = SIDE_PAIRS[side]
    return _USUAL_ORDER.get(pair, 1)


def _with_sides_apart(components: list[Component], row: Row) -> list[Component] | None:
    """Such sides go with the figures that have none, in their order. None if they do not pair."""
    sides = _sides_apart(row)
    bare = [one for one in components if not one.side or one.side.startswith("@")]
    if not sides or not bare:
        return components
    return _given_sides(components, bare, sides)


def _given_sides(components: list[Component], bare: list[Component], sides: list[str]) -> list[Component] | None:
    """The components, with the `bare` ones among them given the sides in turn."""
    if len(bare) > len(sides):  # a zero needs no side, and nor does a total
        bare = [one for one in bare if one.figure.strip("0.") and one.axis]
    if len(bare) != len(sides):
        return None
    return [replace(one, side=sides[bare.index(one)]) if one in bare else one for one in components]


def _paired(cells: list[tuple[str, Cell]]) -> list[tuple[str, str]] | None:
    """The figures and sides in the cells under one heading. Two columns with no words are a side each."""
    figures: list[tuple[str, str]] = []
    sides = []
    for letter, cell in cells:
        if is_blank(cell):
            continue
        tokens = _tokens(cell)
        if tokens is None:
            return None
        figures += [(token["figure"].strip(), letter) for token in tokens if token["figure"]]
        sides += [_bare_side(token["side"]) for token in tokens if token["side"]]
    if not sides:
        return _sided_by_column(figures, cells)
    if len(sides) != len(figures):
        return None
    return [(figure, side) for (figure, _), side in zip(figures, sides, strict=True)]


def _sided_by_column(figures: list[tuple[str, str]], cells: list[tuple[str, Cell]]) -> list[tuple[str, str]]:
    """Each figure with its column as its side, if the heading spans several columns. Else with no side."""
    if len(cells) > 1 and all(letter for letter, _ in cells):
        return [(figure, f"@{letter}") for figure, letter in figures]
    return [(figure, "") for figure, _ in figures]
