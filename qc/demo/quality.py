"""The demonstration's quality file: driving logs, elements with a mould that is wearing, lots, and a settling slope."""

import random
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Any

from qc.acceptance.lots.services import decide, submit
from qc.actions.measurements import record_typed
from qc.actions.piles import record_typed as record_pile
from qc.calculations.calculators import catalogue
from qc.calculations.calculators.services import keep
from qc.demo.files import send
from qc.demo.wharf import BENTS_IN_A_SEGMENT, Rows
from qc.elements.register.services import accept
from qc.models import Element, Lot, Stage
from wharfsite.intake.report import Report
from wharfsite.notes.services import add_note
from wharfsite.projects.models import Member, Role

_BEAM = {"kind": "beam", "length_mm": 6400.0, "height_mm": 1400.0, "width_mm": 600.0}
CRITERION = {
    "name": "TC-1",
    "governs": "level-or-set",
    "control_set_mm": 3.0,
    "most_high_m": 1.5,
    "level_tolerance_m": 0.1,
}


def driving(piles: Rows, today: date) -> dict[str, Rows]:
    """One pile runs, and one meets refusal early."""
    chance = random.Random(11)
    records = []
    bursts = []
    for index, pile in enumerate(piles):
        own = {"pile": pile["name"]}
        high = 2.6 if pile["name"] == "21-4" else round(chance.uniform(-0.1, 0.6), 2)
        day = today - timedelta(days=1 + (len(piles) - 1 - index) // 14)
        plant = {"barge": "PB-1" if index % 14 < 7 else "PB-2", "hammer": "D100", "length_m": 49.0}
        records.append(own | plant | {"driven_on": day, "toe_level_m": pile["toe_level_m"] + high})
        for number, (blows, usual) in enumerate(((60, 45), (120, 26), (160, 15), (200, 8), (200, 4.5), (50, 2.3)), 1):
            set_mm = 160 if (pile["name"], number) == ("20-4", 2) else usual * chance.uniform(0.85, 1.15)
            struck = 20 if set_mm > 100 else blows  # a pile that runs is stopped early
            bursts.append(own | {"number": number, "blows": struck, "penetration_mm": round(set_mm * struck)})
    tests = [
        {"pile": pile["name"], "kind": "low-strain", "tested_on": today, "passed": True} for pile in piles[3:100:7]
    ]
    pour = {
        "name": "ZM-19",
        "poured_on": today - timedelta(days=2),
        "from_a_m": 126.5,
        "to_a_m": 128.5,
        "from_b_m": 0,
        "to_b_m": 25,
    }
    splice = {"pile": piles[3]["name"], "kind": "splice", "happened_on": records[3]["driven_on"]}
    return {
        "driving_records": records,
        "bursts": bursts,
        "pile_tests": tests,
        "driving_events": [splice],
        "pours": [pour],
    }


def beams(bents: int, today: date) -> Rows:
    """Four beams for each bent, cast from two moulds in turn, a bent a day."""
    return [
        _BEAM
        | {"name": f"ZL{bent}-{n}", "bent": str(bent), "model": "ZL1", "mould": f"M{1 + n % 2}"}
        | {"cast_on": today - timedelta(days=60 - bent)}
        for bent in range(1, bents + 1)
        for n in range(1, 5)
    ]


def factory_readings(elements: Rows, wear_mm: float = 0.0) -> Iterator[dict[str, Any]]:
    """Toward the end of the list, beams from mould M2 grow wider by up to `wear_mm`."""
    chance = random.Random(12)
    for index, beam in enumerate(elements):
        worn = 0.0
        if beam["mould"] == "M2":
            worn = wear_mm * max(0, 2 * index / len(elements) - 1)
        errors = {"length": chance.gauss(0, 3), "height": chance.gauss(0, 2.4), "width": chance.gauss(worn, 0.7)}
        own = {"element": beam["name"], "measured_on": beam["cast_on"] + timedelta(days=7)}
        yield from (
            own | {"item": item, "measured": round(beam[f"{item}_mm"] + error)} for item, error in errors.items()
        )
        yield from (own | {"item": item, "measured": chance.randint(0, 5)} for item in ("side-tilt", "bow"))
        yield own | {"item": "cover", "design": 60, "measured": 60 + chance.randint(0, 4)}


def site_readings(elements: Rows) -> Iterator[dict[str, Any]]:
    """Each beam's axis, tilt, bearing and level as installed, in mm, with a little scatter."""
    chance = random.Random(13)
    for beam in elements:
        own = {"element": beam["name"]}
        yield own | {"item": "installed-axis", "measured": round(chance.gauss(0, 3))}
        yield own | {"item": "installed-tilt", "measured": chance.randint(0, 9)}
        yield own | {"item": "installed-bearing", "design": 250, "measured": round(chance.gauss(250, 6))}
        yield own | {
            "item": "installed-level",
            "condition": "first-tier",
            "design": 5200,
            "measured": round(chance.gauss(5200, 4)),
        }


def monitoring(today: date) -> dict[str, Rows]:
    """Three points, each read nine times at four days apart. AP-2 moves the fastest."""
    levels = {
        "warning_settlement_mm": 20,
        "alarm_settlement_mm": 30,
        "warning_displacement_mm": 20,
        "alarm_displacement_mm": 30,
    }
    points = {"AP-1": ("slope", 40.0, 38.0, 1.0), "AP-2": ("slope", 140.0, 38.0, 3.1), "CJ-1": ("deck", 3.0, 0.5, 0.2)}
    readings = [
        {"point": name, "read_on": today - timedelta(days=4 * (8 - n)), "level_m": round(5 - step * n**1.5 / 3000, 4)}
        | {"a_m": a_m, "b_m": round(b_m - step * n / 2000, 4)}
        for name, (_, a_m, b_m, step) in points.items()
        for n in range(9)
    ]
    named = [levels | {"name": name, "place": point[0], "every_days": 7} for name, point in points.items()]
    return {"monitoring_points": named, "monitoring_readings": readings}


def _wall_and_track(engineer: Member, today: date) -> None:
    wall = [
        {"name": f"BZ-{n}", "kind": "sheet-pile", "length_mm": 18_000, "width_mm": 500, "height_mm": 350}
        for n in range(1, 7)
    ]
    others: Rows = [
        {"name": "GD-1", "kind": "crane-track", "width_mm": 10_500},
        {"name": "MC-1", "kind": "deck", "bent": "1"},
    ]
    send(engineer, "elements", elements=[*wall, *others])
    driven = [
        {"element": pile["name"], "driven_on": today, "design_toe_m": -14, "toe_level_m": -14.05, "mudline_m": -2}
        for pile in wall
    ]
    driven[3] |= {"toe_level_m": -13.2, "dredged_m": -6.2}
    send(engineer, "driving", sheet_records=driven)
    readings = [
        {"element": pile["name"], "item": "wall-offset", "condition": "on-land", "measured": 13 * n - 30}
        for n, pile in enumerate(wall)
    ]
    readings += [
        {"element": "MC-1", "item": "deck-level", "design": 5600, "measured": 5600 + error} for error in (4, -7, 11, 2)
    ]
    send(engineer, "measurements", measurements=readings)
    stations = [
        {"element": "GD-1", "a_m": 5 * n, "design_level_m": 5.6, "front_b_m": 2 + n % 3 / 1000, "back_b_m": 12.502}
        | {"front_level_m": 5.6 + n % 2 / 500, "back_level_m": 5.599}
        for n in range(5)
    ]
    corner = {"name": "JD-1", "feature": "corner", "a_m": -1.004, "b_m": 0.011, "design_a_m": -1, "design_b_m": 0}
    send(engineer, "completion", rail_stations=stations, survey_points=[corner])


def _questions(engineer: Member) -> None:
    """The forecast's chart values, like all else here, are made up."""
    forecast = {"crest_m": 0.7, "square_drag": 2.0, "square_inertia": 2.2}
    for name, title, changes in (
        ("plant-on-deck", "55 t 履带吊上码头", {}),
        ("unclamped-piles", "未夹桩基桩抗风浪", forecast),
        ("wall-as-built", "BZ-4 未达设计标高", {}),
    ):
        keep(engineer, title, name, catalogue.named(name, engineer.project).example | changes)


def build_quality(team: Mapping[Any, Member], piles: Rows, today: date) -> None:
    """Fill the quality file, for a project whose design and pile surveys are in. `team` is by role."""
    engineer = team[Role.SITE_ENGINEER]
    supervisor = team[Role.SUPERVISOR]
    project = team[Role.SUPERVISOR].project
    send(team[Role.DESIGNER], "standards", stop_criteria=[CRITERION])
    send(engineer, "driving", **driving(piles, today))
    next_bent = {"pile": "25-3", "a_m": piles[-5]["a_m"] + 7.02, "b_m": 7.73, "level_m": piles[-5]["cutoff_level_m"]}
    record_pile(engineer, next_bent | {"rake": 0.25, "direction_deg": 97.0}, Stage.DRIVEN, Report())  # toward 25-4
    cast = beams(min(2 * BENTS_IN_A_SEGMENT, int(piles[-1]["bent"])), today)
    send(engineer, "elements", elements=cast)
    send(engineer, "measurements", measurements=list(factory_readings(cast, wear_mm=3.6)))
    for element in Element.objects.filter(project=project).order_by("id")[: len(cast) - 4]:
        accept(supervisor, element)
    send(engineer, "measurements", measurements=list(site_readings(cast[:8])))
    record_typed(engineer, {"element": cast[-1]["name"], "item": "length", "measured": 6413.0})
    record_typed(engineer, {"element": cast[-2]["name"], "item": "height", "measured": 1407.0, "uncertainty": 2.0})
    _wall_and_track(engineer, today)
    send(engineer, "monitoring", **monitoring(today))
    _questions(engineer)
    lots: Rows = [
        {"name": "YZ-1", "work": "precasting", "segment": "1"},
        {"name": "AZ-1", "work": "installation", "bent": "1"},
        {"name": "CZ-1", "work": "pile-driving", "segment": "1", "due_on": today - timedelta(days=2)},
    ]
    send(engineer, "lots", lots=lots)
    made = Lot.objects.get(project=project, name="YZ-1")
    installed = Lot.objects.get(project=project, name="AZ-1")
    for lot in (made, installed):
        submit(engineer, lot, inspected=True)
    record_typed(supervisor, {"element": cast[0]["name"], "item": "length", "measured": 6403.0})
    decide(supervisor, made, accept=True, inspected=True)
    add_note(engineer, Element.objects.get(project=project, name=cast[-1]["name"]), "端模松动，已紧固。")
