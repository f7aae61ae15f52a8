"""What one column's heading says: which declared column it is, in what unit, and whether design or measured."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from wharfsite.intake.columns import Column, Figures, TableSpec
from wharfsite.intake.spelling import fold, squash
from wharfsite.intake.units import UNKNOWN, looks_like_unit, unit_named
from wharfsite.text import CHINESE, ENGLISH

# The first that a heading holds says what its figures are.
_FIGURES = {
    Figures.LIMIT: "允许|容许|允差|限值|限差|规范值|规范要求|规定值|控制值|控制标准|报警|预警"
    "|tolerance|limit|allow(?:ed|able)|permissible",
    Figures.DEVIATION: "偏差|偏位|偏移|误差|差值|较差|δ|∆|deviation|offset|difference|delta|error|residual",
    Figures.EARLIER: "上次|上期|前次|初始|原始|初值|首次|previous|initial",
    Figures.DESIGN: "原?设计|理论|图纸|放样|计划|design(?:ed)?|theoretical|nominal|planned|target|proposed",
    Figures.MEASURED: "实测|实际|测量|竣工|观测|复测|初测|本次|本期|终锤|终沉|停锤时"
    "|measured|actual|asbuilt|asdriven|surveyed|observed|current",
}
_REVISED = re.compile(
    "(?:变更|纠偏|调整|修改|修正|更正|夹桩|处理|整改|修补|复打)后|复打|变更(?!前)|复测|重测"
    "|补测|(?<!第)二次测量|revised|corrected|amended|resurveyed|afterclamping"
)
_QUALIFIERS = re.compile(
    "|".join(
        (
            _REVISED.pattern,
            *(words for figures, words in _FIGURES.items() if figures not in (Figures.DEVIATION, Figures.LIMIT)),
            "(?:变更|纠偏|调整|修改|夹桩)前|沉桩后|afterdriving",
        )
    )
)
_FILLER = re.compile(
    f"{_QUALIFIERS.pattern}|坐标系?|座标|桩位|位置|桩顶|桩中?心|中心|国家|施工|值|数据|成果"
    "|cgcs2000|(?:19)?85|coordinates?|coords?|position|values?|national|construction|grid"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TRAILING_UNIT = re.compile(
    r"(.+?)(?:\s*[/_,]\s*|\s+|(?<=[\u4e00-\u9fff]))([cm]m/\d*击|mm/m|[a-z%‰°.]+|毫米|厘米|米)", re.I
)
_SCRIPTS = re.compile(r"[\u4e00-\u9fff]+|[^\u4e00-\u9fff]+")
BY_PATTERN = 1000  # the rank of a heading that fits a pattern, after all the names
_LONGEST_HEADING = 200
Names = dict[str, tuple[str, int]]  # from a name to its column's key, and its rank among that column's names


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
    revised: bool = False  # it says that its figures supersede others: 变更后, 纠偏后
    parts: tuple[str, ...] = ()
    member: tuple[str, str] | None = None  # in a table laid out across: the key and the value that the heading names
    chosen: int = 0  # if the user has said what the column is, the number of that answer
    words: str = ""  # its letters and digits in lower case, without its unit


def _core(text: str) -> str:
    """A name without filler words: 桩顶设计标高 comes to 标高."""
    return _FILLER.sub("", squash(text))


@cache
def _names(spec: TableSpec) -> tuple[Names, Names]:
    """Each column's names as declared, and again without filler words where that leaves no doubt."""
    exact: Names = {}
    cores: dict[str, dict[str, int]] = defaultdict(dict)
    for column in spec.columns:
        labels = [column.label.render(language) for language in (CHINESE, ENGLISH)]
        for rank, name in enumerate((*labels, column.key, *column.synonyms)):
            exact.setdefault(squash(name), (column.key, rank))
            cores[_core(name)].setdefault(column.key, rank)
    for extra in spec.extras:
        for rank, name in enumerate(extra.synonyms):
            exact.setdefault(squash(name), (extra.key, rank))
            if _core(name) not in cores or extra.key in cores[_core(name)]:
                cores[_core(name)].setdefault(extra.key, rank)
    return exact, _unambiguous(cores)


def _unambiguous(cores: dict[str, dict[str, int]]) -> Names:
    """The cores that belong to one column only."""
    return {core: next(iter(ranks.items())) for core, ranks in cores.items() if core and len(ranks) == 1}


def take_units(parts: tuple[str, ...], names: Names) -> tuple[list[str], str | None]:
    """A heading's words, and its unit. One that is not understood starts with `units.UNKNOWN`."""
    words = []
    unit = None
    for part in map(fold, parts):
        pieces = _BRACKETS.split(" ".join(part.split()))
        for index, piece in enumerate(pieces):
            word, own_unit = _word_and_unit(piece.strip(), names, bracketed=index % 2 == 1)
            if word:
                words.append(word)
            unit = own_unit or unit
    return words, unit


