"""What an inspection lot asks of each subject, and whether that evidence passes (JTS 257-2008 1.5.0.1)."""
