"""`wharfsite migrate`, with a backup before it and the apps' catching up after it."""

from typing import Any

from django.conf import settings
from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.module_loading import import_string

from wharfsite.backups.taking import has_data, keep_a_copy
from wharfsite.database import schema_lock
from wharfsite.errors import WrongState
from wharfsite.text import T


class Command(migrate.Command):
    """Django's command, made to take a backup before it changes a site that has data."""

    def handle(self, *args: Any, **options: Any) -> None:
        """Migrate while no other server does. Data from a later version is refused."""
        with schema_lock():
            executor = MigrationExecutor(connection)
            if not executor.loader.applied_migrations.keys() <= executor.loader.graph.nodes.keys():
                raise WrongState(T("This site's data is from a later version of Wharfsite. Upgrade first."))
            changes = options["migration_name"] or executor.migration_plan(executor.loader.graph.leaf_nodes())
            if changes and not (options["plan"] or options["check_unapplied"]) and has_data():
                kept = keep_a_copy("before-migration")
                self.stdout.write(str(T("A copy of the data as it was is in {path}.", path=kept)))
            super().handle(*args, **options)
            if not MigrationExecutor(connection).migration_plan(executor.loader.graph.leaf_nodes()):
                _catch_up(options)


def _catch_up(options: dict[str, Any]) -> None:
    """Let each app redo what an earlier version worked out. A run that only looks changes nothing."""
    if not (options["plan"] or options["check_unapplied"]):
        for name in settings.WHARFSITE_AFTER_UPGRADE:
            import_string(name)()
