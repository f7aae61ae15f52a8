"""Every importer, given its own table with rows and cells repeated, swapped, blanked and retyped."""

import os
import random
from datetime import date, datetime, time

from django.conf import settings
from django.db import transaction

from qc.changes.design import REGISTER
from qc.changes.registers import REGISTERS
from qc.models import MonitorPoint
from tests.support import files
from tests.support.routes import busy
from tests.support.site_forms import unaccounted
from wharfsite.errors import Refusal
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report
from wharfsite.records.workbook import export
from wharfsite.uploads import services
from wharfsite.uploads.kinds import upload_kind

ROUNDS = int(os.environ.get("WHARFSITE_TEST_ROUNDS", 5))  # of each table; raise it to search further
STRANGERS = (
    *(
        None,
        0,
        -1,
        1e12,
        0.5,
        3,
        "0",
        "",
        "/",
        "〃",
        "#REF!",
        "文字",
        "1-1",
        "4:1",
        "1,5",
        "5 mm",
        "未施打",
        "合格",
        "设计",
        "上游30",
    ),
    *(
        True,
        date(2026, 3, 4),
        datetime(2026, 3, 4, 8, 30),
        time(4, 1),
        "2026-03-04",
        "9" * 30,
        "x" * 1500,
        "实测值",
        "桩号",
    ),
)
OWN_TABLES = {
    "pile-survey": [
        [
            ["桩号", "A", "B", "H", "日期", "ΔA(mm)", "结论"],
            ["1-1", 1.51, 2.02, 2.5, "2026-03-04", 10, "合格"],
            ["1-2", 1.5, 6.4, 2.6],
        ],
        [["排", "号", "纵向(mm)", None, "横向(mm)"], [1, 1, "上游", 20, -30], [1, 2, "下游", 10, 40]],
    ],
    "pile-surface": [
        [
            ["桩号", "X", "Y", "H"],
            *(["1-1", 3305818.92 + x, 512462.25 + y, 2.2] for x, y in ((0.5, 0), (0, 0.5), (-0.5, 0))),
        ]
    ],
    "grid-fit": [
        [["点名", "X", "Y", "A", "B"], ["K1", 100, 100, 0, 0], ["K2", 200, 100, 100, 0], ["K3", 100, 150, 0, 50]]
    ],
    "network": [
        [["点名", "X(m)", "Y(m)"], ["P", 3_300_000, 500_000], ["Q", 3_300_100, 500_000]],
        [["测站", "照准点", "方向值", "平距(m)"], ["P", "Q", "0 00 00", 100], ["P", "R", "90 00 00", 100]],
        [["点名", "后视读数", "前视读数"], ["P", 1.5, None], ["R", 1.4, 1.2], ["Q", None, 1.3]],
    ],
    "measurements": [
        [
            ["构件", "类型", "长", "项目", "单位", "设计值", "实测1", "实测2", "偏差"],
            ["N1", "箱型板", 6000, "长度", "mm", 6000, 6003, 6001, 3],
        ],
        [["构件", "类型", "长度", None, "搁置长度偏差"], [None, None, "设计", "实测"], ["N2", "箱型板", 6000, 6004, 5]],
    ],
    "design": [
        [["排", "号", "桩型", "X", "Y", "桩顶标高", "斜度"], [9, 1, "Φ800 PHC", 3305850, 512500, 2.2, "仰4:1 左18°"]]
    ],
    "driving": [
        [
            ["排", "号", "沉桩日期", "设计桩尖标高", "实际桩尖标高", "贯入度", "纵向(mm)", "横向(mm)", "结论"],
            [2, 4, "2026-03-04", -44, -43, 2, 20, -30, "合格"],
        ],
        [
            ["桩位", "2排5号", "沉桩日期", "2026-03-04"],
            ["最终贯入度", 2.5],
            ["每阵锤击数", "每阵下沉量", "每阵贯入度"],
            [40, 100, 2.5],
        ],
    ],
    "monitoring": [
        [
            ["测点", "2026-03-01", None, "2026-03-02"],
            [None, "高程", "累计沉降", "高程", "累计沉降"],
            ["{point}", 5, 0, 4.99, 10],
        ]
    ],
}


def tables_of(kind, team):
    """Its own made-up forms, and the first rows of each table that the project exports."""
    point = MonitorPoint.objects.first().name if kind == "monitoring" else ""
    for rows in OWN_TABLES.get(kind, ()):
        yield "Sheet", [[point if cell == "{point}" else cell for cell in row] for row in rows]
    for register in (REGISTER, *REGISTERS):
        if (register.upload or "design") == kind:
            sheets = read_sheets(export(register, team.project), Report())
            yield from ((sheet.name, sheet.rows[:4]) for sheet in sheets if len(sheet.rows) > 1)


def spoilt(rows, chance, round_number):
    """The first round repeats a row and nothing else."""
    width = max(map(len, rows))
    rows = [[*row, *[None] * (width - len(row))] for row in rows]
    if round_number == 0:
        return [*rows, rows[-1]]
    for _ in range(chance.randint(1, 3)):
        row, other = (chance.randrange(len(rows)) for _ in range(2))
        column, beside = (chance.randrange(width) for _ in range(2))
        match chance.randrange(8):
            case 0:
                rows.insert(other, list(rows[row]))
            case 1:
                rows[row], rows[other] = rows[other], rows[row]
            case 2:
                rows[row] = [None] * width
            case 3:
                rows[row][column], rows[other][beside] = rows[other][beside], rows[row][column]
            case 4:
                rows[row][column] = None
            case 5:
                rows = [[*cells, cells[column]] for cells in rows]
                width += 1
            case _:
                rows[row][column] = chance.choice(STRANGERS)
    return rows


def try_upload(member, kind, content, options, chance):
    """Answer at random and save. Whatever happens, each message can be printed, and a saved file is accounted for."""
    upload = services.receive(member, kind, "file", content, options)
    for _ in range(4):
        preview = services.preview(upload)
        assert all(fault.text.render("zh-hans") for fault in preview.report.faults) and preview.digest
        preview.grid()
        if upload.saved_at or not preview.report.open_questions:
            break
        services.answer(
            member, upload, {one.key: chance.choice(list(one.options)) for one in preview.report.open_questions}
        )
    if preview.plan and not upload.saved_at:
        assert kind == "network" or not unaccounted(preview.file.sheets, preview.report)
        try:
            services.save(member, upload)
        except Refusal as refusal:
            assert str(refusal)


def test_no_spoilt_table_crashes_an_importer(db):
    team, tried = busy(), set()
    network = team.network("draft")
    for kind in reversed(settings.WHARFSITE_UPLOADS):
        chance = random.Random(kind)
        member = next(member for member in team.members.values() if member.role in upload_kind(kind).roles)
        options = {"network": str(network.pk)} if kind == "network" else {}
        for name, rows in list(tables_of(kind, team)):
            for round_number in range(ROUNDS):
                rows_sent = spoilt(rows, chance, round_number)
                content = files.xlsx(rows_sent, adjust=lambda book, name=name: setattr(book.active, "title", name))
                with transaction.atomic():
                    try:
                        try_upload(member, kind, content, options, chance)
                    except Exception as error:
                        error.add_note(f"{kind}: {rows_sent}")
                        raise
                    transaction.set_rollback(True)
                tried.add(kind)
    assert tried == set(settings.WHARFSITE_UPLOADS)
