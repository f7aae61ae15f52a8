"""`wharfsite check-piles`: offsets and verdicts from a schedule and a survey."""

import argparse
from collections import Counter
from pathlib import Path

from design.piles import Directions, Waters
from qc.piles.offsets.geometry import Site
from qc.piles.offsets.reader import read_survey
from qc.piles.offsets.verdicts import Judgement, judge_pile
from qc.piles.schedule.reading import read_drawn_schedule
from survey.grid import Grid
from wharfsite import console
from wharfsite.intake import angles
from wharfsite.intake.numbers import plain_number
from wharfsite.intake.spelling import fold
from wharfsite.results import VERDICTS
from wharfsite.text import T, whole


def _origin(text: str) -> list[float]:
    values = [plain_number(part.strip()) for part in fold(text).split(",")]
    finite = [value for value in values if value is not None and abs(value) < 2e8]
    if len(values) != 2 or len(finite) != 2:
        raise argparse.ArgumentTypeError(str(T("“{cell}” is not {wanted}.", cell=text, wanted="X,Y")))
    return finite


def _azimuth(text: str) -> float:
    try:
        degrees = angles.in_degrees(text)
    except ValueError:
        degrees = None
    if degrees is None or abs(degrees) > 360:
        raise argparse.ArgumentTypeError(str(T("“{cell}” is not {wanted}.", cell=text, wanted=T("an angle"))))
    return degrees


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the two files, and what a project would otherwise supply: the grid, waters and directions."""
    parser.add_argument("schedule", type=Path, help=str(T("the pile schedule")))
    parser.add_argument("survey", type=Path, help=str(T("the as-driven survey")))
    origin = T("the construction grid's origin on the national grid, in m")
    parser.add_argument("--origin", type=_origin, required=True, metavar="X,Y", help=str(origin))
    azimuth = T("the azimuth of the A axis, in decimal degrees or as 37°30′00″")
    parser.add_argument("--azimuth", type=_azimuth, required=True, metavar="DEG", help=str(azimuth))
    parser.add_argument("--waters", choices=[str(w) for w in Waters], required=True, help=str(T("Water area")))
    directions = T("how the files measure a pile's plan direction (default: a-to-b)")
    parser.add_argument("--directions", choices=[str(d) for d in Directions], default="a-to-b", help=str(directions))
    console.add_answer_option(parser)
    console.add_json_option(parser)


def _line(name: str, judged: Judgement) -> dict[str, object]:
    limit = judged.limit.value if judged.limit else None
    line: dict[str, object] = {
        "pile": name,
        "offset_a_mm": judged.offset_a_mm,
        "offset_b_mm": judged.offset_b_mm,
        "limit_mm": whole(limit),
        "verdict": judged.verdict,
    }
    if judged.verticality_mm_per_m is not None:
        line["verticality_mm_per_m"] = judged.verticality_mm_per_m
    return line


def run(options: argparse.Namespace) -> None:
    """Print the offsets in mm and the verdict of every scheduled pile, surveyed or not, by the code's limits alone."""
    origin_x_m, origin_y_m = options.origin
    site = Site(
        Grid(origin_x_m, origin_y_m, options.azimuth),
        Waters(options.waters),
        Directions(options.directions),
    )
    piles = console.read_table_file(
        options.schedule,
        lambda sheets, report: read_drawn_schedule(sheets, site.grid, site.directions, report, site.waters),
        options.answer,
    )
    found = console.read_table_file(
        options.survey, lambda sheets, report: read_survey(sheets, piles, site, report), options.answer
    )
    readings = {reading.pile: reading for _, reading in found}
    judged = {name: judge_pile(pile, readings.get(name), site) for name, pile in piles.items()}
    lines = [_line(name, judgement) for name, judgement in judged.items()]
    if options.json:
        console.print_json({"piles": lines})
        return
    console.print_table(
        (T("Pile"), "ΔA (mm)", "ΔB (mm)", T("Limit (mm)"), T("Verticality (mm/m)"), T("Verdict")),
        (
            (name, j.offset_a_mm, j.offset_b_mm, line["limit_mm"], j.verticality_mm_per_m, VERDICTS[j.verdict])
            for (name, j), line in zip(judged.items(), lines, strict=True)
        ),
    )
    counts = Counter(judgement.verdict for judgement in judged.values())
    print("\n" + "; ".join(f"{label}: {counts[verdict]}" for verdict, label in VERDICTS.items() if counts[verdict]))
