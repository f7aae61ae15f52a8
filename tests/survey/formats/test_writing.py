import io
import sqlite3
import struct
from contextlib import closing

import ezdxf
import pytest

from survey.formats.writing import Spot, write_points
from tests.support.networks import read
from wharfsite.errors import BadInput

SPOTS = [Spot("K1", 3_300_000.1234, 40_500_000.5678, -1.25), Spot("控制2", 3_300_100.0, 40_500_200.0, None)]


@pytest.mark.parametrize("extension", ["csv", "dat", "gsi"])
def test_text_formats_come_back_whole(extension):
    spots = [SPOTS[0], SPOTS[1]._replace(name="=K2" if extension == "gsi" else "=控制2", z=3.0)]
    assert [point[:4] for point in read(write_points(spots, extension)).points.values()] == spots


def test_east_comes_first_for_cass_and_is_word_81_for_leica():
    assert write_points(SPOTS[:1], "dat") == b"K1,,40500000.5678,3300000.1234,-1.2500\r\n"
    words = b"*110001+00000000000000K1 81..16+0000405000005678 82..16+0000033000001234 83..16-0000000000012500 \r\n"
    assert write_points(SPOTS[:1], "gsi") == words
    assert b"\n'=1+1," in write_points([Spot("=1+1", 1, 2, 3)], "csv")


def test_dxf():
    drawing = ezdxf.read(io.StringIO(write_points(SPOTS, "dxf").decode())).modelspace()
    assert tuple(drawing.query("POINT")[0].dxf.location) == (40_500_000.5678, 3_300_000.1234, -1.25)
    assert [text.dxf.text for text in drawing.query("TEXT")] == ["K1", "控制2"]


def test_geopackage(tmp_path):
    (path := tmp_path / "points.gpkg").write_bytes(write_points(SPOTS, "gpkg", 120))
    with closing(sqlite3.connect(path)) as database:
        rows = database.execute("select name, height, geom from points").fetchall()
        (system,) = database.execute(
            "select definition from gpkg_spatial_ref_sys join gpkg_contents using (srs_id)"
        ).fetchone()
    assert [row[:2] for row in rows] == [("K1", -1.25), ("控制2", None)]
    assert struct.unpack("<dd", rows[0][2][-16:]) == (40_500_000.5678, 3_300_000.1234)
    assert "China_2000" in system and '"central_meridian",120' in system and '"false_easting",40500000' in system


@pytest.mark.parametrize(
    ("spots", "extension", "cause"),
    [
        (SPOTS, "gsi", "cannot hold these names as they are: 控制2"),
        ([Spot("01", 1, 2, 3)], "gsi", "cannot hold"),
        ([Spot("a,b", 1, 2, 3)], "dat", "cannot hold"),
        ([Spot("BM1", None, None, 3)], "dxf", "lack: BM1"),
        ([], "csv", "no points"),
    ],
)
def test_nothing_is_changed_or_left_out_to_fit_a_format(spots, extension, cause):
    with pytest.raises(BadInput, match=cause):
        write_points(spots, extension)
