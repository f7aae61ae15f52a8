"""Where each line of a drawing's text stands, from the group codes of the DXF Reference."""

import cmath
import math
from dataclasses import dataclass, field

from wharfsite.intake.containers.dxf import codes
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
# Horizontal justifications.
_SET_LEFT = 0
_SET_RIGHT = 2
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
    # This runs for every text of the drawing, so its steps stay inline.
    runs = []
    for line in lines_of(string, entity.has_embedded_text):
        runs += [*line, Run("\n", struck=False)]
    height = entity.number(codes.TEXT_HEIGHT) or _USUAL_HEIGHT
    direction = cmath.rect(1, math.radians(entity.number(codes.ROTATION_DEGREES)))
    across = int(entity.number(codes.HORIZONTAL_JUSTIFICATION))
    if entity.kind == b"TEXT":
        up = int(entity.number(codes.TEXT_VERTICAL_JUSTIFICATION))
    else:
        up = int(entity.number(codes.ATTRIBUTE_VERTICAL_JUSTIFICATION))
    has_second_point = codes.SECOND_POINT in entity.first
    is_justified = has_second_point and (across or up)
    point = entity.point(codes.SECOND_POINT) if is_justified else entity.point(codes.POINT)
    spans_both_points = across in (_ALIGNED, _FITTED)
    if spans_both_points:
        point = (entity.point(codes.POINT) + point) / 2
    rise = 0 if across == _MIDDLE else _RISES.get(up, 0.5)
    alignment = {_SET_LEFT: LEFT, _SET_RIGHT: RIGHT}.get(across, CENTRE)
    label = Label(runs[:-1], point + direction * 1j * rise * height, direction, height, alignment)
    label.width *= abs(entity.number(codes.WIDTH_FACTOR, 1)) or 1
    if spans_both_points and has_second_point:
        label.width = abs(entity.point(codes.SECOND_POINT) - entity.point(codes.POINT))
    return label


def mtext_labels(entity: Entity, string: str) -> list[Label]:
    """A label for each line of an MTEXT. Its attachment point counts from 1 at the top left to 9 at bottom right."""
    lines = lines_of(string, is_mtext=True)
    height = entity.number(codes.TEXT_HEIGHT) or _USUAL_HEIGHT
    if x_axis := entity.point(codes.SECOND_POINT):
        direction = cmath.rect(1, cmath.phase(x_axis))
    else:
        direction = cmath.rect(1, math.radians(entity.number(codes.ROTATION_DEGREES)))
    down, across = divmod((int(entity.number(codes.ATTACHMENT_POINT, 1)) - 1) % 9, 3)
    spacing_factor = entity.number(codes.LINE_SPACING_FACTOR) or 1
    pitch = height * _LINE_PITCH * spacing_factor
    whole_height = height + pitch * (len(lines) - 1)
    first_middle = whole_height * down / 2 - height / 2
    labels = []
    for index, runs in enumerate(lines):
        anchor = entity.point(codes.POINT) + direction * 1j * (first_middle - index * pitch)
        label = Label(runs, anchor, direction, height, across / 2)
        wrap_width = entity.number(codes.WRAP_WIDTH)
        if wrap_width > 0:
            label.width = min(label.width, wrap_width)
        labels.append(label)
    return labels
