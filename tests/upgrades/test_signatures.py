"""An upgrade voids no signature. `make_fixtures.py` says how release 0.1.0 made the files that are read here."""

import json
import sys
from pathlib import Path

import pytest

from design.models import Cap, Recheck, Wall
from qc.models import DrivingRecord, Finding, Lot, SheetRecord
from survey.models import ControlNetwork, Instrument
from tests.support.backups import load_rows
from tests.support.server import ran
from tests.upgrades.digests import digest_of_sample, digests_of_site
from tests.upgrades.later_release import write_later_release
from tests.upgrades.recomputing import recompute, voided_by

HERE = Path(__file__).parent
SIGNED = HERE / "signed.zip"
GOLDEN = json.loads((HERE / "golden.json").read_text(encoding="utf-8"))

# Run by the later release. Its last line of output is what it found.
AFTER_THE_UPGRADE = """
import json
from django.apps import apps
from tests.upgrades.digests import digests_of_site
from tests.upgrades.recomputing import recompute, voided_by

changes = [(entry.model, entry.label) for entry in recompute()]
voided = {"note": voided_by(apps.get_model("qc.DrivingRecord"), later_note="")}
for model in apps.get_models():
    if hasattr(model, "later_m"):
        voided[model.__name__] = voided_by(model, later_m=0.0)
print(json.dumps({"changes": changes, "digests": digests_of_site(), "voided": voided}))
"""


@pytest.fixture
def signed_site(db):
    load_rows(SIGNED)


@pytest.mark.parametrize("sample", GOLDEN["samples"], ids=lambda sample: sample["kind"])
def test_a_value_has_the_digest_that_the_release_gave_it(sample):
    assert digest_of_sample(sample["kind"], sample["stored"]) == sample["digest"]


def test_a_site_has_the_digests_that_the_release_gave_it(signed_site):
    assert digests_of_site() == GOLDEN["site"]


def test_all_that_was_signed_holds_when_it_is_worked_out_again(signed_site):
    assert recompute() == []
    assert Lot.objects.filter(state="accepted").count() == 3
    assert Finding.objects.exclude(endorsed_by=None).count() == 2
    assert Recheck.objects.filter(stale=False).count() == 2
    assert ControlNetwork.objects.filter(accepted_at=None, result__isnull=False).count() == 2


def test_a_real_change_is_still_noticed(signed_site):
    assert voided_by(DrivingRecord, remark="Cushion changed") == ["lot CZ"]
    assert voided_by(DrivingRecord, final_set_mm=2.5) == ["endorsement of stopping", "lot CZ"]
    assert voided_by(SheetRecord, joint_mm=5.0) == ["lot BZ"]
    assert voided_by(Wall, tie_kN=9000.0) == ["endorsement of sheet"]
    assert voided_by(Cap, fy_MPa=301.0) == ["recheck"]
    assert voided_by(Instrument, centring_mm=1.0) == ["draft network"]


@pytest.mark.thorough
def test_fields_that_a_later_release_adds_count_only_once_they_are_filled(tmp_path):
    source = tmp_path / "source"
    home = tmp_path / "home"
    write_later_release(source)
    later = (sys.executable, source / "manage.py")

    assert "Add field later_m to drivingrecord" in ran(home, "makemigrations", command=later)
    assert "restored and verified" in ran(home, "restore", SIGNED, command=later)
    found = json.loads(ran(home, "shell", "-c", AFTER_THE_UPGRADE, command=later).splitlines()[-1])

    assert found["changes"] == []
    assert found["digests"] == GOLDEN["site"]
    assert found["voided"] == {
        "note": ["lot CZ"],
        "DrivingRecord": ["lot CZ"],
        "PileTest": ["lot CZ"],
        "PileEvent": ["lot CZ"],
        "StopCriterion": ["lot CZ"],
        "SheetRecord": ["lot BZ"],
        "Wall": ["endorsement of sheet"],
        "SoilLayer": ["endorsement of sheet"],
        "Cap": ["recheck"],
        "Instrument": ["draft network"],
        "NetworkObservation": ["draft network"],
    }
