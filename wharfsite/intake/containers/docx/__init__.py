"""Word documents. The document is one sheet, in which each paragraph outside a table is a row of one cell."""

from wharfsite.errors import BadInput
from wharfsite.intake.containers.archive import Archive
from wharfsite.intake.containers.docx.body import BodyReader
from wharfsite.intake.containers.docx.numbering import read_numbering
from wharfsite.intake.containers.docx.styles import read_styles
from wharfsite.intake.sheets import Book, Sheet
from wharfsite.text import T

_DOCUMENTS = ("word/document.xml", "word/document2.xml")


def is_docx(archive: Archive) -> bool:
    """Whether the archive holds a Word document."""
    return any(part in archive for part in _DOCUMENTS)


def read_docx(archive: Archive) -> list[Sheet]:
    """The document as it would be with its tracked changes accepted, then any tables that lay inside rows of data."""
    reader = BodyReader(read_styles(archive), read_numbering(archive))
    part = next(part for part in _DOCUMENTS if part in archive)
    archive.stream(part, reader.start, reader.end, reader.chunks.append)
    if not reader.has_table:
        raise BadInput(T("The Word document has no table. Pictures and text boxes are not read."))
    book = Book()
    book.add_whole(reader.document)
    for number, table in enumerate(reader.inner_tables, start=2):
        book.sheets[0].name = "1"
        table.name = str(number)
        book.add_whole(table)
    return book.sheets
