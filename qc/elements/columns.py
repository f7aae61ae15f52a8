"""The table of readings of elements."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from qc.tolerances.columns import CONDITION
from qc.tolerances.items import KINDS, SIZES
from qc.tolerances.rulebook import Judged, Rulebook, Subject
from wharfsite.errors import BadFields
from wharfsite.intake.columns import Column, Figures, Kind, TableSpec
from wharfsite.intake.sheets import shown
from wharfsite.text import T

ELEMENT = Column(
    "element",
    T("Element"),
    Kind.NAME,
    synonyms=("member", "构件编号", "构件名称", "编号", "部位", "检验部位"),
    required=True,
)
KIND = Column(
    "kind",
    T("Kind of element"),
    Kind.CHOICE,
    synonyms=("kind", "type", "类型", "类别"),
    choices={key: (label,) for key, label in KINDS.items()},
)
SIZE_COLUMNS = tuple(
    Column(key, label, unit="mm", synonyms=(short,), low=20, high=1e7, usual=(100, 1e7))
    for (key, label), short in zip(SIZES.items(), "长高宽", strict=True)
)


def _figure(key: str, label: Any, *synonyms: str, **rest: Any) -> Column:
    return Column(key, label, unit="mm", synonyms=synonyms, low=-1e8, high=1e8, unit_found_later=True, **rest)


READINGS = TableSpec(
    "measurements",
    T("Element readings"),
    (
        ELEMENT,
        Column("item", T("Item"), Kind.NAME, synonyms=("检验项目", "检查项目", "偏差名称"), required=True),
        CONDITION,
        _figure("design", T("Design value"), "design", "设计", hint=T("With 0, the reading is itself the deviation.")),
        _figure("measured", T("Measured value"), "measured", "reading", "实测", required=True),
        Column(
            "spot",
            T("Spot"),
            Kind.NAME,
            synonyms=("测点", "测点号"),
            hint=T("Blank is a new point. Naming an earlier one measures it again."),
        ),
        Column("uncertainty", T("Uncertainty"), unit="mm", low=0, high=1000, unit_found_later=True),
        Column("measured_on", T("Date measured"), Kind.DATE, synonyms=("日期", "date")),
        Column("remark", T("Remark"), Kind.TEXT),
        KIND,
        *SIZE_COLUMNS,
    ),
    Figures.UNSAID,
)


def judge_row(book: Rulebook, subject: Subject, values: Mapping[str, Any]) -> tuple[str, Judged]:
    """The key of the row's item, and its judgement. Raises BadFields."""
    key = book.key_of(values["item"])
    if key is None:
        items = [item.label for item in book.items(subject.kind).values()]
        cause = T("“{name}” is not an item. These are: {items}.", name=shown(values["item"]), items=items)
        raise BadFields(("item", cause))
    condition = values.get("condition") or ""
    if design_class := values.get("design_class"):  # only the range that the design value lies in is known
        band = book.band(key, subject, condition, design_class)
        if band:
            subject = replace(subject, bands={**subject.bands, key: band})
    return key, book.judge(key, subject, condition, values.get("design"), values["measured"])
