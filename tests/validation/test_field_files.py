"""Real files from instruments and other programs, against the results that came with them."""

import cmath
import math
import re

import pytest
import xlrd

from survey.adjustment.network import Kind, Reduction
from survey.adjustment.statistics import adjust
from survey.earth import reduce_sight
from survey.grades.grading import grade
from survey.grades.tables import Method, Standard
from tests.support.files import faults, notes, settled
from tests.support.networks import adjusted, attempt, by_name, heights, level, read
from tests.support.shared import shared


def field(name):
    return shared(f"field-files/{name}").read_bytes()


def cosa_table(title):
    text = field("cosa_in2/桥梁6点2已知.ou2").decode("gb18030")
    return [line.split() for line in re.split("-{20,}", text.split(title)[1])[2].strip().splitlines()]


def packed(text):
    degrees, rest = text.split(".")
    return int(degrees) + int(rest[:2]) / 60 + float(f"{rest[2:4]}.{rest[4:]}") / 3600


def test_cosa_points(capsys):
    found = adjusted(capsys, shared("field-files/cosa_in2/桥梁6点2已知.in2"))
    assert found["degrees_of_freedom"] == 18
    assert 18 * (2.5 * found["sigma0_ratio"]) ** 2 == pytest.approx(102.669, abs=0.005)
    assert (found["weakest_point"], found["weakest_side"]["to"]) == ("DQ1", "DQ1")
    rows = [row for row in cosa_table("平差坐标及其精度") if len(row) > 3]
    assert {row[0] for row in rows} == found["points"].keys()
    for name, x, y, sx, sy, _, a, b, _ in rows:
        point = found["points"][name]
        assert (point["x"], point["y"]) == pytest.approx((float(x), float(y)), abs=1e-4, rel=0)
        ours = [point[key] for key in ("sx", "sy", "ellipse_a", "ellipse_b")]
        assert ours == pytest.approx([10 * float(cm) for cm in (sx, sy, a, b)], abs=0.011)


def test_cosa_sides_and_relative_ellipses():
    sides = {frozenset(side[:2]): side for side in adjust(read(field("cosa_in2/桥梁6点2已知.in2"))).sides}
    rows = [row for row in cosa_table("网点间边长、方位角及其相对精度") if frozenset(row[:2]) != {"DQ2", "DQ3"}]
    assert {frozenset(row[:2]) for row in rows} == sides.keys()
    for start, end, _, azimuth_sec, length, length_cm, _, a, b, turn in rows:
        side = sides[frozenset((start, end))]
        assert side.length_m == pytest.approx(float(length), abs=1e-4)
        assert side.azimuth_sec == pytest.approx(float(azimuth_sec), abs=0.006)
        expected = [10 * float(cm) for cm in (length_cm, a, b)]
        assert [side.length_mm, *side.ellipse[:2]] == pytest.approx(expected, abs=0.051)
        assert side.ellipse.azimuth_deg == pytest.approx(packed(turn), abs=0.05)


def test_cosa_levelling(capsys):
    """That report's last column holds variances, and its unit weight is 10 km."""
    found = adjusted(capsys, shared("field-files/cosa_in1/test.in1"))
    rows = re.findall(r"^ +\d +([A-G]) +([\d.]+) +([\d.]+)\s*$", field("cosa_in1/data2.ou1").decode(), re.MULTILINE)
    assert len(rows) == found["degrees_of_freedom"] == 5
    for name, height, variance in rows:
        assert found["points"][name] == pytest.approx({"z": float(height), "sz": float(variance) ** 0.5}, abs=6e-4)


def test_a_published_level_network():
    _, _, names, known, *runs = [
        line.split(",") for line in field("levelling/示例数据1.txt").decode("gbk").splitlines()
    ]
    runs = [level(at, to, float(rise), float(km)) for at, to, rise, km in runs]
    made = adjust(heights(dict(zip(names, map(float, known), strict=False)), runs))
    report = field("levelling/平差结果-2015-12-31_12-06.txt").decode()
    rows = re.findall(r"^ +(\d) +14[\d.]+ +[-\d.]+ +(14[\d.]+)\s*$", report, re.MULTILINE)
    assert len(rows) == 7 and made.degrees_of_freedom == 5
    assert [by_name(made)[name].z for name, _ in rows] == pytest.approx([float(z) for _, z in rows], abs=6e-5, rel=0)


def recorded_in_gsi(text):
    """The heights of each line in turn, its start first."""
    scales = {"0": 1e-3, "6": 1e-4, "8": 1e-5}
    found = [re.findall(r" 83...(\d)([+-]\d+)", line) for line in re.split(r"41\d{4}\+\?", text)]
    return [[int(value) * scales[unit] for unit, value in line] for line in found if line]


