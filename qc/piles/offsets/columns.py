"""The columns of an as-driven pile survey."""

import math
import re
from typing import Any

from design.drawn_cells import rake_in, twist_in
from design.schedule import DIRECTION_NAMES, EAST_NAMES, NORTH_NAMES, PILE_NAMES, POINT_NAMES, RAKE_NAMES
from design.spellings import BENT, PILE_PATTERN
from wharfsite.intake.columns import Column, Figures, Headerless, Kind, Parted, TableSpec
from wharfsite.intake.own_answers import OWN_LIMIT, OWN_VERDICT
from wharfsite.text import T, Text

_MOST_MM = 130_000_000_000  # an easting with its zone number, written in mm


def _length(key: str, label: Text, *synonyms: str, **rest: Any) -> Column:
    return Column(key, label, unit="m", synonyms=synonyms, low=-_MOST_MM, high=_MOST_MM, unit_found_later=True, **rest)


_EITHER = T("Give X and Y on the national grid, or A and B on the construction grid.")

SIDE_WORDS = (
    "[偏向往朝靠]?(?:上游|下游|[东南西北岸陆海江河水里内外前后左右上下])[侧移偏]?"
    "|upstream|downstream|landward|seaward|shore|sea|north|south|east|west"
)
_OFFSET = "偏位|偏差|偏移|位移|偏距|差值|较差|δ|offset|deviation|delta"
_NO_OFFSET = (
    "高程|标高|高差|垂直度|斜|倾|角|桩尖|桩底|贯入|桩长|允许|容许|限|合格|是否|原因|说明|率|人|日期|记录|汇总|表"
    "|[δd][hz]|level|limit|allow|vertic"
)
OFFSETS = (
    Column(
        "offsets",
        T("Pile offset"),
        unit="mm",
        pattern=f"(?!.*({_NO_OFFSET})).*({_OFFSET}).*|d[abxyne]|(顺岸|垂直岸线?|[纵横]轴?)方?向|[纵横]向({SIDE_WORDS})?|[偏向]({SIDE_WORDS})|[岸海江水陆]侧|[上下]游",
        figures=Figures.DEVIATION,
        stems=_OFFSET + "|纵向|横向",
        gathers=True,
    ),
    Column("offset_a", T("Offset along A"), unit="mm", gathers=True),
    Column("offset_b", T("Offset along B"), unit="mm", gathers=True),
)
OFFSET_KEYS = tuple(column.key for column in OFFSETS)
DESIGN_PLACE = tuple(
    Column(f"{axis.lower()}_m:design", T("{place}: {cause}", place=T("Design value"), cause=axis), unit="m")
    for axis in "XYAB"
)
SIDES = Column("sides", T("Side of an offset"), Kind.TEXT, cells=f"({SIDE_WORDS}){{1,2}}", gathers=True)

CLAMPED = "after-clamping"
DRIVEN = "after-driving"


def stage_in(text: str) -> str | None:
    """The stage that a title or a cell names, if it names just one."""
    is_clamped = re.search("夹桩(完成|结束)?后|after[ -]clamping", text.lower())
    is_driven = re.search("夹桩前|(沉桩|打桩|停锤)(完成|结束)?后|替打.{0,2}后|after[ -]driving", text.lower())
    if bool(is_clamped) == bool(is_driven):
        return None
    return CLAMPED if is_clamped else DRIVEN


STAGE = Column(
    "stage",
    T("Stage"),
    Kind.CHOICE,
    choices={CLAMPED: (T("After clamping"),), DRIVEN: (T("After driving (provisional)"),)},
    pattern="(施工)?阶段|工况|时机|stage",
    cells="(夹桩|沉桩|打桩)[前后]|after(clamping|driving)",
    above=True,
    pick=stage_in,
)
SOLUTION = Column(
    "solution",
    T("RTK solution"),
    Kind.TEXT,
    pattern="(定位|解算?)(状态|类型|质量)|(solution|fix)(type|status|quality)?",
)
_OTHERS = (
    r".*(桩尖|桩底|桩端|泥面|潮位|水位|入土|贯入|锤|桩长|长度|桩径|直径|断面|规格|桩型|壁厚|制桩|截桩|里程).*"
    r"|.*(精度|误差|残差|rms|dop|sigma|卫星|天线|杆高|棱镜高(?!程)|棱镜常数|仪器高|目标高|纬度|经度|大地高|椭球|基站|测站|历元|延迟|温度|距离).*"
    r"|.*(高程|标高|level|[hz])(偏差|差值?|较差|deviation)|([δd]|偏差|差值)(高程|标高|[hz])|高差|.*(水平角|竖直角|天顶距|斜距|平距)"
    r"|.*(toe|tip|mudline|tide|blows|length|diameter|latitude|longitude|antenna|satellites?|sats|chainage).*"
)
_ACROSS = "[纵横]向|(?:南北|东西)方?向?"
_COORDINATE = "坐标|座标|coord|northing|easting"

