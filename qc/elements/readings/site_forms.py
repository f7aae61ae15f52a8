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

_WORDS = re.compile(
    "允许偏差|设计|理论|实测|实际|测量|复测|偏差|误差|是否合格|结论|评定|design|measured|actual|deviation"
)
_ORDINAL = r"(第?\d+[次点处]?|[一二三四五六七八九十]|[左中右前后两]端?部?|跨中)?"


def _item_over(parts: tuple[str, ...]) -> tuple[str, tuple[str, ...]] | None:
    """The item that a heading names, and what it says of the column: its unit, and design, measured or deviation."""
    for index, part in enumerate(map(fold, parts)):
        name = re.sub(r"\([^()]*\)|值|\d+$", "", _WORDS.sub("", part.lower())).strip(" /_")
        is_a_size = len(name) == 1 and len(parts) == 1 and not _WORDS.search(part)
        name = re.sub("^[顶底][面部]?(?=宽度?$)", "", name)
        if is_a_size or not (items_named(name) or Rulebook().key_of(name)):
            continue
        said = fold(" ".join(parts)).lower()
        if re.search("平均|最大|最小|抽查", said):
            return None
        words = _WORDS.findall(said)
        kind = next((word for word in reversed(words) if word not in ("实测", "实际", "测量")), "实测")
        units = re.findall(r"\((?:单位:)?([^()]{1,4})\)", said)
        units = [unit for unit in units if not condition_in(unit)][-1:]
        conditions = [condition for one in parts[index:] if (condition := condition_in(one))]
        label = f"{name} ({conditions[0]})" if conditions else name
        return label, (kind + "值" * (kind in ("实测", "复测")), *(f"({unit})" for unit in units))
    return None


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
