"""Give damaged input to every command that reads a file, and report each traceback, hang or warning. Needs Unix.

python -m tools.fuzz_files [--examples 3] [--seed 291] [--containers]

The samples are the files in `../shared`, each calculator's example, a bent of each kind from the tests, and one survey
in each kind of container. `--containers` takes only the last.
"""

import argparse
import contextlib
import csv
import io
import json
import random
import re
import signal
import sys
import tempfile
import traceback
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ezdxf.filemanagement import new as new_drawing

from design.calculators.catalogue import CALCULATORS
from tests.support import bents, files
from wharfsite.cli import main as wharfsite
from wharfsite.serialisation import to_stored

SHARED = Path(__file__).resolve().parents[2] / "shared"
HANG_SECONDS = 60
_SITE = ["--origin=3312500,487200", "--azimuth=37.5", "--waters=sheltered"]
_NUMBERS = (0, -1, 1, 2, 1e-9, 1e-300, 1e6, 1e18, -1e18, 1e308, 10**400, float("nan"), float("inf"))
_PIECES = (b"", b"\n", b",", b"-", b" ", b"|", b"<", b'"', b"\0", b"\xff", "测".encode(), b"9" * 30)


def _damaged_bytes(content: bytes, chance: random.Random) -> bytes:
    for _ in range(chance.randint(1, 3)):
        lines = content.splitlines(keepends=True)
        numbers = list(re.finditer(rb"\d[\d.]*", content))
        at = chance.randrange(len(content) + 1)
        way = chance.randrange(6)
        if way < 2 and numbers:
            start, end = chance.choice(numbers).span()
            content = content[:start] + str(chance.choice(_NUMBERS)).encode() + content[end:]
        elif way < 4 and lines:
            lines[chance.randrange(len(lines))] = chance.choice([b"", *chance.choices(lines, k=2)])
            content = b"".join(lines)
        else:
            content = content[:at] + chance.choice(_PIECES) + content[at + chance.choice([0, 1, 9, len(content)]) :]
    return content


def _damaged_xml(content: bytes, chance: random.Random) -> bytes:
    """Mostly still well formed, so that the damage gets past the parser to the reader."""
    tags = list(re.finditer(rb"<([\w:]+)[^<>]*>", content))
    if not tags or chance.random() < 0.3:
        return _damaged_bytes(content, chance)
    tag = chance.choice(tags)
    if chance.random() < 0.3:
        changed = re.sub(rb'"[^"]*"', f'"{chance.choice(_NUMBERS)}"'.encode(), tag[0], count=chance.randint(1, 3))
        return content[: tag.start()] + changed + content[tag.end() :]
    stray = tag[0] if tag[0].endswith(b"/>") else tag[0] + b"</" + tag[1] + b">"
    at = chance.choice(tags).end()
    return content[:at] + stray + content[at:]


def _damaged_zip(content: bytes, chance: random.Random) -> bytes:
    parts = files.unzipped(content)
    (name,) = chance.choices(list(parts), weights=[len(part) for part in parts.values()])
    return files.zipped(parts | {name: _damaged_xml(parts[name], chance)})


def _damaged_dxf(content: bytes, chance: random.Random) -> bytes:
    """Values are changed, and the group codes between them are kept."""
    lines = content.splitlines()
    first = lines.index(b"BLOCKS" if b"BLOCKS" in lines else b"ENTITIES")
    end = lines.index(b"OBJECTS") if b"OBJECTS" in lines else len(lines)
    for _ in range(chance.randint(1, 5)):
        at = chance.randrange(first, end, 2)
        lines[at] = chance.choice([str(chance.choice(_NUMBERS)).encode(), chance.choice(lines[1::2])])
    return b"\n".join(lines)


def _damaged(content: bytes, chance: random.Random) -> bytes:
    if chance.random() < 0.1:
        return _damaged_bytes(content, chance)
    if content.startswith(b"{"):
        return _damaged_json(content, chance)
    if content.startswith(b"PK"):
        return _damaged_zip(content, chance)
    if content.startswith(b"<"):
        return _damaged_xml(content, chance)
    if b"ENTITIES" in content.splitlines():
        return _damaged_dxf(content, chance)
    return _damaged_bytes(content, chance)


def _places(data: Any) -> Iterator[tuple[Any, Any]]:
    for key, value in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        yield data, key
        yield from _places(value)


