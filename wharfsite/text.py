"""Messages that are put into words only when someone reads them.

A calculation or a file reader does not know its reader's language, and a stored result is read in both. So they
return `Text`: an English template with its values, translated from the same catalogue as the pages.
"""

import gettext
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

LOCALE_DIR = Path(__file__).parent / "locale"
CHINESE = "zh-hans"
ENGLISH = "en"

_language_source: Callable[[], str | None] = lambda: ENGLISH  # noqa: E731


def take_language_from(source: Callable[[], str | None]) -> None:
    """Say where `str(text)` finds the reader's language: the current request, or a command's option."""
    global _language_source
    _language_source = source


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language.startswith("zh"):
        return gettext.translation("django", LOCALE_DIR, ["zh_Hans"])
    return gettext.NullTranslations()


@dataclass(frozen=True)
class Text:
    """A template and its values. Values are inserted as they are, so braces in a user's text stay braces."""

    template: str
    values: "tuple[tuple[str, str | Text | tuple[str | Text, ...]], ...]" = ()

    def render(self, language: str | None = None) -> str:
        """The message in words, in the given language or else the current reader's."""
        language = language or _language_source() or ENGLISH
        template = _catalogue(language).gettext(self.template)
        if not self.values:
            return template
        return template.format(**{name: _render(value, language) for name, value in self.values})

    def __str__(self) -> str:
        return self.render()


def _render(value: str | Text | tuple[str | Text, ...], language: str) -> str:
    if isinstance(value, tuple):
        separator = "、" if language.startswith("zh") else ", "
        return separator.join(_render(item, language) for item in value)
    return value.render(language) if isinstance(value, Text) else value


def T(template: str, /, **values: object) -> Text:
    """Make a message and mark it for translation. A list value is joined in the reader's language."""
    if not values:
        return _plain(template)
    return Text(template, tuple([(name, _kept(value)) for name, value in values.items()]))


_plain: Callable[[str], Text] = lru_cache(maxsize=4096)(Text)


def _kept(value: object) -> Any:
    if type(value) is str or type(value) is Text:
        return value
    if isinstance(value, (list, tuple)):
        return tuple([item if isinstance(item, Text) else str(item) for item in value])
    return str(value)


def verbatim(value: object) -> Text:
    """A message that is the same in every language, such as a name or a figure."""
    return value if isinstance(value, Text) else Text("{value}", (("value", str(value)),))


def some(items: Iterable[object], most: int = 8) -> list[object]:
    """The first few of a list that may be too long to print, with a count of the rest."""
    listed = list(items)
    return listed if len(listed) <= most else [*listed[:most], T("and {count} more", count=len(listed) - most)]


class Fixed(float):
    """A number that prints with a set count of decimals, and is still a number to a spreadsheet."""

    places: int

    def __new__(cls, value: float, places: int) -> "Fixed":
        number = super().__new__(cls, round(value, places) + 0.0)
        number.places = places
        return number

    def __str__(self) -> str:
        return f"{self:.{self.places}f}"


def fixed(value: float | None, places: int) -> Fixed | None:
    """A number that prints with `places` decimals. None stays None."""
    return None if value is None else Fixed(value, places)


def figure(value: float, places: int = 1) -> str:
    """A number as it is printed in working: rounded, with no trailing zeros and no negative zero."""
    printed = f"{value:.{places}f}"
    if places:
        printed = printed.rstrip("0").rstrip(".")
    return "0" if printed == "-0" else printed


def whole(value: float | None) -> float | None:
    """So that 100.0 prints as 100."""
    return int(value) if value is not None and value == int(value) else value
