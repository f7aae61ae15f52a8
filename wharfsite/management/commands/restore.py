"""`wharfsite restore`: a backup in place of the site's data."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from wharfsite.backups.restoring import restore
from wharfsite.projects.verifying import verify
from wharfsite.text import T


class Command(BaseCommand):
    help = "Check a backup, and then make it this site's data. Stop the server first."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        """Take the archive's path, and leave to replace data that is there."""
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--replace", action="store_true", help=str(T("replace the site's data, keeping a copy")))

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        """Restore, and then verify what was restored."""
        if kept := restore(file, replace):
            self.stdout.write(str(T("A copy of the data as it was is in {path}.", path=kept)))
        if faults := verify().faults:
            self.stderr.write(
                "\n".join(map(str, (T("It is restored, but had these faults when it was taken:"), *faults)))
            )
        else:
            self.stdout.write(str(T("It is restored and verified.")))
