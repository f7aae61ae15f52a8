"""Bring the Chinese catalogue up to date with the source, and compile it. It needs no gettext programs.

Run `python tools/translations.py`, fill in the empty entries of django.po, and run it again.
"""

import ast
import io
import re
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from babel.messages import Catalog, mofile, pofile

ROOT = Path(__file__).resolve().parent.parent
PO = ROOT / "wharfsite/locale/zh_Hans/LC_MESSAGES/django.po"
PACKAGES = ("wharfsite", "survey", "design", "qc")
_IN_TEMPLATE = re.compile(r"""{% translate (["'])(.+?)\1""")


def messages() -> Iterator[tuple[str, str]]:
    """Each message with its file: the first argument of T() or _(), and each {% translate %}."""
    for path in sorted(
        path for package in PACKAGES for path in (ROOT / package).rglob("*") if path.suffix in (".py", ".html")
    ):
        source = path.read_text(encoding="utf-8")
        name = path.relative_to(ROOT).as_posix()
        if path.suffix == ".html":
            yield from ((found[2], name) for found in _IN_TEMPLATE.finditer(source))
            continue
        for node in ast.walk(ast.parse(source)):
            match node:
                case ast.Call(func=ast.Name(id="T" | "_"), args=[ast.Constant(value=str(message)), *_]):
                    yield message, name


def stored() -> Catalog:
    return pofile.read_po(io.BytesIO(PO.read_bytes()), locale="zh_Hans")


def main() -> int:
    old = stored()
    new = Catalog("zh_Hans", project="Wharfsite", header_comment="# Wharfsite in Simplified Chinese.", fuzzy=False)
    for message, _ in messages():
        entry = old.get(message) or old.obsolete.get(message)
        new.add(message, entry.string if entry else "").flags.clear()
    # Stored results hold their messages in English, so an entry that the source no longer uses is kept while marked so.
    for entry in old:
        if "stored" in entry.user_comments and entry.id not in new:
            new.add(entry.id, entry.string, user_comments=["stored"]).flags.clear()
    fields = ("Language: zh_Hans", "Content-Type: text/plain; charset=utf-8", "Plural-Forms: nplurals=1; plural=0;")
    header = 'msgid ""\nmsgstr ""\n' + "".join(f'"{field}\\n"\n' for field in fields) + "\n"
    body = io.BytesIO()
    pofile.write_po(body, new, width=0, omit_header=True, no_location=True)
    PO.write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")
    with PO.with_suffix(".mo").open("wb") as compiled:
        new.creation_date = new.revision_date = datetime(2026, 1, 1, tzinfo=UTC)  # the same bytes for the same text
        mofile.write_mo(compiled, new)
    untranslated = [entry.id for entry in new if entry.id and not entry.string]
    print(f"{len(new)} messages, {len(untranslated)} untranslated")
    return bool(untranslated)


if __name__ == "__main__":
    sys.exit(main())
