"""Tying a survey's rows to piles, by name and by position."""

from dataclasses import replace
from datetime import date

import pytest

from survey.grid import Grid
from tests.support import files
from tests.support.files import faults, notes, offsets, schedule, settled

PILES = schedule("1-1", "1-2", "1-3")
FOUND = {"1-1": (25, -40), "1-2": (-10, 120)}
POINTS = [("1-1", 10.025, 19.96), ("1-2", 14.99, 20.12)]


def survey(*rows, head=("桩号", "A", "B")):
    return files.xlsx([head, *rows])


@pytest.mark.parametrize(
    ("head", "place", "note"),
    [
        ("XY", lambda a, b: (3_300_000 + a, 500_000 + b), ""),
        ("XY", lambda a, b: (3_300_000 + a, 40_500_000 + b), "zone number"),
        ("XY", lambda a, b: (500_000 + b, 3_300_000 + a), "axes swapped"),
        ("XY", lambda a, b: (40_500_000 + b, 3_300_000 + a), "zone number"),
        ("XY", lambda a, b: (a, b), "on the construction grid"),
        ("AB", lambda a, b: (3_300_000 + a, 500_000 + b), "on the national grid"),
        ("AB", lambda a, b: (a * 1000, b * 1000), "in mm"),
        ("XY", lambda a, b: (3.3e9 + a * 1000, 40.5e9 + b * 1000), "in mm"),
    ],
)
def test_the_frame_is_the_one_that_fits_and_is_reported(head, place, note):
    found, report = offsets(survey(*((name, *place(a, b)) for name, a, b in POINTS), head=("桩号", *head)), PILES)
    assert found == FOUND and note in notes(report) and bool(note) == bool(report.notes)


def test_two_frames_that_both_fit_are_asked():
    site = replace(files.SITE, grid=Grid(0.3, 0, 0))
    content = survey(*POINTS, head=("桩号", "X", "Y"))
    found, report = offsets(content, PILES, site=site)
    assert found is None
    assert offsets(content, PILES, settled(report, "other-grid-m"), site)[0] == FOUND


def test_a_wrong_grid_is_one_message_and_not_one_for_each_row():
    piles = schedule(*"abcdef")
    _, report = offsets(survey(*((name, pile.a_m + 30, pile.b_m + 40) for name, pile in piles.items())), piles)
    assert len(report.faults) == 1 and "typically 50 m away" in faults(report)


def test_one_swapped_row_is_asked():
    content = survey(*POINTS, ("1-3", 20.03, 20.01), ("1-4", 20.02, 25.01))
    piles = schedule("1-1", "1-2", "1-3", "1-4")
    assert offsets(content, piles, settled(offsets(content, piles)[1], "swapped-m"))[0]["1-4"] == (10, 20)


def test_a_metre_is_an_offset_and_more_is_a_probable_mislabel():
    assert offsets(survey(*POINTS, ("1-3", 20, 21)), PILES)[0]["1-3"] == (0, 1000)
    content = survey(*POINTS, ("1-3", 20, 21.001))
    found, report = offsets(content, PILES)
    assert found is None and "probably mislabelled" in faults(report)
    assert offsets(content, PILES, settled(report, "pile:1-3"))[0]["1-3"] == (0, 1001)
    assert offsets(content, PILES, settled(report, "leave-out"))[0] == FOUND


def test_the_two_piles_of_a_close_pair_labelled_the_wrong_way_round():
    piles = PILES | {"1-3": replace(PILES["1-3"], a_m=15.0, b_m=20.9)}
    _, report = offsets(survey(POINTS[0], ("1-2", 15.01, 20.88), ("1-3", 15.0, 20.03)), piles)
    assert [next(iter(question.options)) for question in report.open_questions] == ["pile:1-3", "pile:1-2"]


