"""`wharfsite adjust`: a least-squares adjustment of the network in a file."""

import argparse
import sys
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from survey.adjustment.congruence import compare_epochs
from survey.adjustment.network import COORDINATES, Network, Point, Precision, Role
from survey.adjustment.solver import as_free, as_planned
from survey.adjustment.statistics import Adjustment, Residual, adjust
from survey.earth import Earth
from survey.formats.building import merged
from survey.formats.reading import read_network
from survey.formats.writing import FORMATS, Spot, write_points
from survey.grades.grading import grade
from survey.grades.tables import GRADES, WEAKEST_MM, Method, Standard
from survey.reporting import sections
from survey.reporting.sections import Analysis
from wharfsite import console
from wharfsite.errors import BadInput
from wharfsite.reporting.reports import Document
from wharfsite.text import T, some

_PRECISIONS = [field.name for field in fields(Precision) if field.name != "by_setups"]


def _amount(text: str) -> float:
    if not abs(value := float(text)) < 1e5:
        raise ValueError
    return value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options, with one for each of an instrument's standard deviations."""

    def option(name: str, explanation: object, **rest: Any) -> None:
        parser.add_argument(name, help=str(explanation).replace("%", "%%"), **rest)

    option("file", T("the observations"), type=Path)
    option("--points", T("a second file, of known points"), type=Path, metavar="FILE")
    option(
        "--known",
        T("hold these points at the file's coordinates"),
        type=lambda text: text.split(","),
        default=[],
        metavar="A,B",
    )
    option("--free", T("adjust as a free network"), action="store_true")
    option("--plan", T("pre-analysis: ignore the observed values"), action="store_true")
    option("--earlier", T("an earlier epoch, to test which marks have moved"), type=Path, metavar="FILE")
    option("--method", T("Method"), choices=[str(method) for method in Method])
    option("--grade", T("judge the network by this grade of its method"), choices=list(GRADES))
    option("--weakest-mm", T("Point error aimed at"), type=int, choices=WEAKEST_MM, default=100)
    option(
        "--to-grid",
        T("reduce distances to the Gauss-Krüger grid, from this height above its surface"),
        type=_amount,
        metavar="M",
    )
    for name in _PRECISIONS:
        explanation = T("for observations with no standard deviation (default {value})", value=getattr(Precision, name))
        option(f"--{name.replace('_', '-')}", explanation, type=lambda text: abs(_amount(text)), metavar="N")
    option("--by-setups", T("Weight levelling by set-ups"), action="store_true")
    option(
        "--output",
        T("also write the report (.pdf, .xlsx) or the points (.csv, .dat, .gsi, .dxf, .gpkg)"),
        type=Path,
        metavar="FILE",
    )
    console.add_answer_option(parser)
    console.add_json_option(parser)


def _network(path: Path, options: argparse.Namespace) -> Network:
    """The network in a file, with the options applied. What had to be assumed is said on standard error."""
    builder = console.read_reported(path, read_network, options.answer)
    network = builder.network
    _add_known_points(network, options)
    _set_precision(network, path, options)
    if options.method:
        method = Method(options.method)
        network.reduction = method.reduction
        network.cautious = not method.gives_heights_only
    if options.to_grid is not None:
        network.earth = Earth(height_m=options.to_grid, to_grid=True)
    # A gama-local file states every point's role, so none is assumed for it.
    has_datum = builder.format.startswith("gama") or _has_datum(network)
    if options.free:
        network = as_free(network)
    elif not has_datum:
        if network.observations:
            _say(path, T("No point is known, so this was adjusted as a free network."))
        network = as_free(network)
    if options.plan:
        network = as_planned(network)
    return network


def _add_known_points(network: Network, options: argparse.Namespace) -> None:
    if options.points:
        listed = console.read_reported(options.points, read_network, options.answer).network
        for name, point in listed.points.items():
            network.points[name] = merged(network.points.get(name), point)
    for name in options.known:
        network.points[name] = _held(network.points.get(name, Point(name)))


