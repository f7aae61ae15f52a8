"""Numbers, dates, rakes and angles, as they are written."""

from datetime import date, datetime, time, timedelta

import pytest

from design.schedule import SCHEDULE
from tests.support import files
from tests.support.files import faults, notes, read, settled

DMS = 107 + 48 / 60 + 30 / 3600
MARCH_4 = date(2026, 3, 4)


def table(heading, *cells):
    return files.xlsx([["桩号", "X", "Y", heading], *([f"1-{n}", 1.5, 2.5, cell] for n, cell in enumerate(cells))])


def column(heading, *cells, answer=None):
    """The values of the one column, or the faults as text."""
    content = table(heading, *cells)
    rows, report = read(content)
    if answer:
        rows, report = read(content, answers=settled(report, answer))
    return faults(report) or [
        next(value for key, value in row.items() if key not in ("pile", "x_m", "y_m")) for row in rows
    ]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *(
            (cell, -1234.5)
            for cell in (
                "-1234.5",
                "−1234.5",
                "－１２３４．５",
                "-1,234.5",
                "-1 234.5",
                "-1'234.5",
                "-1.234,5",
                " - 1234.5\u200b",
            )
        ),
        *((cell, 3.2) for cell in ("+3.2", "3,2", "3.2m", "3200 mm", "'3.2", "3.2E+00")),
        ("±0.000", 0),
        *((cell, None) for cell in ("/", "—", "——", "／", "-", "无", " ")),
    ],
)
def test_numbers(cell, value):
    assert column("H", cell) == [value]


@pytest.mark.parametrize(
    "cell",
    ["3.2.1", "3l2", "1,23,4", "3²", "①", "inf", "nan", "1_0", "1e999", "3-4", "约3.2", "3.2kN", "3 2", True, MARCH_4],
)
def test_what_is_not_a_number_is_refused_by_cell(cell):
    assert "cell D2" in column("H", cell)


def test_a_comma_is_settled_by_the_other_figures_or_asked():
    assert column("H", "3,203", "3,52") == [3.203, 3.52]
    assert column("H", "3,203", "1,003.5") == [3203, 1003.5]
    assert "3,203 can be read in two ways" in column("H", "3,203")
    assert column("H", "3,203", answer="comma") == [3.203]
    assert column("H", "3,203", answer="point") == [3203]


@pytest.mark.parametrize(
    "cell",
    [
        *(
            datetime(2026, 3, 4, 9, 30),
            46085,
            20260304,
            "2026-03-04",
            "2026/3/4 9:30",
            "2026.3.4",
            "2026-03-04T09:30:00",
        ),
        *("2026年3月4日", "２０２６年０３月０４日", "26年3月4日", "二〇二六年三月四日", "2026年3月4日 星期三"),
        *("4 March 2026", "Mar 4, 2026", "04-Mar-26", "Wednesday, March 4th, 2026"),
    ],
)
def test_dates(cell):
    assert column("日期", cell) == [MARCH_4]


def test_day_and_month_in_doubt_are_asked_not_guessed():
    assert "03/04/2026 can be read in more than one way" in column("日期", "03/04/2026", "05/05/2026")
    assert column("日期", "03/04/2026", answer="mdy") == [MARCH_4]
    assert column("日期", "26-03-04", answer="ymd") == [MARCH_4]
    assert column("日期", "04/03/2026", "13/03/2026") == [MARCH_4, date(2026, 3, 13)]
    assert "day, month, year" in notes(read(table("日期", "04/03/2026", "13/03/2026"))[1])
    assert "more than one way" in column("日期", "04/03/2026", "13/03/2026", "03/14/2026")


@pytest.mark.parametrize("cell", ["2026-02-30", "2月30日", "soon", 12, "2026-13-01"])
def test_what_is_not_a_date(cell):
    assert "is not a date" in column("日期", cell)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *(
            (cell, 0.25)
            for cell in ("4:1", "1:4", "４：１", "4 : 1", "4∶1", "4/1", 4, time(4, 1), time(1, 4), "4:01", "04:01:00")
        ),
        *((cell, 1 / 3.5) for cell in ("3.5:1", "1:3.5", timedelta(minutes=1, seconds=3.5))),
        (timedelta(hours=25, minutes=1), 0.04),
        *((cell, 0) for cell in ("直桩", "Vertical", 0, "1:0")),
    ],
)
def test_rakes(cell, value):
    assert column("斜度", cell) == [value]


def test_a_rake_under_a_heading_with_a_unit_is_not_a_ratio():
    assert column("斜度(%)", 25, "5:1") == [0.25, 0.2]
    assert column("斜度(°)", 14) == [pytest.approx(0.249328)]
    assert "cell D2" in column("斜度(°)", 76)


