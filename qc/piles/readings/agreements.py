"""Who agreed which limit for a pile, and whether its verdict rests on that."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from qc.models import AgreedLimit, PileVerdict
from qc.piles.offsets.verdicts import ITEMS, judge_pile
from qc.piles.readings.verdicts import basis_of
from qc.project_rules.versions import book_of
from qc.tolerances.items import unit_of
from wharfsite.projects.models import AuditEntry, User
from wharfsite.projects.signing import signature
from wharfsite.results import Verdict
from wharfsite.text import T, Text, figure


@dataclass(frozen=True)
class Agreement:
    """A limit that was agreed for one pile, by its id. `limit` is in mm, or in mm/m for verticality."""

    pile: int
    item: str
    limit: float
    reason: str
    agreed_by: User | None
    agreed_at: datetime

    @property
    def text(self) -> Text:
        """The agreement in a sentence, with who made it, when and why."""
        return T(
            "{item}: a limit of {limit} {unit} was agreed by {who}. Reason: {reason}",
            item=ITEMS[self.item],
            limit=figure(self.limit),
            unit=unit_of(self.item),
            who=signature(self.agreed_by, self.agreed_at),
            reason=self.reason,
        )


def agreements_at(project: int, moment: datetime | None = None) -> list[Agreement]:
    """Those in force at a moment, or now. They are read from the audit trail, since one may be changed or removed."""
    entries = AuditEntry.objects.filter(project=project, model=AgreedLimit._meta.label_lower)
    if moment:
        entries = entries.filter(at__lte=moment)
    values: dict[int, dict[str, Any]] = {}
    standing: dict[int, Agreement] = {}
    for entry in entries.select_related("user").order_by("id"):
        if entry.after is None:
            standing.pop(entry.record, None)
            continue
        now = values.get(entry.record, {}) | entry.after  # an entry may hold only the fields that changed
        values[entry.record] = now
        standing[entry.record] = Agreement(now["pile"], now["item"], now["limit"], now["reason"], entry.user, entry.at)
    return list(standing.values())


def needs_its_agreement(verdict: PileVerdict) -> bool:
    """Whether the pile has an agreed limit, and would not be within the limits that the code and the project set."""
    basis = basis_of(verdict)
    limits = (basis.judgement.limit, basis.judgement.verticality_limit)
    if verdict.reading is None or not any(limit and limit.agreed for limit in limits):
        return False
    reading = verdict.reading.plain(basis.pile.name)
    plain = judge_pile(basis.pile, reading, basis.site, own=book_of(verdict.reading.rules).own)
    return plain.verdict != Verdict.WITHIN


def rests_on_agreement_by(verdict: PileVerdict, user: int, agreements: Iterable[Agreement]) -> bool:
    """Whether the pile is within its limits only by an agreement, and this user, by id, made one for it."""
    agreed_by = {one.agreed_by.pk for one in agreements if one.pile == verdict.pile_id and one.agreed_by}
    return user in agreed_by and needs_its_agreement(verdict)


def agreed_by_their_readers(project: int) -> list[PileVerdict]:
    """The current verdicts that rest on a limit which the person who took the reading agreed."""
    agreements = agreements_at(project)
    agreed = AgreedLimit.objects.filter(project=project).values("pile")
    verdicts = PileVerdict.objects.filter(pile__in=agreed, current=True).select_related("pile", "reading")
    return [
        verdict
        for verdict in verdicts.order_by("pile")
        if verdict.reading and rests_on_agreement_by(verdict, verdict.reading.recorded_by_id, agreements)
    ]
