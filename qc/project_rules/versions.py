"""Versions of a project's own rules."""

from dataclasses import asdict
from math import inf

from qc.models import ProjectRule, RuleVersion
from qc.tolerances.judge import Rule
from qc.tolerances.rulebook import Rulebook
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail


def book_of(version: RuleVersion | None) -> Rulebook:
    """The codes' limits with the project's rules as that version stored them. With None, the codes' alone."""
    return Rulebook(tuple(Rule(**rule) for rule in version.rules) if version else ())


def rulebooks(project: Project) -> dict[int | None, Rulebook]:
    """By the id of their version, where None is the codes alone."""
    return {None: Rulebook()} | {
        version.pk: book_of(version) for version in RuleVersion.objects.filter(project=project)
    }


def in_force(project: Project) -> tuple[int | None, Rulebook]:
    """What a new reading is judged by: the id of the latest version, or None if there is none, and its rulebook."""
    version = RuleVersion.objects.filter(project=project).order_by("number").last()
    version_id = version.pk if version else None
    return version_id, book_of(version)


def make_version(trail: Trail) -> None:
    """A new one, if the rules are no longer as in the last."""
    rules = tuple(own.rule for own in ProjectRule.objects.filter(project=trail.project).order_by("id"))
    last = RuleVersion.objects.filter(project=trail.project).order_by("number").last()
    if rules != book_of(last).own:
        assert trail.user
        # JSON has no infinity, which is the default of a rule with no cap.
        stored = [{name: value for name, value in asdict(rule).items() if value != inf} for rule in rules]
        number = last.number + 1 if last else 1
        trail.create(
            RuleVersion(project=trail.project, number=number, rules=stored, made_by=trail.user, made_at=trail.now)
        )
