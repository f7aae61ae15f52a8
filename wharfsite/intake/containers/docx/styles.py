"""The properties of Word's paragraphs and runs that bear on what a cell says."""

from wharfsite.intake.containers.archive import Archive, Attributes, LocalNames
from wharfsite.intake.sheets import MOST_ROWS, too_many
from wharfsite.text import T

_local = LocalNames()
_PART = "word/styles.xml"
_MOST_ANCESTORS = 20
PROPERTIES = frozenset(("strike", "dstrike", "vanish", "vertAlign", "rFonts", "numId", "ilvl", "pStyle", "rStyle"))

# By the name of the element that sets each: its value.
Properties = dict[str, str]


def set_property(properties: Properties, tag: str, named: Attributes) -> None:
    """Take in one of the elements in PROPERTIES."""
    if tag != "rFonts":
        properties[tag] = named.get("val", "1")
    elif "ascii" in named:
        properties[tag] = named["ascii"]


def is_on(value: str | None) -> bool:
    """Whether a switch is there and not turned off."""
    return value not in (None, "0", "false", "off")


class Styles:
    """The named styles of a document."""

    def __init__(self) -> None:
        self._own: dict[str, Properties] = {}
        self._current: Properties = {}

    def start(self, name: str, attributes: Attributes) -> None:
        """Take in an element of the styles part."""
        tag = _local[name]
        if tag == "style":
            if len(self._own) > MOST_ROWS:
                raise too_many(T("formats"), MOST_ROWS)
            self._current = self._own[_local.of(attributes).get("styleId", "")] = {}
        elif tag in ("tblStylePr", "rPrChange", "pPrChange"):  # what follows holds for some cells, or held once
            self._current = {}
        elif tag in PROPERTIES or tag == "basedOn":
            set_property(self._current, tag, _local.of(attributes))

    def properties(self, name: str | None) -> Properties:
        """What a style sets, with what it inherits."""
        found: Properties = {}
        for _ in range(_MOST_ANCESTORS):
            if name is None or name not in self._own:
                break
            found = self._own[name] | found
            name = self._own[name].get("basedOn")
        return found


def read_styles(archive: Archive) -> Styles:
    """The document's styles, of which there may be none."""
    styles = Styles()
    if _PART in archive:
        archive.stream(_PART, styles.start)
    return styles
