"""Handing a bent and its records to `design`, and keeping its recheck up to date."""
