"""Kinds of column that several of the design's tables have."""

from typing import Any

from wharfsite.intake.columns import Column, Kind
from wharfsite.text import T, Text

OVERRIDES = T("Given values, which replace derived ones")
RESISTANCES = T("Design resistances")
MIDDLE_BAND = T("In a flat slab, the resistances above are the pile band's")
OF_TYPE = Column("bent_type", T("Bent type"), Kind.NAME, required=True)


def size(key: str, label: Text, low: float = 50, **rest: Any) -> Column:
    """A dimension of a section in mm, up to 20 m."""
    return Column(key, label, unit="mm", low=low, high=20_000, **rest)


def amount(key: str, label: Text, unit: str, low: float = 0, **rest: Any) -> Column:
    """A force, moment or other quantity, which may not be negative unless `low` allows it."""
    return Column(key, label, unit=unit, low=low, high=10**7, **rest)


def stiffness(key: str, label: Text, unit: str = "kN·m²") -> Column:
    """An optional stiffness, such as EI, that replaces the one derived from the section."""
    return Column(key, label, unit=unit, low=1, high=10**13)


def modulus(**rest: Any) -> Column:
    """Young's modulus in MPa. Its range refuses a figure that is typed in GPa or kPa."""
    return Column("E_MPa", T("Modulus E"), unit="MPa", low=5000, high=300_000, **rest)
