"""`wharfsite check-bent`: a recheck run again from the exact input that its sheet prints."""

import argparse
from pathlib import Path

from design.recheck.inputs import BentDesign
from design.recheck.report import checks_section, figure_sections
from design.recheck.run import Comparison, recheck
from wharfsite import console
from wharfsite.documents import read_json, to_printed
from wharfsite.errors import BadInput
from wharfsite.reports import Section
from wharfsite.results import OUTCOMES
from wharfsite.text import T


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT.json", help=str(T("Exact input")))
    console.add_json_option(parser)


def _rechecked(content: bytes) -> Comparison:
    design = read_json(BentDesign, content)
    for named in (design.piles, design.caps, design.members, design.long_beams):
        names = [one.name for one in named]
        if twice := [name for name in names if names.count(name) > 1]:
            raise BadInput(T("The key “{key}” is given twice.", key=twice[0]))
    return recheck(design)


def run(options: argparse.Namespace) -> None:
    result = console.read_file(options.input, _rechecked)
    if options.json:
        console.print_json({"outcome": result.outcome} | to_printed(result))
        return
    built = result.as_built
    notes = Section(T("Assumptions"), built.assumptions), Section(T("Not checked"), built.not_checked)
    console.print_sections(
        [Section(OUTCOMES[result.outcome], built.missing), checks_section(result), *figure_sections(built), *notes]
    )
