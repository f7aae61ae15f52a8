"""The ways in which sites spell a pile's name: 26-4, 26排4号, or 26 and 4 in two columns."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from wharfsite.intake.columns import Column, Kind
from wharfsite.intake.names import tidy
from wharfsite.intake.reader import Row
from wharfsite.intake.sheets import shown
from wharfsite.intake.spelling import fold
from wharfsite.intake.values import FAULT
from wharfsite.text import T

Parts = tuple[str, ...]
Rule = Callable[[str], Parts]

PILE_PATTERN = "(桩位?编?号|桩位)?[号列]|桩位|位号|列号|桩序号|基桩编?号"
BENT_PATTERN = "(桩位?编?号|桩位)?排架?(号|编号)?|bent(no|number)?"
BENT = Column("bent", T("Bent"), Kind.NAME, pattern=BENT_PATTERN)


def parts_of(name: str) -> Parts:
    """A name's figures and letters in their order, without the words and signs between them."""
    bare = re.sub("排架|[排号桩轴第列]", "-", fold(name).casefold())
    return tuple(part.lstrip("0") or "0" for part in re.findall(r"[0-9]+|[^\W0-9_]+", bare))


def without_prefix(name: str) -> Parts:
    """P1-2 as 1-2."""
    parts = parts_of(name)
    return parts[1:] if len(parts) > 1 and not parts[0].isdigit() else parts


def _as_figure(part: str) -> str:
    if re.fullmatch("[a-z]", part):
        return str(ord(part) - ord("a") + 1)
    return part


def letters_as_figures(name: str) -> Parts:
    """1-B as 1-2."""
    return tuple(map(_as_figure, parts_of(name)))


def backwards(name: str) -> Parts:
    """B1 as 1-B."""
    return parts_of(name)[::-1]


def run_together(name: str) -> Parts:
    """1-2 as 102."""
    parts = without_prefix(name)
    if not parts:
        return ()
    first, *others = parts
    return (first + "".join(part.zfill(2) for part in others),)


# Each pair is how a file's name is taken apart, and how the schedule's is.
RULES: tuple[tuple[Rule, Rule], ...] = (
    (parts_of, parts_of),
    (without_prefix, without_prefix),
    (letters_as_figures, letters_as_figures),
    (backwards, parts_of),
    (lambda name: letters_as_figures(name)[::-1], letters_as_figures),
    (run_together, run_together),
)


class Spellings:
    """The scheduled names, found by a rule. The first rule changes no figure or letter, and is safe anywhere."""

    def __init__(self, names: Iterable[str], rule: tuple[Rule, Rule] = RULES[0]) -> None:
        self._written, scheduled = rule
        self._names: dict[Parts, list[str]] = defaultdict(list)
        for name in names:
            self._names[scheduled(name)].append(name)

    def find(self, written: str) -> str | None:
        """The one name that fits, if there is just one."""
        found = self._names.get(self._written(written), [])
        return found[0] if len(found) == 1 else None


def joined_names(rows: Sequence[Row], key: str) -> list[str | None]:
    """Each row's name with its bent before it, where the file has a 排 column. A blank 排 is the one above."""
    names: list[str | None] = []
    bent = ""
    for row in rows:
        bent = (row.text(BENT.key) or bent) if BENT.key in row.layout else ""
        number = row.values.get(key)
        if bent and number is not None and number is not FAULT:
            names.append(f"{_bare(bent)}-{_bare(shown(number))}")
        else:
            names.append(None)
    return names


def _bare(part: str) -> str:
    """A bent or a number without its words: 第26排 as 26."""
    return re.sub("^第|[#号]?(排架?|桩)?$", "", tidy(part)) or part
