"""As much of a web page's styling as tells struck text and floating boxes."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from wharfsite.intake.sheets import too_many
from wharfsite.text import T

_MOST_RULES = 200
_STRIKING_TAGS = frozenset(("s", "strike", "del"))
_LINE_THROUGH = re.compile(r"text-decoration(?:-line)?\s*:[^;]{0,100}line-through")
_FLOATING = re.compile(r"position\s*:\s*absolute|mso-ignore\s*:\s*vglayout\b")
_PLAIN_SELECTOR = re.compile(r"[\w\s.#>*-]{1,200}")
_NAME = re.compile(r"[.#]?[\w-]+")


class Look(NamedTuple):
    """How an element is shown."""

    struck: bool = False
    floats: bool = False
    under_drawing: bool = False  # Excel wraps the value of a cell that anchors a drawing in a table of its own
    names: frozenset[str] = frozenset()  # the tags, .classes and #ids of the element and its ancestors


class _Rule(NamedTuple):
    own_names: frozenset[str]
    ancestors_names: frozenset[str]


class StyleSheet:
    """The rules that strike text through. A line that is drawn through an element runs through all that it holds."""

    def __init__(self) -> None:
        self._rules: set[_Rule] = set()
        self._names_used: set[str] = set()

    def add(self, css: str) -> None:
        """Take in the text of a `style` element. Selectors of tags, classes and ids are understood."""
        bare = re.sub(r"/\*.*?(?:\*/|\Z)|<!--|-->", " ", css.lower(), flags=re.S)
        for block in bare.split("}"):
            selectors, _, declarations = block.rpartition("{")
            if _LINE_THROUGH.search(declarations):
                for selector in selectors.rpartition("{")[2].split(","):
                    self._add_rule(selector.strip())

    def _add_rule(self, selector: str) -> None:
        steps = selector.replace(">", " ").split()
        if not steps or not _PLAIN_SELECTOR.fullmatch(selector):
            return
        if len(self._rules) == _MOST_RULES:
            raise too_many(T("formats"), _MOST_RULES)
        own_names = frozenset(_NAME.findall(steps[-1]))
        ancestors_names = frozenset(_NAME.findall(" ".join(steps[:-1])))
        self._rules.add(_Rule(own_names, ancestors_names))
        self._names_used |= own_names | ancestors_names

    def look(self, tag: str, attributes: Mapping[str, str], parent: Look) -> Look:
        """How an element is shown inside its parent."""
        style = attributes.get("style", "").lower()
        classes = attributes.get("class", "").lower().split()
        names = {tag, "#" + attributes.get("id", "").lower(), *("." + name for name in classes)} & self._names_used
        by_rule = any(rule.own_names <= names and rule.ancestors_names <= parent.names for rule in self._rules)
        return Look(
            struck=parent.struck or tag in _STRIKING_TAGS or by_rule or bool(_LINE_THROUGH.search(style)),
            floats=bool(_FLOATING.search(style)),
            under_drawing=parent.under_drawing or "vglayout2" in style,
            names=parent.names | names,
        )
