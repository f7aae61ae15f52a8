"""An upload is previewed, saved whole or not at all, keeps its file, and changes nothing when sent twice."""

from pathlib import Path

import pytest

from qc.calculations.rechecks import queuing as rechecks
from qc.models import Finding, PileReading
from tests.support.files import xlsx
from tests.support.site import opened, save_previewed
from wharfsite.errors import NotAllowed, WrongState
from wharfsite.projects.models import AuditEntry
from wharfsite.storage import content_of
from wharfsite.uploads import services
from wharfsite.uploads.models import Upload

SURVEY = "桩号,A,B\n1-1,1.52,2.01\n1-4,1.5,12.64\n"


@pytest.fixture
def client(wharf):
    return wharf.browser(wharf.engineer)


def test_a_preview_shows_verdicts_and_saves_nothing(wharf, client):
    page = wharf.send(client, SURVEY)
    assert "2 new readings after clamping: 1 within their limits, 1 over." in page.text
    assert not PileReading.objects.exists() and not Finding.objects.exists()
    save_previewed(client, page)
    assert [(reading.row, reading.stage) for reading in PileReading.objects.order_by("row")] == [
        (2, "after-clamping"),
        (3, "after-clamping"),
    ]


def test_stage_and_date_are_chosen_at_upload(wharf, client):
    save_previewed(client, wharf.send(client, SURVEY, stage="after-driving", measured_on="2026-03-05"))
    assert wharf.verdict("1-1").provisional and str(wharf.verdict("1-1").reading.measured_on) == "2026-03-05"


def test_sending_or_saving_twice_changes_nothing(wharf, client):
    page = wharf.send(client, SURVEY)
    save_previewed(client, page)
    wharf.read("1-1", 55)
    entries = AuditEntry.objects.count()
    save_previewed(client, page)
    assert "saved before" in wharf.send(wharf.browser(wharf.supervisor), SURVEY, name="renamed.csv").text
    assert AuditEntry.objects.count() == entries and wharf.verdict("1-1").offset_a_mm == 55


def test_a_sheet_that_grows_day_by_day_adds_only_its_new_rows(wharf):
    wharf.upload(wharf.engineer, "pile-survey", SURVEY, measured_on="2026-03-05")
    upload = wharf.upload(wharf.engineer, "pile-survey", SURVEY + "1-7,1.51,23.0\n")
    assert PileReading.objects.count() == 3 and "Already on record: 2." in map(str, services.account_of(upload).summary)