def _set_precision(network: Network, path: Path, options: argparse.Namespace) -> None:
    given = {name: getattr(options, name) for name in _PRECISIONS if getattr(options, name) is not None}
    network.precision = Precision(**given, by_setups=options.by_setups)
    if not given and any(one.sigma is None and not one.covariances for one in network.observations):
        _say(path, T("Observations with no standard deviation were weighted by the defaults: see --help."))


def _has_datum(network: Network) -> bool:
    """Whether anything places the network: a known point, a datum point, or an observed coordinate."""
    if any({point.plane, point.height} & {Role.FIXED, Role.DATUM} for point in network.points.values()):
        return True
    return any(one.kind in COORDINATES for one in network.observations)


def _held(point: Point) -> Point:
    if point.x is None and point.z is None:
        raise BadInput(T("These known points lack coordinates: {names}.", names=point.name))
    return point.held()


def _say(path: Path, message: Any) -> None:
    print(console.in_file(path, message), file=sys.stderr)


def _suspect(found: Residual) -> dict[str, object]:
    one = found.observation
    line: dict[str, object] = {
        "kind": one.kind,
        "from": one.at,
        "to": one.to,
        "w": round(found.w or 0.0, 3),
        "residual": round(found.residual, 3),
    }
    if one.back:
        line["backsight"] = one.back
    return line


def _data(made: Adjustment, axes: str) -> dict[str, object]:
    """What --json prints. Known points are left out."""
    point = made.weakest_point
    side = made.weakest_side
    return {
        "degrees_of_freedom": made.degrees_of_freedom,
        "sigma0_ratio": made.sigma0_ratio,
        "points": {
            one.name: {key: round(value, 6) for key, value in sections.on_axes(one, axes).items()}
            for one in made.points
            if one.sx_mm is not None or one.sz_mm is not None
        },
        "suspects": list(map(_suspect, made.suspects)),
        "passes_global_test": made.passes_global_test,
        "weakest_point": point and point.name,
        "weakest_side": side and {"from": side.start, "to": side.end, "relative": side.relative},
        "groups": made.groups,
    }


def _output(path: Path, analysis: Analysis, title: str) -> bytes:
    from wharfsite.reporting import printing

    extension = path.suffix.lower().lstrip(".")
    if extension in printing.PRINTERS:
        document = Document(T("Adjustment report: {name}", name=title), sections.whole(analysis))
        content = printing.PRINTERS[extension](document)
    elif extension in FORMATS:
        spots = [Spot(point.name, point.x, point.y, point.z) for point in analysis.adjustment.points]
        content = write_points(spots, extension)
    else:
        raise BadInput(T("It must be one of: {choices}.", choices=["pdf", "xlsx", *FORMATS]))
    return content


def run(options: argparse.Namespace) -> None:
    """Adjust, then grade and compare if asked, and print the result. Raises BadInput if there is none."""
    if options.grade and not options.method:
        raise BadInput(T("--grade needs --method."))
    standard = Standard(Method(options.method), options.grade, options.weakest_mm) if options.grade else None
    network = _network(options.file, options)
    made = adjust(network)
    analysis = Analysis(made, left_out=sections.unused_of(network, made), earth=network.earth, axes=network.axes)
    if analysis.left_out:
        labels = some(one.label for one, _ in analysis.left_out)
        _say(options.file, T("{place}: {cause}", place=T("Observations not used"), cause=labels))
    data = _data(made, network.axes)
    if standard:
        grading = grade(network, made, standard)
        analysis = replace(analysis, grading=grading)
        data["grade"] = {"outcome": grading.result.outcome, **vars(grading.result)}
    if options.earlier:
        congruence = compare_epochs(_network(options.earlier, options), network)
        analysis = replace(analysis, congruence=congruence)
        data["moved"] = congruence.moved
    if options.output:
        content = _output(options.output, analysis, options.file.name)
        console.write_file(options.output, content, options.file, options.points, options.earlier)
    if options.json:
        console.print_json(data)
        return
    console.print_sections(sections.brief(analysis))
