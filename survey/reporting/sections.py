"""The sections of an adjustment's report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from survey.adjustment.congruence import Congruence
from survey.adjustment.network import ANGULAR, KINDS, Network, Observation, from_north_east
from survey.adjustment.statistics import CRITICAL_W, AdjustedPoint, Adjustment, Residual, Side
from survey.earth import Earth
from survey.grades.grading import Grading
from survey.grades.routes import named
from survey.grades.traverses import SheetRow, Traverse
from survey.reporting.plot import plot
from wharfsite.intake.angles import dms
from wharfsite.reporting.reports import Section, check_rows
from wharfsite.results import Outcome
from wharfsite.text import T, Text, figure, fixed

GRADE_OUTCOMES = {
    Outcome.ADEQUATE: T("Meets its grade"),
    Outcome.NOT_ADEQUATE: T("Does not meet its grade"),
    Outcome.CANNOT_TELL: T("Cannot tell"),
}
_MOST_SHEETS = 40


@dataclass(frozen=True)
class Analysis:
    """All that was worked out for a network. `left_out` has each booked observation that was not used, and why."""

    adjustment: Adjustment
    grading: Grading | None = None
    congruence: Congruence | None = None
    left_out: list[tuple[Observation, Text]] = field(default_factory=list)
    notes: tuple[Text, ...] = ()
    earth: Earth | None = None
    axes: str = "ne"


def unused_of(network: Network, adjustment: Adjustment) -> list[tuple[Observation, Text]]:
    """The booked observations that the adjustment could not use, each with the reason."""
    return [(network.observations[index], why) for index, why in adjustment.unused.items()]


def value_of(one: Observation) -> object:
    """A value as it is printed: an angle in degrees, minutes and seconds, or a length in m. None if only planned."""
    if one.value is None:
        return None
    if one.kind in ANGULAR:
        return dms(one.value % 360, 2)
    return fixed(one.value, 5)


def on_axes(point: AdjustedPoint, axes: str) -> dict[str, float]:
    """A point's figures on a file's own axes, without those that do not apply."""
    figures: dict[str, float | None] = {"z": point.z, "sz": point.sz_mm}
    if point.x is not None and point.y is not None:
        figures["x"], figures["y"] = from_north_east(axes, point.x, point.y)
    if point.ellipse and point.sx_mm is not None and point.sy_mm is not None:
        figures["sx"], figures["sy"] = map(abs, from_north_east(axes, point.sx_mm, point.sy_mm))
        figures["ellipse_a"] = point.ellipse.a_mm
        figures["ellipse_b"] = point.ellipse.b_mm
    keys = ("x", "y", "z", "sx", "sy", "sz", "ellipse_a", "ellipse_b")
    in_order = {key: figures.get(key) for key in keys}
    return {key: value for key, value in in_order.items() if value is not None}


def summary(analysis: Analysis) -> Section:
    """The warnings, then how well the observations fit, then the weakest parts of the network."""
    lines = [*_warnings(analysis), *_fit(analysis.adjustment), *_weakest(analysis.adjustment)]
    if analysis.earth and analysis.earth.to_grid:
        lines.append(
            T(
                "Distances were reduced to the Gauss-Krüger grid from a height of {height} m.",
                height=figure(analysis.earth.height_m),
            )
        )
    return Section(T("Summary"), [*lines, *analysis.notes])


def _warnings(analysis: Analysis) -> Iterator[Text]:
    made = analysis.adjustment
    if analysis.congruence and analysis.congruence.moved:
        yield T("These marks have moved: {names}.", names=analysis.congruence.moved)
    if made.suspects:
        yield T("{what}: {count}.", what=T("Suspect observations"), count=len(made.suspects))
    if made.planned:
        yield T("A pre-analysis: these are the precisions that the planned observations would give.")


def _fit(made: Adjustment) -> Iterator[Text]:
    yield T(
        "Observations: {count}. Degrees of freedom: {freedom}.",
        count=len(made.residuals),
        freedom=made.degrees_of_freedom,
    )
    if made.datum_defect:
        yield T(
            "A free network with datum defect {defect}, held by least movement of its datum points.",
            defect=made.datum_defect,
        )
    if made.sigma0_ratio is not None and made.sigma0_range:
        verdict = T("passed") if made.passes_global_test else T("failed")
        low, high = made.sigma0_range
        yield T(
            "Global test {verdict}: σ0 a posteriori over a priori is {ratio}, against {low} to {high} at 95 %.",
            verdict=verdict,
            ratio=figure(made.sigma0_ratio, 3),
            low=figure(low, 3),
            high=figure(high, 3),
        )
    if made.a_priori:
        yield T("Precisions are a priori.")
    else:
        yield T("Precisions are a posteriori.")


def _weakest(made: Adjustment) -> Iterator[Text]:
    if point := made.weakest_point:
        yield T("Weakest point: {name}, {error} mm.", name=point.name, error=figure(point.error_mm or 0, 2))
    if side := made.weakest_side:
        yield T("Weakest side: {route}, 1/{ratio}.", route=named((side.start, side.end)), ratio=side.ratio)
    if point := made.weakest_height:
        yield T("Weakest height: {name}, {error} mm.", name=point.name, error=figure(point.sz_mm or 0, 2))


def _without_empty_columns(
    title: Text, headings: Sequence[object], rows: Sequence[Sequence[object]], *lines: Text
) -> Section:
    kept = [index for index in range(len(headings)) if any(row[index] is not None for row in rows)]
    return Section(title, lines, [headings[i] for i in kept], [[row[i] for i in kept] for row in rows])


def points(analysis: Analysis) -> Section:
    """Coordinates in m on the source's own axes, with their standard deviations and error ellipses in mm."""

    def row(point: AdjustedPoint) -> Sequence[object]:
        own = on_axes(point, analysis.axes)
        known = T("Known") if point.sx_mm is None and point.sz_mm is None else None
        precisions = (*map(own.get, ("sx", "sy", "sz")), point.error_mm, own.get("ellipse_a"), own.get("ellipse_b"))
        turn = fixed(point.ellipse.azimuth_deg, 1) if point.ellipse else None
        return (
            point.name,
            known,
            *(fixed(own.get(axis), 4) for axis in "xyz"),
            *(fixed(value, 2) for value in precisions),
            turn,
        )

    headings = (
        T("Point"),
        "",
        "X (m)",
        "Y (m)",
        "H (m)",
        "σX (mm)",
        "σY (mm)",
        "σH (mm)",
        "σP (mm)",
        "a (mm)",
        "b (mm)",
        "θ (°)",
    )
    return _without_empty_columns(T("Adjusted points"), headings, list(map(row, analysis.adjustment.points)))


