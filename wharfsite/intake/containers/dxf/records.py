"""A DXF's group codes and values, in text or binary, gathered into entities."""

import io
import math
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from wharfsite.errors import BadInput
from wharfsite.intake.containers.dxf import codes
from wharfsite.intake.containers.dxf.strings import encoding_of
from wharfsite.intake.sheets import damaged, too_many
from wharfsite.text import T

MOST_OBJECTS = 500_000
_BINARY = b"AutoCAD Binary DXF\r\n\x1a\0"
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_START = re.compile(rb"\s*(?>999[ \t]*(?:\r*\n|\r)[^\r\n]*\s+){0,100}0[ \t]*[\r\n]+SECTION[ \t]*[\r\n]")
_DRAWN = {
    *(b"TEXT", b"MTEXT", b"ATTRIB", b"ATTDEF", b"INSERT", b"ACAD_TABLE"),
    *(b"LINE", b"LWPOLYLINE", b"POLYLINE", b"VERTEX"),
}
_WITH_TEXT = frozenset((b"TEXT", b"MTEXT", b"ATTRIB", b"ATTDEF", b"ACAD_TABLE"))
_WITH_REPEATED_CODES = frozenset((b"LWPOLYLINE", b"ACAD_TABLE", b"SECTION"))
_FROZEN = 1

Tag = tuple[int, bytes]


@dataclass(slots=True)
class Entity:
    """`first` has the first value of each group code. `tags` is kept only where the codes repeat."""

    kind: bytes
    first: dict[int, bytes] = field(default_factory=dict)
    tags: list[Tag] = field(default_factory=list)
    text: bytes = b""
    has_embedded_text: bool = False

    def number(self, code: int, default: float = 0) -> float:
        """The figure under a group code."""
        return number(self.first[code]) if code in self.first else default

    def point(self, code: int) -> complex:
        """The x under a group code, and the y that goes with it."""
        return complex(self.number(code), self.number(code + 10))

    def name(self, code: int) -> bytes:
        """The name of a layer or block, in the form in which names are compared."""
        return self.first.get(code, b"").strip().upper()


@dataclass
class Block:
    base: complex = 0
    entities: list[Entity] = field(default_factory=list)


@dataclass
class Drawing:
    entities: list[Entity] = field(default_factory=list)
    blocks: dict[bytes, Block] = field(default_factory=dict)
    hidden_layers: set[bytes] = field(default_factory=set)
    encoding: str = "utf-8"


def number(value: bytes) -> float:
    """A figure of a size that a drawing can have."""
    try:
        figure = float(value)
    except ValueError as error:
        raise damaged() from error
    if not math.isfinite(figure) or abs(figure) > 1e30:
        raise damaged()
    return figure


def is_dxf(content: bytes) -> bool:
    """Whether the file opens as a DXF does."""
    return content.startswith(_BINARY) or bool(_START.match(content[:20_000].removeprefix(_BYTE_ORDER_MARK)))


def read_drawing(content: bytes) -> Drawing:
    """The entities that can be part of a table. A file that is cut short is refused."""
    drawing = Drawing()
    header: dict[bytes, bytes] = {}
    texts = []
    holder = drawing.entities
    for count, entity in enumerate(_entities(content)):
        if count == MOST_OBJECTS:
            raise too_many(T("drawing objects"), MOST_OBJECTS)
        if entity.kind in _DRAWN:
            holder.append(entity)
            if entity.kind in _WITH_TEXT:
                texts += [entity.text, *(value for _, value in entity.tags)]
        elif entity.kind == b"BLOCK":
            block = Block(entity.point(codes.POINT))
            drawing.blocks[entity.name(codes.NAME)] = block
            holder = block.entities
        elif entity.kind == b"SECTION":
            holder = drawing.entities
            header |= _variables(entity.tags)
        elif entity.kind == b"LAYER" and _is_off_or_frozen(entity):
            drawing.hidden_layers.add(entity.name(codes.NAME))
    drawing.encoding = _encoding(texts, header)
    return drawing


