"""Findings: opened by a verdict, and ended by a supervisor."""
