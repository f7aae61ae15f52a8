"""Modules that have moved since a release still import by their old paths.

To move a released module, add it to MOVES. The project's own code uses the new path.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each old path, with the module that it is now. One that was split has all its parts.
MOVES: dict[str, tuple[str, ...]] = {
    "design.recheck.service": ("design.recheck.serviceability",),
    "design.stages.free_piles": ("design.construction.free_piles",),
    "design.stages.plant_on_deck": ("design.construction.plant_on_deck",),
    "design.stages.slab": ("design.construction.slab",),
    "design.stages.standing": ("design.construction.standing",),
    "qc.calculating.api": ("qc.api.calculators",),
    "qc.calculating.forms": ("qc.pages.calculator_forms",),
    "qc.calculating.loads": ("qc.actions.calculated_loads",),
    "qc.calculating.pages": ("qc.pages.calculators",),
    "qc.calculating.services": ("qc.calculations.calculators.services",),
    "qc.calculating.shelf": ("qc.calculations.calculators.catalogue",),
    "qc.calculating.urls": ("qc.calculator_urls",),
    "qc.columns": ("qc.listings.columns",),
    "qc.completion.rails": ("qc.acceptance.completion.rails",),
    "qc.completion.tables": ("qc.acceptance.completion.tables", "qc.changes.completion"),
    "qc.completion.tasks": ("qc.acceptance.completion.tasks",),
    "qc.driving.api": ("qc.api.driving",),
    "qc.driving.clearance": ("qc.piles.driving.clearance",),
    "qc.driving.hazards": ("qc.piles.driving.hazards",),
    "qc.driving.judging": ("qc.piles.driving.verdicts", "qc.changes.driving"),
    "qc.driving.pages": ("qc.pages.driving",),
    "qc.driving.sampling": ("qc.piles.driving.sampling", "qc.inspection.evidence"),
    "qc.driving.sheets": ("qc.elements.sheet_piles.verdicts",),
    "qc.driving.stopping": ("qc.piles.driving.stopping",),
    "qc.driving.tables": ("qc.piles.driving.tables", "qc.changes.driving", "qc.elements.sheet_piles.tables"),
    "qc.elements.api": ("qc.api.elements",),
    "qc.elements.pages": ("qc.pages.elements",),
    "qc.elements.placing": ("qc.elements.register.segments",),
    "qc.elements.services": ("qc.elements.register.services", "qc.changes.elements"),
    "qc.elements.tables": ("qc.elements.register.tables", "qc.changes.elements"),
    "qc.findings.api": ("qc.api.findings",),
    "qc.findings.listing": ("qc.listings.findings",),
    "qc.findings.pages": ("qc.pages.findings",),
    "qc.findings.services": ("qc.actions.findings",),
    "qc.flow": ("qc.changes.refresh",),
    "qc.labels": ("qc.changes.field_labels",),
    "qc.lots.api": ("qc.api.lots",),
    "qc.lots.assessment": ("qc.inspection.assessment",),
    "qc.lots.gathering": (
        "qc.acceptance.lots.sheet",
        "qc.findings.cases",
        "qc.tolerances.rulebook",
        "qc.inspection.evidence",
        "qc.piles.lot_evidence",
        "qc.elements.lot_evidence",
    ),
    "qc.lots.pages": ("qc.pages.lots",),
    "qc.lots.rolling_up": ("qc.acceptance.roll_up",),
    "qc.lots.services": ("qc.acceptance.lots.services",),
    "qc.lots.standing": ("qc.acceptance.lots.signatures",),
    "qc.lots.tables": ("qc.acceptance.lots.tables",),
    "qc.measuring.api": ("qc.api.measurements",),
    "qc.measuring.columns": ("qc.elements.columns", "qc.tolerances.columns"),
    "qc.measuring.listing": ("qc.listings.measurements",),
    "qc.measuring.pages": ("qc.pages.measurements",),
    "qc.measuring.recording": ("qc.elements.readings.recording", "qc.changes.elements", "qc.actions.measurements"),
    "qc.measuring.upload": ("qc.uploads.measurements",),
    "qc.measuring.wording": ("qc.elements.readings.wording", "qc.tolerances.items"),
    "qc.monitoring.api": ("qc.api.monitoring",),
    "qc.monitoring.pages": ("qc.pages.monitoring",),
    "qc.offsets.columns": ("qc.piles.offsets.columns",),
    "qc.offsets.frames": ("qc.piles.offsets.frames",),
    "qc.offsets.geometry": ("qc.piles.offsets.geometry",),
    "qc.offsets.reader": ("qc.piles.offsets.reader",),
    "qc.offsets.verdicts": ("qc.piles.offsets.verdicts",),
    "qc.piling.api": ("qc.api.piles",),
    "qc.piling.filters": ("qc.listings.filters",),
    "qc.piling.footing": ("qc.piles.readings.provenance",),
    "qc.piling.forms": ("qc.pages.pile_forms",),
    "qc.piling.judging": ("qc.piles.readings.verdicts",),
    "qc.piling.pages": ("qc.pages.piles",),
    "qc.piling.recording": ("qc.piles.readings.recording", "qc.actions.piles"),
    "qc.piling.services": ("qc.actions.piles",),
    "qc.piling.upload": ("qc.uploads.pile_survey",),
    "qc.positioning.api": ("qc.api.setting_out",),
    "qc.positioning.grid_fit": ("qc.uploads.grid_fit",),
    "qc.positioning.pages": ("qc.pages.setting_out",),
    "qc.positioning.setting_out": ("qc.piles.setting_out",),
    "qc.positioning.surface": ("qc.uploads.pile_surface",),
    "qc.prints.api": ("qc.api.reports",),
    "qc.prints.catalogue": ("qc.reports.catalogue",),
    "qc.prints.decisions": ("qc.reports.findings", "qc.reports.lots"),
    "qc.prints.handover": ("qc.reports.handover",),
    "qc.prints.labels": ("qc.reports.labels",),
    "qc.prints.pages": ("qc.pages.reports",),
    "qc.prints.piles": ("qc.reports.piles",),
    "qc.prints.plan": ("qc.reports.plan",),
    "qc.prints.surveys": ("qc.reports.surveys",),
    "qc.rechecks.api": ("qc.api.rechecks",),
    "qc.rechecks.budget": ("qc.calculations.rechecks.budget",),
    "qc.rechecks.budget_pages": ("qc.pages.offset_budget",),
    "qc.rechecks.inputs": ("qc.calculations.rechecks.inputs",),
    "qc.rechecks.pages": ("qc.pages.rechecks",),
    "qc.rechecks.remedies": ("qc.actions.remedies",),
    "qc.rechecks.remedy_page": ("qc.pages.remedies",),
    "qc.rechecks.sections": ("qc.reports.recheck_sections",),
    "qc.rechecks.services": (
        "qc.calculations.rechecks.services",
        "qc.calculations.rechecks.queuing",
        "qc.changes.rechecks",
    ),
    "qc.rechecks.sheet": ("qc.reports.recheck_sheet",),
    "qc.registers": ("qc.changes.registers",),
    "qc.rules.items": ("qc.tolerances.items",),
    "qc.rules.judge": ("qc.tolerances.judge",),
    "qc.rules.rulebook": ("qc.tolerances.rulebook",),
    "qc.stages.piles": ("qc.calculations.construction.piles",),
    "qc.stages.plant": ("qc.calculations.construction.plant",),
    "qc.stages.wall": ("qc.calculations.construction.wall", "qc.elements.sheet_piles.walls"),
    "qc.standards.api": ("qc.api.tolerances",),
    "qc.standards.pages": ("qc.pages.tolerances",),
    "qc.standards.services": ("qc.actions.tolerances",),
    "qc.standards.tables": (
        "qc.project_rules.tables",
        "qc.changes.tolerances",
        "qc.tolerances.columns",
        "qc.piles.driving.criteria",
    ),
    "qc.standards.versions": ("qc.project_rules.versions",),
    "qc.wharf.api": ("qc.api.design",),
    "qc.wharf.pages": ("qc.pages.design",),
    "qc.wharf.register": ("qc.changes.design",),
    "wharfsite.charts": ("wharfsite.reporting.charts",),
    "wharfsite.documents": ("wharfsite.serialisation",),
    "wharfsite.intake.finding": ("wharfsite.intake.detection",),
    "wharfsite.jobs.api": ("wharfsite.administration.job_api",),
    "wharfsite.jobs.pages": ("wharfsite.administration.job_pages",),
    "wharfsite.printing": ("wharfsite.reporting.printing",),
    "wharfsite.projects.api": ("wharfsite.administration.api",),
    "wharfsite.projects.auditing": ("wharfsite.administration.audit_pages",),
    "wharfsite.projects.joining": ("wharfsite.administration.joining",),
    "wharfsite.projects.pages": ("wharfsite.administration.pages",),
    "wharfsite.reports": ("wharfsite.reporting.reports",),
    "wharfsite.svg": ("wharfsite.reporting.svg",),
}
_OLD_PACKAGES = {old.rpartition(".")[0] for old in MOVES}


def _from_parts(old: str, name: str) -> Any:
    for part in MOVES[old]:
        module = import_module(part)
        if not name.startswith("__") and hasattr(module, name):
            return getattr(module, name)
    raise AttributeError(f"module {old!r} has no attribute {name!r}")


class _Moved(MetaPathFinder, Loader):
    """It is asked last, so a path that still exists is never taken for an old one."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in MOVES or name in _OLD_PACKAGES:
            return ModuleSpec(name, self, is_package=name in _OLD_PACKAGES)
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__
        parts = MOVES.get(old, ())
        if len(parts) == 1:
            sys.modules[old] = import_module(parts[0])  # the same object, so that classes and patches are shared
        elif parts:
            vars(module)["__getattr__"] = lambda name: _from_parts(old, name)


def keep_old_paths() -> None:
    """Each app calls this when it is first imported."""
    if not any(isinstance(finder, _Moved) for finder in sys.meta_path):
        sys.meta_path.append(_Moved())