def _is_off_or_frozen(layer: Entity) -> bool:
    return layer.number(codes.COLOUR) < 0 or bool(int(layer.number(codes.FLAGS)) & _FROZEN)


def _encoding(texts: list[bytes], header: dict[bytes, bytes]) -> str:
    encoding = encoding_of(b"\n".join(texts), header.get(b"$ACADVER", b""), header.get(b"$DWGCODEPAGE", b""))
    if encoding is None:
        raise BadInput(T("The drawing's text is in an unknown encoding. Save it as a DXF of version 2007 or later."))
    return encoding


def _variables(tags: list[Tag]) -> dict[bytes, bytes]:
    return {name.strip(): value.strip() for (code, name), (_, value) in pairwise(tags) if code == codes.VARIABLE_NAME}


def _entities(content: bytes) -> Iterator[Entity]:
    entity = Entity(b"")
    wanted = False
    tags = _binary_tags(content) if content.startswith(_BINARY) else _text_tags(content)
    for code, value in tags:
        if code == codes.ENTITY_TYPE:
            if wanted:
                yield _with_text(entity)
            kind = value.strip()
            if kind == b"EOF":
                return
            entity = Entity(kind)
            wanted = kind in _DRAWN or kind in (b"SECTION", b"BLOCK", b"LAYER")
        elif wanted:
            entity.tags.append((code, value))
    if entity.kind != b"ENDSEC":
        raise damaged()


def _with_text(entity: Entity) -> Entity:
    """A long text comes in chunks under code 3, and its end under code 1. An attribute may embed such a text."""
    # This runs for every entity, so its steps stay inline.
    present = [code for code, _ in entity.tags]
    end = present.index(codes.EMBEDDED_OBJECT) if codes.EMBEDDED_OBJECT in present else len(present)
    entity.first = dict(reversed(entity.tags[:end]))
    entity.has_embedded_text = entity.kind != b"MTEXT" and codes.TEXT in present[end:]
    if entity.kind == b"MTEXT" or entity.has_embedded_text:
        tags = entity.tags[end:] if entity.has_embedded_text else entity.tags[:end]
        chunks = [value for code, value in tags if code == codes.TEXT_CHUNK]
        chunks += [value for code, value in tags if code == codes.TEXT]
        entity.text = b"".join(chunks)
    else:
        entity.text = entity.first.get(codes.TEXT, b"")
    if entity.kind not in _WITH_REPEATED_CODES:
        entity.tags = []
    return entity


def _text_tags(content: bytes) -> Iterator[Tag]:
    content = content.removeprefix(_BYTE_ORDER_MARK).lstrip().rstrip(b" \r\n\x1a\0")
    if b"\n" not in content:
        content = content.replace(b"\r", b"\n")
    lines = io.BytesIO(content)
    for code in lines:
        try:
            yield int(code), lines.readline().rstrip(b"\r\n")
        except ValueError as error:
            raise damaged() from error


def _binary_tags(content: bytes) -> Iterator[Tag]:
    """Figures are given as the text form would have them. Until R13 a group code took one byte."""
    from ezdxf.lldxf import types

    layouts = {"<B": types.BYTES, "<h": types.INT16, "<i": types.INT32, "<q": types.INT64, "<d": types.DOUBLE}
    figures = {code: struct.Struct(layout) for layout, of_layout in layouts.items() for code in of_layout}
    stream = io.BytesIO(content)
    stream.seek(len(_BINARY))
    code_size = 1 if content.startswith(b"\0SECTION", len(_BINARY)) else 2
    while head := stream.read(code_size):
        if head == b"\xff":  # a code too large for one byte follows in two
            head = stream.read(2)
        code = int.from_bytes(head, "little")
        try:
            if code in figures:
                value = repr(figures[code].unpack(stream.read(figures[code].size))[0]).encode()
            elif code in types.BINARY_DATA:
                stream.read(stream.read(1)[0])
                continue
            else:  # a string, which ends at a zero byte
                value = stream.read(content.index(0, stream.tell()) + 1 - stream.tell())[:-1]
        except (struct.error, IndexError, ValueError) as error:
            raise damaged() from error
        yield code, value
