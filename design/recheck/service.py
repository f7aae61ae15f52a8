"""The bent in service (JTJ 291-98 3.2.12, 3.2.13 and 4.2.9)."""

from collections.abc import Iterator

import numpy as np

from design.codes.jtj291 import actions, clause
from design.recheck.inputs import CrossBeam, Structure
from design.recheck.judging import at, worst_of
from design.recheck.solving import Analysis
from wharfsite.results import Check
from wharfsite.text import T


def service_checks(beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    """Only where the designer has set a limit."""
    where = at("B", beam.start_b_m + analysis.places_m)
    for key, title, limit, unit in (
        ("sagging", T("In service: sagging"), beam.service_sagging_kNm, "kN·m"),
        ("hogging", T("In service: hogging"), beam.service_hogging_kNm, "kN·m"),
        ("sway", T("In service: sway"), beam.sway_mm, "mm"),
    ):
        if limit is not None:
            sway = key == "sway"
            moments = analysis.moments
            effects = analysis.by_case.sway_mm[:, None] if sway else moments if key == "sagging" else -moments
            yield worst_of(
                analysis.combinations.under(*actions.SERVICE),
                effects,
                where,
                limit,
                title,
                sway,
                key=f"service-{key}",
                subject="",
                title=title,
                clause=clause("4.2.9" if sway else "3.2.4"),
                unit=unit,
            )


def service_values(beam: CrossBeam, analysis: Analysis) -> dict[str, list[float | None]]:
    """By rule: the largest sagging, hogging and sway, for the designer's own check of cracks."""
    moments = analysis.moments
    sway = analysis.by_case.sway_mm[:, None]
    found = {}
    effects = np.hstack([moments, -moments, sway, -sway])
    for rule in actions.SERVICE:
        if (under := analysis.combinations.under(rule)).states:
            most = np.maximum.reduceat(under.greatest(effects), [0, moments.shape[1], 2 * moments.shape[1]])
            figures: list[float | None] = [round(max(value, 0.0), 3) for value in most.tolist()]
            found[rule.key] = [None, None, figures[2]] if beam.structure == Structure.DOLPHIN else figures
    return found
