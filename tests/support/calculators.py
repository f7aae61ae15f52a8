"""Running a calculator on its example, with changes."""

from design.calculators import catalogue


def run(name, **changes):
    one = catalogue.CALCULATORS[name]
    return one.run(one.example | changes)
