"""The backups that releases made."""

import zipfile
from pathlib import Path

RELEASED = sorted((Path(__file__).parents[1] / "backups").glob("*.zip"))


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
