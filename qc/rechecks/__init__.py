"""Handing a bent and its offsets to `design`, and keeping its recheck up to date."""
