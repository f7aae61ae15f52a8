"""Units as headings, titles and cells write them."""

import re

from wharfsite.intake.spelling import fold

DECIMAL = "°"
PACKED = "d.mmss"
GON = "gon"
MINUTES = "′"
SECONDS = "″"
UNKNOWN = "?"  # before the text of a unit that is not understood
LENGTHS = {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "km": 1e3, "ft": 0.3048}
SLOPES = {"mm/m": 1.0, "%": 10.0}
# Units that convert into one another, each with its size in the first of its family.
_FAMILIES = (
    LENGTHS,
    SLOPES,
    {"kn": 1.0, "n": 1e-3, "mn": 1e3},
    {"knm": 1.0, "nm": 1e-3, "mnm": 1e3},
    {"mpa": 1.0, "n/mm2": 1.0, "kpa": 1e-3, "gpa": 1e3},
    {"mm2": 1.0, "cm2": 1e2, "m2": 1e6},
)
_SPELLINGS = {
    "m": ("米", "metre", "metres", "meter", "meters"),
    "mm/d": ("mm/day", "mm/天", "毫米/天"),
    "mm": ("毫米", "mm/击", "mm/blow", "millimetres", "millimeters"),
    "cm": ("厘米", "公分", "centimetres", "centimeters"),
    "ft": ("feet",),
    "mm/m": ("‰",),
    DECIMAL: ("度", "deg", "degree", "degrees", "º", "decimaldegrees", "十进制度", "十进制"),
    PACKED: ("dms", "dd.mmss", "ddd.mmss", "度分秒", "度.分秒", "°′″", "°'\"", "°'''", "d.ms"),
    GON: ("grad", "grads"),
    MINUTES: ("分", "'", "’", "min"),
    SECONDS: ("秒", '"', "”", "''", "sec"),
}
_OTHERS = ("t", "tf", "吨", "t/m", "tm", "in", "inch", "rad", "弧度", "kn/m", "kn/m4", "m/kn", "knm2", "knm/rad")
_PER_METRE = ("kn/m3", "t/m3", "knm/m", "knm2/m")
_CONVERTIBLE = [unit for family in _FAMILIES for unit in family]
# From each spelling to the one that is used here.
_UNITS = {unit: unit for unit in (*_OTHERS, *_PER_METRE, *_SPELLINGS, *_CONVERTIBLE)}
_UNITS |= {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings}
_PER_BLOWS = re.compile(r"(mm|cm|毫米|厘米)(?:/|per)(\d{1,3}|十)?(?:击|锤|blows?)")
_UNIT_LIKE = re.compile(
    r"(?<![a-z])([cdkmuμ]?m|ft|in|k?n|kg|[kmg]pa|blows?)(?![a-z])|[米寸丝击阵%‰°]|公分|英尺|^[\d.]+$(?<=01)|单位|/1000?"
)
_LENGTH = "((?:mm|cm|毫米|厘米)/(?:\\d{1,3}|十)?击|(?:mm|cm|m|毫米|厘米|公分|米)(?![a-z/²³\\d]))"
_SET_OF_BLOWS = re.compile(r"贯入[度量]\D{0,6}(\d{1,3}|十)击(?!.{0,4}平均)")
_IN_TITLE = re.compile(rf"(?:单位[均为:\s]*|units?\s*(?::|are|in|\s)\s*|\(|以|\bin\s){_LENGTH}")


def unit_named(text: str) -> str | None:
    """The unit that a text is, in one spelling, or None if it is no unit."""
    plain = re.sub(r"[\s·*•]|^(单位|units?):?", "", fold(text).lower()).translate(str.maketrans("²³⁴", "234"))
    if found := _PER_BLOWS.fullmatch(plain):
        blows = int((found[2] or "1").replace("十", "10"))
        if blows == 0:
            return None
        length = _UNITS[found[1]]
        return f"{length}/{blows}" if blows > 1 else length
    return _UNITS.get(plain) or _UNITS.get(plain.replace(".", "").replace("^", ""))


def looks_like_unit(text: str) -> bool:
    """Whether a text in brackets is probably meant as a unit, known or not."""
    return _UNIT_LIKE.search(fold(text).lower()) is not None


def convertible_to(wanted: str) -> list[str]:
    """The units that a user may choose among for a column."""
    wanted = unit_named(wanted) or wanted
    family = next((family for family in _FAMILIES if wanted in family), {wanted: 1.0})
    return [unit for unit in family if unit not in ("km", "ft") or unit == wanted]


def factor(given: str, wanted: str) -> float | None:
    """What turns the one unit into the other, or None if nothing does. "mm/10" is mm in ten blows."""
    wanted = unit_named(wanted) or wanted
    if (found := re.fullmatch(r"([cm]m)/(\d+)", given)) and (scale := factor(found[1], wanted)):
        return scale / int(found[2])
    if given == wanted:
        return 1.0
    return next((family[given] / family[wanted] for family in _FAMILIES if given in family and wanted in family), None)


def lengths_in_title(text: str) -> set[str]:
    """The units of length that a title or a note names, with "?/10" if it speaks of the set in ten blows."""
    text = fold(text).lower()
    of_several_blows = {f"{UNKNOWN}/{blows}" for blows in _SET_OF_BLOWS.findall(text)}
    named = map(unit_named, _IN_TITLE.findall(text))
    return {unit for unit in named if unit} | of_several_blows