@pytest.mark.parametrize("name", ["070801.gsi", "dna_data.gsi"])
def test_leica_levels_give_the_heights_that_the_instrument_recorded(name, capsys):
    path = shared(f"field-files/leica_gsi_level/{name}")
    recorded = [height for line in recorded_in_gsi(path.read_text()) for height in line[1:]]
    found = [point["z"] for point in adjusted(capsys, path)["points"].values()]
    assert found == pytest.approx(recorded, abs=2e-5, rel=0)


@pytest.mark.parametrize(("name", "count"), [("PUSH1609.DAT", 57), ("0624CH67#连续梁.DAT", 8)])
def test_trimble_levels_give_the_heights_that_the_instrument_recorded(name, count):
    """Before adjustment, as the instrument makes none. Each foresight is followed by its height."""
    content, last, start, expected = field(f"trimble_m5/{name}"), {}, None, []
    for line in content.decode("latin-1").splitlines():
        if "|KD1" in line and "#####" not in line:
            point, height = line[21:29].strip(), re.search(r"\|Z +([-\d.]+)", line)
            start = point if "|Rb" in line else start
            if height and "|Sh" not in line:
                expected += [float(height[1]) - last[start]] if start and start != point else []
                last[point] = float(height[1])
            start = None if "|Sh" in line else start
    assert len(expected) == count
    assert [one.value for one in read(content).observations] == pytest.approx(expected, abs=2e-5)


def test_a_level_file_that_disagrees_with_itself_is_refused():
    content = field("leica_gsi_level/dna_data.gsi")
    _, report = attempt(re.sub(rb"(332...\+0*)1", rb"\g<1>2", content, count=1))
    assert "but the file records 0.10905" in faults(report)


def test_a_total_station_file_agrees_with_its_own_coordinates():
    """The instrument's coordinates of two targets give the distance between them, and so do the shots."""
    network = read(field("trimble_m5/180416-2.m5"))
    shots = {(one.to, one.kind): one.value for one in network.observations}
    placed = [name for name, point in network.points.items() if point.x is not None and (name, Kind.SLOPE) in shots]
    assert len(placed) > 10

    def shot(name):
        level_m = reduce_sight(shots[name, Kind.SLOPE], shots[name, Kind.ZENITH], None)[0]
        return cmath.rect(level_m, math.radians(shots[name, Kind.DIRECTION]))

    first, *others = placed
    for name in others:
        here, there = (complex(*network.points[key][1:3]) for key in (first, name))
        assert shot(name) - shot(first) == pytest.approx(there - here, abs=0.003)


@pytest.mark.parametrize(("name", "shots"), [("RILIEVO.gsi", 23), ("leica_gsi16_gurob.gsi", 343), ("tps_data.gsi", 7)])
def test_every_leica_shot_is_read(name, shots):
    content = field(f"leica_gsi_total_station/{name}")
    assert sum(one.kind == Kind.DIRECTION for one in read(content).observations) == shots
    assert len(re.findall(rb" 21\....\+", content)) == shots


def test_point_files_come_out_north_first():
    name, _, east, north, height = field("cass_dat/校园地形图.dat").decode("gb18030").splitlines()[0].split(",")
    assert read(field("cass_dat/校园地形图.dat")).points[name][1:4] == (float(north), float(east), float(height))
    _, report = attempt(field("landxml/landxml.xml"))
    network, report = attempt(field("landxml/landxml.xml"), settled(report, "east"))
    assert next(iter(network.points.values()))[1:3] == pytest.approx((465.244, 519.659), abs=1e-3)
    assert "Observations not read: 3" in notes(report)


def sheet_of(name):
    network = read(field(f"traverse/{name}"))
    network.reduction = Reduction.PLANE
    (sheet,) = grade(network, adjust(network), Standard(Method.TAPED_TRAVERSE, "mapping")).traverses
    return sheet


def test_the_connecting_traverse_sheet():
    sheet, answer = sheet_of("单导线(附和).xls"), xlrd.open_workbook(file_contents=field("traverse/3平差成果.xls"))
    assert abs(sheet.angle_closure_sec) == pytest.approx(1.25, abs=0.01) and sheet.ratio // 100 == 74
    expected = [answer.sheet_by_index(0).row_values(row)[2:] for row in range(3, 8)]
    for row, place in zip(sheet.rows, expected, strict=True):
        assert [row.x, row.y] == pytest.approx(place, abs=1e-4, rel=0)


def test_the_closed_traverse_sheet():
    """107°48′30″ + 73°00′20″ + 89°33′50″ + 89°37′55″ is 35″ over 360°."""
    sheet = sheet_of("单导线(闭合).xls")
    assert sheet.route == ("B", "1", "2", "3", "B")
    assert (sheet.angle_closure_sec, sheet.angles) == (pytest.approx(35), 4)
    assert sheet.rows[0].azimuth_deg == pytest.approx(45 + packed("259.5943") - 180)
