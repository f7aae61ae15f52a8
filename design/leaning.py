"""From 仰/俯 and a twist to 左/右, as drawings give a raked pile, to its plan direction.

The words are told from the piling barge, so what they mean on the grid differs between sites, and is asked.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from design.axes import WAYS, Axes
from design.drawn_cells import LEANS, TWISTS
from design.piles import Directions
from wharfsite.intake.reader import Row
from wharfsite.intake.report import CONVENTION, Report
from wharfsite.intake.spelling import fold
from wharfsite.text import T, Text

_MOST_TWIST_DEG = 90
_USUAL_TWIST_DEG = 45
_PAIR_M = 2.5
_MOST_COMPARED = 100
_SOURCES = ("lean", "twist", "rake", "direction_deg", "kind")


@dataclass(frozen=True)
class _Lean:
    """`pair` names the two opposed words, and `is_first` is whether the pile has the first of them."""

    pair: tuple[str, str]
    is_first: bool


def _lean_of(text: str) -> _Lean | None:
    found = re.search(LEANS, text)
    if found is None:
        return None
    if found[0] in "仰俯":
        return _Lean(("仰", "俯"), found[0] == "仰")
    return _Lean(("向岸", "向海"), re.search("[岸陆]", found[0]) is not None)


def _words(row: Row) -> str:
    """Its own columns come first. A short cell anywhere else, such as the remark 仰桩, counts too."""
    short = [cell for cell in row.cells if isinstance(cell, str) and re.match("[仰俯左右].{0,2}$", cell)]
    written = [*row.written("rake"), *row.written("direction_deg")]
    headings = [heading.words for heading, cell in written if cell]
    one_sided = [words for words in headings if len(re.findall("[仰俯左右]", words)) == 1]
    return fold(" ".join([*map(row.text, _SOURCES), *one_sided, *short]))


def _place(row: Row) -> tuple[float, float]:
    return row.values["a_m"], row.values["b_m"]


def _angle_deg(row: Row) -> float:
    """As it is written, which may be a twist or a whole direction."""
    return row.values.get("direction_deg") or 0.0


def _doubt_bare_twists(raked: list[Row], report: Report) -> None:
    """Twists taken for whole directions would make the two piles of a pair lean the same way."""
    if any(abs(_angle_deg(row)) > _USUAL_TWIST_DEG for row in raked):
        return
    placed = [row for row in raked[:_MOST_COMPARED] if None not in (row.values.get("a_m"), row.values.get("b_m"))]
    for one, other in combinations(placed, 2):
        if math.dist(_place(one), _place(other)) <= _PAIR_M:
            cause = T(
                "Piles {one} and {other} stand as a pair, but lean the same way. If the angles are only twists, "
                "add 仰 or 俯 to each rake.",
                one=one.values["name"],
                other=other.values["name"],
            )
            report.ask(
                "bare-twists", cause, {"whole": T("They are whole plan directions")}, other.place("direction_deg")
            )
            return


def _are_whole(marked: list[tuple[Row, str]]) -> bool:
    """Whether the angles are whole directions already: one is too great for a twist, and none is marked as one."""
    is_past_any_twist = any(abs(_angle_deg(row)) > _MOST_TWIST_DEG for row, _ in marked)
    return is_past_any_twist and not any(_side_of(words) for _, words in marked)


def _settle(row: Row, words: str, axes: Axes, directions: Directions, report: Report) -> bool:
    """Put one pile's whole direction in its row. False if that cannot be told yet."""
    lean = _lean_of(words)
    if lean is None:
        report.problem(row.place("rake"), T("Say whether this raked pile is 仰 or 俯, as for the others."))
        return False
    direction_deg = _direction(row, lean, words, axes, report)
    if direction_deg is None:
        return False
    row.values["direction_deg"] = round(directions.as_drawn(direction_deg, axes.azimuth_deg or 0.0), 8)
    return True


