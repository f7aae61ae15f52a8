"""The texts and straight lines that a drawing shows, with its blocks put in their places. A point is x + yj."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from wharfsite.intake.containers.dxf import codes
from wharfsite.intake.containers.dxf.labels import Label, mtext_labels, text_label
from wharfsite.intake.containers.dxf.native_table import draw_table
from wharfsite.intake.containers.dxf.records import MOST_OBJECTS, Drawing, Entity, number
from wharfsite.intake.sheets import damaged, too_many
from wharfsite.text import T

_MOST_NESTED_BLOCKS = 30
# Flags of attributes, and of polylines.
_INVISIBLE_ATTRIBUTE = 1
_CONSTANT_ATTRIBUTE = 2
_CLOSED = 1
_MESHES = 16 | 64

Line = tuple[complex, complex]


@dataclass
class Shapes:
    labels: list[Label] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)


class _Placing(NamedTuple):
    """Where the origin and the unit steps of some coordinates lie in the drawing."""

    origin: complex = 0
    x_step: complex = 1
    y_step: complex = 1j

    def step(self, step: complex) -> complex:
        return step.real * self.x_step + step.imag * self.y_step

    def point(self, point: complex) -> complex:
        return self.origin + self.step(point)

    def within(self, origin: complex, x_step: complex, y_step: complex) -> "_Placing":
        return _Placing(self.point(origin), self.step(x_step), self.step(y_step))

    def of_object(self, entity: Entity) -> "_Placing":
        """An entity that faces away from the viewer has its x reversed."""
        return self.within(0, -1, 1j) if entity.number(codes.EXTRUSION_Z, 1) < 0 else self


def spaces(drawing: Drawing) -> Iterator[Shapes]:
    """Model space, then each layout."""
    model = [entity for entity in drawing.entities if not entity.number(codes.IN_PAPER_SPACE)]
    paper = [entity for entity in drawing.entities if entity.number(codes.IN_PAPER_SPACE)]
    layouts = [block.entities for name, block in drawing.blocks.items() if name[1:].startswith(b"PAPER_SPACE")]
    painter = _Painter(drawing)
    for entities in (model, paper, *layouts):
        painter.shapes = Shapes()
        painter.paint(entities, _Placing(), depth=0)
        yield painter.shapes


class _Painter:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.shapes = Shapes()
        self.objects = 0

    def count(self, objects: int) -> None:
        self.objects += objects
        if self.objects > MOST_OBJECTS:
            raise too_many(T("drawing objects"), MOST_OBJECTS)

    def is_hidden(self, entity: Entity, depth: int) -> bool:
        """In a block, layer 0 stands for the layer on which the block is inserted."""
        if entity.number(codes.INVISIBLE):
            return True
        layer = entity.name(codes.LAYER)
        return layer in self.drawing.hidden_layers and not (depth and layer == b"0")

    def paint(self, entities: list[Entity], placing: _Placing, depth: int) -> None:
        self.count(len(entities))
        for index, entity in enumerate(entities):
            if entity.kind == b"VERTEX" or self.is_hidden(entity, depth):
                continue
            if entity.kind == b"LINE":
                self.add_path([entity.point(codes.POINT), entity.point(codes.SECOND_POINT)], placing)
            elif entity.kind == b"LWPOLYLINE":
                self.add_polyline(entity, _corners(entity), placing)
            elif entity.kind == b"POLYLINE":
                self.add_polyline(entity, _vertices(entities, index + 1), placing)
            elif entity.kind == b"INSERT":
                self.insert(entity, placing.of_object(entity), depth)
            elif entity.kind == b"ACAD_TABLE":
                self.insert_table(entity, placing, depth)
            else:
                self.add_text(entity, placing, depth)

    def add_polyline(self, entity: Entity, corners: list[complex], placing: _Placing) -> None:
        flags = int(entity.number(codes.FLAGS))
        self.count(len(corners))
        if flags & _MESHES:
            return
        if flags & _CLOSED:
            corners = corners + corners[:1]
        self.add_path(corners, placing.of_object(entity))

    def add_path(self, points: list[complex], placing: _Placing) -> None:
        self.shapes.lines.extend(pairwise(map(placing.point, points)))

    def add_text(self, entity: Entity, placing: _Placing, depth: int) -> None:
        flags = int(entity.number(codes.FLAGS)) if entity.kind in (b"ATTRIB", b"ATTDEF") else 0
        if flags & _INVISIBLE_ATTRIBUTE:
            return
        # An attribute's definition shows only if it is constant and in a block. Otherwise an ATTRIB has the value.
        if entity.kind == b"ATTDEF" and not (depth and flags & _CONSTANT_ATTRIBUTE):
            return
        self.count(len(entity.text) // 20)
        string = entity.text.decode(self.drawing.encoding)
        if entity.kind == b"MTEXT":
            self.add_labels(mtext_labels(entity, string), placing)
        else:
            self.add_labels([text_label(entity, string)], placing.of_object(entity))

    def add_labels(self, labels: list[Label], placing: _Placing) -> None:
        for label in labels:
            along = placing.step(label.direction)
            label.height *= abs(placing.step(label.direction * 1j))
            label.width *= abs(along)
            label.anchor = placing.point(label.anchor)
            if label.text and label.height > 1e-12 and abs(along) > 1e-12:
                label.direction = along / abs(along)
                self.shapes.labels.append(label)

    def insert(self, entity: Entity, placing: _Placing, depth: int) -> None:
        """Paint a block, once for each place in the array that the INSERT makes of it."""
        turn = cmath.rect(1, math.radians(entity.number(codes.ROTATION_DEGREES)))
        columns = max(int(entity.number(codes.COLUMN_COUNT)), 1)
        rows = max(int(entity.number(codes.ROW_COUNT)), 1)
        self.count(columns * rows - 1)
        for column, row in product(range(columns), range(rows)):
            offset = complex(column * entity.number(codes.COLUMN_SPACING), row * entity.number(codes.ROW_SPACING))
            origin = entity.point(codes.POINT) + turn * offset
            x_step = turn * entity.number(codes.X_SCALE, 1)
            y_step = turn * 1j * entity.number(codes.Y_SCALE, 1)
            self.paint_block(entity.name(codes.NAME), placing.within(origin, x_step, y_step), depth)

    def insert_table(self, entity: Entity, placing: _Placing, depth: int) -> None:
        """A table shows what its block holds, with fields and formats worked out. Without one it is drawn anew."""
        turn = cmath.rect(1, cmath.phase(entity.point(codes.SECOND_POINT) or 1))
        inner = placing.within(entity.point(codes.POINT), turn, turn * 1j)
        block = self.drawing.blocks.get(entity.name(codes.NAME))
        if block and block.entities:
            self.paint_block(entity.name(codes.NAME), inner, depth)
            return
        self.count(len(entity.tags))
        labels, outlines = draw_table(entity, self.drawing.encoding)
        self.add_labels(labels, inner)
        for outline in outlines:
            self.add_path(outline, inner)

    def paint_block(self, name: bytes, placing: _Placing, depth: int) -> None:
        if depth == _MOST_NESTED_BLOCKS or max(abs(placing.x_step), abs(placing.y_step)) > 1e30:
            raise damaged()
        if block := self.drawing.blocks.get(name):
            self.paint(block.entities, placing.within(-block.base, 1, 1j), depth + 1)


def _corners(polyline: Entity) -> list[complex]:
    xs = [number(value) for code, value in polyline.tags if code == codes.POINT]
    ys = [number(value) for code, value in polyline.tags if code == codes.POINT_Y]
    if len(xs) != len(ys):
        raise damaged()
    return list(map(complex, xs, ys))


def _vertices(entities: list[Entity], first: int) -> list[complex]:
    end = first
    while end < len(entities) and entities[end].kind == b"VERTEX":
        end += 1
    return [vertex.point(codes.POINT) for vertex in entities[first:end]]
