"""`wharfsite demo`: a made-up wharf to look round."""

from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, call_command

from qc.demo.build import demo_logins
from wharfsite.console import print_table
from wharfsite.management.commands.serve import add_address_options
from wharfsite.text import T


class Command(BaseCommand):
    help = "Build the demonstration project, print its logins, and serve it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        """Take the address to serve on, or `--no-serve` to stop after building."""
        parser.add_argument("--no-serve", action="store_true")
        add_address_options(parser)

    def handle(self, *args: Any, no_serve: bool, host: str, port: int, **options: Any) -> None:
        """Build the project if it is not there, print new passwords for its accounts, and serve."""
        call_command("migrate", verbosity=0, interactive=False)
        logins = [(member.user.username, password, member.get_role_display()) for member, password in demo_logins()]
        print(T("The demonstration's data is made up. Its passwords are new each time this command runs."), end="\n\n")
        print_table((T("Account name"), T("Password"), T("Role")), logins)
        print(flush=True)
        if not no_serve:
            call_command("serve", host=host, port=port)
