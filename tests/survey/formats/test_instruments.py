"""Files written here from the formats' descriptions."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from survey.adjustment.network import Kind, Role
from survey.adjustment.statistics import adjust
from tests.support.files import faults, notes, settled
from tests.support.networks import attempt, read
from wharfsite.errors import BadInput

SHOT = pytest.approx([35 + 45 / 60 + 10 / 3600, 88.5, 123.456], abs=3e-4)


def values(network):
    return [one.value for one in network.observations]


def gsi(*blocks, width=8):
    def word(head, data):
        return f"{head}+{data:0>{width}} "

    return "".join("*" * (width == 16) + "".join(word(*pair) for pair in block.items()) + "\r\n" for block in blocks)


STATION = {"110001": "S1", "84..10": 2000500, "85..10": 1000250, "86..10": 5000, "88..10": 1500}
GSI = gsi(STATION, {"110002": "P1", "21.324": 3545100, "22.324": 8830000, "31..00": 123456, "87..10": 1800})


@pytest.mark.parametrize("width", [8, 16])
@pytest.mark.parametrize(
    "words",
    [
        {"21.324": 3545100, "22.324": 8830000, "31..00": 123456},
        {"21.322": 3972531, "22.322": 9833333, "31..06": 1234560},
        {"21.323": 3575278, "22.323": 8850000, "31..08": 12345600},
        {"21.325": 6356049, "22.325": 15733333, "31..01": 405039},
        {"21.324": 21545100, "22.324": 27130000, "31..07": 4050394},
    ],
)
def test_gsi_units_and_faces(words, width):
    network = read(gsi(STATION, {"110002": "P1", **words, "87..10": 1800}, width=width))
    assert values(network) == SHOT and network.points["S1"][1:4] == (1000.25, 2000.5, 5)
    last = network.observations[-1]
    assert (last.at, last.to, last.instrument_height_m, last.target_height_m) == ("S1", "P1", 1.5, 1.8)


def test_a_gsi_code_that_may_be_a_station_is_asked_about():
    content = gsi({"410001": 20, "42....": "K3"}, {"110002": "P1", "21.324": 3545100})
    _, report = attempt(content)
    assert [read(content, settled(report, answer)).observations[0].at for answer in ("yes", "no")] == ["K3", "STN1"]


def sdr(flags, *records):
    lines = (head + "".join(f"{field:<16}" for field in fields) for head, *fields in records)
    return f"\x02\r\n00NMSDR33 V04-04.02 0000 01-Jan-26 00:00 {flags}\r\n" + "\r\n".join(lines) + "\r\n\x0300000"


SDR = sdr(
    "111111", ("02KI", "S1", 1000.25, 2000.5, 5, 1.5), ("03NM", 1.8), ("09F1", "S1", "P1", 123.456, 88.5, 35.75278)
)


def test_sdr_flags():
    other = sdr(
        "221121", ("02KI", "S1", 6563.3202, 3281.6601, 16.4042, 0), ("09F1", "S1", "P1", 405.0394, 98.33333, 39.72531)
    )
    for network in map(read, (SDR, other)):
        assert values(network) == SHOT and network.points["S1"][1:4] == pytest.approx((1000.25, 2000.5, 5), abs=1e-4)
    assert "clockwise angles" in faults(attempt(sdr("111112", ("08KI", "A", 1, 2, 3)))[1])


def m5(*records):
    def value(label="", number="", unit="m"):
        return f"{label:<2} {number:>14} {unit if label else '':<4}"

    return "".join(
        f"For M5|Adr {n:>5}|{text:<31}|" + "|".join(value(*v) for v in (*found, (), (), ())[:3]) + "|\n"
        for n, (text, *found) in enumerate(records, start=1)
    )


M5 = m5(
    ("TO  Start-Line       aBFFB    1",),
    ("KD1      BM1", ("Z", "10.00000")),
    ("KD1      BM1", ("Rb", "1.50000"), ("HD", "30.0")),
    ("KD1        P#####", ("Rf", "9.99999"), ("HD", "20.0")),
    ("KD1        P", ("Rf", "1.20000"), ("HD", "20.0")),
    ("KD1        P", ("Rf", "1.20020"), ("HD", "20.0")),
    ("KD1      BM1", ("Rb", "1.50060"), ("HD", "30.0")),
    ("KD1        P", ("Z", "10.30020")),
)


def test_m5_means_the_readings_and_lists_a_discarded_one():
    network, report = attempt(M5)
    (one,) = network.observations
    assert (one.at, one.to, one.value, one.length_km) == ("BM1", "P", 0.3002, 0.05)
    assert [skipped.place.row for skipped in report.skipped] == [4] and "BM1 = 10" in notes(report)


IN2 = "2.5,3,4\nA,0,0\nB,0,1000\nA\nB,L,0\nP,L,270.003\nP,S,1000\nP,A,0.0030,0\n"


def test_cosa_packed_angles_and_weights():
    network = read(IN2.replace(",", "，", 2).encode("gbk"))
    assert values(network) == pytest.approx([0, 270 + 30 / 3600, 1000, 30 / 3600])
    assert [one.sigma for one in network.observations] == [2.5, 2.5, 5, 0]
    grouped = read(IN2.replace("2.5,3,4", "2.5,3,4,1\n6,6,8,2").replace("S,1000", "S,1000,2"))
    assert grouped.observations[2].sigma == 10


IN1 = "A,10\nA,B,1.5,0.4,6\nB,A,-1.502,0.4,6\n"
LANDXML = """<LandXML xmlns="urn:any"><Units><Imperial linearUnit="foot"/></Units><CgPoints>
<CgPoint name="A">10826771.654 1640419.948 10</CgPoint><CgPoints><CgPoint name="B" pntRef="A"/></CgPoints>
</CgPoints></LandXML>"""


def test_landxml_units_groups_and_references():
    for point in read(LANDXML).points.values():
        assert point[1:4] == pytest.approx((3_300_000, 500_000, 3.048), abs=1e-3, rel=0) and point.plane == Role.FIXED
    assert read(IN1).observations[1][:4] == (Kind.LEVEL, "B", "A", -1.502)


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (GSI.replace("03545100", "03575100"), "Row 2: “03575100” is not an angle"),
        (GSI.replace("31..00", "31..09"), "Row 2: “+00123456” is not a number in a known unit"),
        (GSI[:-8], "Row 2: This line cannot be read"),
        (SDR.replace("03NM", "77NM"), "Row 4: This line cannot be read"),
        (M5.replace("10.30020", "10.30220"), "Row 8: The readings give P the height 10.3002"),
        (M5.replace("Rf", "  "), "lacks its backsight or its foresight"),
        (IN2.replace("270.003", "270.603"), "Row 6: “270.603” is not an angle"),
        (IN2.replace("P,S", "P,Z"), "Row 7: This line cannot be read"),
        (IN1 + "B,C,1.2\n", "Row 4: This line cannot be read"),
    ],
)
def test_faults_are_named_at_their_line(content, fault):
    assert fault in faults(attempt(content)[1])


@settings(max_examples=400)
@given(st.sampled_from([GSI, SDR, M5, IN2, IN1, LANDXML]), st.integers(0, 10**9))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(content, seed):
    chance = random.Random(seed)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(content))
        piece = chance.choice(["", "\n", ",", "-", "0", "9e99", " ", "|", "测", "A"])
        content = content[:at] + piece + content[at + chance.choice([0, 1, 1, 9]) :]
    try:
        network, report = attempt(content)
        assert report.blocked or adjust(network).points
    except BadInput as refusal:
        assert str(refusal)
