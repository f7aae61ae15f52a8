"""The forces along A that the frame passes into the deck. The bent's model ends there, so nothing checks them."""

from typing import Any

import numpy as np

from design.mechanics.components import FORCE_T, MOMENT_S
from design.recheck.solving import Analysis
from wharfsite.text import T, Text, figure


def deck_forces(analysis: Analysis, start_b_m: float) -> dict[str, Any] | None:
    """The greatest design force in kN and moment in kN·m at each held place, in either sense, and their total force."""
    forces = analysis.by_case
    if not forces.held:
        return None

    def greatest(effects: Any) -> list[float]:
        either_sense = np.maximum(analysis.combinations.greatest(effects), analysis.combinations.greatest(-effects))
        return (either_sense.round(3) + 0.0).tolist()

    force_kN = forces.on_deck[:, :, FORCE_T]
    return {
        "b_m": [round(start_b_m + s_m, 3) for s_m, _ in forces.held],
        "level_m": [level_m for _, level_m in forces.held],
        "force_kN": greatest(force_kN),
        "moment_kNm": greatest(forces.on_deck[:, :, MOMENT_S]),
        "total_kN": greatest(force_kN.sum(axis=1, keepdims=True))[0],
    }


def unchecked_in_deck(found: dict[str, Any]) -> Text:
    """The line under "Not checked" for what `deck_forces` found."""
    return T(
        "The forces that the deck supports take along A: "
        "up to {force} kN and {moment} kN·m at one, and a net {total} kN.",
        force=figure(max(found["force_kN"])),
        moment=figure(max(found["moment_kNm"])),
        total=figure(found["total_kN"]),
    )
