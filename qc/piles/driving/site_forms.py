"""Driving records as sites keep them: JTS 257-2008 forms K.8.0.3-1 and -2, and tables like them."""

from dataclasses import replace
from typing import Any

from design.drawn_cells import rake_in
from design.spellings import BENT, PILE_PATTERN
from qc.piles.driving.tables import BURSTS, PILE_EVENTS, PILE_TESTS, RECORDS
from qc.piles.offsets.columns import OFFSETS, SIDES, STAGE, SURVEY
from wharfsite.intake.columns import Column, Figures, Kind, TableSpec
from wharfsite.intake.own_answers import OWN_LIMIT, OWN_VERDICT
from wharfsite.text import T

_LEVEL = "(标高|高程)"
_IN_METRES = (0.6, 500)
_SET = "(最终|最后|终锤|停锤|收锤)?(一阵|三阵|\\d+击|十击)?(平均)?贯入度"
_CHANGES: dict[str, dict[str, Any]] = {
    "pile": {"pattern": PILE_PATTERN},
    "driven_on": {
        "pattern": "(沉桩|打桩|施打|施工|打设)?日期|(沉桩|打桩|施打)时间|date(driven)?|drivingdate",
        "above": True,
    },
    "criterion": {"above": True},
    "length_m": {"pattern": "(桩?规格)?(桩长|长度)", "usual": _IN_METRES},
    "head_level_m": {"stems": f"顶.*{_LEVEL}", "usual": _IN_METRES},
    "toe_level_m": {
        "pattern": f"(终锤|停锤|最终)?桩[尖底端脚]{_LEVEL}?|(toe|tip)(level|elevation)?",
        "stems": "桩[尖底端]|标高|高程|toe|tip|level",
        "fits": (-150, -3),
        "usual": _IN_METRES,
    },
    "final_set_mm": {
        "pattern": f"{_SET}|(最后)?(\\d+|十)击(贯入|下沉)量|(final)?set|finalpenetration",
        "stems": "贯入|下沉|penetration|^set|finalset",
        "fits": (0, 50),
        "per_blow": True,
    },
    "total_blows": {"pattern": "(总|累计)锤?击数?|锤击总?数|totalblowcount"},
    "mudline_m": {"pattern": f"(原|天然)?(泥面|河床|海床){_LEVEL}?", "usual": _IN_METRES},
    "barge": {"pattern": "打?桩[船机]+(名称?)?|船名", "above": True},
    "hammer": {"pattern": "桩?锤型?号?", "above": True},
    "crew": {"above": True},
    "software": {"pattern": "软件(版本)?"},
    "set_out_by": {"pattern": "测量定位"},
    "started": {"pattern": "(沉桩|打桩)时间(始|开始)"},
    "ended": {"pattern": "(沉桩|打桩)时间(终|结束)"},
    "start_tide_m": {"pattern": "潮位(始|开始)"},
    "end_tide_m": {"pattern": "潮位(终|结束)"},
}
DESIGN_TOE = Column("toe_level_m:design", T("Design toe level"), unit="m")
DESIGN_SET = Column(
    "final_set_mm:design", T("Control set"), unit="mm", pattern="控制贯入度|贯入度控制值?", figures=Figures.LIMIT
)
OWN_EMBEDMENT = Column("own_embedment", T("Embedment"), unit="m", pattern="入土(深度|长度)?|embedment")
OWN_HIGH = Column(
    "own_high", T("Height above the design level"), unit="m", pattern="(桩[顶尖])?(超高|高出设计(标高)?)值?"
)
CAST = Column("cast", T("Date cast, or casting number"), Kind.TEXT, pattern="制桩日期[或及和]?编号")
RAKE = replace(SURVEY.by_key["rake"], synonyms=("桩身斜度", "实测斜度", "斜度", "rake"), pick=rake_in)
VERTICALITY = replace(SURVEY.by_key["verticality_mm_per_m"], fits=None)

SUMMARY = replace(
    RECORDS.spec,
    columns=tuple(replace(column, **_CHANGES.get(column.key, {})) for column in RECORDS.spec.columns),
    extras=(
        BENT,
        DESIGN_TOE,
        DESIGN_SET,
        OWN_EMBEDMENT,
        OWN_HIGH,
        OWN_LIMIT,
        OWN_VERDICT,
        CAST,
        RAKE,
        VERTICALITY,
        STAGE,
        *OFFSETS,
        SIDES,
    ),
    measures=("driven_on", "toe_level_m", "head_level_m", "final_set_mm", "total_blows", "offsets"),
    others="(桩?规格|桩型|断面|桩径|直径|壁厚|锤重|锤芯|落距|油门|档位|能量|历时|用时|水深|水位|潮位|截桩|接桩).*",
)

OWN_SET = Column("own_set", T("Set (mm per blow)"), unit="mm", pattern="(每阵|本阵)?(平均)?贯入度|set")
_OF_A_BURST: dict[str, dict[str, Any]] = {
    "pile": {"pattern": PILE_PATTERN},
    "number": {"pattern": "阵数|阵号"},
    "blows": {"pattern": "(每阵|本阵)锤?击数|击数"},
    "penetration_mm": {"pattern": "(每阵|本阵)?(下沉|贯入|沉入)量", "stems": "下沉|贯入"},
    "scale_m": {"pattern": "(桩身)?(读尺|读数|刻度)", "stems": "读尺"},
}
BURST_TABLE = replace(
    BURSTS.spec,
    columns=tuple(replace(column, **_OF_A_BURST.get(column.key, {})) for column in BURSTS.spec.columns),
    extras=(BENT, OWN_SET),
    others="(累计|总|落距|油门|档位|锤).*|.*(入土|标高|高程).*",
)
TOE_REACHED = Column("toe", T("Actual toe level"), unit="m", low=-500, high=5000, pattern=f"桩[尖底端]{_LEVEL}")
# On the sheet of one pile, the bursts have neither its name nor numbers of their own.
BURST_LOG = replace(
    BURST_TABLE,
    columns=tuple(replace(column, required=False) for column in BURST_TABLE.columns[1:]),
    extras=(OWN_SET, TOE_REACHED),
    one_of=(("blows", "penetration_mm"), ("blows", "scale_m")),
    any_of=True,
    measures=("blows", "penetration_mm", "scale_m"),
)


def _with_split_names(spec: TableSpec) -> TableSpec:
    return replace(spec, columns=(replace(spec.columns[0], pattern=PILE_PATTERN), *spec.columns[1:]), extras=(BENT,))


EVENT_TABLE = _with_split_names(PILE_EVENTS.spec)
TEST_TABLE = _with_split_names(PILE_TESTS.spec)