@pytest.mark.parametrize("cell", [0.16736, "-4:1", "斜桩", "0:0", time(4, 30), "14°", MARCH_4])
def test_what_is_not_a_rake(cell):
    assert "is not a rake" in column("斜度", cell)


@pytest.mark.parametrize(
    "cell",
    [
        "107°48′30″",
        "107°48'30\"",
        "107度48分30秒",
        "107º 48’ 30”",
        "107 48 30",
        "107-48-30",
        "107:48:30",
        "107°48.5′",
        timedelta(hours=107, minutes=48, seconds=30),
    ],
)
def test_angles_that_show_their_notation(cell):
    assert column("扭角", cell) == [pytest.approx(DMS)]


@pytest.mark.parametrize(
    ("heading", "cell", "value"),
    [
        ("扭角(d.mmss)", 107.483, DMS),
        ("扭角(°′″)", "107.4830", DMS),
        ("扭角(度.分秒)", 20.2, 20 + 20 / 60),
        ("扭角(dd.mmss)", 73.002, 73 + 20 / 3600),
        ("扭角(DMS)", 193.08048, 193 + 8 / 60 + 4.8 / 3600),
        ("扭角(DMS)", -0.000064, -0.64 / 3600),
        ("扭角(°)", 107.483, 107.483),
        ("扭角(gon)", 120, 108),
        ("扭角", "120gon", 108),
        ("扭角", "-0°30′", -0.5),
        ("扭角", 288, 288),
    ],
)
def test_angles_by_their_heading(heading, cell, value):
    assert column(heading, cell) == [pytest.approx(value, abs=1e-12)]


def test_packed_or_decimal_is_asked_when_the_heading_is_silent():
    assert "does not say how 107.483 is written" in column("扭角", 288, 107.483)
    assert column("扭角", 107.483, answer="packed") == [pytest.approx(DMS)]
    assert column("扭角", 107.483, answer="decimal") == [107.483]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("扭角(d.mmss)", 107.6), ("扭角", "107°60′"), ("扭角", "107.5°30′"), ("扭角", 361), ("扭角(rad)", 1.2)],
)
def test_what_is_not_an_angle(heading, cell):
    assert "cell D2" in column(heading, cell)


@pytest.mark.parametrize(
    ("header", "merges"),
    [
        ([["扭角", None, None], ["°", "′", "″"]], [(0, 3, 0, 5)]),
        ([["扭角", None, None], ["度", "分", "秒"]], []),
        ([["扭角(度)", "扭角(分)", "扭角(秒)"]], []),
        ([["扭角(° ′ ″)", None, None]], [(0, 3, 0, 5)]),
    ],
)
def test_an_angle_in_three_columns(header, merges):
    rows = [
        ["桩号", "X", "Y", *header[0]],
        *([None] * 3 + row for row in header[1:]),
        ["1-1", 1.5, 2.5, 107, 48, 30],
        ["1-2", 1.5, 2.5, "-0", 30, 0],
    ]
    assert [row["direction_deg"] for row in read(files.xlsx(rows, merges))[0]] == [pytest.approx(DMS), -0.5]


def test_verticality_needs_its_unit():
    assert (
        column("垂直度(%)", 0.8)
        == column("垂直度(mm/m)", 8)
        == column("垂直度", "0.8%")
        == column("垂直度", "1/125")
        == [8]
    )
    assert "gives no unit" in column("垂直度", 0.8)
    assert column("垂直度", 0.8, answer="%") == [8]


def schedule(name, kind, size):
    return files.xlsx([["桩号", "桩型", "桩径", "A", "B", "桩顶标高"], [name, kind, size, 1.5, 2, 2.4]])


@pytest.mark.parametrize("size", ["Φ600", "φ 600mm", "600×600", "D600"])
def test_sizes(size):
    assert read(schedule("1", "方桩", size), SCHEDULE)[0][0]["size_mm"] == 600


def test_an_unknown_pile_type_is_asked_once():
    content = schedule("1", "PRC", 600)
    assert (
        read(content, SCHEDULE, settled(read(content, SCHEDULE)[1], "concrete-pipe"))[0][0]["kind"] == "concrete-pipe"
    )


@pytest.mark.parametrize("cell", [MARCH_4, "3月4日", "4-Mar", "Mar-04", "2026/3/4"])
def test_a_schedules_names_that_became_dates_are_asked(cell):
    content = schedule(cell, "方桩", 600)
    assert read(content, SCHEDULE, settled(read(content, SCHEDULE)[1], "month-day"))[0][0]["name"] == "3-4"
