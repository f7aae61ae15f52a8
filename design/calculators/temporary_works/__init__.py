"""Calculators of the load code for temporary works, chapter by chapter."""

from functools import partial

from design.calculators import declaring
from design.codes.temporary_works import STANDARD

calculator = partial(declaring.calculator, standard=STANDARD)
