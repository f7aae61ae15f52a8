"""What was changed, and by whom, in the limits and design values that a finding's reading is judged by."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Model
from django.utils import timezone

from design.models import Pile, SoilLayer, Wall, Wharf
from qc.calculations.rechecks.records import OF_RESISTANCE
from qc.changes.field_labels import field_label
from qc.findings.cases import Case, case_of
from qc.models import (
    DrivingRecord,
    Finding,
    Measurement,
    MonitorPoint,
    PileEvent,
    PileTest,
    RuleVersion,
    SheetRecord,
    StopCriterion,
)
from qc.monitoring.tables import LEVELS
from qc.piles.readings.agreements import Agreement, agreements_at
from qc.tolerances.items import PILE_ITEMS
from survey.models import ConstructionGrid
from wharfsite.projects.models import Action, AuditEntry, User
from wharfsite.projects.signing import signature
from wharfsite.serialisation import from_stored
from wharfsite.text import T, Text

_OF_AN_OFFSET = ("kind", "size_mm", "siting", "a_m", "b_m", "cutoff_level_m", "rake", "direction_deg")
_OF_STOPPING = ("toe_level_m", "head_level_m", "length_m", "scale_level_m", "final_set_mm")
_OF_A_CRITERION = ("governs", "control_set_mm", "most_high_m", "level_tolerance_m")


@dataclass(frozen=True)
class LimitChange:
    """One edit of a limit or a design value, or one new version of the rules."""

    changed_by: User | None
    changed_at: datetime
    what: Text

    @property
    def text(self) -> Text:
        """What was changed, by whom and when, in one sentence."""
        return T("{what}, changed by {who}.", what=self.what, who=signature(self.changed_by, self.changed_at) or "—")


@dataclass(frozen=True)
class _Watched:
    """With no `record` it is any of the project's, and with no `fields` any field."""

    model: type[Model]
    record: int | None = None
    fields: tuple[str, ...] = ()


def _watched(finding: Finding) -> Iterator[_Watched]:
    """The records and fields that set the finding's limit. A finding with no subject is on a pile's offset."""
    kind = finding.subject.split(" ")[0]
    if not kind:
        yield _Watched(Pile, finding.pile_id, _OF_AN_OFFSET)
        yield _Watched(Wharf, fields=("waters", "directions"))
        yield _Watched(ConstructionGrid)
    if kind == "monitoring":
        yield _Watched(MonitorPoint, case_of(finding).record, tuple(LEVELS))
    if kind == "stopping" and (record := DrivingRecord.objects.filter(pile=finding.pile_id).first()):
        yield _Watched(Pile, finding.pile_id, ("toe_level_m", "rake"))
        yield _Watched(DrivingRecord, record.pk, ("criterion",))
        yield _Watched(StopCriterion, record.criterion_id, _OF_A_CRITERION)
    if kind == "sheet" and (sheet := SheetRecord.objects.filter(element=finding.element_id).first()):
        yield _Watched(SheetRecord, sheet.pk, ("design_toe_m", "wall"))
        yield _Watched(Wall, sheet.wall_id)
        yield _Watched(SoilLayer)


def _shown(model: type[Model], field: str, value: Any) -> object:
    """A linked record is named, if it still exists."""
    if value is None:
        return "—"
    if linked := model._meta.get_field(field).related_model:
        return linked._default_manager.filter(pk=value).first() or value  # type: ignore[union-attr]
    return f"{value:.12g}" if isinstance(value, float) else value


def _edits(finding: Finding, watched: _Watched, until: datetime) -> Iterator[LimitChange]:
    """From the audit trail, each change to a watched field since the finding was opened."""
    model = watched.model._meta.label_lower
    entries = AuditEntry.objects.filter(project=finding.project_id, model=model, action=Action.CHANGE)
    if watched.record:
        entries = entries.filter(record=watched.record)
    for entry in entries.filter(at__gt=finding.opened_at, at__lte=until).select_related("user").order_by("id"):
        for field, new in entry.after.items():
            if watched.fields and field not in watched.fields:
                continue
            what = T(
                "{record}, {field}: from {old} to {new}",
                record=entry.label,
                field=field_label(model, field) or field,
                old=_shown(watched.model, field, entry.before[field]),
                new=_shown(watched.model, field, new),
            )
            yield LimitChange(entry.user, entry.at, what)


