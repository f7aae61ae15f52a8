#!/usr/bin/env python
"""The `wharfsite` command, run from a checkout."""

import sys

from wharfsite.cli import main

if __name__ == "__main__":
    sys.exit(main())
