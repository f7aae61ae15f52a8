"""The codes' tables of tolerances as data, a project's own rules, and the one judge for them."""
