"""The `wharfsite` command. Calculations start without Django; any other name is handed to Django's own commands."""

import argparse
import gc
import io
import locale
import os
import sys
from importlib import import_module

from wharfsite import __version__
from wharfsite.errors import Refusal
from wharfsite.text import CHINESE, ENGLISH, T, take_language_from

# Each module has add_arguments(parser) and run(options).
_CALCULATIONS = {
    "check-piles": ("qc.commands.check_piles", T("judge a pile survey against its schedule")),
    "check-members": ("qc.commands.check_members", T("judge readings of precast elements and the deck")),
    "adjust": ("survey.commands.adjust", T("adjust a control network")),
    "calc": ("design.commands.calc", T("work one of the code's calculations")),
    "recheck": ("design.commands.recheck", T("solve a bent as designed and as built")),
    "check-bent": ("design.commands.check_bent", T("run a recheck again from its exact input")),
}
_SITE_COMMANDS = {
    "demo": T("build the demonstration project and serve it"),
    "serve": T("run the web server and the job worker"),
    "worker": T("run a further job worker"),
    "backup": T("write one archive of the database and the files"),
    "restore": T("check a backup, and make it this site's data"),
    "verify": T("check the audit trail, the records and the files"),
    "createsuperuser": T("create an account"),
    "changepassword": T("set an account's password"),
}


def _language() -> str:
    names = [os.environ.get(name) for name in ("WHARFSITE_LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    name = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)  # "Chinese (Simplified)…" on Windows
    return CHINESE if name.lower().startswith(("zh", "chinese")) else ENGLISH


def _usage() -> str:
    commands = {name: summary for name, (_, summary) in _CALCULATIONS.items()} | _SITE_COMMANDS
    lines = [f"  {name:<18}{summary}" for name, summary in commands.items()]
    others = T("Add --help to a command for its options. `wharfsite help` lists Django's commands, which also work.")
    return "\n".join(["wharfsite COMMAND ...", "", *lines, "", str(others)])


def tune_process() -> None:
    """Set threads and garbage collection for our kind of work. Call it before numpy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and threads only slow them
    gc.set_threshold(100_000, 50, 100)  # a large file is many small objects, and few of them are in cycles


def main(arguments: list[str] | None = None) -> int:
    """Exits 0 when the command ran, whatever the verdicts, and 2 on bad input."""
    if arguments is None:
        arguments = sys.argv[1:]
    name, *rest = arguments or ["--help"]
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    language = _language()
    take_language_from(lambda: language)
    try:
        if name in ("-h", "--help", "--version"):
            print(__version__ if name == "--version" else _usage())
        elif name in _CALCULATIONS:
            _calculate(name, rest)
        else:
            _manage(name, rest, language)
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has gone, as `head` does. This keeps Python from failing again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _calculate(name: str, arguments: list[str]) -> None:
    path, summary = _CALCULATIONS[name]
    command = import_module(path)
    parser = argparse.ArgumentParser(f"wharfsite {name}", description=str(summary))
    command.add_arguments(parser)
    command.run(parser.parse_args(_keep_negatives(arguments)))


def _keep_negatives(arguments: list[str]) -> list[str]:
    """argparse takes "-5,20" for an option, unless it is joined to its own option by "="."""
    joined: list[str] = []
    for argument in arguments:
        if joined and joined[-1].startswith("--") and argument[:1] == "-" and argument[1:2].isdigit():
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _manage(name: str, arguments: list[str], language: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wharfsite.settings")
    import django
    from django.core.management import execute_from_command_line, get_commands
    from django.db import DatabaseError
    from django.utils import translation

    django.setup()
    translation.activate(language)
    if name not in (*get_commands(), "help", "version"):
        raise Refusal(T("There is no command “{name}”. Try `wharfsite --help`.", name=name))
    try:
        execute_from_command_line(["wharfsite", name, *arguments])
    except DatabaseError as error:
        raise Refusal(T("The database cannot be used: {reason}", reason=error)) from error
