import sys

from wharfsite.cli import main

sys.exit(main())
