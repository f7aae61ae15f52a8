"""The codes' tables of tolerances as data, and the one judge for them. There is no database here."""
