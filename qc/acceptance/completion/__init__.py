"""The completion survey of JTJ 291-98 9.4.3."""
