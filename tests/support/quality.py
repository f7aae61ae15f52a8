"""A quality file with one of everything."""

from datetime import date

from django.utils import translation

from qc.acceptance.lots.services import submit
from qc.calculations.calculators.services import keep
from qc.elements.register.services import accept
from qc.reports.handover import ask_for_archive
from tests.support.site import photo
from wharfsite.notes.services import add_note

DAY = date(2026, 3, 1)
CRITERION = {"name": "TC", "governs": "level-or-set", "control_set_mm": 3.0, "most_high_m": 1.5}
STATION = {"design_level_m": 5.0, "front_b_m": 2.0, "front_level_m": 5.0, "back_b_m": 12.5, "back_level_m": 5.0}


def fill_quality_file(team):
    team.enter("stop-criteria", **CRITERION)
    team.enter("project-rules", name="R1", item="cover", lower=0.0)
    team.enter("pours", name="P1", poured_on=DAY, from_a_m=0.0, to_a_m=1.0, from_b_m=0.0, to_b_m=1.0)
    team.enter("bursts", pile="1-7", number=1.0, blows=10.0, penetration_mm=20.0)
    team.enter("driving-records", pile="1-7", driven_on=DAY, toe_level_m=-44.0)
    team.enter("driving-events", pile="1-7", kind="splice", happened_on=DAY)
    team.enter("pile-tests", pile="1-7", kind="static", tested_on=DAY, passed=True)
    team.enter("elements", name="BZ", kind="sheet-pile")
    team.enter("sheet-records", element="BZ", driven_on=DAY, design_toe_m=-9.0, toe_level_m=-8.0)
    team.enter("elements", name="GD", kind="crane-track", width_mm=10_500.0)
    team.enter("rail-stations", element="GD", a_m=0.0, **STATION)
    team.enter("survey-points", name="JD", feature="corner", a_m=0.0, b_m=0.0)
    team.enter("monitoring-points", name="CJ", place="deck")
    team.enter("monitoring-readings", point="CJ", read_on=DAY, level_m=5.0, a_m=1.0, b_m=1.0)
    beam = team.made_beam(bent="1")
    accept(team.supervisor, beam)
    team.enter("movements", element="L1", step="stored", moved_on=DAY)
    submit(team.engineer, team.enter("lots", name="YZ", work="precasting"), inspected=True)
    add_note(team.engineer, beam, "好", photo())
    keep(team.engineer, "吊运", "lifting", {"weight_kN": 100})
    with translation.override("zh-hans"):
        ask_for_archive(team.admin)