def _items_of(finding: Finding) -> tuple[str, ...]:
    """The items whose rules judge it."""
    if not finding.subject:
        return PILE_ITEMS
    case = case_of(finding)
    if case.page != "measurement":
        return ()
    return tuple(Measurement.objects.filter(pk=case.record).values_list("item", flat=True))


def _rule_versions(finding: Finding, until: datetime) -> Iterator[LimitChange]:
    """Each version of the project's rules, since the finding was opened, that changed those of its items."""
    items = _items_of(finding)
    earlier: list[Any] = []
    for version in RuleVersion.objects.filter(project=finding.project_id, made_at__lte=until).order_by("number"):
        rules = [rule for rule in version.rules if rule["item"] in items]
        if rules != earlier and version.made_at > finding.opened_at:
            what = T("The project's rules for this item, in version {number}", number=version.number)
            yield LimitChange(version.made_by, version.made_at, what)
        earlier = rules


def limit_changes(finding: Finding) -> list[LimitChange]:
    """Those made while the finding was open, oldest first. Agreed limits are not among them."""
    until = finding.closed_at or timezone.now()
    changes = list(_rule_versions(finding, until))
    for watched in _watched(finding):
        changes += _edits(finding, watched, until)
    return sorted(changes, key=lambda change: change.changed_at)


def _corrected(finding: Finding) -> Iterator[_Watched]:
    """The figures whose correction could make a failed test or stopping pass."""
    kind = finding.subject.split(" ")[0]
    for test in PileTest.objects.filter(pile=finding.pile_id, kind=kind):
        yield _Watched(PileTest, test.pk, ("passed", "tested_on", "soil"))
    if kind == "stopping" and (record := DrivingRecord.objects.filter(pile=finding.pile_id).first()):
        yield _Watched(DrivingRecord, record.pk, _OF_STOPPING)


def corrections(finding: Finding) -> list[Text]:
    """Who corrected or deleted the records of a pile's test, break or stopping while its finding was open."""
    if finding.subject.split(" ")[0] not in OF_RESISTANCE:
        return []
    until = finding.closed_at or timezone.now()
    lines = []
    for watched in _corrected(finding):
        lines += [change.text for change in _edits(finding, watched, until)]
    models = {model._meta.label_lower: model._meta.verbose_name for model in (PileTest, PileEvent, DrivingRecord)}
    deletions = AuditEntry.objects.filter(project=finding.project_id, model__in=models, action=Action.DELETE)
    for entry in deletions.filter(at__gt=finding.opened_at, at__lte=until).select_related("user").order_by("id"):
        if entry.before["pile"] == finding.pile_id:
            record = f"{models[entry.model]} {entry.label}"
            lines.append(T("{record} was deleted by {who}.", record=record, who=signature(entry.user, entry.at)))
    return lines


def first_case(finding: Finding) -> Case | None:
    """What a finding said when it opened, if that is no longer what it says. It is read from the audit trail."""
    opening = AuditEntry.objects.filter(model=Finding._meta.label_lower, record=finding.pk, action=Action.CREATE)
    stored = opening.values_list("after", flat=True).first()
    if not (finding.subject and stored):
        return None
    first = from_stored(Case, stored["case"])
    return None if first.summary == case_of(finding).summary else first


def agreements_on(finding: Finding) -> list[Agreement]:
    """The agreed limits of its pile: those in force when it was closed, or now."""
    if finding.pile_id is None or not set(_items_of(finding)) & set(PILE_ITEMS):
        return []
    return [one for one in agreements_at(finding.project_id, finding.closed_at) if one.pile == finding.pile_id]
