"""Timber clamps on concrete piles: JTJ 291-98 Appendix G."""

from design.codes.formula import Formula

# Table G.0.2, by the bolt's diameter in mm: its force T in kN, and its washer's side and thickness in mm.
BOLTS = {16: (30, 70, 8), 18: (40, 80, 10), 20: (50, 90, 10), 22: (70, 100, 12), 24: (80, 110, 13)}

# N0 is the characteristic load, and f the friction of timber on concrete.
DESIGN_LOAD = Formula("N = 2*N0", "kN", "G.0.1")
DESIGN_LOAD_IF_INSTALLING = Formula("N = 3*N0", "kN", "G.0.1")
FRICTION_RESISTANCE = Formula("R = 2*T*f", "kN", "G.0.1")
