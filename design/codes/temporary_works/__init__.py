"""The load code for temporary works. Our copy has no number or edition, and has lost most of its formulas."""

STANDARD = "临时工程荷载"
KN_PER_TONNE = 10.0  # as its own tables take it
