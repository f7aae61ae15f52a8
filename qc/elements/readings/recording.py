"""From rows of readings, typed or uploaded, to measurements on record with their verdicts and findings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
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
from qc.tolerances.rulebook import Judged, Subject, label_of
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
    """A judged row. `figures` puts what would be saved into its repr, by which a preview is told from another."""

    figures: tuple[object, ...]
    standing: Standing
    record: Measurement = field(repr=False)


def subject_of(owner: Element | Pile) -> Subject:
    """What the rules need to know of an element or a pile. A pile brings the limits of its current verdict."""
    if isinstance(owner, Element):
        return owner.subject
    bands = {}
    verdict = PileVerdict.objects.filter(pile=owner, current=True).first()
    if judgement := verdict and basis_of(verdict).judgement:
        for item, limit in (("offset", judgement.limit), ("verticality", judgement.verticality_limit)):
            if limit:
                bands[item] = Band(-limit.value, limit.value, str(limit.clause))
    return Subject(PILE, bands=bands)


def _figures(one: Measurement, dated: bool) -> tuple[object, ...]:
    """What tells two readings of a spot apart. The date counts only where the row gave one."""
    day = one.measured_on if dated else None
    return one.condition, one.design, one.measured, day


def _may_be_of_one_spot(old: Measurement, new: Measurement) -> bool:
    """A row with no spot may be any of those that were numbered when they were saved."""
    return old.spot == new.spot or (not new.spot and old.spot.startswith("#"))


def _free_spot(earlier: list[Measurement]) -> str:
    """A name such as "#3" for a new spot: the first that is free, counting on from the number of spots so far."""
    taken = {old.spot for old in earlier}
    number = len(taken) + 1
    while f"#{number}" in taken:
        number += 1
    return f"#{number}"


def _segment_of(owner: Element | Pile) -> int | None:
    if owner.bent:
        return owner.bent.segment_id
    if isinstance(owner, Element):
        return owner.segment_id
    return None


def _limit_fields(judged: Judged, uncertainty: float | None) -> dict[str, Any]:
    """The fields by which a measurement keeps the limit that it was judged against."""
    band = judged.band
    if not band:
        return {"share": None, "measure_again": False}
    return {
        "lower": band.lower,
        "upper": band.upper,
        "clause": band.source,
        "share": band.share(judged.deviation),
        "measure_again": bool(band.is_near(judged.deviation, uncertainty)),
    }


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
        self._earlier: dict[str, dict[str, list[Measurement]]] = {}  # by the owner's name, and then by item
        self._claimed: set[int] = set()  # the ids of the readings on record that a row has been matched to
        self._outdated: list[Measurement] = []  # readings on record that a row supersedes

    def find(self, name: str) -> Element | Pile | None:
        """An element goes before a pile of the same name."""
        if self._names is None:
            # One typed reading need not load every name in the project.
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
            owner = Element(project=self.project, name=name, **stated)
            self._names[name_key(name)] = owner
            self.new_elements.append(owner)
        if owner is None:
            raise BadFields(("element", T("“{name}” is not among the {table}.", name=name, table=T("Elements"))))
        if differing := [key for key, value in stated.items() if getattr(owner, key, None) != value]:
            raise BadFields((differing[0], T("This differs from the register's entry for {name}.", name=owner.name)))
        return owner

    def _day_of(self, values: Mapping[str, Any]) -> date:
        """The row's date, or today's if it has none."""
        day = values.get("measured_on") or self.today
        if day > self.today:
            raise BadFields(("measured_on", T("The date {day} is in the future.", day=day)))
        return day

    def judged(self, values: Mapping[str, Any]) -> Measurement:
        """The row as a measurement that is not saved. Raises BadFields."""
        owner = self._owner(values)
        element = owner if isinstance(owner, Element) else None
        subject = subject_of(owner)
        key, judged = judge_row(self.book, subject, values)
        item = self.book.item(key, subject.kind)
        day = self._day_of(values)
        work = (item and item.work) or making_of(subject.kind)
        if element and work == Work.INSTALLATION and (cause := against_installing(element)):
            raise BadFields(("element", cause))
        owner_field = "element" if element else "pile"
        return Measurement(
            project_id=self.project.pk,
            **{owner_field: owner},
            segment_id=_segment_of(owner),
            work=work.value,
            source=_source(element, work),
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
            **_limit_fields(judged, values.get("uncertainty")),
        )

    def _of_its_item(self, new: Measurement) -> list[Measurement]:
        """The readings of the same owner and item, on record or added since. The caller adds to this list."""
        owner = new.element or new.pile
        assert owner
        if owner.name not in self._earlier:
            self._earlier[owner.name] = defaultdict(list)
            if owner.pk:
                for old in owner.measurements.order_by("id"):
                    self._earlier[owner.name][old.item].append(old)
        return self._earlier[owner.name][new.item]

    def _twin_on_record(self, new: Measurement, earlier: list[Measurement], dated: bool) -> Measurement | None:
        """The saved reading that a row repeats. Each answers for one row only, so that equal readings all count."""
        for old in earlier:
            if not _may_be_of_one_spot(old, new) or not old.pk or old.pk in self._claimed:
                continue
            if _figures(old, dated) == _figures(new, dated) and (self.resent or _is_double_tap(old, new)):
                return old
        return None

    def _rank(self, new: Measurement, earlier: list[Measurement]) -> Standing:
        """Settle which reading counts at the new one's spot: the later, or on the same day the new one."""
        counting = next((old for old in earlier if old.spot == new.spot and old.current), None)
        if counting is None:
            return Standing.FIRST
        if counting.condition != new.condition:
            raise BadFields(("spot", T("This spot was measured under another condition. Give it another name.")))
        new.current = new.measured_on >= counting.measured_on
        counting.current = not new.current
        if not new.current:
            return Standing.OUTRANKED
        if counting.pk:
            self._outdated.append(counting)
        return Standing.SUPERSEDES

    def add(self, values: Mapping[str, Any]) -> Entry:
        """A row with no spot is a new point, and never supersedes another."""
        reading = self.judged(values)
        earlier = self._of_its_item(reading)
        if twin := self._twin_on_record(reading, earlier, dated=bool(values.get("measured_on"))):
            reading = twin
            standing = Standing.ON_RECORD
            self._claimed.add(twin.pk)
        else:
            reading.spot = reading.spot or _free_spot(earlier)
            standing = self._rank(reading, earlier)
            earlier.append(reading)
        figures = (str(reading), reading.item, reading.spot, *_figures(reading, dated=True), reading.band)
        entry = Entry(figures, standing, reading)
        self.entries.append(entry)
        return entry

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
        self._mark_installed(trail, new)
        follow_readings(trail, self._bearing_on_findings(new))
        return new

    def _mark_installed(self, trail: Trail, new: list[Measurement]) -> None:
        """A reading of its installation shows that an element is installed. New elements get their state here too."""
        placed = {one.element: one for one in new if one.work == Work.INSTALLATION and one.element}
        steps = [
            Movement(project=self.project, element=element, step="installed", moved_on=one.measured_on)
            for element, one in placed.items()
            if element.state != "installed"
        ]
        trail.create_many(steps)
        keys = [element.pk for element in self.new_elements]
        keys += [step.element_id for step in steps]
        restate(trail, keys)

    def _bearing_on_findings(self, new: list[Measurement]) -> list[Measurement]:
        """Those that count, and are over their limit or at a spot that may have a finding already."""
        read_again = {old.point for old in self._outdated} | _withdrawn_points(self._earlier.values())
        return [one for one in new if one.current and (one.verdict == Verdict.OVER or one.point in read_again)]


