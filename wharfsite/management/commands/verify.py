"""`wharfsite verify`: whether anything was changed outside the audit trail."""

import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from wharfsite import console
from wharfsite.errors import BadInput
from wharfsite.projects.verifying import verify
from wharfsite.text import T


class Command(BaseCommand):
    help = "Check the audit trail, every record and every stored file. Exits 1 if anything is wrong."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        """Take `--json`, and any number of printed hashes."""
        console.add_json_option(parser)
        parser.add_argument(
            "--hash", action="append", default=[], help=str(T("a printed hash that must be in the trail"))
        )

    def handle(self, *args: Any, json: bool, hash: list[str], **options: Any) -> None:
        """Print the counts, each chain's latest hash and the faults. Exits 1 if there are faults."""
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise BadInput(T("This site is empty, or is from an earlier version. Run `wharfsite migrate` first."))
        found = verify(hashes=hash)
        if json:
            console.print_json(found.as_data)
        else:
            counts = [(model, count) for model, count in found.counts.items() if count]
            console.print_table((T("Record"), T("Count")), counts)
            console.print_table((T("Project"), T("Latest hash")), found.heads.items())
            print(*found.faults or [T("All is intact")], sep="\n")
        if found.faults:
            sys.exit(1)
