"""Files that cannot be read are told what they are."""

import io

import pytest
from PIL import Image

from tests.support import files
from wharfsite.errors import BadInput
from wharfsite.intake.containers import is_text, read_sheets
from wharfsite.intake.report import Report


def image(kind):
    stream = io.BytesIO()
    Image.new("RGB", (2, 2)).save(stream, kind)
    return stream.getvalue()


def compound_file(stream):
    name = stream.ljust(len("Workbook"), "\0").encode("utf-16-le")
    content = files.xls([[1]])
    start = content.index("Workbook".encode("utf-16-le"))
    return content[:start] + name + content[start + len(name) :]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"AC1032\0\0\0\0\0", "DWG drawing. Save it as DXF"),
        (b"%PDF-1.7\n", "This is a PDF"),
        (compound_file("WordDocument"), "old Word or WPS"),
        (compound_file("Pictures"), "not a table"),
        (rb"{\rtf1\ansi", "RTF document"),
        *((image(kind), "an image") for kind in ("png", "jpeg", "gif", "bmp", "tiff")),
        (b"Rar!\x1a\x07\x00", "rar archive"),
        (b"7z\xbc\xaf\x27\x1c", "7z archive"),
        (files.zipped({"survey.xlsx": files.xlsx([[1]])}), "zip archive"),
        (files.zipped({}), "zip archive"),
        (files.zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": "<r/>"}), "as docx"),
        (files.zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), "xlsb"),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_a_file_is_told_what_it_is(content, said):
    assert not is_text(content)
    with pytest.raises(BadInput, match=said):
        read_sheets(content, Report())


@pytest.mark.parametrize("name", ["BM1", "AC1015", "0"])
def test_a_point_name_is_no_signature(name):
    content = f"{name},1.5,2.5\n".encode()
    assert is_text(content)
    assert read_sheets(content, Report())[0].rows == [[name, "1.5", "2.5"]]