def settle_directions(rows: Sequence[Row], axes: Axes, directions: Directions, report: Report) -> bool:
    """Put each raked pile's whole direction in its row, measured as `directions` says. False while that is asked."""
    raked = [(row, _words(row)) for row in rows if row.values.get("rake") and not row.faulty]
    marked = [(row, words) for row, words in raked if re.search(f"{LEANS}|{TWISTS}", words)]
    if not marked:
        _doubt_bare_twists([row for row, _ in raked], report)
        return True
    if _are_whole(marked):
        return True
    # Every row is tried, so that all the problems are reported at once.
    settled = [_settle(row, words, axes, directions, report) for row, words in raked]
    return all(settled)


def _side_of(words: str) -> str:
    """The word that gives the twist's sense, if there is one."""
    found = re.search(TWISTS, words)
    return found[0] if found else ""


def _signed_twist_deg(row: Row, side: str) -> float:
    """Positive for 右 or clockwise. With no word, the angle keeps its own sign."""
    angle_deg = _angle_deg(row)
    if not side:
        return angle_deg
    return -abs(angle_deg) if side in ("左", "逆时针") else abs(angle_deg)


def _direction(row: Row, lean: _Lean, words: str, axes: Axes, report: Report) -> float | None:
    """From head to toe, turned from +A toward +B."""
    first_deg = _ask_toe(lean.pair, axes, report)
    if first_deg is None:
        return None
    untwisted_deg = first_deg if lean.is_first else first_deg + 180
    side = _side_of(words)
    twist_deg = _signed_twist_deg(row, side)
    if abs(twist_deg) > _MOST_TWIST_DEG:
        report.problem(row.place("direction_deg"), T("A twist to the left or right is at most 90°."))
        return None
    if not twist_deg or "时针" in side:  # clockwise and anticlockwise mean the same on every site
        return untwisted_deg + twist_deg
    turns = _ask_twist(lean.pair, first_deg, axes, report)
    if turns is None:
        return None
    first_turn, second_turn = turns
    turn = first_turn if lean.is_first else second_turn
    return untwisted_deg + twist_deg * turn


def _ask_toe(pair: tuple[str, str], axes: Axes, report: Report) -> float | None:
    """The direction, from +A toward +B, in which a pile with the first word of the pair has its toe."""
    first, second = pair
    cause = T(
        "Which way does the toe of a pile marked “{first}” lie from its head, before any twist? "
        "A pile marked “{second}” goes the other way.",
        first=first,
        second=second,
    )
    options = {way: axes.describe(way) for way in ("-B", "+B", "-A", "+A")}
    pictures = {way: axes.picture((WAYS[way], first), (WAYS[way] + 180, second)) for way in options}
    topic = "lean" if first == "仰" else "lean-side"
    answer = report.ask(CONVENTION + topic, cause, options, pictures=pictures)
    return WAYS[answer] if answer else None


def _ask_twist(pair: tuple[str, str], first_deg: float, axes: Axes, report: Report) -> tuple[int, int] | None:
    """For each word of the pair, 1 if 右 turns the pile clockwise, and −1 if anticlockwise."""
    first, second = pair
    meanings: dict[str, tuple[tuple[int, int], Text]] = {
        "clockwise": ((1, 1), T("Clockwise, for both")),
        "anticlockwise": ((-1, -1), T("Anticlockwise, for both")),
        "first-clockwise": ((1, -1), T("Clockwise for “{one}”, anticlockwise for “{other}”", one=first, other=second)),
        "second-clockwise": ((-1, 1), T("Clockwise for “{one}”, anticlockwise for “{other}”", one=second, other=first)),
    }
    pictures = {}
    for key, (turns, _) in meanings.items():
        first_turn, second_turn = turns
        first_arrow = (first_deg + 25 * first_turn, f"{first}右")
        second_arrow = (first_deg + 180 + 25 * second_turn, f"{second}右")
        pictures[key] = axes.picture(first_arrow, second_arrow)
    cause = T(
        "Seen from above, which way does a twist marked 右, or a positive one, turn the pile? Arrows point to the toe."
    )
    options = {key: label for key, (_, label) in meanings.items()}
    topic = "twist" if first == "仰" else "twist-side"
    answer = report.ask(CONVENTION + topic, cause, options, pictures=pictures)
    if not answer:
        return None
    turns, _ = meanings[answer]
    return turns
