"""From a survey of pile heads to offsets and verdicts, with no database."""