def test_a_failure_at_the_last_step_leaves_nothing(wharf, monkeypatch):
    upload = services.receive(wharf.engineer, "pile-survey", "day.csv", SURVEY.encode(), {})
    entries = AuditEntry.objects.count()
    monkeypatch.setattr(rechecks, "enqueue", lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        services.save(wharf.engineer, upload)
    assert (PileReading.objects.count(), Finding.objects.count(), AuditEntry.objects.count()) == (0, 0, entries)
    assert wharf.verdict("1-4").verdict == "unmeasured" and Upload.objects.get(pk=upload.pk).saved_at is None


def test_what_is_saved_is_what_was_previewed(wharf, client):
    page = wharf.send(client, SURVEY)
    wharf.edit("wharf", waters="exposed-inshore")
    assert "has changed since this preview" in save_previewed(client, page).text
    assert not PileReading.objects.exists()


def test_only_the_sender_saves_it(wharf):
    upload = services.receive(wharf.engineer, "pile-survey", "day.csv", SURVEY.encode(), {})
    with pytest.raises(NotAllowed):
        services.save(wharf.supervisor, upload)


def test_the_original_comes_back_as_a_download_and_tampering_shows(wharf, client):
    content = SURVEY.encode("gbk")
    upload = wharf.send(client, content, name="偏位.html").context["upload"]
    response = client.get(wharf.url("upload-file", upload.pk))
    assert response.content == content and response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''%E5%81%8F%E4%BD%8D.html"
    Path(upload.file.path).write_bytes(b"other")
    with pytest.raises(WrongState):
        content_of(upload)


def test_an_unsaved_upload_can_be_discarded_and_a_saved_one_cannot(wharf, django_capture_on_commit_callbacks):
    upload = services.receive(wharf.engineer, "pile-survey", "day.csv", SURVEY.encode(), {})
    path = Path(upload.file.path)
    with django_capture_on_commit_callbacks(execute=True):
        services.discard(wharf.engineer, upload)
    assert not path.exists()
    with pytest.raises(WrongState):
        services.discard(wharf.engineer, wharf.upload(wharf.engineer, "pile-survey", SURVEY))


def test_pasted_cells(wharf, client):
    page = client.post(wharf.url("new-upload", "pile-survey"), {"pasted": SURVEY.replace(",", "\t")}, follow=True)
    save_previewed(client, page)
    assert wharf.verdict("1-4").offset_b_mm == 140


def test_a_question_is_settled_by_one_click_and_can_be_reopened(wharf, client):
    page = wharf.send(client, SURVEY + "9-9,8.5,2.03\n")
    assert 'name="answer:pile:4:A" value="pile:2-1"' in page.text and 'name="save"' not in page.text
    address = page.request["PATH_INFO"]
    client.post(address, {"answer:pile:4:A": "leave-out"})
    assert client.post(address, {"answer:pile:4:A": ""}, follow=True).context["read"].report.blocked
    save_previewed(client, client.post(address, {"answer:pile:4:A": "pile:2-1"}, follow=True))
    assert wharf.verdict("2-1").offset_b_mm == 30
    assert "It is pile 2-1" in client.get(address).text, "the answer stays with the saved upload"


def test_a_manual_mapping_is_remembered_for_that_layout(wharf, client):
    page = wharf.send(client, "构件,甲,乙\n1-4,12.51,1.52\n")
    answers = {
        f"answer:{q.key}": letter for q, letter in zip(page.context["read"].report.open_questions, "ACB", strict=True)
    }
    save_previewed(client, client.post(page.request["PATH_INFO"], answers, follow=True))
    save_previewed(client, wharf.send(client, "构件,甲,乙\n2-4,12.54,8.53\n"))
    assert (wharf.verdict("2-4").offset_a_mm, wharf.verdict("2-4").offset_b_mm) == (30, 40)
    assert wharf.send(client, "构件,乙,甲\n3-1,15.5,2.0\n").context["read"].report.open_questions


@pytest.mark.parametrize("as_workbook", [True, False])
def test_faults_come_at_once_in_chinese_and_are_marked_in_the_users_own_file(wharf, as_workbook):
    rows = [["=标题", "", ""], ["桩号", "A", "B"], ["1-1", "1.5O", 2], ["1-4", 1.5, "#N/A"], ["1-7", 1.51, 23]]

    def own_touches(book):
        book.active["A1"].data_type, book.active.column_dimensions["B"].width = "s", 33

    content = xlsx(rows, adjust=own_touches) if as_workbook else "\n".join(",".join(map(str, row)) for row in rows)
    client = wharf.browser(wharf.engineer, "zh-hans")
    page = wharf.send(client, content)
    assert "单元格 B3：A（m）：“1.5O”不是数字" in page.text and "单元格 C4：B（m）：单元格中是错误值 #N/A" in page.text
    sheet, listed = opened(client.get(wharf.url("upload-marked", page.context["upload"].pk)).content)
    assert {cell.coordinate for row in sheet for cell in row if cell.comment} == {"B3", "C4"}
    assert (sheet["B3"].value, sheet["B3"].fill.fill_type, sheet["A1"].data_type, listed.max_row) == (
        "1.5O",
        "solid",
        "s",
        2,
    )
    assert (sheet.column_dimensions["B"].width == 33) == as_workbook


@pytest.mark.parametrize(
    ("content", "cause"), [(b"%PDF-1.7", "not a table"), (b"PK\x03\x04junk", "damaged"), (b"\n\n", "empty")]
)
def test_a_file_that_is_no_table_is_explained(wharf, client, content, cause):
    assert cause in wharf.send(client, content).text
