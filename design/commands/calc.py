"""`wharfsite calc`: one of the calculators, on a JSON file."""

import argparse
from pathlib import Path
from typing import Any

from design.calculators import catalogue, sheets
from wharfsite import __version__, console
from wharfsite.errors import BadInput
from wharfsite.reporting.printing import as_pdf
from wharfsite.serialisation import read_json
from wharfsite.text import T


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the calculator's name, its input file, and the options --list, --pdf and --json."""
    parser.add_argument("name", nargs="?", metavar="NAME", help=str(T("Calculator")))
    parser.add_argument("input", nargs="?", type=Path, metavar="INPUT.json", help=str(T("Input")))
    parser.add_argument(
        "--list", action="store_true", help=str(T("list the calculators; with --json, each has an example"))
    )
    parser.add_argument("--pdf", type=Path, metavar="FILE", help=str(T("also write the calculation sheet")))
    console.add_json_option(parser)


def _list(as_json: bool) -> None:
    if as_json:
        console.print_json(catalogue.listed())
    else:
        rows = ((one.name, one.title, ", ".join(one.clauses)) for one in catalogue.CALCULATORS.values())
        console.print_table((T("Name"), T("Calculator"), T("Clause")), rows)


def run(options: argparse.Namespace) -> None:
    """Print a calculation, and write its sheet if asked. With --list, print the calculators instead."""
    if options.list:
        return _list(options.json)
    if options.input is None:
        raise BadInput(T("Give a calculator's name and its input file, or --list."))
    one = catalogue.named(options.name)
    given = console.read_file(options.input, lambda content: one.checked(read_json(dict[str, Any], content)))
    result = one.run(given)
    if options.pdf:
        console.write_file(options.pdf, as_pdf(sheets.sheet(one, given, result, __version__)), options.input)
    if options.json:
        console.print_json(catalogue.as_data(result))
    else:
        console.print_sections(sheets.sections(result))
