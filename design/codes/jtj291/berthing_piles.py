"""Flexible berthing piles: JTJ 291-98 7.2."""

from design.codes.formula import Formula

LEAST_SPACING = Formula("s0 = 2*D", "mm", "7.2.3")  # of a cluster's piles, of size D
DEFLECTION_LIMIT = Formula("u0 = min(ud, 1500)", "mm", "7.2.4")  # ud is what the design allows

# The largest moment lies Zm below the mudline, and the loaded width is B.
SOIL_GAIN = Formula("m = min(1 + Zm/(3*B), 1.5)", "", "7.2.6")

# The design length, from the length L by calculation.
LEAST_LENGTH = Formula("Ld = L + 2", "m", "7.2.7")
GREATEST_LENGTH = Formula("Ld = L + 5", "m", "7.2.7")