def _damaged_json(content: bytes, chance: random.Random) -> bytes:
    data = json.loads(content)
    for _ in range(chance.randint(1, 2)):
        holder, key = chance.choice(list(_places(data)) or [({"": 0}, "")])
        value = holder[key]
        if chance.random() < 0.1:
            del holder[key]
        elif isinstance(value, int | float) and abs(value) < 1e20 and chance.random() < 0.9:
            holder[key] = chance.choice([*_NUMBERS, *(value * factor for factor in (-1, 0.001, 0.1, 10, 1000))])
        else:
            holder[key] = chance.choice(
                [None, "", "测", [], {}, 0, True, value * 2 if isinstance(value, list) else "1"]
            )
    return json.dumps(data).encode()


def _container_samples() -> Iterator[tuple[list[str], bytes]]:
    """A survey under a merged title, in each container and each kind of drawing."""
    piles = SHARED / "reference" / "piles"
    command = ["check-piles", str(piles / "schedule.csv"), "FILE", *_SITE]
    with (piles / "surveys/clean.csv").open(encoding="utf-8-sig") as survey:
        rows = [["沉桩记录"], *list(csv.reader(survey))[:8]]
    merges = [(0, 0, 0, 2)]
    for write in (files.xlsx, files.xls, files.ods, files.page, files.docx, files.excel_xml, files.dxf):
        yield command, write(rows, merges)
    unruled = new_drawing("R2000")
    files.draw_table(unruled.blocks.new("table"), rows, merges, ruled=False)
    unruled.modelspace().add_blockref("table", (0, 0))
    yield command, files.saved_drawing(unruled)
    yield command, files.saved_drawing(unruled, binary=True)


def _samples() -> Iterator[tuple[list[str], bytes]]:
    """A command, with FILE for its input, and a sound input."""
    piles = SHARED / "reference" / "piles"
    paths = [
        *((["adjust", "FILE"], path) for path in SHARED.glob("field-files/*/*")),
        *((["adjust", "FILE"], path) for path in SHARED.rglob("*.gkf") if path.stat().st_size < 8000),
        *((["recheck", "FILE"], path) for path in SHARED.glob("reference/bents/*.json") if "expected" not in path.name),
        *((["check-members", "FILE"], path) for path in SHARED.glob("reference/members/*.csv")),
        (["check-piles", str(piles / "schedule.csv"), "FILE", *_SITE], piles / "surveys/clean.csv"),
        (["check-piles", "FILE", str(piles / "surveys/clean.csv"), *_SITE], piles / "schedule.csv"),
    ]
    yield from ((command, path.read_bytes()) for command, path in sorted(paths))
    yield from ((["calc", name, "FILE"], json.dumps(one.example).encode()) for name, one in CALCULATORS.items())
    for make in (bents.with_fender, bents.raked_pair, bents.flat_slab, bents.dolphin) * 10:
        yield ["check-bent", "FILE"], json.dumps(to_stored(make())).encode()


def _hung(*_signal: object) -> None:
    raise SystemExit(f"No answer within {HANG_SECONDS} s")


def _status(command: list[str]) -> int:
    signal.alarm(HANG_SECONDS)
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            return wharfsite(command)
    finally:
        signal.alarm(0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", type=int, default=3)
    parser.add_argument("--seed", type=int, default=291)
    parser.add_argument("--containers", action="store_true")
    options = parser.parse_args()
    counts = {"answered": 0, "refused": 0, "failed": 0}
    chance = random.Random(options.seed)
    folder = Path(tempfile.mkdtemp(prefix="fuzz-"))
    signal.signal(signal.SIGALRM, _hung)
    warnings.simplefilter("error", RuntimeWarning)
    samples = list(_container_samples())
    if not options.containers:
        samples += _samples()
    for command, content in samples:
        for _ in range(options.examples):
            (file := folder / str(sum(counts.values()))).write_bytes(_damaged(content, chance))
            given = [str(file) if part == "FILE" else part for part in command] + ["--json"] * chance.randrange(2)
            try:
                counts["refused" if _status(given) else "answered"] += 1
                file.unlink()
            except (Exception, SystemExit) as error:
                counts["failed"] += 1
                where = traceback.extract_tb(error.__traceback__)[-1]
                print(f"wharfsite {' '.join(given)}: {error!r:.200} at {where.filename}:{where.lineno}", flush=True)
    print(counts)
    sys.exit(1 if counts["failed"] else folder.rmdir())


if __name__ == "__main__":
    main()
