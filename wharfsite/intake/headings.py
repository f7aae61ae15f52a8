"""What one column's heading says: which declared column it is, in what unit, and whether design or measured."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache

from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.spelling import fold, squash
from wharfsite.intake.units import unit_named
from wharfsite.text import CHINESE, ENGLISH

_FIGURES = {
    Figures.DEVIATION: "偏差|偏位|偏移|误差|差值|较差|δ|∆|deviation|offset|difference|delta|error|residual",
    Figures.DESIGN: "设计|理论|图纸|放样|计划|design(?:ed)?|theoretical|nominal|planned|target|proposed",
    Figures.MEASURED: "实测|实际|测量|竣工|观测|复测|measured|actual|asbuilt|asdriven|surveyed|observed",
}
_FILLER = re.compile(
    f"{_FIGURES[Figures.DESIGN]}|{_FIGURES[Figures.MEASURED]}|坐标系?|座标|桩位|位置|桩顶|桩心|中心|国家|施工|值|数据|成果"
    "|cgcs2000|(?:19)?85|coordinates?|coords?|position|values?|national|construction|grid"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TRAILING_UNIT = re.compile(r"(.+?)(?:\s*[/_,]\s*|\s+|(?<=[\u4e00-\u9fff]))(mm/m|[a-z%‰°.]+|毫米|厘米|米)", re.I)
_SCRIPTS = re.compile(r"[\u4e00-\u9fff]+|[^\u4e00-\u9fff]+")


@dataclass(frozen=True)
class Heading:
    """`sure` is false when the heading names a column but also holds words that are not understood."""

    text: str = ""
    key: str | None = None
    unit: str | None = None
    figures: Figures = Figures.UNSAID
    sure: bool = True
    synonym: int = 0  # its place among the column's names: the earlier, the more telling
    understood: bool = False  # it is a column's name, a unit, or a word such as "measured"


def _core(text: str) -> str:
    return _FILLER.sub("", squash(text))


@cache
def _names(spec: TableSpec) -> tuple[dict[str, tuple[str, int]], dict[str, tuple[str, int]]]:
    """Each column's names as declared, and again without filler words where that leaves no doubt."""
    exact: dict[str, tuple[str, int]] = {}
    cores: dict[str, dict[str, int]] = defaultdict(dict)
    for column in spec.columns:
        labels = [column.label.render(language) for language in (CHINESE, ENGLISH)]
        for rank, name in enumerate((*labels, column.key, *column.synonyms)):
            exact.setdefault(squash(name), (column.key, rank))
            cores[_core(name)].setdefault(column.key, rank)
    return exact, {core: next(iter(keys.items())) for core, keys in cores.items() if core and len(keys) == 1}


def _take_units(parts: tuple[str, ...], names: dict[str, tuple[str, int]]) -> tuple[list[str], str | None]:
    words, unit = [], None
    for part in map(fold, parts):
        part = " ".join(part.split())
        for index, piece in enumerate(_BRACKETS.split(part)):
            piece, bracketed = piece.strip(), index % 2 == 1
            named = unit_named(piece)
            if named and (squash(piece) not in names or (bracketed and named != "n")):
                unit = named
            elif squash(piece) not in names and (end := _TRAILING_UNIT.fullmatch(piece)) and _is_unit(end[2], names):
                words.append(end[1])
                unit = unit_named(end[2])
            elif piece:
                words.append(piece)
    return words, unit


def _is_unit(text: str, names: dict[str, tuple[str, int]]) -> bool:
    return unit_named(text) is not None and squash(text) not in names


@lru_cache(maxsize=4096)
def read_heading(spec: TableSpec, parts: tuple[str, ...]) -> Heading:
    """`parts` are the texts over a column, from the top down."""
    text = " / ".join(" ".join(part.split()) for part in parts)
    if len(text) > 200:
        return Heading(text[:200])
    exact, cores = _names(spec)
    words, unit = _take_units(parts, exact)
    whole = squash("".join(words))
    figures = next((kind for kind, pattern in _FIGURES.items() if re.search(pattern, whole)), Figures.UNSAID)
    if re.search("[△∆]", text):
        figures = Figures.DEVIATION
    elif whole in exact:
        own = figures if figures == spec.figures else Figures.UNSAID
        return Heading(text, exact[whole][0], unit, own, True, exact[whole][1], True)
    core = _core(whole)
    if core in cores:
        return Heading(text, cores[core][0], unit, figures, True, cores[core][1], True)
    pieces = [piece for word in words for piece in _pieces(word, cores)]
    named = [cores[piece] for piece in pieces if piece in cores]
    if len({key for key, _ in named}) == 1:
        return Heading(text, named[0][0], unit, figures, len(named) == len(pieces), min(named)[1], True)
    bare_word = not re.sub(_FIGURES[Figures.DEVIATION], "", core)
    return Heading(text, None, unit, figures, understood=bare_word and bool(words or unit))


def _pieces(word: str, cores: dict[str, tuple[str, int]]) -> list[str]:
    """A word whole if it is a name, or else split where Chinese meets English, as in "北坐标X"."""
    pieces = [word] if _core(word) in cores else [p for part in word.split("/") for p in _SCRIPTS.findall(part)]
    return [core for piece in pieces if (core := _core(piece))]
