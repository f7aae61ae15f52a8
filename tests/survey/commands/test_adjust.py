import io

import pytest
from pypdf import PdfReader

from qc.demo.control import level_file, plane_file
from tests.support.networks import adjusted, read
from tests.support.site import opened
from wharfsite.cli import main


@pytest.fixture
def file(tmp_path):
    def write(content, name="网.csv"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        return str(tmp_path / name)

    return write


def test_grade_and_epochs(file, capsys):
    options = ("--method", "triangulation", "--grade", "first-grade", "--earlier", file(plane_file(1), "old.csv"))
    found = adjusted(capsys, file(plane_file(2, {"K4": 0.03})), *options)
    assert (found["grade"]["outcome"], found["moved"], found["degrees_of_freedom"]) == ("adequate", ["K4"], 40 - 5 - 6)


def test_datum_options(file, capsys):
    assert adjusted(capsys, file(plane_file(1)), "--free")["degrees_of_freedom"] == 40 - 5 - 10 + 3
    known, shots = plane_file(1).split("测站")
    found = adjusted(capsys, file(f"测站{shots}"), "--points", file(known, "known.csv"))
    assert found["points"].keys() == {"K3", "K4", "K5"}
    assert main(["adjust", file(f"测站{shots}")]) == 0
    assert "adjusted as a free network" in capsys.readouterr().err


def test_pre_analysis_scales_with_the_instrument(file, capsys):
    coarse, fine = (
        adjusted(capsys, file(level_file()), "--plan", "--level-mm-per-root-km", mm)["points"]["K1"]["sz"]
        for mm in "42"
    )
    assert coarse == pytest.approx(2 * fine, rel=1e-5) == pytest.approx(4 * (0.1 * 0.4 / 0.5) ** 0.5, rel=1e-5)


def test_the_printed_report_and_exported_points(file, tmp_path, capsys):
    assert main(["adjust", file(level_file()), "--output", str(tmp_path / "points.csv")]) == 0
    assert "Degrees of freedom: 6" in capsys.readouterr().out
    assert read((tmp_path / "points.csv").read_bytes()).points["K2"].z == pytest.approx(5.310, abs=0.003)


def test_a_chinese_pdf_carries_its_own_font_and_keeps_names_as_text(file, tmp_path, monkeypatch):
    monkeypatch.setenv("WHARFSITE_LANGUAGE", "zh")
    name = "#panic(1)<b>$墩"
    path = file(plane_file(1).replace("K5", name))
    assert main(["adjust", path, "--output", str(tmp_path / "r.pdf")]) == 0
    pages = PdfReader(io.BytesIO((tmp_path / "r.pdf").read_bytes())).pages
    text = "".join("".join(page.extract_text().split()) for page in pages)
    assert "平差报告" in text and name in text and "\0" not in text
    for font in pages[0]["/Resources"]["/Font"].values():
        descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
        assert {"/FontFile2", "/FontFile3"} & descriptor.keys()


def test_the_workbook_has_numbers_as_numbers_and_names_as_text(file, tmp_path):
    assert main(["adjust", file(level_file().replace("K3", "=K3")), "--output", str(tmp_path / "r.xlsx")]) == 0
    cells = [cell for sheet in opened((tmp_path / "r.xlsx").read_bytes()) for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=K3"} == {"s"}
    assert 4.215 in [cell.value for cell in cells]


@pytest.mark.parametrize(
    ("more", "options", "cause"),
    [
        ("X,Y,1,1\n", (), "not connected to the rest of the network: X, Y"),
        ("K1,K2,1.O,1\n", (), "Row 12: “1.O” is not a number"),
        ("", ("--grade", "mapping"), "--grade needs --method"),
        ("", ("--known", "K9"), "lack coordinates: K9"),
        ("", ("--output", "r.doc"), "must be one of"),
    ],
)
def test_a_refusal_prints_no_result(more, options, cause, file, capsys):
    assert main(["adjust", file(level_file() + more), "--json", *options]) != 0
    printed = capsys.readouterr()
    assert cause in printed.err and not printed.out
