"""Spreadsheets of points, observations, traverses and level books."""

import pytest

from survey.adjustment.network import Kind, Role
from survey.adjustment.statistics import adjust
from tests.support import files
from tests.support.files import faults, settled
from tests.support.networks import assert_at, attempt, by_name, read

KNOWN = [("点名", "X(m)", "Y(m)"), ("A", 3_300_000, 500_000), ("B", 3_300_100, 500_000)]
SHOTS = [
    ("测站", "照准点", "方向值", "平距(m)"),
    ("A", "B", "0°00′00″", None),
    (None, "P", "90°00′00″", 100),
    ("B", "A", "0 00 00", None),
    (None, "P", "315 00 00", 141.4214),
]
PLACES = {"A": 3_300_000 + 500_000j, "B": 3_300_100 + 500_000j, "P": 3_300_000 + 500_100j}


@pytest.mark.parametrize("write", [files.text, files.xlsx, files.xls, files.ods, files.page])
def test_stacked_tables_in_every_container(write):
    assert_at(adjust(read(write([("控制测量",), *KNOWN, (), ("观测值",), *SHOTS]))), PLACES, 1e-4)


def test_tables_on_their_own_sheets_in_english():
    shots = [("Station", "Target", "Direction", "Horizontal distance (m)"), *SHOTS[1:]]
    assert_at(adjust(read(files.xlsx(shots, points=[("Point", "North", "East"), *KNOWN[1:]]))), PLACES, 1e-4)


def test_a_station_occupied_again_has_a_new_zero():
    again = [("A", "B", "45 00 00", None), (None, "P", "135 00 00", None)]
    made = adjust(read(files.text([*KNOWN, *SHOTS, *again])))
    assert_at(made, PLACES, 1e-4)
    assert not made.suspects


def test_angles_that_may_be_packed_are_asked_about():
    content = "测站,照准点,方向值\nA,B,0.0000\nA,P,90.3000\n"
    (question,) = attempt(content)[1].open_questions
    found = {read(content, {question.key: answer}).observations[1].value for answer in question.options}
    assert {90.5, 90.3} <= found


def test_a_bad_cell_blocks_the_whole_file():
    _, report = attempt(files.text([*KNOWN, *SHOTS, (None, "Q", "12 75 00", "1OO")]))
    assert report.blocked and "C9" in faults(report) and "D9" in faults(report)


def test_kinds_of_point():
    points = read("点名,X,Y,H,类型\nA,3300000,500000,,已知\nB,3300100,500000,5,待定\nC,,,4.2,\n").points
    assert [point[4:] for point in points.values()] == [(Role.FIXED, None), (Role.UNKNOWN,) * 2, (None, Role.FIXED)]


def test_baselines_carry_their_covariances():
    heading = "From,To,dX (m),dY (m),dZ (m),Covariance xx,Covariance xy,Covariance yy,Covariance zz"
    north, east, up = read(f"{heading}\nA,B,10,20,1,4,1,9,16\n").observations
    assert (north.kind, east.value, east.covariances, up.covariances) == (Kind.DX, 20, (1, 9, 0), (0, 0, 16))


def test_a_level_book():
    rows = [
        ("点名", "后视(m)", "中视(m)", "前视(m)", "后距(m)", "前距(m)", "高程(m)"),
        ("BM1", 1.500, None, None, 40, None, 10.000),
        ("S1", None, 1.100, None, None, None, 10.400),
        ("TP1", 1.300, None, 1.200, 30, 40, 10.300),
        ("BM1", None, None, 1.607, None, 30, None),
    ]
    points = by_name(adjust(read(files.xlsx(rows))))
    assert (points["S1"].z, points["TP1"].z) == pytest.approx((10.4, 10.3 + 0.007 * 80 / 140))
    _, report = attempt(files.xlsx([*rows[:-1], ("BM1", None, None, 2.607, None, 30, None)]))
    assert "reached again, 1.007 m" in faults(report)


ROUTE = {"A": -100 + 0j, "B": 0j, "1": 100j, "C": 150 + 100j, "D": 150 + 300j}


def traverse(heading, turns, legs):
    rows = [("点名", heading, "距离(m)", "X", "Y")]
    for (name, place), turn, leg in zip(ROUTE.items(), turns, legs, strict=True):
        known = (None, None) if name == "1" else (place.real, place.imag)
        rows.append((name, turn and f"{turn} 00 00", leg, *known))
    return files.xlsx(rows)


@pytest.mark.parametrize("legs", [(None, 100, 150, None, None), (None, None, 100, 150, None)])
@pytest.mark.parametrize(("heading", "turns"), [("左角", (270, 90, 270)), ("右角", (90, 270, 90))])
def test_a_traverse_sheet_however_it_is_booked(heading, turns, legs):
    assert_at(adjust(read(traverse(heading, (None, *turns, None), legs))), ROUTE)


def test_a_traverse_that_does_not_say_its_side_asks():
    content = traverse("观测角", (None, 90, 270, 90, None), (None, 100, 150, None, None))
    assert_at(adjust(read(content, settled(attempt(content)[1], "right"))), ROUTE)
