"""Answers that are not asked again: those on a layout's columns, and those on a project's conventions."""

from collections.abc import Mapping

from wharfsite.intake.mapping import ANSWER_PREFIX
from wharfsite.intake.report import CONVENTION, Report
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.uploads.models import RememberedColumn

_LONGEST_KEY = 120
_LONGEST_ANSWER = 100


def with_remembered(project: Project, answers: Mapping[str, str]) -> dict[str, str]:
    """Oldest first, because the latest word on a column counts."""
    remembered = RememberedColumn.objects.filter(project=project).order_by("id").values_list("key", "answer")
    return {key: answer for key, answer in remembered if key not in answers} | dict(answers)


def _is_offered(report: Report, key: str, answer: str) -> bool:
    """Whether the answer is among the options of a column or a table of this file."""
    if key in report.columns and answer in report.columns[key].options:
        return True
    return any(key.startswith(table.key) and answer in table.options for table in report.ledger.tables)


def answers_used(report: Report) -> dict[str, str]:
    """The answers that a file was read by, of those that can be remembered."""
    used = {key: answer for key, answer in report.answers.items() if _is_offered(report, key, answer)}
    for key, question in report.questions.items():
        if key.startswith((ANSWER_PREFIX, CONVENTION)) and question.answer and question.answer != "leave-out":
            used[key] = question.answer
    return used


def remember(trail: Trail, report: Report, given: Mapping[str, str]) -> None:
    """Keep the answers that a saved file was read by. `given` are the upload's own."""
    known = {one.key: one for one in RememberedColumn.objects.filter(project=trail.project)}
    for key, answer in answers_used(report).items():
        is_new = key not in known or known[key].answer != answer or key in given
        if is_new and len(key) <= _LONGEST_KEY and len(answer) <= _LONGEST_ANSWER:
            if key in known:
                trail.delete(known[key])
            trail.create(RememberedColumn(project=trail.project, key=key, answer=answer))
