"""Judging a control network by JTJ 291-98 chapter 9."""
