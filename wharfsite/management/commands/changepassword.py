"""`wharfsite changepassword`, with an audit entry."""

from typing import Any

from django.contrib.auth.management.commands import changepassword

from wharfsite.projects.models import User
from wharfsite.projects.trail import recording, snapshot


class Command(changepassword.Command):
    """Django's command, made to leave its entry in the audit trail."""

    def handle(self, *args: Any, **options: Any) -> str:
        """Django does not say whose password it changed, so compare every account before and after."""
        before = {user.pk: snapshot(user, ["password"]) for user in User.objects.all()}
        said = super().handle(*args, **options)
        with recording(None) as trail:
            for user in User.objects.filter(pk__in=before):
                trail.log(user, before[user.pk], snapshot(user, ["password"]))
        return str(said)
