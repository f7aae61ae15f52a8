"""Lets `python -m wharfsite` stand for the `wharfsite` command."""

import sys

from wharfsite.cli import main

sys.exit(main())