@pytest.mark.parametrize(
    ("scheduled", "written"),
    [
        *(("3-4", written) for written in ("３－４", "3 – 4", "3-4#", "3#-4#", '="3-4"', "03-04", "3-4号")),
        *(("3-4", written) for written in (date(2026, 3, 4), date(2026, 4, 3), "3月4日", "4-Mar", "2026/3/4", 46085)),
        ("3-45", date(1945, 3, 1)),
        ("1-2-3", date(2001, 2, 3)),
        ("0601", 601),
        ("1E3", 1000),
        ("1E3", "1.00E+03"),
        ("1.10", 1.1),
        ("A1#", "a1"),
    ],
)
def test_names_are_recovered_when_the_position_agrees(scheduled, written):
    def as_text(book):
        book.active["A2"].data_type = "s" if isinstance(written, str) else book.active["A2"].data_type

    content = files.xlsx([("桩号", "A", "B"), (written, 10.025, 19.96)], adjust=as_text)
    assert offsets(content, schedule(scheduled, "other"))[0] == {scheduled: (25, -40)}


@pytest.mark.parametrize(
    ("names", "written"), [(("4-3", "3-4"), date(2026, 3, 4)), (("1.1", "1.10"), 1.1), (("601", "0601"), 601)]
)
def test_the_position_chooses_between_two_readings_of_a_name(names, written):
    assert offsets(survey((written, 14.99, 20.12)), schedule(*names))[0] == {names[1]: (-10, 120)}
    assert "may stand for any of" in faults(offsets(survey((written, 12.5, 20.0)), schedule(*names))[1])


def test_names_that_differ_only_in_case_or_zeros_are_different_piles():
    found, _ = offsets(survey(("rp1", 15.0, 20.01), ("0601", 25.0, 20.02)), schedule("RP1", "rp1", "601", "0601"))
    assert found == {"rp1": (0, 10), "0601": (0, 20)}


def test_an_unknown_name_suggests_the_nearest_pile():
    content = survey(POINTS[0], ("l-2", *POINTS[1][1:]))
    assert offsets(content, PILES, settled(offsets(content, PILES)[1], "pile:1-2"))[0] == FOUND


def test_a_pile_listed_with_no_measurement_is_accounted_for():
    found, report = offsets(survey(*POINTS, ("1-3", "/", "/")), PILES)
    assert found == FOUND and [(remark.place.row, str(remark.cause)) for remark in report.skipped] == [
        (4, "No measurement")
    ]
    assert "cell C4" in faults(offsets(survey(*POINTS, ("1-3", 20.0, None)), PILES)[1])


def test_a_row_repeated_exactly_is_read_once_and_a_different_one_is_asked():
    assert offsets(survey(*POINTS, POINTS[0]), PILES)[0] == FOUND
    content = survey(("1-1", 10.3, 20.0), *POINTS)
    assert offsets(content, PILES, settled(offsets(content, PILES)[1], "replace"))[0] == FOUND


def test_design_coordinates_do_not_pass_for_a_survey():
    _, report = offsets(survey(*((name, pile.a_m, pile.b_m) for name, pile in PILES.items())), PILES)
    assert "Are these the design coordinates?" in faults(report)


@pytest.mark.parametrize(
    ("level", "fault"), [(3.0, ""), (3000, ""), (45.2, "43.2 m from the cut-off level"), (300, "gives no unit")]
)
def test_a_level_in_mm_is_inferred_and_an_absurd_one_is_not(level, fault):
    found, report = offsets(
        survey(("1-1", 10.0, 19.75, level), head=("桩号", "A", "B", "H")), schedule("1-1", rake=0.25)
    )
    assert fault in faults(report) and found == (None if fault else {"1-1": (0, 0)})


def test_a_bad_date_does_not_hide_a_missing_level():
    content = survey(("1-1", 10.0, 20.0, None, "soon"), head=("桩号", "A", "B", "H", "日期"))
    assert [fault.place.cell for fault in offsets(content, schedule("1-1", rake=0.25))[1].faults] == ["D2", "E2"]


def test_a_raked_pile_called_vertical_is_refused():
    content = survey(("1-1", 10.0, 20.0, 3.0, "直桩"), head=("桩号", "A", "B", "H", "斜度"))
    assert "raked in the schedule" in faults(offsets(content, schedule("1-1", rake=0.25))[1])
