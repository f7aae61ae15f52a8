"""The calculators, with the questions that read a project's data."""

from design.calculators import catalogue
from design.calculators.declaring import Calculator
from qc.calculations.construction import piles, plant, wall
from wharfsite.projects.models import Project

QUESTIONS = {"plant-on-deck": plant.question, "unclamped-piles": piles.question, wall.NAME: wall.question}
NAMES = [*QUESTIONS, *catalogue.CALCULATORS]


def named(name: str, project: Project) -> Calculator:
    """A question on this project's records, or else a general calculator. An unknown name is refused."""
    if name in QUESTIONS:
        return QUESTIONS[name](project)
    return catalogue.named(name)


def questions(project: Project) -> list[Calculator]:
    """The calculators that read this project's own records."""
    return [question(project) for question in QUESTIONS.values()]
