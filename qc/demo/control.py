"""The demonstration's control: a braced shore network in two epochs, between which one mark moves, and a level loop."""

import cmath
import itertools
import math
import random
from datetime import date, timedelta

from qc.demo.files import upload
from qc.demo.wharf import GRID
from survey.control.register import CONTROL
from survey.control.services import accept
from survey.control.tables import HEIGHT_DATUMS, INSTRUMENTS, NETWORKS, PROJECTION
from survey.models import ControlNetwork
from wharfsite.intake.angles import dms
from wharfsite.jobs.worker import run_pending
from wharfsite.projects.models import Member
from wharfsite.records.services import save_record

PLANE = "KZ-1"
TOTAL_STATION = "TS-01"
MARKS = {"K1": (-90, 150), "K2": (290, 170), "K3": (5, 75), "K4": (185, 70), "K5": (100, 260)}  # (A, B), on shore
_LEVEL_LOOP = (("BM1", 4.215), ("K1", 5.032), ("K3", 4.871), ("K4", 4.644), ("K2", 5.310), ("BM1", 4.215))


def plane_file(seed: int, moved: dict[str, complex] | None = None) -> str:
    """Each mark observes a round of directions and distances to the others. K1 and K2 are known."""
    chance = random.Random(seed)
    given = {name: complex(*GRID.to_national(*place)) for name, place in MARKS.items()}
    true = {name: place + (moved or {}).get(name, 0) for name, place in given.items()}
    lines = ["点名,X(m),Y(m)", *(f"{name},{given[name].real:.4f},{given[name].imag:.4f}" for name in ("K1", "K2"))]
    lines.append("测站,照准点,方向值,平距(m)")
    for station, here in true.items():
        sights = {target: there - here for target, there in true.items() if target != station}
        zero = cmath.phase(next(iter(sights.values())))
        for target, sight in sights.items():
            direction = math.degrees(cmath.phase(sight) - zero) + chance.gauss(0, 1.9) / 3600
            lines.append(f"{station},{target},{dms(direction % 360)},{abs(sight) + chance.gauss(0, 0.0022):.4f}")
    return "\n".join(lines)


def level_file() -> str:
    """A loop levelled out and back, as an .in1 file: the bench mark, then each run's rise in m and length in km."""
    chance = random.Random(5)
    lines = [f"{_LEVEL_LOOP[0][0]},{_LEVEL_LOOP[0][1]}"]
    for way in (_LEVEL_LOOP, _LEVEL_LOOP[::-1]):
        for (start, low), (end, high) in itertools.pairwise(way):
            lines.append(f"{start},{end},{high - low + chance.gauss(0, 0.0013):.4f},0.2")
    return "\n".join(lines) + "\n"


def _network(engineer: Member, filename: str, content: str, **values: object) -> ControlNetwork:
    network = save_record(engineer, CONTROL, NETWORKS, values)
    upload(engineer, "network", filename, content.encode(), network=str(network.pk))
    run_pending()
    return network


def build_control(engineer: Member, supervisor: Member, today: date) -> None:
    """The second epoch is left for the supervisor. Accepting it flags the readings that were taken from K4."""
    save_record(engineer, CONTROL, PROJECTION, {"central_meridian_deg": 123.0, "height_m": 5.0})
    save_record(engineer, CONTROL, HEIGHT_DATUMS, {"name": "1985", "offset_m": 1.87})
    calibrated = {"calibrated_on": today - timedelta(days=200), "level_mm_per_root_km": 3.0}
    for name in (TOTAL_STATION, "DL-01"):
        save_record(engineer, CONTROL, INSTRUMENTS, {"name": name} | calibrated)
    plane = {"method": "triangulation", "grade": "first-grade", "instrument": TOTAL_STATION}
    first = today - timedelta(days=120)
    accept(supervisor, _network(engineer, "示例-平面控制.csv", plane_file(1), name=PLANE, measured_on=first, **plane))
    levels = {"method": "levelling", "grade": "fourth-order", "instrument": "DL-01"}
    accept(supervisor, _network(engineer, "示例-水准.in1", level_file(), name="SZ-1", measured_on=first, **levels))
    again = plane_file(2, {"K4": 0.019 - 0.012j})
    _network(engineer, "示例-平面复测.csv", again, name="KZ-2", earlier=PLANE, measured_on=today, **plane)