def _residuals(title: Text, residuals: list[Residual], planned: bool, *lines: Text) -> Section:
    def row(r: Residual) -> Sequence[object]:
        one = r.observation
        residual = None if planned else r.residual
        figures = (r.sigma, residual, r.redundancy, r.w, r.detectable)
        unit = "″" if one.kind in ANGULAR else "mm"
        return (
            KINDS[one.kind],
            one.at,
            one.back or None,
            one.to,
            value_of(one),
            unit,
            *(fixed(value, 2) for value in figures),
        )

    headings = (T("Kind"), T("Station"), T("Backsight point"), T("Target"), T("Value"), T("Unit"), "σ", T("Residual"))
    return _without_empty_columns(
        title, (*headings, T("Redundancy"), "w", T("Detectable bias")), list(map(row, residuals)), *lines
    )


def suspects(made: Adjustment) -> Section:
    """The observations that fail Baarda's w test, worst first, or a line to say that none does."""
    found = made.suspects
    if found:
        line = T(
            "These have w over {critical}, worst first. One blunder also raises its neighbours, so "
            "deal with the first and adjust again.",
            critical=CRITICAL_W,
        )
    else:
        line = T("No observation has w over {critical}.", critical=CRITICAL_W)
    return _residuals(T("Suspect observations"), found, False, line)


def _sides(analysis: Analysis) -> Section:
    earth = analysis.earth
    east = {point.name: point.y for point in analysis.adjustment.points}

    def row(side: Side) -> Sequence[object]:
        scale = earth.grid_scale(east[side.start], east[side.end]) if earth and earth.to_grid else None
        precisions = (side.length_mm, side.azimuth_sec, side.ellipse.a_mm, side.ellipse.b_mm)
        return (
            named((side.start, side.end)),
            fixed(side.length_m, 4),
            fixed(scale, 7),
            dms(side.azimuth_deg),
            side.ratio,
            *(fixed(value, 2) for value in precisions),
            fixed(side.ellipse.azimuth_deg, 1),
        )

    headings = (
        T("Side"),
        "S (m)",
        T("Grid over ground"),
        T("Azimuth"),
        "S/σS",
        "σS (mm)",
        "σα (″)",
        "a (mm)",
        "b (mm)",
        "θ (°)",
    )
    return _without_empty_columns(T("Sides and relative ellipses"), headings, list(map(row, analysis.adjustment.sides)))


def grade(grading: Grading) -> Section:
    """The outcome, what is missing, assumed or not checked, and then each check against its limit."""
    result = grading.result
    lines = [GRADE_OUTCOMES[result.outcome], *result.missing[:20], *result.assumptions]
    lines += [T("{place}: {cause}", place=T("Not checked"), cause=omitted) for omitted in result.not_checked]
    return Section(T("Grade, by JTJ 291-98"), lines, *check_rows(result.checks))


def _angular_misclosure(sheet: Traverse) -> Text:
    closure_sec = sheet.angle_closure_sec
    if closure_sec is None:
        return T("It is not oriented at both ends, so its angles have no misclosure.")
    return T(
        "Angular misclosure {closure}″ over {count} angles; each is corrected by {each}″.",
        closure=figure(closure_sec, 2),
        count=sheet.angles,
        each=figure(-closure_sec / sheet.angles, 2),
    )


