"""A copy of the source as a later release might have it: with more fields, and with other names for its classes."""

import ast
import shutil

from tests.support.shared import ROOT

# The code fills some dataclasses from the columns of the same names, so those models gain the field too.
MODELS = {
    "qc/models/driving.py": ("DrivingRecord", "PileTest", "PileEvent", "SheetRecord"),
    "qc/models/standards.py": ("StopCriterion",),
    "design/models/walls.py": ("Wall", "SoilLayer"),
    "design/models/bent_types.py": ("Cap",),
    "survey/models.py": ("Instrument", "NetworkObservation"),
}
RECORDS = {
    "wharfsite/text.py": ("Text",),
    "qc/piles/driving/stopping.py": ("Criterion", "Stopping"),
    "qc/findings/cases.py": ("Case",),
    "qc/inspection/assessment.py": ("Point", "Sheet"),
    "qc/piles/readings/verdicts.py": ("Basis",),
    "qc/calculations/rechecks/inputs.py": ("Inputs",),
    "qc/tolerances/judge.py": ("Rule",),
    "design/codes/jtj292/pressures.py": ("Layer",),
    "design/recheck/inputs.py": ("Cap", "Placement", "BentDesign"),
    "survey/adjustment/network.py": ("Observation", "Precision", "Network"),
    "survey/control/adjusting.py": ("Conditions", "Inputs"),
    "survey/earth.py": ("Earth",),
}
ENUMS = {
    "survey/adjustment/network.py": ("Kind", "Role", "Reduction"),
    "survey/grades/tables.py": ("Method",),
}
WALL_INPUT = 'Value("later_m", T("Level"), optional=True),'


def classes_in(tree, names):
    found = [node for node in tree.body if isinstance(node, ast.ClassDef) and node.name in names]
    assert len(found) == len(names), names
    return found


def add_field(path, names, declaration):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for node in classes_in(tree, names):
        node.body += ast.parse(declaration).body
    path.write_text(ast.unparse(tree), encoding="utf-8")


def rename(path, names):
    """The old name stays as an alias, so that nothing which uses the class has to be edited."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for node in classes_in(tree, names):
        alias = ast.parse(f"{node.name} = Later{node.name}").body[0]
        tree.body.insert(tree.body.index(node) + 1, alias)
        node.name = f"Later{node.name}"
    path.write_text(ast.unparse(tree), encoding="utf-8")


def add_wall_inputs(path):
    source = path.read_text(encoding="utf-8")
    for start in ("\nWALL = (", "\nLAYER = ("):
        assert start in source
        source = source.replace(start, start + WALL_INPUT)
    path.write_text(source, encoding="utf-8")


def write_later_release(target):
    """Its migrations are still to be made."""
    for package in ("wharfsite", "survey", "design", "qc", "tests/upgrades"):
        shutil.copytree(ROOT / package, target / package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "manage.py", target)
    shutil.copy(ROOT / "tests" / "__init__.py", target / "tests")
    for path, names in MODELS.items():
        add_field(target / path, names, "later_m = models.FloatField(null=True)")
    add_field(target / "qc/models/driving.py", ["DrivingRecord"], "later_note = models.TextField(default='none')")
    for path, names in RECORDS.items():
        add_field(target / path, names, "later_m: float | None = None")
        rename(target / path, names)
    for path, names in ENUMS.items():
        rename(target / path, names)
    add_wall_inputs(target / "design/calculators/sheet_piles.py")
