"""Backups, as commands on real sites. Each zip in this folder was made by a release, and must open for good."""

import json
import random
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.support.backups import RELEASED, parts
from tests.support.server import ran
from wharfsite.backups.archive import opened
from wharfsite.errors import BadInput

# Opens every stored result and sheet through the pages, as a member would. Then checks that no signature is void.
WALK = """
from django.test import Client
client, opened = Client(), 0
client.force_login(User.objects.get(username="supervisor"))
pages = {"rechecks/%d/": Recheck, "findings/%d/": Finding, "calculators/saved/%d/": Calculation, "piles/%d/": Pile,
         "quality/lots/%d/sheet/": Lot, "uploads/%d/": Upload, "bents/%d/": Bent,
         "quality/measurements/%d/": Measurement}
paths = [path % pk for path, model in pages.items() for pk in model.objects.values_list("pk", flat=True)]
for path in ("", "quality/", "control/", "audit/", *paths):
    assert client.get("/projects/1/" + path).status_code == 200, path
from qc.calculations.rechecks.services import inputs_now
for made in Recheck.objects.filter(stale=False):
    assert inputs_now(made.project, made.bent_id).are_those_of(made)
assert len(paths) > 30
from tests.upgrades.recomputing import recompute
assert recompute() == []
"""


def rezipped(path, contents):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("archive", RELEASED, ids=[path.stem for path in RELEASED])
def test_a_released_backup_restores_verifies_and_opens(archive, tmp_path):
    home = tmp_path / "home"
    assert "restored and verified" in ran(home, "restore", archive)
    counts = {label.lower(): count for label, count in json.loads(ran(home, "verify", "--json"))["counts"].items()}
    rows = {name[7:-6]: content.count(b"\n") for name, content in parts(archive).items() if name.startswith("tables/")}
    assert all(counts[label] == count for label, count in rows.items() if label in counts) and counts["qc.finding"]
    ran(home, "shell", "-c", WALK)


@pytest.mark.thorough
def test_a_site_in_use_is_copied_exactly_and_never_overwritten_unasked(tmp_path):
    home, copy = tmp_path / "home", tmp_path / "copy.zip"
    ran(home, "restore", RELEASED[-1])
    with closing(sqlite3.connect(home / "wharfsite.sqlite3", isolation_level=None)) as writer:
        writer.executescript("BEGIN IMMEDIATE; UPDATE design_pile SET size_mm = 1")
        ran(home, "backup", copy)
    taken = parts(copy)
    assert taken["tables/design.pile.jsonl"] == parts(RELEASED[-1])["tables/design.pile.jsonl"]
    assert "exists already" in ran(home, "backup", copy, status=2)
    assert "already has data" in ran(home, "restore", copy, status=2)

    manifest = json.loads(taken["manifest.json"])
    manifest["sha256"]["tables/design.bent.jsonl"] = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
    orphans = rezipped(
        tmp_path / "orphans.zip", taken | {"manifest.json": json.dumps(manifest), "tables/design.bent.jsonl": b""}
    )
    assert "records are as they were" in ran(home, "restore", orphans, "--replace", status=2)
    (kept,) = (home / "backups").iterdir()
    assert parts(kept) | {"manifest.json": b""} == taken | {"manifest.json": b""}

    shutil.rmtree(home / "files")
    assert "missing or changed" in ran(home, "verify", status=1)
    assert "restored and verified" in ran(home, "restore", copy, "--replace")
    assert "before-migration" in ran(home, "migrate", "notes", "zero")
    assert "before-migration" in ran(home, "migrate")
    earlier = sorted((home / "backups").iterdir())[-1]
    assert "tables/notes.note.jsonl" not in parts(earlier) and "It is restored" in ran(
        tmp_path / "other", "restore", earlier
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda manifest: manifest | {"format": 2}, "later version"),
        (lambda manifest: manifest | {"migrations": [["qc", "0099_future"]]}, "later version"),
        (lambda manifest: manifest | {"sha256": manifest["sha256"] | {"files/../../x": ""}}, "wrong form"),
        (lambda manifest: manifest | {"sha256": manifest["sha256"] | {"tables/qc.finding.jsonl": "0"}}, "damaged"),
        (lambda manifest: manifest | {"sha256": {}}, "damaged"),
        (lambda manifest: manifest | {"columns": {}}, "damaged"),
        (lambda manifest: [], "damaged"),
    ],
)
def test_a_wrong_archive_is_refused_before_anything_is_touched(change, cause, tmp_path):
    contents = parts(RELEASED[-1])
    contents["manifest.json"] = json.dumps(change(json.loads(contents["manifest.json"])))
    with pytest.raises(BadInput, match=cause), opened(rezipped(tmp_path / "wrong.zip", contents)):
        pass


def test_a_damaged_archive_is_refused_or_holds_what_it_held(tmp_path):
    content, chance, refused = RELEASED[-1].read_bytes(), random.Random(5), 0
    for _ in range(25):
        at = chance.randrange(len(content))
        (path := tmp_path / "damaged.zip").write_bytes(
            content[:at] + chance.choice([b"", chance.randbytes(1) + content[at + 1 :]])
        )
        try:
            with opened(path):
                assert parts(path) == parts(RELEASED[-1])
        except BadInput:
            refused += 1
    assert refused > 15