def _word_and_unit(piece: str, names: Names, bracketed: bool) -> tuple[str, str | None]:
    """One piece of a heading as a word, a unit, or a word with a unit after it."""
    unit = unit_named(piece)
    if squash(piece) in names:
        # A column's name is a unit only in brackets. Even there, N is north and not newtons.
        if unit and bracketed and unit != "n":
            return "", unit
        return piece, None
    if unit:
        return "", unit
    if bracketed and looks_like_unit(piece):
        return "", UNKNOWN + piece
    end = _TRAILING_UNIT.fullmatch(piece)
    if end and _is_unit(end[2], names):
        return end[1], unit_named(end[2])
    return piece, None


def _is_unit(text: str, names: Names) -> bool:
    return unit_named(text) is not None and squash(text) not in names


@lru_cache(maxsize=4096)
def read_heading(spec: TableSpec, parts: tuple[str, ...]) -> Heading:
    """What the texts over a column say, given from the top down. The surest way of naming a column is tried first."""
    text = _on_one_line(parts)
    if len(text) > _LONGEST_HEADING:
        return Heading(text[:_LONGEST_HEADING])
    exact, cores = _names(spec)
    words, unit = take_units(parts, exact)
    whole = squash(re.sub("[△∆]", "δ", "".join(words)))
    figures = _figures_said(whole)
    heading = Heading(text, None, unit, figures, revised=bool(_REVISED.search(whole)), parts=parts, words=whole)
    if whole in exact:
        # A word such as 偏位 in a column's own name does not make its figures another kind than the table's.
        own = figures if figures == spec.figures else Figures.UNSAID
        return replace(_named(heading, *exact[whole]), figures=own, revised=False)
    core = _core(whole)
    if core in cores:
        return _named(heading, *cores[core])
    if column := _by_pattern(spec, whole, figures):
        return _named(heading, column.key, BY_PATTERN)
    if partly_named := _by_group(spec, heading) or _by_pieces(heading, words, cores):
        return partly_named
    has_no_other_words = not re.sub(_FIGURES[Figures.DEVIATION], "", core)
    return replace(heading, understood=has_no_other_words and bool(words or unit))


def _on_one_line(parts: tuple[str, ...]) -> str:
    return " / ".join(" ".join(part.split()) for part in parts)


def _figures_said(words: str) -> Figures:
    return next((kind for kind, pattern in _FIGURES.items() if re.search(pattern, words)), Figures.UNSAID)


def _named(heading: Heading, key: str, rank: int, sure: bool = True) -> Heading:
    return replace(heading, key=key, synonym=rank, sure=sure, understood=True)


def _by_group(spec: TableSpec, heading: Heading) -> Heading | None:
    """As one of several readings, if the topmost text names a column that repeats."""
    if len(heading.parts) <= 1:
        return None
    group = read_heading(spec, heading.parts[:1])
    if group.key and group.sure and spec.readable[group.key].repeats:
        return _named(heading, group.key, group.synonym, sure=False)
    return None


def _by_pieces(heading: Heading, words: list[str], cores: Names) -> Heading | None:
    """As the one column that its pieces name, if they name no other. It is sure if every piece does."""
    pieces = [piece for word in words for piece in _pieces(word, cores)]
    known = [cores[piece] for piece in pieces if piece in cores]
    if len({key for key, _ in known}) != 1:
        return None
    key, best_rank = min(known)
    return _named(heading, key, best_rank, sure=len(known) == len(pieces))


def _by_pattern(spec: TableSpec, whole: str, figures: Figures) -> Column | None:
    """The column whose pattern fits the heading, with or without words such as 实测. One of the same figures wins."""
    spellings = {whole, _REVISED.sub("", whole), _QUALIFIERS.sub("", whole)} - {""}
    fitting = [
        column
        for column in spec.readable.values()
        if column.pattern and any(re.fullmatch(column.pattern, spelling) for spelling in spellings)
    ]
    if not fitting:
        return None
    return next((column for column in fitting if column.figures == figures), fitting[0])


def _pieces(word: str, cores: Names) -> list[str]:
    """A word whole if it is a name, or else split where Chinese meets English, as in "北坐标X"."""
    pieces = [word]
    if _core(word) not in cores:
        pieces = [piece for part in word.split("/") for piece in _SCRIPTS.findall(part)]
    return [core for core in map(_core, pieces) if core]


@lru_cache(maxsize=4096)
def read_across(spec: TableSpec, parts: tuple[str, ...]) -> Heading | None:
    """The heading as it reads if the table is laid out across, and this column belongs to one item, point or date."""
    for across in spec.across:
        if found := across.split(parts):
            value, rest = found
            whole = read_heading(spec, parts)
            return replace(
                read_heading(spec, rest), text=whole.text, parts=parts, words=whole.words, member=(across.key, value)
            )
    return None


def slot_of(heading: Heading, spec: TableSpec) -> str | None:
    """The key under which a column is read. Design figures among measured ones go to the extra "KEY:design", if any."""
    if heading.key is None:
        return None
    column = spec.readable[heading.key]
    if not column.numeric:
        return None if heading.figures == Figures.EARLIER else heading.key
    if heading.figures in (Figures.UNSAID, spec.figures, column.figures):
        return heading.key
    other = f"{heading.key}:{heading.figures.name.lower()}"
    return other if other in spec.readable else None
