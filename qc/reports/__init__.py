"""The quality file on paper, and the handover archive."""
