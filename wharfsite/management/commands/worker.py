"""`wharfsite worker`: a process that only runs jobs."""

import os
import sys
import threading
from argparse import SUPPRESS, ArgumentParser
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.utils.module_loading import import_string

from wharfsite.jobs import broker
from wharfsite.jobs.worker import run_guarded, work_for_ever


def _exit_with_parent() -> None:
    """The parent holds our standard input open, so it closes however the parent ends. Jobs are safe to cut short."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


class Command(BaseCommand):
    help = "Run background jobs. `serve` starts one such worker itself."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        """Take the hidden `--child`, with which `serve` starts a worker that ends when it does."""
        parser.add_argument("--child", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, child: bool, **options: Any) -> None:
        """Run jobs until interrupted, woken by Redis if there is one."""
        # Import first: on Windows, loading a DLL can hang while another thread is reading standard input.
        for kind in settings.WHARFSITE_JOBS.values():
            import_string(kind)
        if child:
            threading.Thread(target=_exit_with_parent, daemon=True).start()
        with suppress(KeyboardInterrupt):
            if settings.REDIS_URL:
                broker.consume(run_guarded)
            else:
                work_for_ever()
