"""Monitoring readings as sites lay them out: JTS 257-2008 forms K.15.0.3-2 and -3, and tables like them."""

import re
from dataclasses import replace
from typing import Any

from wharfsite.intake import dates
from wharfsite.intake.columns import Across, Column, Figures, TableSpec
from wharfsite.intake.spelling import fold
from wharfsite.text import T

_QUANTITY = "高程|标高|沉降|下沉|位移|距离|坐标|本[次期]|累计|level|settlement|displacement"
# A point's name in brackets, as in 观测点(3)号点, or a numbered name with the rest of its heading, as in CJ-3高程.
_POINT = re.compile(
    r"(?:观?测点)?\((?P<bracketed>[^()]+)\)号?点"
    r"|(?P<numbered>[A-Za-z\u4e00-\u9fff]{0,4}[-#]?\d+(?:[-.]\d+)?[A-Za-z#]?)号?点?(?P<rest>.*)"
)
_ROUND = r"第.{1,3}[次期]"  # "the third round" of readings
_UNNAMED = "unnamed figures"
_NO_POINT = re.compile(f"^第?\\d+[次期年月日]|^({_QUANTITY}|表|k\\.)", re.I)


def _without_spacing(part: str) -> str:
    """Chinese headings are spaced out to fill their cells. Spaces in English ones part words, and stay."""
    return part if part.isascii() else "".join(part.split())


def _quantity_in(banners: list[str]) -> str:
    """The quantity that the lowest banner to name one names, or else the heading of unnamed figures."""
    for banner in reversed(banners):
        if found := re.search(f"({_QUANTITY})+[值量]?", banner, re.I):
            return found[0]
    return _UNNAMED


def _unit_from_banners(above: list[str], below: list[str]) -> list[str]:
    """The last unit that stands above a heading with none of its own, as a list of one or none."""
    if any("(" in fold(part) for part in below):
        return []
    # The unit of a banner about settlement is that of the settlements, and not of the levels beside them.
    is_level = any(re.search("高程|标高", part) for part in below)
    if is_level and any(re.search("沉降", part) for part in above):
        return []
    units = [unit for part in above for unit in re.findall(r"\([^()]+\)", part)]
    return units[-1:]


def _rest(parts: tuple[str, ...], index: int, own: str = "") -> tuple[str, ...]:
    """What a heading says besides its point or date. A banner gives only its unit, unless nothing else speaks.

    `parts` are the heading's cells from the top down. That at `index` has the point or date, and `own` beside it.
    """
    parts = tuple(map(_without_spacing, parts))
    below = [part for part in (own, *parts[index + 1 :]) if part and not re.fullmatch(_ROUND, part)]
    above = [fold(part) for part in parts[:index]]
    names_its_quantity = any(re.search(f"{_QUANTITY}|^[xyabh]\\b", part, re.I) for part in below)
    if not names_its_quantity:
        below = [_quantity_in(above), *below]
    return (*below, *_unit_from_banners(above, below))


def _date_over(parts: tuple[str, ...]) -> tuple[str, tuple[str, ...]] | None:
    """The date that a heading names, with the rest of the heading. None if it names no date."""
    for index, part in enumerate(parts):
        if (dates.readings(part) and not part.isdigit()) or re.fullmatch(r"\d\d?月\d\d?日", part):
            return part, _rest(parts, index)
        if day := dates.in_text(part):
            without_day = fold(part).replace(day, "")
            own = re.sub(rf"{_ROUND}|\(\)", "", without_day).strip()
            return day, _rest(parts, index, own)
    return None


def _point_over(parts: tuple[str, ...]) -> tuple[str, tuple[str, ...]] | None:
    """The point that a heading names, with the rest of the heading. None if it names no point."""
    for index, part in enumerate(parts):
        text = "".join(fold(part).split())
        found = _POINT.fullmatch(text)
        if found and not _NO_POINT.search(text) and not text.replace(".", "").isdigit():
            own = found["rest"] or ""
            if not own or re.search(f"{_QUANTITY}|^\\(|^[xyh]\\b", own, re.I):
                return found["bracketed"] or found["numbered"], _rest(parts, index, own)
    return None


def _own(key: str, label: Any, pattern: str, stems: str) -> Column:
    """A column of the sheet's own working, in mm."""
    return Column(key, label, unit="mm", pattern=pattern, stems=stems, figures=Figures.DEVIATION, gathers=True)


SETTLED = _own(
    "own_settled",
    T("The sheet's settlement"),
    "(?!.*(速率|速度|上[次期]|允许|警|限|差异|记录|表|rate|limit))"
    "(.*(沉降|下沉|settlement).*|累计(变化)?[值量]?|本[次期](变化[值量]?|量)?)",
    "沉降|下沉|settle",
)
MOVED = _own(
    "own_moved",
    T("The sheet's displacement"),
    "(?!.*(速率|速度|上[次期]|允许|警|限|方向|记录|表|rate|limit))(.*(位移|displacement|δ[xyab]).*)",
    "位移|displace",
)
# Figures under nothing but a point or a date. They are levels, unless the title or their jumps say otherwise.
UNNAMED = Column("unnamed", T("Level H"), unit="m", synonyms=(_UNNAMED,), low=-500, high=5000)
FIRST_LEVEL = Column("level_m:earlier", T("Earlier level"), unit="m", gathers=True)
# How a site's form may differ from the template, by column.
_CHANGES: dict[str, dict[str, Any]] = {
    "point": {"pattern": "(观测|监测|沉降|测)?点(位|[号名]称?|编号)?|point(no|name|id)", "above": True},
    "read_on": {
        "pattern": "(监测|测量|观测)?(日期|日期时间|日期及时间)|(监测|测量|观测)时间|本次观测|date(time)?",
        "above": True,
    },
    "time": {"pattern": "时段|时刻", "pick": dates.time_in, "within": ("read_on",)},
    "level_m": {
        "pattern": "(测点|点位|现)?(高程|标高)[值hz]?|(本次|上次|初始)观?测?值|z|elevation|height",
        "stems": "高程|标高|level|elev",
        "fits": (-500, 5000),
    },
    "a_m": {"pattern": "北|n|northing", "stems": "[坐座]标"},
    "b_m": {"pattern": "东|e|easting", "stems": "[坐座]标"},
    "line_mm": {"pattern": "(对|至|距)?视?准线(的)?距离?|偏距|偏离值", "stems": "准线"},
}


def form_of(spec: TableSpec) -> TableSpec:
    """The template's table, with a sheet's own settlements and displacements as extras that are compared with ours."""
    columns = [column for column in spec.columns if column.key not in ("settled_mm", "moved_mm")]
    return replace(
        spec,
        columns=tuple(replace(column, **_CHANGES.get(column.key, {})) for column in columns),
        extras=(SETTLED, MOVED, FIRST_LEVEL, UNNAMED),
        across=(Across("read_on", _date_over), Across("point", _point_over)),
        measures=("level_m", "a_m", "b_m", "line_mm", SETTLED.key, MOVED.key, UNNAMED.key),
        others=".*(速率|速度|间隔|天数|次数|期次|荷载|水位|潮位|温度|气温|状态|rate|interval|days).*",
        carried=(("point",), ("read_on",)),
        sheet_names=True,
    )