def _withdrawn_points(earlier: Iterable[dict[str, list[Measurement]]]) -> set[str]:
    points: set[str] = set()
    for by_item in earlier:
        for readings in by_item.values():
            points.update(old.point for old in readings if old.withdrawn_by_id)
    return points


def _source(element: Element | None, work: Work) -> str:
    """The mould or the crew whose work a reading measures. A pile's has none."""
    if element is None:
        return ""
    if work == Work.INSTALLATION:
        return element.movements.filter(step="installed").values_list("crew", flat=True).last() or ""
    if work == Work.PRECASTING and element.mould:
        return element.mould
    return element.crew


def _case(one: Measurement) -> Case:
    owner: dict[str, Any] = {"pile": one.pile_id, "element": one.element_id}
    if one.withdrawn_by_id:
        summary = T("{place}: {cause}", place=label_of(one.item), cause=T("Withdrawn"))
        return Case(str(one), summary, Verdict.UNMEASURED, "measurement", one.pk, **owner)
    share = None if one.share is None else abs(one.share)
    return Case(
        str(one),
        described(one),
        Verdict(one.verdict),
        "measurement",
        one.pk,
        authors=(one.recorded_by_id,),
        share_of_limit=share,
        **owner,
    )


def follow_readings(trail: Trail, measurements: list[Measurement]) -> None:
    """Open a finding on each reading that is over its limit, and bring those on the same spots up to date."""
    follow_cases(trail, {one.point: _case(one) for one in measurements})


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
