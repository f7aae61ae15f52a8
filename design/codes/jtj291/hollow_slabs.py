"""Hinged hollow slabs: JTJ 291-98 Appendix C. Lengths are in mm, and slabs are counted from 1."""

from collections.abc import Sequence

from design.codes.formula import Formula

# A box b by h, with sides t, top t1 and bottom t2 thick. The slabs lie b1 apart, and span l0.
TORSION_CONSTANT = Formula("It = 4*b**2*h**2/(2*h/t + b/t1 + b/t2)", "mm⁴", "C.0.1")
STIFFNESS_RATIO = Formula("r = 5.8*I/It*(b1/l0)**2", "", "C.0.2")
RATIO_IF_RESTING = Formula("r = 2*r", "", "C.0.4")


def ordinate(slab: int, loaded_slab: int) -> Formula:
    """The share η that a slab takes of a unit load, from the shears g in the joints on its two sides."""
    if slab == loaded_slab:
        return Formula(f"η{slab} = 1 + g{slab - 1} - g{slab}", "", "C.0.3")
    return Formula(f"η{slab} = g{slab - 1} - g{slab}", "", "C.0.3")


def load_taken(loaded_slabs: Sequence[int]) -> Formula:
    """What one slab takes of loads P1, P2 and so on, which stand on these slabs."""
    terms = " + ".join(f"P{load}*η{slab}" for load, slab in enumerate(loaded_slabs, 1))
    return Formula(f"P = {terms}", "kN", "C.0.6")
