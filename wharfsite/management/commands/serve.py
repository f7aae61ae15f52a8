"""`wharfsite serve`: the whole site in one command."""

import sys
import threading
from argparse import ArgumentParser
from importlib import import_module
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.server import create_server

from wharfsite.errors import BadInput
from wharfsite.intake.sheets import MOST_FILE_BYTES
from wharfsite.jobs.worker import keep_a_worker
from wharfsite.projects.invitations import first_secret
from wharfsite.projects.models import User
from wharfsite.text import T
from wharfsite.web.turns import InTurns


def add_address_options(parser: ArgumentParser) -> None:
    """Give a command `--host` and `--port`. By default only this computer can connect."""
    parser.add_argument("--host", default="127.0.0.1", help=str(T("0.0.0.0 lets phones on the site network connect")))
    parser.add_argument("--port", type=int, default=8000)


class Command(BaseCommand):
    help = "Migrate, then run the web server and the job worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        """Take the address, and whether jobs are left to a separate worker."""
        add_address_options(parser)
        parser.add_argument("--no-worker", action="store_true", help=str(T("leave jobs to `wharfsite worker`")))

    def handle(self, *args: Any, host: str, port: int, no_worker: bool, **options: Any) -> None:
        """Serve until interrupted. A site with no account prints the link that makes the first."""
        call_command("migrate", verbosity=0, interactive=False)
        import_module(settings.ROOT_URLCONF)  # so that the first visitor does not wait for it
        try:
            if not 0 <= port <= 65535:  # the resolver would wrap it round to another port
                raise ValueError("0-65535")
            # Room for a file well past the limit, so that its sender gets our message and not the server's.
            limits: dict[str, Any] = {
                "threads": 8,
                "max_request_body_size": 8 * MOST_FILE_BYTES,
                "connection_limit": 400,
            }
            scheme = "https" if settings.TLS else "http"
            server: Any = create_server(
                InTurns(get_wsgi_application()), host=host, port=port, url_scheme=scheme, **limits
            )
        except (OSError, ValueError, OverflowError) as error:
            raise BadInput(T("Cannot listen on {address}: {reason}", address=f"{host}:{port}", reason=error)) from error
        shown_host = "127.0.0.1" if host == "0.0.0.0" else host
        address = f"http://{shown_host}:{getattr(server, 'effective_port', port)}"
        self.stdout.write(str(T("Wharfsite is at {address} (Ctrl+C stops it).", address=f"{address}/")))
        if host == "0.0.0.0":
            self.stdout.write(str(T("Phones use this computer's own address in place of 127.0.0.1.")))
        if not User.objects.exists():
            link = reverse("join", args=[first_secret()])
            if not settings.TLS:  # behind a proxy, the public address is not known here
                link = address + link
            self.stdout.write(str(T("There is no account yet. Make the first at {link}", link=link)))
        self.stdout.flush()
        sys.setswitchinterval(0.002)  # a query gives way to other threads at every row, and waits this long to go on
        stop = threading.Event()
        if not no_worker:
            threading.Thread(target=keep_a_worker, args=(stop,), daemon=True, name="jobs").start()
        try:
            server.run()
        finally:
            stop.set()
