"""Write the small made-up site that `tests/backups` keeps for a release.

python -m tools.make_release_backup
"""

import os
import tempfile
from datetime import date
from pathlib import Path


def build() -> None:
    from django.utils import timezone

    from qc.acceptance.lots.services import decide
    from qc.actions.findings import close
    from qc.actions.remedies import adopt
    from qc.calculations.calculators import catalogue as shelf
    from qc.calculations.calculators.services import keep
    from qc.calculations.rechecks.services import confirm
    from qc.demo.control import build_control
    from qc.models import Archive, Lot
    from tests.support import quality
    from tests.support.site import Team
    from wharfsite.jobs.models import Job
    from wharfsite.jobs.worker import run_pending
    from wharfsite.projects.services import rename_project
    from wharfsite.projects.trail import recording

    team = Team()
    rename_project(team.admin, "虚构数据 Made-up quay")
    team.enter_whole_design(2)
    build_control(team.engineer, team.supervisor, timezone.localdate())
    team.read_bent(2, {3: (-60, 385)})
    team.read_bent(1, {4: (0, 140)})
    adopt(team.designer, team.recheck(2), {"caps": {"ZM2": {"length_mm": 3600.0}}}, "BG-1")
    run_pending()
    confirm(team.designer, team.recheck(1))
    close(team.supervisor, team.finding("1-4"), "recalculation")
    quality.fill_quality_file(team)
    with recording(team.project) as trail:  # a handover archive would be most of the size
        trail.delete(Archive.objects.get())
        Job.objects.filter(kind="handover").delete()
    team.measure("L1", "length", 6403, by=team.supervisor, measured_on=date.today())
    decide(team.supervisor, Lot.objects.get(), accept=True, inspected=True)
    for name in ("plant-on-deck", "wall-as-built"):
        keep(team.engineer, name, name, shelf.named(name, team.project).example)
    run_pending()


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ |= {"WHARFSITE_HOME": home, "DJANGO_SETTINGS_MODULE": "wharfsite.settings", "DATABASE_URL": ""}
        import django
        from django.core.management import call_command

        from wharfsite import __version__

        django.setup()
        call_command("migrate", verbosity=0)
        build()
        call_command("backup", Path(__file__).parents[1] / "tests" / "backups" / f"{__version__}.zip")


if __name__ == "__main__":
    main()
