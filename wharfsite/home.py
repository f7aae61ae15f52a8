"""The folder that holds a site's database, uploaded files and secret key."""

import os
import secrets
from pathlib import Path

from platformdirs import user_data_path

from wharfsite.errors import BadInput
from wharfsite.text import T


def home() -> Path:
    """WHARFSITE_HOME, or else the user's data folder. It is made if need be, for its owner alone."""
    folder = Path(os.environ.get("WHARFSITE_HOME") or user_data_path("wharfsite", appauthor=False)).expanduser()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(
            T("The data folder {path} cannot be made: {reason}.", path=folder, reason=error.strerror)
        ) from error
    return folder.resolve()


def secret_key(folder: Path) -> str:
    """Made on first use, and readable by its owner alone."""
    path = folder / "secret_key"
    if not path.exists():
        draft = path.with_suffix(f".{os.getpid()}")
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w", encoding="ascii") as stream:
            stream.write(secrets.token_urlsafe(50))
        try:
            os.link(draft, path)  # which fails if another process has just made one
        except OSError:
            if not path.exists():  # this disk has no links
                os.replace(draft, path)
        draft.unlink(missing_ok=True)
    return path.read_text(encoding="ascii").strip()
