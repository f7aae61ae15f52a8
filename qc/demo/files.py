"""The demonstration's rows as workbooks, and sending those as a user would."""

import random
from datetime import date, timedelta

from django.utils import translation

from design.piles import toward_toe
from qc.changes.design import REGISTER
from qc.changes.registers import TABLES
from qc.demo.wharf import GRID, Rows
from qc.elements.columns import READINGS
from qc.piles.offsets.columns import SURVEY
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.writing import Listing, form_listing, write_workbook
from wharfsite.projects.models import Member
from wharfsite.text import CHINESE
from wharfsite.uploads import services as uploads


def _listing(spec: TableSpec, rows: Rows) -> Listing:
    return form_listing(spec, ([row.get(key) for key in spec.by_key] for row in rows))


def design_workbook(tables: dict[str, Rows]) -> bytes:
    """The given tables of the design, by name, as the xlsx that a designer would upload."""
    return write_workbook(_listing(table.spec, tables[table.name]) for table in REGISTER.tables if table.name in tables)


def survey_workbook(
    surveyed: Rows, offsets_mm: dict[str, tuple[int, int]], last_day: date, spread_mm: float = 32
) -> bytes:
    """Each pile read at its head, which stands above cut-off level. Those not in `offsets_mm` scatter at random."""
    chance = random.Random(291)
    rows = []
    for index, pile in enumerate(surveyed):
        along_a, along_b = offsets_mm.get(pile["name"]) or (chance.gauss(6, spread_mm), chance.gauss(-4, spread_mm))
        rise = chance.uniform(0.3, 1.2)
        shift_a, shift_b = toward_toe(pile["rake"], pile["direction_deg"] or 0, -rise)
        x_m, y_m = GRID.to_national(pile["a_m"] + along_a / 1000 + shift_a, pile["b_m"] + along_b / 1000 + shift_b)
        day = last_day - timedelta(days=min((len(surveyed) - 1 - index) // 14, 365))
        level_m = round(pile["cutoff_level_m"] + rise, 3)
        row = {"pile": pile["name"], "x_m": round(x_m, 4), "y_m": round(y_m, 4), "level_m": level_m, "measured_on": day}
        if not pile["rake"] and index % 2 == 0:
            row["verticality_mm_per_m"] = float(2 + index % 7)
        rows.append(row)
    return write_workbook([_listing(SURVEY, rows)])


def workbook(**tables: Rows) -> bytes:
    """Tables of the quality file, by name."""
    specs = {table.name: table.spec for table in TABLES} | {"measurements": READINGS}
    return write_workbook(_listing(specs[name.replace("_", "-")], rows) for name, rows in tables.items())


def upload(member: Member, kind: str, filename: str, content: bytes, **options: str) -> None:
    """Send a file and save it at once. It must raise no question."""
    uploads.save(member, uploads.receive(member, kind, filename, content, options))


def send(member: Member, kind: str, **tables: Rows) -> None:
    """Upload tables of the quality file as one workbook in Chinese, named after the first of them."""
    with translation.override(CHINESE):
        upload(member, kind, f"示例-{next(iter(tables)).replace('_', '-')}.xlsx", workbook(**tables))
