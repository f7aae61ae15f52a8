"""From rows of readings, typed or uploaded, to measurements on record with their verdicts and findings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from django.utils import timezone

from design.models import Pile
from qc.elements.columns import judge_row
from qc.elements.readings.wording import described
from qc.elements.register.services import against_installing, restate
from qc.findings.cases import Case, follow_cases
from qc.models import Element, Measurement, Movement, PileVerdict
from qc.piles.readings.recording import Standing
from qc.piles.readings.verdicts import basis_of
from qc.project_rules.versions import in_force
from qc.tolerances.items import PILE, SIZES, Work, making_of
from qc.tolerances.judge import Band
from qc.tolerances.rulebook import Subject, label_of
from wharfsite.errors import BadFields, WrongState
from wharfsite.intake.names import name_key
from wharfsite.projects.models import Member, Project, Role
from wharfsite.projects.trail import Trail
from wharfsite.results import Verdict
from wharfsite.text import T
from wharfsite.uploads.models import Upload

_DOUBLE_TAP = timedelta(seconds=5)


@dataclass(frozen=True)
class Entry:
    figures: tuple[object, ...]
    standing: Standing
    record: Measurement = field(repr=False)


def subject_of(owner: Element | Pile) -> Subject:
    if isinstance(owner, Element):
        return owner.subject
    verdict = PileVerdict.objects.filter(pile=owner, current=True).first()
    judged = verdict and basis_of(verdict).judgement
    limits = {"offset": judged.limit, "verticality": judged.verticality_limit} if judged else {}
    return Subject(PILE, bands={k: Band(-one.value, one.value, str(one.clause)) for k, one in limits.items() if one})


def _figures(one: Measurement, dated: bool) -> tuple[object, ...]:
    return one.condition, one.design, one.measured, one.measured_on if dated else None


def _is_double_tap(old: Measurement, new: Measurement) -> bool:
    """For two readings with the same figures."""
    return old.current and old.band == new.band and timezone.now() - old.recorded_at < _DOUBLE_TAP


class Recorder:
    """Judges rows in turn, and then saves them together. With `resent`, a row on record is not added again."""

    def __init__(self, project: Project, resent: bool) -> None:
        self.project = project
        self.resent = resent
        self.today = timezone.localdate()
        self.version, self.book = in_force(project)
        self.entries: list[Entry] = []
        self.new_elements: list[Element] = []
        self._names: dict[str, Element | Pile] | None = None
        self._earlier: dict[str, dict[str, list[Measurement]]] = {}
        self._claimed: set[int] = set()
        self._outdated: list[Measurement] = []

    def find(self, name: str) -> Element | Pile | None:
        """An element goes before a pile of the same name."""
        if self._names is None:
            if not self.resent and (element := Element.objects.filter(project=self.project, name=name).first()):
                return element
            piles = Pile.objects.filter(project=self.project).select_related("bent")
            owners: list[Element | Pile] = [*piles, *Element.objects.filter(project=self.project)]
            self._names = {name_key(owner.name): owner for owner in owners}
        return self._names.get(name_key(name))

    def _owner(self, values: Mapping[str, Any]) -> Element | Pile:
        """A row that gives a kind registers an element that is not yet known."""
        name = values["element"]
        stated = {key: values[key] for key in ("kind", *SIZES) if values.get(key)}
        owner = self.find(name)
        if owner is None and "kind" in stated and self._names is not None:
            self._names[name_key(name)] = owner = Element(project=self.project, name=name, **stated)
            self.new_elements.append(owner)
        if owner is None:
            raise BadFields(("element", T("“{name}” is not among the {table}.", name=name, table=T("Elements"))))
        if differing := [key for key, value in stated.items() if getattr(owner, key, None) != value]:
            raise BadFields((differing[0], T("This differs from the register's entry for {name}.", name=owner.name)))
        return owner

    def judged(self, values: Mapping[str, Any]) -> Measurement:
        """The row as a measurement that is not saved. Raises BadFields."""
        owner = self._owner(values)
        element = owner if isinstance(owner, Element) else None
        subject = subject_of(owner)
        key, judged = judge_row(self.book, subject, values)
        item = self.book.item(key, subject.kind)
        band = judged.band
        day = values.get("measured_on") or self.today
        work = (item and item.work) or making_of(subject.kind)
        if day > self.today:
            raise BadFields(("measured_on", T("The date {day} is in the future.", day=day)))
        if element and work == Work.INSTALLATION and (cause := against_installing(element)):
            raise BadFields(("element", cause))
        return Measurement(
            project_id=self.project.pk,
            **{"element" if element else "pile": owner},
            segment_id=owner.bent.segment_id if owner.bent else element.segment_id if element else None,
            work=work.value,
            source=_source(element, work) if element else "",
            item=key,
            condition=judged.condition,
            spot=values.get("spot") or "",
            design=judged.design,
            measured=values["measured"],
            uncertainty=values.get("uncertainty"),
            measured_on=day,
            remark=(values.get("remark") or "")[:1000],
            deviation=judged.deviation,
            verdict=judged.verdict.value,
            rules_id=self.version,
            **({"lower": band.lower, "upper": band.upper, "clause": band.source} if band else {}),
            share=band.share(judged.deviation) if band else None,
            measure_again=bool(band and band.is_near(judged.deviation, values.get("uncertainty"))),
        )

    def _of_its_item(self, new: Measurement) -> list[Measurement]:
        owner = new.element or new.pile
        assert owner
        if owner.name not in self._earlier:
            self._earlier[owner.name] = defaultdict(list)
            for old in owner.measurements.order_by("id") if owner.pk else ():
                self._earlier[owner.name][old.item].append(old)
        return self._earlier[owner.name][new.item]

    def add(self, values: Mapping[str, Any]) -> Entry:
        """A row with no spot is a new point, and never supersedes another."""
        new = self.judged(values)
        dated = bool(values.get("measured_on"))
        earlier = self._of_its_item(new)
        standing = Standing.FIRST
        alike = (old for old in earlier if old.spot == new.spot or (not new.spot and old.spot.startswith("#")))
        same = [
            old
            for old in alike
            if old.pk and old.pk not in self._claimed and _figures(old, dated) == _figures(new, dated)
        ]
        if not self.resent:
            same = [old for old in same if _is_double_tap(old, new)]
        if same:
            new = same[0]
            standing = Standing.ON_RECORD
            self._claimed.add(new.pk)
        else:
            taken = {old.spot for old in earlier}
            new.spot = new.spot or next(
                f"#{n}" for n in range(len(taken) + 1, 2 * len(taken) + 2) if f"#{n}" not in taken
            )
            if counts := next((old for old in earlier if old.spot == new.spot and old.current), None):
                if counts.condition != new.condition:
                    raise BadFields(
                        ("spot", T("This spot was measured under another condition. Give it another name."))
                    )
                new.current = new.measured_on >= counts.measured_on
                standing = Standing.SUPERSEDES if new.current else Standing.OUTRANKED
                counts.current = not new.current
                self._outdated += [counts] * bool(new.current and counts.pk)
            earlier.append(new)
        self.entries.append(Entry((str(new), new.item, new.spot, *_figures(new, True), new.band), standing, new))
        return self.entries[-1]

    def save(self, trail: Trail, upload: Upload | None = None) -> list[Measurement]:
        """Save the readings that are not on record yet, and open findings on them. Gives those readings."""
        assert trail.user
        spot_check = Member.objects.filter(project=self.project, user=trail.user, role=Role.SUPERVISOR).exists()
        new = [entry.record for entry in self.entries if entry.standing != Standing.ON_RECORD]
        for one in new:
            one.recorded_by = trail.user
            one.recorded_at = trail.now
            one.upload = upload
            one.by_supervisor = spot_check
        for old in self._outdated:
            old.current = True  # as it is stored, so that the change is logged
        trail.update_many(self._outdated, current=False)
        trail.create_many(self.new_elements)
        trail.create_many(new)
        placed = {one.element: one for one in new if one.work == Work.INSTALLATION and one.element}
        steps = [
            Movement(project=self.project, element=element, step="installed", moved_on=one.measured_on)
            for element, one in placed.items()
            if element.state != "installed"
        ]
        trail.create_many(steps)
        restate(trail, [*(element.pk for element in self.new_elements), *(step.element_id for step in steps)])
        again = {old.point for old in self._outdated} | _withdrawn_points(self._earlier.values())
        follow_readings(
            trail, [one for one in new if one.current and (one.verdict == Verdict.OVER or one.point in again)]
        )
        return new


def _withdrawn_points(earlier: Iterable[dict[str, list[Measurement]]]) -> set[str]:
    return {old.point for by_item in earlier for olds in by_item.values() for old in olds if old.withdrawn_by_id}


def _source(element: Element, work: Work) -> str:
    if work == Work.INSTALLATION:
        return element.movements.filter(step="installed").values_list("crew", flat=True).last() or ""
    return (element.mould if work == Work.PRECASTING else "") or element.crew


def follow_readings(trail: Trail, measurements: list[Measurement]) -> None:
    def case(one: Measurement) -> Case:
        owner: dict[str, Any] = {"pile": one.pile_id, "element": one.element_id}
        if one.withdrawn_by_id:
            summary = T("{place}: {cause}", place=label_of(one.item), cause=T("Withdrawn"))
            return Case(str(one), summary, Verdict.UNMEASURED, "measurement", one.pk, (), None, **owner)
        share = None if one.share is None else abs(one.share)
        return Case(
            str(one), described(one), Verdict(one.verdict), "measurement", one.pk, (one.recorded_by_id,), share, **owner
        )

    follow_cases(trail, {one.point: case(one) for one in measurements})


def set_aside(trail: Trail, one: Measurement, reason: str) -> bool:
    """Withdraw a reading, so that the one before it at that spot counts again. Gives whether it had counted."""
    if one.withdrawn_by_id:
        raise WrongState(T("This reading is already withdrawn."))
    counted = one.current
    trail.update(one, withdrawn_by=trail.user, withdrawn_because=reason, current=False)
    if counted:
        same = {name: getattr(one, name) for name in ("element", "pile", "item", "spot")}
        if before := Measurement.objects.filter(**same, withdrawn_by=None).order_by("measured_on", "id").last():
            trail.update(before, current=True)
        follow_readings(trail, [before or one])
    return counted
