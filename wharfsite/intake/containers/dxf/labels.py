"""Where each line of a drawing's text stands, from the group codes of the DXF Reference."""

import cmath
import math
from dataclasses import dataclass, field

from wharfsite.intake.containers.dxf.records import Entity
from wharfsite.intake.containers.dxf.strings import lines_of
from wharfsite.intake.containers.striking import Run
from wharfsite.intake.sheets import text_cell

LEFT = 0.0
CENTRE = 0.5
RIGHT = 1.0
_USUAL_HEIGHT = 2.5
_LINE_PITCH = 5 / 3  # of MTEXT, in text heights
# In text heights. The fonts are not at hand, so these are the widths that a character has at least.
_WIDE_CHARACTER = 0.9
_NARROW_CHARACTER = 0.55
_ALIGNED = 3
_MIDDLE = 4
_FITTED = 5
# By vertical justification (baseline, bottom, middle, top): how far up the text's middle is, in text heights.
_RISES = {0: 0.5, 1: 0.7, 2: 0.0, 3: -0.5}


@dataclass(eq=False, slots=True)
class Label:
    """One line of text. Its anchor is at mid-height, at the share of its width that `alignment` gives."""

    runs: list[Run]
    anchor: complex
    direction: complex
    height: float
    alignment: float
    width: float = field(init=False)
    text: str = field(init=False)

    def __post_init__(self) -> None:
        self.text = text_cell("".join(run.text for run in self.runs)) or ""
        wide = sum(character >= "\u2e80" for character in self.text)
        self.width = self.height * (wide * _WIDE_CHARACTER + (len(self.text) - wide) * _NARROW_CHARACTER)

    @property
    def degrees(self) -> float:
        """The direction in which the text runs."""
        return math.degrees(cmath.phase(self.direction))


def text_label(entity: Entity, string: str) -> Label:
    """A TEXT, ATTRIB or ATTDEF. Unless it is set left on its baseline, its second point is the one that counts."""
    runs = []
    for line in lines_of(string, entity.has_embedded_text):
        runs += [*line, Run("\n", struck=False)]
    height = entity.number(40) or _USUAL_HEIGHT
    direction = cmath.rect(1, math.radians(entity.number(50)))
    across = int(entity.number(72))
    up = int(entity.number(73 if entity.kind == b"TEXT" else 74))
    point = entity.point(11) if (across or up) and 11 in entity.first else entity.point(10)
    if across in (_ALIGNED, _FITTED):
        point = (entity.point(10) + point) / 2
    rise = 0 if across == _MIDDLE else _RISES.get(up, 0.5)
    alignment = {0: LEFT, 2: RIGHT}.get(across, CENTRE)
    label = Label(runs[:-1], point + direction * 1j * rise * height, direction, height, alignment)
    label.width *= abs(entity.number(41, 1)) or 1
    if across in (_ALIGNED, _FITTED) and 11 in entity.first:
        label.width = abs(entity.point(11) - entity.point(10))
    return label


def mtext_labels(entity: Entity, string: str) -> list[Label]:
    """A label for each line of an MTEXT. Its attachment point counts from 1 at the top left to 9 at bottom right."""
    lines = lines_of(string, is_mtext=True)
    height = entity.number(40) or _USUAL_HEIGHT
    direction = cmath.rect(1, cmath.phase(entity.point(11)) if entity.point(11) else math.radians(entity.number(50)))
    down, across = divmod((int(entity.number(71, 1)) - 1) % 9, 3)
    pitch = height * _LINE_PITCH * (entity.number(44) or 1)
    whole_height = height + pitch * (len(lines) - 1)
    first_middle = whole_height * down / 2 - height / 2
    labels = []
    for index, runs in enumerate(lines):
        anchor = entity.point(10) + direction * 1j * (first_middle - index * pitch)
        label = Label(runs, anchor, direction, height, across / 2)
        if entity.number(41) > 0:  # the width at which the text wraps
            label.width = min(label.width, entity.number(41))
        labels.append(label)
    return labels
