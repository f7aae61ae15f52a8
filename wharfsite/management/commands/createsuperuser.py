"""`wharfsite createsuperuser`, with an audit entry."""

from typing import Any

from django.contrib.auth.management.commands import createsuperuser
from django.core.management import call_command

from wharfsite.projects.models import User
from wharfsite.projects.trail import recording, snapshot


class Command(createsuperuser.Command):
    """Django's command, made to work on a new site and to leave its entry in the audit trail."""

    requires_migrations_checks = False

    def handle(self, *args: Any, **options: Any) -> None:
        """Migrate, let Django ask for the account, and log the one that is new."""
        call_command("migrate", verbosity=0, interactive=False)
        known = list(User.objects.values_list("pk", flat=True))
        super().handle(*args, **options)
        with recording(None) as trail:
            for user in User.objects.filter(is_superuser=True).exclude(pk__in=known):
                trail.log(user, None, snapshot(user))
