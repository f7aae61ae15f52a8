"""What every Wharfsite app stands on: projects, intake, jobs, results, the page shell and the command line."""

from wharfsite.moves import keep_old_paths

__version__ = "0.2.0.dev1"

keep_old_paths()
