"""The deflection allowed in a crane girder with an overhang: JTJ 291-98 8.0.15."""

from design.codes.formula import Formula

# The span l2 and the overhang l1 are in m. n is the least span over deflection, by material.
SPAN_OVER_DEFLECTION = {"steel": 750, "prestressed": 600}
SPAN_LIMIT = Formula("f = 1000*l2/n", "mm", "8.0.15")
TIP_LIMIT = Formula("f = 1000*2*l1/n", "mm", "8.0.15")
