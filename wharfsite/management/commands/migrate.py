from typing import Any

from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from wharfsite.backups.taking import has_data, keep_a_copy
from wharfsite.database import schema_lock
from wharfsite.errors import WrongState
from wharfsite.text import T


class Command(migrate.Command):
    """Django's command, made to take a backup before it changes a site that has data."""

    def handle(self, *args: Any, **options: Any) -> None:
        with schema_lock():
            executor = MigrationExecutor(connection)
            if not executor.loader.applied_migrations.keys() <= executor.loader.graph.nodes.keys():
                raise WrongState(T("This site's data is from a later version of Wharfsite. Upgrade first."))
            changes = options["migration_name"] or executor.migration_plan(executor.loader.graph.leaf_nodes())
            if changes and not (options["plan"] or options["check_unapplied"]) and has_data():
                kept = keep_a_copy("before-migration")
                self.stdout.write(str(T("A copy of the data as it was is in {path}.", path=kept)))
            super().handle(*args, **options)
