"""Element readings as sites lay them out: JTS 257-2008 forms B.0.0.1 and K.9.0.3, and tables like them."""

import re
from dataclasses import replace
from typing import Any

from qc.elements.columns import READINGS
from qc.tolerances.items import SIZES
from qc.tolerances.rulebook import Rulebook
from qc.tolerances.spellings import condition_in, items_named, kind_in
from wharfsite.intake.columns import Across, Column, Figures, Kind
from wharfsite.intake.own_answers import OWN_LIMIT, OWN_VERDICT
from wharfsite.intake.spelling import fold
from wharfsite.text import T

# What a heading may say beside its item: limit, design, measured, deviation or verdict.
_WORDS = re.compile(
    "允许偏差|设计|理论|实测|实际|测量|复测|偏差|误差|是否合格|结论|评定|design|measured|actual|deviation"
)
# Which of several readings a column holds: by its number, or by its place on the element.
_ORDINAL = r"(第?\d+[次点处]?|[一二三四五六七八九十]|[左中右前后两]端?部?|跨中)?"


def _item_name(part: str, is_whole_heading: bool) -> str | None:
    """The name of the item in one cell of a heading, if it has one."""
    without_words = _WORDS.sub("", part.lower())
    name = re.sub(r"\([^()]*\)|值|\d+$", "", without_words).strip(" /_")
    # A bare 长, 宽 or 高 heads the element's design size, and no reading.
    if len(name) == 1 and is_whole_heading and not _WORDS.search(part):
        return None
    name = re.sub("^[顶底][面部]?(?=宽度?$)", "", name)  # a width at the top or the bottom is a width
    if items_named(name) or Rulebook().key_of(name):
        return name
    return None


def _kind_of_figures(heading: str) -> str:
    """The word for what a column holds. "Measured" may qualify another word, so it counts only by itself."""
    words = [word for word in _WORDS.findall(heading) if word not in ("实测", "实际", "测量")]
    kind = words[-1] if words else "实测"
    if kind in ("实测", "复测"):
        return kind + "值"
    return kind


def _unit_in(heading: str) -> list[str]:
    """The heading's last unit, in brackets, as a list of one or none. Brackets may hold a condition instead."""
    bracketed = re.findall(r"\((?:单位:)?([^()]{1,4})\)", heading)
    units = [f"({text})" for text in bracketed if not condition_in(text)]
    return units[-1:]


def _with_condition(name: str, parts: tuple[str, ...]) -> str:
    for part in parts:
        if condition := condition_in(part):
            return f"{name} ({condition})"
    return name


def _item_over(parts: tuple[str, ...]) -> tuple[str, tuple[str, ...]] | None:
    """The item that a heading names, and what it says of the column: its unit, and design, measured or deviation."""
    for index, part in enumerate(map(fold, parts)):
        name = _item_name(part, is_whole_heading=len(parts) == 1)
        if name is None:
            continue
        heading = fold(" ".join(parts)).lower()
        if re.search("平均|最大|最小|抽查", heading):  # a mean, an extreme or a spot check
            return None
        return _with_condition(name, parts[index:]), (_kind_of_figures(heading), *_unit_in(heading))
    return None


# How a site's form may differ from the template, by column.
_CHANGES: dict[str, dict[str, Any]] = {
    "element": {
        "pattern": "(预制|构件|安装)*(编号|号)|[梁板]号|(工程|检查|施工)部位|(element|member)(no|id|name)",
        "above": True,
    },
    "item": {"pattern": "(允许偏差|偏差|检[查测验]|实测|量测)(项目|内容)|项目名称|check|checkitem"},
    "condition": {"pick": condition_in},
    "design": {
        "pattern": "(设计|理论|图纸)(尺寸|要求|数据|标高|高程)?值?|nominal(value)?",
        "figures": Figures.DESIGN,
        "synonyms": ("design", "设计"),
    },
    "measured": {
        "required": False,
        "pattern": f"(实测|实际|测量|检测|检查|复测|量测)(尺寸|数据|记录|标高|高程|点)?值?{_ORDINAL}|实测结果"
        r"|第?(\d+|[一二三四五六七八九十])[次点处]?|[左右前后]端|跨中|[①-⑳]|测?点\d+|读数\d*|(measured|actual|reading)s?(values?)?\d*",
        "figures": Figures.MEASURED,
        "stems": "实测|抽查|偏差|尺寸|measured|deviation",
        "repeats": True,
    },
    "measured_on": {"pattern": "(检[验查测]|验收|安装)日期", "above": True},
    "kind": {"pattern": "构件(种类|类别)", "above": True, "pick": kind_in},
    "length_mm": {"pattern": "(构件|梁|板)长度?", "above": True},
    "height_mm": {"pattern": "(构件|梁|板)[高厚]度?|厚度?", "above": True},
    "width_mm": {"pattern": "(构件|梁|板)宽度?", "above": True},
}
DEVIATION = Column(
    "deviation",
    T("Deviation"),
    unit="mm",
    low=-1e8,
    high=1e8,
    unit_found_later=True,
    pattern=f"(实测|实际|最大)?(偏差|误差|差值)(实测)?值?{_ORDINAL}|(measured)?deviations?\\d*",
    figures=Figures.DEVIATION,
    repeats=True,
    gathers=True,
)
UNIT = Column("unit", T("Unit"), Kind.TEXT, pattern="(计量)?单位|units?")

FORM = replace(
    READINGS,
    columns=tuple(replace(column, **_CHANGES.get(column.key, {})) for column in READINGS.columns),
    extras=(OWN_LIMIT, OWN_VERDICT, DEVIATION, UNIT),
    one_of=(("measured",), ("deviation",)),
    any_of=True,
    across=(Across("item", _item_over),),
    measures=("measured", "deviation"),
    others="安装位置.*|(外形|构件)尺寸|.*(规格|合格率|点数|检验数量|频率|平均).*",
    carried=(("element", "kind", *SIZES), ("item", "condition", "design")),
    sheet_names=True,
)
