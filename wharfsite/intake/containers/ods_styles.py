"""The styles of an OpenDocument spreadsheet that hide a sheet or strike text through."""

from wharfsite.intake.containers.archive import Attributes, LocalNames
from wharfsite.intake.sheets import MOST_ROWS, too_many
from wharfsite.text import T

_local = LocalNames()
_MOST_ANCESTORS = 20


class Styles:
    """A style is known by its family and its name."""

    def __init__(self) -> None:
        self.hidden_sheets: set[str] = set()
        self.any_struck = False
        self._parents: dict[tuple[str, str], str] = {}
        self._struck: dict[tuple[str, str], bool] = {}
        self._current = ("", "")

    def start(self, name: str, attributes: Attributes) -> None:
        """Take in an element of `styles.xml`, or of the styles in `content.xml`."""
        tag = _local[name]
        named = _local.of(attributes)
        if tag.endswith("style"):
            if len(self._parents) > MOST_ROWS:
                raise too_many(T("formats"), MOST_ROWS)
            self._current = (named.get("family", ""), named.get("name", ""))
            self._parents[self._current] = named.get("parent-style-name", "")
        elif tag == "table-properties" and named.get("display") == "false":
            self.hidden_sheets.add(self._current[1])
        elif tag == "text-properties":
            line = named.get("text-line-through-style") or named.get("text-line-through-type")
            if line:
                self._struck[self._current] = line != "none"
                self.any_struck = self.any_struck or line != "none"

    def is_struck(self, family: str, name: str, otherwise: bool = False) -> bool:
        """What the style or its nearest ancestor says."""
        for _ in range(_MOST_ANCESTORS):
            if not name:
                break
            if (family, name) in self._struck:
                return self._struck[family, name]
            name = self._parents.get((family, name), "")
        return otherwise
