"""`wharfsite backup`: one archive of the whole site."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from wharfsite.backups.taking import has_data, take_backup
from wharfsite.errors import BadInput
from wharfsite.text import T, some


class Command(BaseCommand):
    help = "Write one archive of the database and the stored files. The site may be in use."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        """Take the archive's path, and leave to write over it."""
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--replace", action="store_true", help=str(T("write over FILE if it exists")))

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        """Write the archive, and name any stored files that were missing."""
        if not has_data():
            raise BadInput(T("This site has no data. Is WHARFSITE_HOME or DATABASE_URL set as it is for the server?"))
        if file.is_dir() or (file.exists() and not replace):
            raise BadInput(T("{path} exists already. Give another name, or add --replace.", path=file))
        if missing := take_backup(file):
            self.stderr.write(str(T("These stored files are missing from the site: {names}.", names=some(missing))))
        self.stdout.write(str(T("The backup is in {path}.", path=file)))
