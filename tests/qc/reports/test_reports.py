"""Printed records, labels, photographs and the handover archive."""

import hashlib
import io
import shutil
import sqlite3
import subprocess
import zipfile
from contextlib import closing
from pathlib import Path

import ezdxf
import pytest
import zxingcpp
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from design.models import Pile
from qc.demo.wharf import GRID
from qc.models import Archive, Element, Finding, Lot, LotRevision, MonitorPoint
from tests.support.quality import fill_quality_file
from tests.support.site import opened, pdf_text, photo
from wharfsite.jobs.worker import run_pending
from wharfsite.notes.models import Note


@pytest.fixture
def filled(wharf):
    wharf.read("1-7", 31, -17, stage="after-driving"), wharf.read("1-7", 44, -123)
    fill_quality_file(wharf)
    return wharf


def printed(team, record, language="en", **query):
    response = team.browser(team.viewer, language).get(team.url("print"), {"record": record, **query})
    assert response.status_code == 200, response.content
    return response.content


def test_each_record_prints_in_both_languages_and_both_formats(filled):
    ids = {model: model.objects.earliest("id").pk for model in (Lot, LotRevision, Finding, MonitorPoint)}
    for record, pk, chinese, figure in (
        ("driving-log", Pile.objects.get(name="1-7").pk, "锤击沉桩记录", "31 / -17"),
        ("driving-summary", "", "锤击沉桩综合记录", "-123"),
        ("sheet-summary", "", "板桩沉桩综合记录", "BZ"),
        ("offsets", "", "桩偏位记录", "-123"),
        ("lot", ids[Lot], "检验批质量检验记录", "site-engineer"),
        ("lot-revision", ids[LotRevision], "施工单位实测值", "±10"),
        ("finding", ids[Finding], "不合格项处理记录", "ΔB -123"),
        ("monitoring", ids[MonitorPoint], "沉降量", "2026-03-01"),
        ("completion", "", "轨距", "JD"),
    ):
        assert chinese in pdf_text(printed(filled, record, "zh-hans", id=pk)).replace(" ", ""), record
        assert figure in pdf_text(printed(filled, record, id=pk)), record
        book = opened(printed(filled, record, id=pk, type="xlsx"))
        assert figure in " ".join(str(cell) for sheet in book for row in sheet.values for cell in row), record
    api = filled.api(filled.viewer)
    api("get", "print/?record=lot", expect=400), api("get", "print/?record=offsets&type=dxf", expect=400)


def test_another_projects_record_cannot_be_printed_or_commented_on(filled):
    other, beam = type(filled)("other-"), Element.objects.get(name="L1")
    other.api(other.admin)("get", f"print/?record=lot&id={Lot.objects.get().pk}", expect=404)
    other.api(other.admin)("get", f"print/?record=labels&id={beam.pk}", expect=400)
    other.api(other.admin)("post", "notes/", {"about": "elements", "record": beam.pk, "text": "x"}, 404)


def test_the_plan_puts_a_pile_where_it_stands(filled, tmp_path):
    pile = Pile.objects.get(name="1-7")
    north, east = GRID.to_national(pile.a_m + 0.044, pile.b_m - 0.123)
    assert "1-7 (44, -123)▲" in pdf_text(printed(filled, "plan"))
    space = ezdxf.read(io.StringIO(printed(filled, "plan", type="dxf").decode())).modelspace()
    (point,) = space.query('POINT[layer=="OVER"]')
    assert tuple(point.dxf.location) == pytest.approx((east, north, 0), abs=1e-6, rel=0)
    assert len(space.query('*[layer=="DESIGN"]')) == 21 and len(space.query('POINT[layer=="MONITORING"]')) == 1
    (path := tmp_path / "plan.gpkg").write_bytes(printed(filled, "plan", type="gpkg"))
    with closing(sqlite3.connect(path)) as database:
        rows = database.execute(
            "select name, verdict, x_north, y_east from piles where offset_a_mm is not null"
        ).fetchall()
    assert rows == [("1-7", "over", pytest.approx(north, abs=1e-6, rel=0), pytest.approx(east, abs=1e-6, rel=0))]


def test_a_printed_label_scans_to_the_elements_page(filled):
    if not shutil.which("pdftoppm"):
        pytest.skip("needs poppler's pdftoppm on PATH")
    picture = subprocess.run(
        ["pdftoppm", "-png", "-r", "120"], input=printed(filled, "labels"), capture_output=True
    ).stdout
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(picture)))
    assert code.text.startswith("http://testserver/") and "<h1>L1" in filled.browser(filled.viewer).get(code.text).text


def test_photographs_are_re_encoded_upright_and_other_files_refused(team):
    beam, client = team.beam(), team.browser(team.designer)
    where, back = team.url("add-note", "elements", beam.pk), team.url("element", beam.pk)
    for _ in range(2):
        assert (
            client.post(where, {"photo": photo((4800, 1200), turned=True), "text": "裂缝", "next": back})["Location"]
            == f"{back}#notes"
        )
    picture = Image.open(io.BytesIO(client.get(team.url("photo", Note.objects.get().pk)).content))
    assert picture.size == (600, 2400) and not picture.getexif() and "裂缝" in client.get(back).text
    for content in (b"<svg onload=x>", photo().read()[:200]):
        assert "not a JPEG" in client.post(where, {"photo": SimpleUploadedFile("a.jpg", content)}).text
    assert client.post(where, {"text": "x", "next": "//elsewhere/"}).status_code == 200
    sent = team.api(team.engineer)(
        "post", "notes/", {"about": "elements", "record": beam.pk, "photo": photo()}, 201, format="multipart"
    )
    assert hashlib.sha256(team.api(team.viewer)("get", f"notes/{sent['id']}/photo/")).hexdigest() == sent["sha256"]


def test_the_archive_holds_what_its_index_says(filled):
    run_pending()
    record = Archive.objects.get()
    content = filled.browser(filled.viewer).get(filled.url("archive-file", record.pk)).getvalue()
    assert hashlib.sha256(content).hexdigest() == record.sha256
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _, *listed = opened(archive.read("index.xlsx")).worksheets[-1].values
        found = {
            name: hashlib.sha256(archive.read(name)).hexdigest()
            for name in archive.namelist()
            if not name.startswith("index")
        }
        assert "未验收" in pdf_text(archive.read("index.pdf")).replace(" ", "")
    assert {path: sha256 for path, _, sha256 in listed} == found
    folders = {name.split("/")[0] for name in found}
    assert folders >= {
        "piles",
        "lots",
        "findings",
        "monitoring",
        "photos",
        "originals",
        "registers",
        "as-built-plan.dxf",
    }
    record.refresh_from_db()
    Path(record.file.path).write_bytes(content[:-1])
    refused = filled.browser(filled.viewer).get(filled.url("archive-file", record.pk))
    assert refused.status_code == 409 and "has been changed" in refused.text