def _traverse_row(sheet: Traverse, row: SheetRow) -> Sequence[object]:
    def correction_mm(misclosure_m: float) -> float | None:
        """This leg's share of a misclosure. The last row has no leg."""
        if not row.distance_m:
            return row.distance_m
        return -1000 * misclosure_m * row.distance_m / sheet.length_m

    angle = None if row.angle_deg is None else dms(row.angle_deg)
    azimuth = None if row.azimuth_deg is None else dms(row.azimuth_deg)
    return (
        row.point,
        angle,
        azimuth,
        fixed(row.distance_m, 3),
        fixed(row.dx_m, 3),
        fixed(row.dy_m, 3),
        fixed(correction_mm(sheet.fx_m), 1),
        fixed(correction_mm(sheet.fy_m), 1),
        fixed(row.x, 3),
        fixed(row.y, 3),
    )


def _traverse(sheet: Traverse) -> Section:
    """The classical computation sheet, for checking by hand."""
    lines = [
        _angular_misclosure(sheet),
        T(
            "fx = {fx} mm, fy = {fy} mm over {length} m: 1/{ratio}.",
            fx=figure(sheet.fx_m * 1000),
            fy=figure(sheet.fy_m * 1000),
            length=figure(sheet.length_m, 3),
            ratio=sheet.ratio,
        ),
        T("These coordinates are from the simple adjustment. The least-squares ones are the result."),
    ]
    rows = [_traverse_row(sheet, row) for row in sheet.rows]
    headings = (
        T("Point"),
        T("Left angle"),
        T("Azimuth"),
        "D (m)",
        "ΔX (m)",
        "ΔY (m)",
        "vX (mm)",
        "vY (mm)",
        "X (m)",
        "Y (m)",
    )
    return Section(T("Traverse sheet {route}", route=named(sheet.route)), lines, headings, rows)


def epochs(congruence: Congruence) -> Section:
    """The congruence test, and each mark's shift in mm since the earlier epoch."""
    moved = congruence.moved
    finding = T("These marks have moved: {names}.", names=moved) if moved else T("No mark is shown to have moved.")
    lines = [
        finding,
        T(
            "Congruence test: F = {statistic}, against {critical} at 95 %.",
            statistic=figure(congruence.statistic, 2),
            critical=figure(congruence.critical, 2),
        ),
        *congruence.notes,
    ]
    rows = []
    for mark in congruence.movements:
        state = T("Moved") if mark.moved else T("Stable")
        rows.append((mark.name, state, fixed(mark.dx_mm, 1), fixed(mark.dy_mm, 1), fixed(mark.dz_mm, 1)))
    return _without_empty_columns(
        T("Against the earlier epoch"), (T("Point"), T("State"), "ΔX (mm)", "ΔY (mm)", "ΔH (mm)"), rows, *lines
    )


def brief(analysis: Analysis) -> Iterator[Section]:
    """What a reader needs first."""
    yield summary(analysis)
    if analysis.grading:
        yield grade(analysis.grading)
    if analysis.congruence:
        yield epochs(analysis.congruence)
    if not analysis.adjustment.planned:
        yield suspects(analysis.adjustment)
    yield points(analysis)
    if analysis.left_out:
        rows = [(one.label, value_of(one), why) for one, why in analysis.left_out]
        yield Section(T("Observations not used"), (), (T("Observation"), T("Value"), T("Reason")), rows)


def details(analysis: Analysis) -> Iterator[Section]:
    """What a checker needs after `brief`: sides, residuals, variance components and traverse sheets."""
    made = analysis.adjustment
    if made.sides:
        yield _sides(analysis)
    yield _residuals(T("Observations and residuals"), made.residuals, made.planned)
    groups = [(group.name, group.count, fixed(group.redundancy, 2), fixed(group.ratio, 2)) for group in made.groups]
    advice = T(
        "A group whose ratio is far from 1 has standard deviations that are too small or too large by that factor."
    )
    yield _without_empty_columns(
        T("Variance components"), (T("Group"), T("Count"), T("Redundancy"), T("Ratio")), groups, advice
    )
    if analysis.grading:
        yield from map(_traverse, analysis.grading.traverses[:_MOST_SHEETS])


def drawn(analysis: Analysis) -> Section:
    """The plot with its key, or a line to say why there is none."""
    drawing = plot(analysis.adjustment)
    if drawing:
        caption = T("Triangles are known points. Dashed lines are the worst suspects.")
    else:
        caption = T("The network has too many points to draw.")
    return Section(T("Network plot"), [caption], drawing=drawing)


def whole(analysis: Analysis) -> list[Section]:
    """The full report, with the plot straight after the summary."""
    first, *rest = brief(analysis)
    return [first, drawn(analysis), *rest, *details(analysis)]
