"""Items, kinds and conditions as the codes' tables and sites' forms name them."""

import re

from qc.tolerances.items import CONDITIONS
from wharfsite.intake.spelling import fold, squash
from wharfsite.text import CHINESE

_LEVEL = "(安装)?(顶面?|梁顶|板顶)?(标高|高程)|(top)?level"
_TILT = "(侧面)?(竖向)?倾斜度?|tilt"
# Patterns for a name's letters and digits, without its brackets and words such as 偏差. Several items may share a name.
_ITEMS = {
    "length": "(构件|梁|板|桩)?长度?|length",
    "height": "(构件|梁|板|[断截]面)?[高厚]度?|height|depth|thickness",
    "width": "(构件|梁|板|[断截]面)?宽度?|width",
    "side-tilt": _TILT,
    "bow": "(垂线或水平的?|侧面|侧向|水平)?弯曲(矢高)?|矢高|侧弯",
    "diagonal-difference": "(顶面|板面)?两?对角线(长度)?(之?差)?|diagonals?",
    "cover": "(钢筋|混凝土)*保护层(厚度)?",
    "installed-axis": "(安装)?轴线(位置|偏位|位移)?|axis",
    "installed-tilt": _TILT,
    "installed-bearing": "搁置长度?|支承长度|bearing(length)?",
    "installed-level": _LEVEL,
    "installed-edge": "(结构|边板)?(外?边沿线|外沿)(端头)?(位置|平直|顺直)?",
    "deck-level": f"(码头面|面层)(顶面)?(标高|高程)|{_LEVEL}",
    "deck-flatness": "(码头面|面层|顶面|表面)?平整度|flatness",
    "deck-step": "相邻(浇筑)?(面层|板块?)?(顶面)?高差|错台|[纵横]缝高差",
    "deck-joint-straightness": "(板块)?(伸缩缝|[纵横]缝)?顺直[差度]?",
    "rail-level": "(钢?轨顶面?)(标高|高程)",
    "rail-gauge": "轨距|gauge",
}
_KINDS = {  # the first that fits counts
    "box-slab": "箱[型形]板",
    "pi-slab": "[πⅡ∏][型形]?板",
    "sheet-pile": "板桩",
    "deck": "码头面(?!板)|面层",
    "truss": "桁架",
    "fender-member": "靠船构件",
    "cast-concrete": "现浇",
    "beam": "(?<![桥无])梁(?!板)",
    "slab": "(?<![模钢样梁])板",
    "precast-pile": "预制方?桩",
}
_CONDITIONS = {
    "smooth": "光面|[无不未]凿毛",
    "roughened": "凿毛|毛面",
    "outer-edge": "边板外沿",
    "first-tier": "一层",
    "second-tier": "[两二]层",
    "longitudinal": "纵缝",
    "transverse": "横缝",
}
_ASIDES = re.compile(r"[(\[].*?[)\]]")
_QUALIFIERS = re.compile(
    f"^\\d+|允许|偏差值?|误差|deviation|{'|'.join(_CONDITIONS.values()).replace('|纵缝|横缝', '')}|安装$"
)


def items_named(text: str) -> list[str]:
    """The keys of the items that a name may stand for."""
    words = _QUALIFIERS.sub("", squash(_ASIDES.sub("", fold(text))))
    spellings = {words, re.sub("[纵横]缝$", "", words)}
    return [key for key, pattern in _ITEMS.items() if any(re.fullmatch(pattern, one) for one in spellings)]


def kind_in(text: str) -> str | None:
    """The kind of element that a name such as 预制纵梁 or a title holds. One that holds both 梁 and 板 names none."""
    found = [key for key, pattern in _KINDS.items() if re.search(pattern, squash(text))]
    if not found or (found[0] == "beam" and "slab" in found):
        return None
    return found[0]


def condition_in(text: str) -> str | None:
    """The condition that an item's name or a cell holds, as 纵缝 in "相邻面层高差（纵缝）"."""
    words = squash(text)
    for key, label in CONDITIONS.items():
        if squash(label.render(CHINESE)) == words:
            return key
    words = re.sub("[无不未]凿毛", "光面", words)  # "not roughened" is smooth
    found = [key for key, pattern in _CONDITIONS.items() if re.search(pattern, words)]
    return found[0] if len(found) == 1 else None
