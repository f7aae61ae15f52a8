"""Cells of a pile schedule as drawings write them: "Φ800×110 PHC(B)", "仰4:1", "左18°"."""

import re

from design.piles import PileKind
from wharfsite.intake.spelling import fold

LEANS = "仰|俯|[向朝偏][岸海江水陆]侧?|[岸海江水陆]侧"
TWISTS = "左|右|顺时针|逆时针"
_KINDS = {
    PileKind.STEEL_PIPE: r"钢管|钢桩|steel|(?<![a-z])spp(?![a-z])",
    PileKind.CONCRETE_PIPE: r"(?<![a-z])(phc|pc|ptc)(?![a-z])|(?<!钢)管桩|concrete pipe",
    PileKind.CONCRETE_SQUARE: r"方桩|square",
}
_OTHER_KINDS = "灌注|板桩|组合|复合|钢管混凝土|bored|sheet"
# Figures that are not the size: a grade such as C80 or Q345B, a length, or a wall thickness.
_GRADE = re.compile(r"(?<![a-z])[cq]\d{2,3}[a-e]?(?![\d.])|(?<![a-z])[ltδ]\s*=?\s*[\d.]+\s*m*|壁厚\s*[\d.]+\s*m*")
_DIMENSIONS = re.compile(r"(\d+(?:\.\d+)?)\s*([cm]?m)?(?:\s*[×x*]\s*(\d+(?:\.\d+)?)\s*([cm]?m)?)?")
_DIAMETER_SIGN = re.compile("[φϕø⌀∅]")
_RATIO = r"[\d.]+\s*[:/比]\s*[\d.]+"


def kind_in(text: str) -> str | None:
    """The one type of pile that a text names."""
    text = fold(text).lower()
    found = [kind.value for kind, pattern in _KINDS.items() if re.search(pattern, text)]
    return found[0] if len(found) == 1 and not re.search(_OTHER_KINDS, text) else None


def _gives_one_size(text: str) -> bool:
    """It needs a sign of a size or a type of pile. A comma between figures, or two diameters, makes it unclear."""
    is_marked = re.search(r"[φϕø⌀∅□×*]|\dx\d", text) or kind_in(text)
    is_unclear = re.search(r"\d,\d", text) or len(_DIAMETER_SIGN.findall(text)) > 1
    return bool(is_marked) and not is_unclear


def _is_oblong(size: float, second: float) -> bool:
    """Whether a second figure is neither the same side, nor small enough for a wall."""
    return second != size and second > size / 3


def size_in(text: str) -> str | None:
    """The diameter or side, with its unit if it has one. A second figure must be the same side, or a wall."""
    text = _GRADE.sub(" ", fold(text).lower())
    diameter_sign = _DIAMETER_SIGN.search(text)
    start = diameter_sign.end() if diameter_sign else 0
    found = _DIMENSIONS.search(text[start:])
    if found is None or not _gives_one_size(text):
        return None
    size, unit, second, second_unit = found.groups(default="")
    if second and not diameter_sign and _is_oblong(float(size), float(second)):
        return None
    if not unit and second == size:
        unit = second_unit
    return size + unit


def rake_in(text: str) -> str | None:
    """The ratio of a rake that is written with words."""
    text = fold(text)
    if not (re.search(f"{LEANS}|{TWISTS}|斜|扭", text) or (kind_in(text) and ":" in text)):
        return None
    found = re.search(_RATIO, text)
    return found[0] if found else None


def twist_in(text: str) -> str | None:
    """The angle of a twist that is written with words, or "/" if there are only words."""
    text = fold(text)
    if not re.search(f"{LEANS}|{TWISTS}|扭", text):
        return None
    if kind_in(text):
        found = re.search(rf"({TWISTS}|扭)\D{{0,2}}([\d.]+°?)", text)
        return found[2] if found else None
    angle = re.sub(rf"{_RATIO}|{LEANS}|{TWISTS}|[斜桩扭角转向偏平面无正,;()]", " ", text).strip()
    return angle or "/"
