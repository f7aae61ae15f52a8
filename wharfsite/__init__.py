"""What every Wharfsite app stands on: projects, intake, jobs, results, the page shell and the command line."""

__version__ = "0.2.0.dev1"
