"""How `signed.zip` and `golden.json` were made. They are release 0.1.0's word, so they are never made by later code.

Copy this folder into a checkout of that release, and there run:

    python -m tests.upgrades.make_fixtures

The release's own backup has no signed lot that rests on driving records, and no endorsed finding. `signed.zip` is that
backup with those added. `golden.json` has the digests of that site, and of made-up values that use every field.
"""

import dataclasses
import json
import os
import random
import tempfile
import types
import typing
from enum import Enum
from pathlib import Path

HERE = Path(__file__).parent
SAMPLES_OF_A_KIND = 4
WORDS = ("", "K1", "桩 1-4", "it's", 'say "{x}"\\\n')
RESTRICTED = {"kind": "crane", "situation": "", "water_level": "design-high"}


def sign_piling(team):
    from qc.findings.services import endorse

    from qc.models import DrivingRecord
    from tests.support.quality import DAY

    for number in range(1, 8):
        pile = f"1-{number}"
        team.read(pile, verticality_mm_per_m=3.0 if number in (1, 4, 7) else None)
        if not DrivingRecord.objects.filter(pile__name=pile).exists():
            team.enter("driving-records", pile=pile, driven_on=DAY, toe_level_m=-44.0, final_set_mm=2.0, crew="一班")
    team.enter("bursts", pile="1-3", number=1.0, blows=10.0, penetration_mm=200.0)
    team.enter("bursts", pile="1-3", number=2.0, blows=10.0, penetration_mm=20.0)
    for pile in ("1-3", "1-7"):
        team.enter("pile-tests", pile=pile, kind="low-strain", tested_on=DAY, passed=True)
    sign(team, team.enter("lots", name="CZ", work="pile-driving", bent="1"))
    team.enter("driving-records", pile="2-1", driven_on=DAY, toe_level_m=-30.0, final_set_mm=20.0)
    endorse(team.designer, team.last_finding(), "JS-1")


def sign_sheet_piling(team):
    from qc.findings.services import close, endorse
    from qc.lots.gathering import required_items
    from qc.rules.rulebook import Rulebook

    from design.models import Wall
    from qc.models import Finding
    from tests.support.quality import DAY

    close(team.supervisor, Finding.objects.get(subject="sheet 1"), "appraisal", "JD-1")
    team.enter("elements", name="BZ2", kind="sheet-pile", bent="2")
    team.enter("elements", name="BZ3", kind="sheet-pile", bent="1")
    toe_m = Wall.objects.get().toe_m
    team.enter("sheet-records", element="BZ2", driven_on=DAY, design_toe_m=toe_m - 0.1, toe_level_m=toe_m)
    endorse(team.designer, team.last_finding(), "JS-2")
    team.enter("sheet-records", element="BZ3", driven_on=DAY, design_toe_m=toe_m, toe_level_m=toe_m)
    for item in required_items(Rulebook(), "sheet-pile", "sheet-piling"):
        conditions = Rulebook().conditions(item, "sheet-pile")
        team.measure("BZ3", item, 0, design=0.0, condition=conditions[0] if conditions else "")
    sign(team, team.enter("lots", name="BZ", work="sheet-piling", bent="1"))


def sign(team, lot):
    from qc.lots.services import decide, submit

    submit(team.engineer, lot, inspected=True)
    decide(team.supervisor, lot, accept=True, inspected=True)


def draft_network(team):
    from qc.demo.control import plane_file
    from survey.control.services import exclude

    network = team.network("KZ-3", plane_file(3), free=True, height_datum="1985")
    exclude(team.engineer, network.observations.earliest("id"), "对中 wasn't checked")


def restored_team():
    from tests.support.site import Team
    from wharfsite.projects.models import Member

    team = Team.__new__(Team)
    for member in Member.objects.all():
        setattr(team, member.role.removeprefix("site-"), member)
    team.project = team.admin.project
    return team


def made_up(shape, chance, share_filled, name=""):
    """A value of a type, with about that share of its optional fields filled."""
    from survey.grades.tables import LIMITS, Method, Standard
    from wharfsite.text import T, Text

    def part(inner, inner_name=name):
        return made_up(inner, chance, share_filled, inner_name)

    origin = typing.get_origin(shape)
    arguments = typing.get_args(shape)
    if origin in (typing.Union, types.UnionType):
        return part(arguments[0])
    if origin is dict:
        return {word: part(arguments[1]) for word in WORDS[1:3]}
    if origin is list:
        return [part(arguments[0]) for _ in range(chance.randint(1, 6))]
    if origin is tuple and arguments[-1] is ...:
        return tuple(part(arguments[0]) for _ in range(chance.randint(1, 2)))
    if origin is tuple:
        return tuple(map(part, arguments))
    if shape is Text:
        return T("{place}: {cause}", place=[part(str), T("Excluded")], cause=T("{value}", value=part(str)))
    if shape is Standard:
        method = part(Method)
        return Standard(method, chance.choice(list(LIMITS[method])))
    if issubclass(shape, Enum):
        return chance.choice(list(shape))
    if shape is str:
        return RESTRICTED.get(name, chance.choice(WORDS[1:]))
    if shape is float:
        return round(chance.uniform(0.5, 1), 3)
    if shape in (int, bool):
        return shape(chance.choice((1, 3)))
    if dataclasses.is_dataclass(shape):
        optional = {one.name for one in dataclasses.fields(shape) if one.default is not dataclasses.MISSING}
    else:
        optional = shape._field_defaults
    hints = typing.get_type_hints(shape)
    filled = [key for key in hints if key not in optional or chance.random() < share_filled]
    return shape(**{key: part(hints[key], key) for key in filled})


def samples():
    from wharfsite.documents import to_stored

    from tests.upgrades.digests import SHAPES, digest_of_sample

    chance = random.Random(1)
    for kind, shape in SHAPES.items():
        for number in range(SAMPLES_OF_A_KIND):
            stored = to_stored(made_up(shape, chance, share_filled=number / (SAMPLES_OF_A_KIND - 1)))
            yield {"kind": kind, "digest": digest_of_sample(kind, stored), "stored": stored}


def main():
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ |= {"WHARFSITE_HOME": home, "DJANGO_SETTINGS_MODULE": "wharfsite.settings", "DATABASE_URL": ""}
        import django
        from django.core.management import call_command

        django.setup()
        from tests.upgrades.digests import digests_of_site
        from wharfsite.jobs.worker import run_pending

        call_command("restore", HERE.parent / "backups" / "0.1.0.zip")
        team = restored_team()
        sign_piling(team)
        sign_sheet_piling(team)
        draft_network(team)
        run_pending()
        call_command("backup", HERE / "signed.zip")
        site = json.dumps(digests_of_site(), indent=1)
        lines = ",\n".join(map(json.dumps, samples()))
        (HERE / "golden.json").write_text(f'{{"site": {site},\n"samples": [\n{lines}\n]}}\n', encoding="utf-8")


if __name__ == "__main__":
    main()
