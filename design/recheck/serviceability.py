"""The bent in service (JTJ 291-98 3.2.12, 3.2.13 and 4.2.9)."""

from collections.abc import Iterator

import numpy as np

from design.codes.jtj291 import actions, clause
from design.mechanics.frame import Array
from design.recheck.inputs import CrossBeam, Structure
from design.recheck.judging import at, worst_of
from design.recheck.solving import Analysis
from wharfsite.results import Check
from wharfsite.text import T, Text


def service_checks(beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    """Sagging and hogging (3.2.4) and sway (4.2.9) in service, each only where the designer has set a limit."""

    def check(key: str, title: Text, effects: Array, limit: float, unit: str, number: str) -> Check:
        return worst_of(
            analysis.combinations.under(*actions.SERVICE),
            effects,
            at("B", beam.start_b_m + analysis.places_m),
            limit,
            lack=title,  # never shown, since there is a limit
            either_sign=key == "sway",
            key=f"service-{key}",
            subject="",
            title=title,
            clause=clause(number),
            unit=unit,
        )

    if beam.service_sagging_kNm is not None:
        yield check("sagging", T("In service: sagging"), analysis.moments, beam.service_sagging_kNm, "kN·m", "3.2.4")
    if beam.service_hogging_kNm is not None:
        yield check("hogging", T("In service: hogging"), -analysis.moments, beam.service_hogging_kNm, "kN·m", "3.2.4")
    if beam.sway_mm is not None:
        yield check("sway", T("In service: sway"), analysis.by_case.sway_mm[:, None], beam.sway_mm, "mm", "4.2.9")


def service_values(beam: CrossBeam, analysis: Analysis) -> dict[str, list[float | None]]:
    """By rule: the largest sagging and hogging in kN·m and sway in mm, for the designer's own check of cracks."""
    moments = analysis.moments
    sway = analysis.by_case.sway_mm[:, None]
    effects = np.hstack([moments, -moments, sway, -sway])
    places = moments.shape[1]
    first_columns = [0, places, 2 * places]  # of sagging, of hogging and of sway
    found: dict[str, list[float | None]] = {}
    for rule in actions.SERVICE:
        under = analysis.combinations.under(rule)
        if not under.states:
            continue
        most = np.maximum.reduceat(under.greatest(effects), first_columns)
        sagging_kNm, hogging_kNm, sway_mm = map(_not_below_zero, most.tolist())
        if beam.structure == Structure.DOLPHIN:
            found[rule.key] = [None, None, sway_mm]
        else:
            found[rule.key] = [sagging_kNm, hogging_kNm, sway_mm]
    return found


def _not_below_zero(value: float) -> float:
    return round(max(value, 0.0), 3)