SURVEY = TableSpec(
    "survey",
    T("Pile survey"),
    (
        Column(
            "pile",
            T("Pile"),
            Kind.REFERENCE,
            synonyms=PILE_NAMES + POINT_NAMES,
            required=True,
            pattern=PILE_PATTERN,
            above=True,
        ),
        _length("x_m", T("X"), *NORTH_NAMES, hint=_EITHER, stems=_COORDINATE),
        _length("y_m", T("Y"), *EAST_NAMES, hint=_EITHER, stems=_COORDINATE),
        _length("a_m", T("A"), hint=_EITHER),
        _length("b_m", T("B"), hint=_EITHER),
        _length(
            "level_m",
            T("Level H"),
            *("H", "Z", "高程", "标高", "测点标高", "测点高程", "level", "height", "elevation", "elev", "RL"),
            *("head level", "top level"),
            hint=T("The level of the surveyed point. A raked pile needs it."),
            pattern="(桩顶|桩头|桩身|棱镜)?(中心)?测?点?位?(高程|标高)[hz]?",
            stems="高程|标高|level|elev",
        ),
        Column(
            "rake",
            T("Measured rake"),
            Kind.RAKE,
            synonyms=RAKE_NAMES,
            hint=T("Such as 4:1. Blank takes the design rake."),
            pattern="桩身?(倾?斜度|斜率|坡比)|坡比|斜比",
            stems="斜度|斜率|坡|rake|batter",
            pick=rake_in,
        ),
        Column(
            "direction_deg",
            T("Measured direction"),
            Kind.ANGLE,
            "°",
            ("平面扭角", "plan direction", *DIRECTION_NAMES),
            low=-360,
            high=360,
            hint=T("From head to toe, measured as the wharf's settings say."),
            stems="扭|方位|方向角|倾斜方向|direction",
            pick=twist_in,
        ),
        Column(
            "verticality_mm_per_m",
            T("Verticality"),
            unit="mm/m",
            synonyms=("桩身垂直度", "垂直度偏差", "plumbness", "lean"),
            low=-1000,
            high=1000,
            pattern=f"(桩身|桩)?(不?垂直度|铅垂度|倾斜率)(偏差)?值?({_ACROSS}|[abxy]向?)?"
            f"|({_ACROSS}|[abxy]向)(垂直度|倾斜度?)(偏差)?"
            "|(桩身)?倾?斜度?(偏差)?([纵横]向|[abxy]向)"
            "|verticality(deviation)?|outofplumb",
            parted=Parted("[纵横abxy]|南北|东西", lambda leans: math.hypot(*leans)),
            figures=Figures.DEVIATION,
            stems="垂直|铅垂|倾|偏斜|斜度偏差|vertic|plumb|lean|tilt|inclin",
            fits=(-30, 30),
        ),
        Column(
            "measured_on",
            T("Date measured"),
            Kind.DATE,
            synonyms=("日期", "测量时间", "date", "survey date", "measured on"),
            pattern="(施测|检测|检查|检验|验收|采集|记录)日期|(本地|采集|记录|存储)时间",
            above=True,
        ),
        Column("remark", T("Remark"), Kind.TEXT, synonyms=("说明", "remarks", "note", "notes", "comment")),
    ),
    figures=Figures.MEASURED,
    one_of=(("x_m", "y_m"), ("a_m", "b_m"), OFFSET_KEYS[:1], OFFSET_KEYS[1:]),
    extras=(BENT, OWN_LIMIT, OWN_VERDICT, *DESIGN_PLACE, *OFFSETS, SIDES, STAGE, SOLUTION),
    others=_OTHERS,
    headerless=(
        Headerless(T("CASS: name, code, easting, northing, level"), ("pile", None, "y_m", "x_m", "level_m")),
        Headerless(T("name, northing, easting, level"), ("pile", "x_m", "y_m", "level_m")),
    ),
)
