"""What a save says of itself: its verdicts, in the colour of the worst."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.utils.module_loading import import_string

from wharfsite.projects.models import Project
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge

FROM_OUTBOX = "X-From-Outbox"
_PASSED = ("within", "normal", "done")
_FAILED = ("over", "alarm")
_LEVELS = {"success": messages.SUCCESS, "warning": messages.WARNING, "danger": messages.ERROR}


class Told(NamedTuple):
    """`tone` is success, warning or danger, as the style sheet names its alerts."""

    tone: str
    text: str


def _parts(remarks: Iterable[object]) -> Iterator[object]:
    for remark in remarks:
        if isinstance(remark, list):
            yield from _parts(remark)
        elif remark is not None:
            yield remark


def in_words(remark: object) -> str:
    """A remark is a message, a badge, or a list of those."""
    return " · ".join(map(str, _parts([remark])))


def tone_of(remarks: Iterable[object]) -> str:
    """Only a pass is green."""
    kinds = {part.kind for part in _parts(remarks) if isinstance(part, Badge)}
    if kinds.intersection(_FAILED):
        return "danger"
    return "success" if kinds.issubset(_PASSED) else "warning"


def counted(title: Text, badges: Iterable[Badge]) -> list[Badge]:
    """One badge for each verdict among some records, with its count."""
    return [
        Badge(badge.kind, T("{table}, {verdict}: {count}.", table=title, verdict=badge.label, count=count))
        for badge, count in Counter(badges).items()
    ]


def news_since(project: Project, moment: datetime) -> list[Text]:
    """What the apps have to say of the changes since a moment, such as the findings that those opened."""
    return import_string(settings.WHARFSITE_NEWS)(project, moment)


def tell(request: HttpRequest, told: Told) -> None:
    """On the next page. An entry that the outbox sent has no next page, so it is told in the answer."""
    vars(request).setdefault("told", []).append(told)
    if FROM_OUTBOX not in request.headers:
        messages.add_message(request, _LEVELS[told.tone], told.text)


def tell_saved(request: HttpRequest, remarks: list[object], news: Iterable[Text] = ()) -> None:
    """Any news makes it a warning at least."""
    remarks = [*remarks, *(Badge("open", line) for line in news)]
    tell(request, Told(tone_of(remarks), " ".join(map(in_words, [T("Saved."), *remarks]))))


def told_in(request: HttpRequest) -> list[Told]:
    """All that `tell` has been given during this request."""
    return vars(request).get("told", [])
