"""`wharfsite check-bent`: a recheck run again from the exact input that its sheet prints."""

import argparse
from functools import partial
from pathlib import Path

from design.recheck.as_found import supposing_lost
from design.recheck.inputs import BentDesign
from design.recheck.report import checks_section, figure_sections, statement_sections
from design.recheck.run import Comparison, recheck
from wharfsite import console
from wharfsite.errors import BadInput
from wharfsite.reporting.reports import Section
from wharfsite.serialisation import read_json, to_printed
from wharfsite.text import T


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the input file, and the options --lost and --json."""
    parser.add_argument("input", type=Path, metavar="INPUT.json", help=str(T("Exact input")))
    parser.add_argument("--lost", action="append", default=[], metavar="PILE", help=str(T("What if a pile is lost?")))
    console.add_json_option(parser)


def _refuse_repeated_names(design: BentDesign) -> None:
    for parts in (design.piles, design.caps, design.members, design.long_beams):
        names = [part.name for part in parts]
        for name in names:
            if names.count(name) > 1:
                raise BadInput(T("The key “{key}” is given twice.", key=name))


def _rechecked(lost: list[str], content: bytes) -> Comparison:
    design = read_json(BentDesign, content)
    _refuse_repeated_names(design)
    return recheck(supposing_lost(design, lost))


def run(options: argparse.Namespace) -> None:
    """Print the recheck: its statement, checks, figures and assumptions, or all of it as JSON."""
    result = console.read_file(options.input, partial(_rechecked, options.lost))
    if options.json:
        console.print_json({"outcome": result.outcome} | to_printed(result))
        return
    built = result.as_built
    assert result.statement
    sections = statement_sections(result.statement, built.missing)
    sections += [checks_section(result), *figure_sections(built), Section(T("Assumptions"), built.assumptions)]
    console.print_sections(sections)
