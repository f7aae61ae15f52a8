"""The text of a Word paragraph, as the page shows it."""

import re
from dataclasses import dataclass, field

from wharfsite.intake.containers.archive import Attributes
from wharfsite.intake.containers.docx.numbering import Numbering
from wharfsite.intake.containers.docx.styles import PROPERTIES, Properties, Styles, is_on, set_property
from wharfsite.intake.containers.docx.symbols import as_shown
from wharfsite.intake.containers.striking import Run
from wharfsite.intake.sheets import MOST_CELL_CHARACTERS, damaged, too_many
from wharfsite.text import T, Text

_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_EQUATION_LAYOUTS = frozenset(("f", "sSup", "sSubSup", "rad", "nary", "d", "m", "eqArr"))
_SHOWN_BY_WORD = re.compile(r"\s*(?:=|EQ\b|SYMBOL\b|SEQ\b|AUTONUM|LISTNUM\b|FORMDROPDOWN\b)", re.I)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_OPEN_FIELDS = 100
_NUMBERED = T("Word's automatic number or bullet in this cell cannot be read for certain. Type the value as text.")
_NOT_STORED = T("The cell holds an equation or a field with no stored text. Type the value as text.")


@dataclass
class Paragraph:
    runs: list[Run] = field(default_factory=list)
    doubt: Text | None = None  # why the text may not be all that the page shows


@dataclass
class _Field:
    code: str = ""
    in_result: bool = False


class ParagraphReader:
    """Takes the elements inside paragraphs, and gives each paragraph when it ends."""

    def __init__(self, styles: Styles, numbering: Numbering) -> None:
        self.open_fields: list[_Field] = []
        self.is_placeholder = False  # the prompt of a content control that was not filled in
        self._styles = styles
        self._numbering = numbering
        self._paragraph = Paragraph()
        self._properties: Properties = {}
        self._run: Properties | None = None
        self._runs_before_field = 0
        self._simple_field = ""

    def start(self, tag: str, named: Attributes) -> None:
        """Take in the start of an element."""
        if tag == "r":
            self._run = {}
        elif tag in PROPERTIES:
            properties = self._properties if self._run is None else self._run
            set_property(properties, tag, named)
        elif tag in _CHARACTERS:
            self._add(_CHARACTERS[tag], font="")
        elif tag == "sym":
            self._add(chr(int(named.get("char", "F000"), 16)), named.get("font", ""))
        elif tag == "fldChar":
            self._pass_field_mark(named.get("fldCharType"))
        elif tag == "fldSimple":
            self._simple_field = named.get("instr", "")
            self._runs_before_field = len(self._paragraph.runs)
        elif tag in _EQUATION_LAYOUTS:
            self._paragraph.doubt = _NOT_STORED

    def end(self, tag: str, chunks: list[str]) -> None:
        """Take in the end of an element, with its text."""
        if tag == "t":
            self._add("".join(chunks))
        elif tag == "r":
            self._run = None
        elif tag == "instrText" and self.open_fields:
            self.open_fields[-1].code = (self.open_fields[-1].code + "".join(chunks))[:100]
        elif tag == "fldSimple" and len(self._paragraph.runs) == self._runs_before_field:
            self._doubt_field(self._simple_field)

    def pass_deleted_mark(self) -> None:
        """End a paragraph whose mark is deleted, so that its text runs on into the next."""
        self._properties = {}

    def finish(self, counted: bool = True) -> Paragraph:
        """The paragraph that has just ended, with its automatic number."""
        paragraph = self._paragraph
        properties = self._styles.properties(self._properties.get("pStyle")) | self._properties
        self._paragraph = Paragraph()
        self._properties = {}
        if counted and properties.get("numId", "0") != "0":
            label = self._numbering.next_label(properties["numId"], properties.get("ilvl"), properties.get("pStyle"))
            _put_label(paragraph, label, _is_struck(properties))
        return paragraph

    def _pass_field_mark(self, kind: str | None) -> None:
        if kind == "begin":
            if len(self.open_fields) == _MOST_OPEN_FIELDS:
                raise damaged()
            self.open_fields.append(_Field())
        elif kind == "separate" and self.open_fields:
            self.open_fields[-1].in_result = True
            self._runs_before_field = len(self._paragraph.runs)
        elif kind == "end" and self.open_fields:
            ended = self.open_fields.pop()
            if not ended.in_result or len(self._paragraph.runs) == self._runs_before_field:
                self._doubt_field(ended.code)

    def _doubt_field(self, code: str) -> None:
        if _SHOWN_BY_WORD.match(code) and not self._in_field_code():
            self._paragraph.doubt = _NOT_STORED

    def _in_field_code(self) -> bool:
        return any(not opened.in_result for opened in self.open_fields)

    def _add(self, text: str, font: str | None = None) -> None:
        """Add text to the paragraph, unless the page does not show it. Without `font`, the run's own counts."""
        # This runs for every run of every cell, so its steps stay inline.
        if self._run is None or not text or self.is_placeholder or self._in_field_code():
            return
        of_paragraph = self._styles.properties(self._properties.get("pStyle"))
        properties = of_paragraph | self._styles.properties(self._run.get("rStyle")) | self._run
        if is_on(properties.get("vanish")):
            return
        if font is None:
            font = properties.get("rFonts", "")
        text = as_shown(text, font)
        runs = self._paragraph.runs
        if len(runs) > MOST_CELL_CHARACTERS:
            raise too_many(T("characters in one cell"), MOST_CELL_CHARACTERS)
        if properties.get("vertAlign") == "superscript" and runs and runs[-1].text[-1].isdigit():
            text = text.translate(_RAISED)  # so that 10³ is not 103
        runs.append(Run(text, _is_struck(properties)))


def _is_struck(properties: Properties) -> bool:
    return is_on(properties.get("strike")) or is_on(properties.get("dstrike"))


def _put_label(paragraph: Paragraph, label: str | None, struck: bool) -> None:
    """A figure after an automatic number or dash may be the rest of it: “1.” and “5”, or “-” and “5”."""
    text = "".join(run.text for run in paragraph.runs).strip()
    if label is None or (label and re.fullmatch(r"[\d.,\s]+[a-z%]{0,2}", text)):
        paragraph.doubt = _NUMBERED
    if label and text:
        paragraph.runs.insert(0, Run(label + " ", paragraph.runs[0].struck))
    elif label:
        paragraph.runs.append(Run(label, struck))
