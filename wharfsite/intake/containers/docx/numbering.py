"""Word's automatic numbers, which are not stored but counted (ECMA-376 Part 1, 17.9)."""

import re
from dataclasses import dataclass, field

from wharfsite.intake.containers.archive import Archive, Attributes, LocalNames
from wharfsite.intake.containers.docx.symbols import as_shown
from wharfsite.intake.sheets import MOST_ROWS, too_many
from wharfsite.text import T

_local = LocalNames()
_PART = "word/numbering.xml"
_LEVELS = 9
_LEVEL_SETTINGS = frozenset(("start", "numFmt", "lvlText", "lvlRestart", "isLgl", "pStyle"))
_CHINESE = "一二三四五六七八九十"
_SERIES = {
    "upperLetter": "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "lowerLetter": "abcdefghijklmnopqrstuvwxyz",
    "decimalEnclosedCircle": "①②③④⑤⑥⑦⑧⑨⑩",
    "decimalEnclosedCircleChinese": "①②③④⑤⑥⑦⑧⑨⑩",
    "chineseCounting": _CHINESE,
    "chineseCountingThousand": _CHINESE,
    "japaneseCounting": _CHINESE,
}

# By the name of the element that sets each: its value.
_Level = dict[str, str]


@dataclass
class _List:
    """A definition (`abstractNum`), or a use of one (`num`), which may override its levels and their starts."""

    definition: str = ""
    levels: dict[int, _Level] = field(default_factory=dict)
    restarts: dict[int, int] = field(default_factory=dict)


class Numbering:
    """Lists that share a definition share its counts."""

    def __init__(self) -> None:
        self._definitions: dict[str, _List] = {}
        self._lists: dict[str, _List] = {}
        self._counts: dict[str, dict[int, int]] = {}
        self._current = _List()
        self._depth = 0

    def start(self, name: str, attributes: Attributes) -> None:
        """Take in an element of the numbering part."""
        tag = _local[name]
        named = _local.of(attributes)
        if len(self._definitions) + len(self._lists) > MOST_ROWS:
            raise too_many(T("formats"), MOST_ROWS)
        if tag == "abstractNum":
            self._current = self._definitions[named.get("abstractNumId", "")] = _List()
        elif tag == "num":
            self._current = self._lists[named.get("numId", "")] = _List()
        elif tag == "abstractNumId":
            self._current.definition = named.get("val", "")
        elif tag in ("lvl", "lvlOverride"):
            self._depth = int(named.get("ilvl", 0))
        elif tag == "startOverride":
            self._current.restarts[self._depth] = int(named.get("val", 0))
        elif tag in _LEVEL_SETTINGS and 0 <= self._depth < _LEVELS:
            # A custom format comes first, followed by a plainer one for older programs.
            self._current.levels.setdefault(self._depth, {}).setdefault(tag, named.get("val", "")[:100])

    def next_label(self, list_id: str, depth_given: str | None, style: str | None) -> str | None:
        """Count a paragraph, and give the number shown before it: empty for a bullet, None if it cannot be told."""
        used = self._lists.get(list_id)
        if used is None or used.definition not in self._definitions:
            return None
        levels = self._definitions[used.definition].levels | used.levels
        depth = next((depth for depth, level in levels.items() if style and level.get("pStyle") == style), 0)
        if depth_given is not None:
            depth = int(depth_given)
        if depth not in levels:
            return None
        counts = self._counts.setdefault(used.definition, {})
        _advance(counts, levels, depth)
        if depth in used.restarts:
            counts[depth] = used.restarts.pop(depth)
        return _label(counts, levels, depth)


def _advance(counts: dict[int, int], levels: dict[int, _Level], depth: int) -> None:
    """Count one at `depth`. Outer levels start if they have not, and inner ones start again."""
    for other, level in levels.items():
        first = int(level.get("start") or 0)
        if other == depth:
            counts[other] = counts.get(other, first - 1) + 1
        elif other < depth:
            counts.setdefault(other, first)
        elif depth < int(level.get("lvlRestart") or _LEVELS):
            counts.pop(other, None)


def _label(counts: dict[int, int], levels: dict[int, _Level], depth: int) -> str | None:
    """The level's template with each %1, %2… filled in. None if one of them cannot be told."""
    level = levels[depth]
    template = level.get("lvlText", "")
    if level.get("numFmt") == "bullet":  # Word makes a bullet of a minus sign that is typed with a space after it
        return "-" if as_shown(template, "symbol") in ("-", "–", "−", "—") else ""
    label = ""
    for piece in re.split(r"(%[1-9])", template):
        if not re.fullmatch(r"%[1-9]", piece):
            label += piece
            continue
        shown_depth = int(piece[1]) - 1
        if shown_depth not in counts or shown_depth not in levels:
            return None
        style = "decimal" if "isLgl" in level else levels[shown_depth].get("numFmt", "decimal")
        figure = _figure(counts[shown_depth], style)
        if figure is None:
            return None
        label += figure
    return label


def _figure(count: int, style: str) -> str | None:
    if style in ("decimal", "decimalHalfWidth", "decimalFullWidth"):
        return str(count)
    if style == "decimalZero":
        return f"{count:02}"
    if style == "none":
        return ""
    series = _SERIES.get(style, "")
    return series[count - 1] if 1 <= count <= len(series) else None


def read_numbering(archive: Archive) -> Numbering:
    """The document's lists, of which there may be none."""
    numbering = Numbering()
    if _PART in archive:
        archive.stream(_PART, numbering.start)
    return numbering
