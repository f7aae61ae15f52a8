"""Flat slabs: JTJ 291-98 chapter 6 and Appendix D, in m, kN and kPa."""

from design.codes.formula import Formula

# l1 and l2 are the bays on the two sides of the strip.
STRIP_WIDTH = Formula("b = (l1 + l2)/2", "m", "6.0.3")
BAND_WIDTH = Formula("bb = (l1 + l2)/4", "m", "6.0.8")
BAND_WIDTH_FROM_STRIP = Formula("bb = b/2", "m", "6.0.8")

# The strip spans l0. A pile has the bending stiffness EpIp, the bending length Lm and the axial flexibility K.
SECOND_MOMENT = Formula("Ib = b*h**3/12", "m⁴", "6.0.4")
STIFFNESS_RATIO = Formula("k = (Eb*Ib/l0)/(EpIp/Lm)", "", "6.0.4")
SUPPORT_YIELDING = Formula("α = 6*Eb*Ib*K/l0**3", "", "6.0.5")


def piles_must_be_fixed(stiffness_ratio: float) -> bool:
    """Piles may be taken as hinged only under a strip that is more than 4 times as stiff (6.0.4)."""
    return round(stiffness_ratio, 9) <= 4


def supports_may_be_rigid(yielding: float) -> bool:
    """Whether α is small enough for the piles' shortening to be left out (6.0.5)."""
    return round(yielding, 9) < 0.15


# Moments under uniform load are reduced for caps of width Bc, and for two-way action, and then shared between bands.
CAP_REDUCTION = Formula("n = (l0 - 2/3*min(Bc, l0/3))**2/l0**2", "", "6.0.7")
TWO_WAY_FACTOR = 0.7  # 6.0.10
PILE_BAND_SHARE_AT_SUPPORT = 0.75  # 6.0.9; the middle band takes the rest
PILE_BAND_SHARE_IN_SPAN = 0.55


def band_moment(share: float, strip_moment: str) -> Formula:
    """A band's part of the strip's moment under uniform load. `strip_moment` is that moment's symbol."""
    return Formula(f"M = {share:.2f}*{TWO_WAY_FACTOR}*n*{strip_moment}", "kN·m", "6.0.9, 6.0.10")


# Appendix D: a load P at y from the pile line, with a contact b0, on surfacing of thickness hs.
LOAD_ON_STRIP = Formula("P1 = P*(1 - y/l1)", "kN", "D.0.1")
WIDTH_IN_SPAN = Formula("bc = min(max(b0 + 2*hs + l0/3, l0/3), b)", "m", "D.0.2-1")
WIDTH_NEAR_SUPPORT = Formula("bc = min(max(b0 + 2*hs, l0/3), b)", "m", "D.0.2-2")
