"""`wharfsite recheck`: one bent's forces, as designed and as built."""

import argparse
from pathlib import Path

from design.mechanics.analysis import compare
from design.mechanics.bent import Bent
from design.mechanics.forces import side_by_side
from wharfsite import console
from wharfsite.serialisation import read_json
from wharfsite.text import T


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the bent's file, and the option --json."""
    parser.add_argument("bent", type=Path, metavar="BENT.json", help=str(T("the bent, its loads and its offsets")))
    console.add_json_option(parser)


def run(options: argparse.Namespace) -> None:
    """Print the bent's forces as designed beside those as built. They are not judged."""
    forces = console.read_file(options.bent, lambda content: compare(read_json(Bent, content)))
    if options.json:
        console.print_json(forces)
        return
    rows = side_by_side(forces["as_designed"], forces["as_built"])
    printed = [(label, f"{designed:.2f}", f"{built:.2f}") for label, designed, built in rows]
    console.print_table(("", T("As designed"), T("As built")), printed)
