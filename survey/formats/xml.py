"""XML files, streamed with their line numbers."""

import re
from collections.abc import Callable
from xml.parsers import expat

from wharfsite.errors import BadInput
from wharfsite.intake.containers.archive import Attributes, safe_parser
from wharfsite.intake.report import Place, Report
from wharfsite.text import T


class XmlReader:
    """Subclasses define `start(tag, attributes)` and `end(tag)`."""

    start: Callable[[str, Attributes], None]
    end: Callable[[str], None]

    def __init__(self, report: Report) -> None:
        self.report = report
        self.chunks = list[str]()
        self.parser = safe_parser()

    @property
    def place(self) -> Place:
        """The line that the parser has reached."""
        return Place(row=self.parser.CurrentLineNumber)

    def parse(self, text: str) -> None:
        """Call `start` and `end` for each element, gathering its text in `chunks`. Raises BadInput if malformed."""
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.chunks.append
        # Older files name a DTD that is never read. One with declarations of its own is still refused.
        head = re.sub(r"<!DOCTYPE[^\[>]*>", lambda found: "\n" * found[0].count("\n"), text[:2000].lstrip())
        try:
            self.parser.Parse(head + text[2000:], True)
        except expat.ExpatError as error:
            raise BadInput(Place(row=error.lineno).says(T("This is not well-formed XML."))) from error
