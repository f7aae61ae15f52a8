"""A recheck with some of its piles supposed lost. Nothing is stored."""

from collections.abc import Collection

from design.models import Recheck
from design.recheck.as_found import supposing_lost
from design.recheck.inputs import BentDesign
from design.recheck.remedy import Trial
from design.recheck.run import as_built
from wharfsite.errors import BadFields, BadInput
from wharfsite.serialisation import from_stored


def without(made: Recheck, lost: Collection[str]) -> Trial:
    """The bent of a stored recheck, worked again with the named piles lost. A bad name is a fault of "lost"."""
    try:
        design = supposing_lost(from_stored(BentDesign, made.inputs), lost)
    except BadInput as refusal:
        raise BadFields(*(("lost", reason) for reason in refusal.reasons)) from refusal
    return Trial(design, as_built(design, with_figures=True))
