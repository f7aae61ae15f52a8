"""The zipped XML that xlsx, ods and docx are made of, read as a stream and within limits."""

import io
import zipfile
import zlib
from collections.abc import Callable
from xml.parsers import expat

from wharfsite.errors import BadInput
from wharfsite.intake.sheets import MEGABYTE, MOST_UNPACKED_BYTES, damaged
from wharfsite.text import T

Attributes = dict[str, str]
TRUE = ("1", "true")
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    EOFError,
    OSError,
    RuntimeError,  # a password, or a packing method that zipfile lacks
    LookupError,
    ValueError,
    OverflowError,
)


class LocalNames(dict[str, str]):
    """Tag and attribute names without their prefixes, which each writer chooses for itself."""

    def __missing__(self, name: str) -> str:
        local = name.rpartition(":")[2]
        if len(self) < 1000:
            self[name] = local
        return local

    def of(self, attributes: Attributes) -> Attributes:
        """The same attributes, under their local names."""
        return {self[name]: value for name, value in attributes.items()}


def safe_parser() -> expat.XMLParserType:
    """A parser that refuses a document type, and with it every entity."""

    def refuse_doctype(*_: object) -> None:
        raise BadInput(T("The file declares XML entities or a document type, which are not accepted."))

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_doctype
    return parser


def stream_text(
    xml: str, start: Callable[[str, Attributes], None], end: Callable[[str], None], text: Callable[[str], None]
) -> None:
    """Parse XML that is already decoded, whatever encoding it declares."""
    parser = safe_parser()
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    try:
        parser.Parse(xml.lstrip(), True)
    except _DAMAGE as error:
        raise damaged() from error


class Archive:
    """A zip file whose members are named without regard to case. Damage is raised as BadInput."""

    def __init__(self, content: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _DAMAGE as error:
            raise damaged() from error
        # zipfile stops at a member's stated size, so a member cannot unpack to more than it states.
        self._left = MOST_UNPACKED_BYTES
        self._members = {info.filename.replace("\\", "/").lower(): info for info in self._zip.infolist()}
        self._spend(sum(info.file_size for info in self._zip.infolist()))
        self._left = MOST_UNPACKED_BYTES  # and again for what is read, since a member may be named many times

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def head(self, name: str, size: int) -> bytes:
        """The first bytes of a member, or none if there is no such member."""
        if name not in self:
            return b""
        try:
            with self._zip.open(self._members[name.lower()]) as stream:
                return stream.read(size)
        except _DAMAGE as error:
            raise damaged() from error

    def _spend(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            most = MOST_UNPACKED_BYTES // MEGABYTE
            raise BadInput(T("The file unpacks to more than {most} MB, which is the limit.", most=most))

    def stream(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Parse a member as XML, calling back at each element's start and end, and for its text."""
        parser = safe_parser()
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = text
        try:
            member = self._members[name.lower()]
            self._spend(member.file_size)
            with self._zip.open(member) as stream:
                while chunk := stream.read(MEGABYTE):
                    parser.Parse(chunk, False)
                parser.Parse(b"", True)
        except _DAMAGE as error:
            raise damaged() from error
