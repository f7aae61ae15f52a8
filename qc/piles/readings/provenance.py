"""What a reading rests on: its control network and marks, its instrument, and its height datum."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.db.models import F, FloatField, QuerySet
from django.db.models.functions import Abs, Greatest
from django.utils.translation import gettext_lazy as _

from qc.models import PileReading, PileVerdict
from qc.tolerances.rulebook import MEASURE_AGAIN
from survey.control.marks import accepted, moved_since
from survey.models import ControlNetwork, HeightDatum, Instrument
from wharfsite.errors import BadFields
from wharfsite.intake.report import Report
from wharfsite.projects.models import Project
from wharfsite.text import T, Text, figure

FOOTING_KEYS = ("control", "marks", "instrument", "height_datum", "uncertainty_mm")
_NO_CONTROL = T("No control network is on record for this.")
_NO_INSTRUMENT = T("No instrument is on record for this.")


def _choosable(project: Project) -> dict[str, tuple[Any, QuerySet[Any]]]:
    return {
        "control": (_("Control network"), accepted(project)),
        "instrument": (_("Instrument"), Instrument.objects.filter(project=project).order_by("name")),
        "height_datum": (_("Height datum"), HeightDatum.objects.filter(project=project).order_by("name")),
    }


def footing_fields(project: Project) -> dict[str, forms.Field]:
    """Only accepted networks are offered (JTJ 291-98 9.1.4), and only fields that have something to choose."""
    fields: dict[str, forms.Field] = {}
    for key, (label, records) in _choosable(project).items():
        if names := [(name, name) for name in records.values_list("name", flat=True)]:
            fields[key] = forms.ChoiceField(label=label, choices=[("", "—"), *names], required=False)
            if key == "control":
                hint = _("The station and backsight, with commas. Blank means any mark of the network.")
                fields["marks"] = forms.CharField(label=_("Marks used"), max_length=500, required=False, help_text=hint)
    fields["uncertainty_mm"] = forms.FloatField(
        label=_("Uncertainty (mm)"), min_value=0, max_value=1000, required=False
    )
    return fields


def moved_under(control: int | None, marks: Sequence[str], moved: Mapping[int, set[str]]) -> list[str]:
    """The names of the moved marks that a reading rests on. One that lists no marks rests on its whole network.

    `control` is the network's id, and `moved` has the moved marks by that id.
    """
    return sorted(name for name in moved.get(control or 0, ()) if not marks or name in marks)


@dataclass(frozen=True)
class Footing:
    """What a set of readings was taken from and with. Any part may be unknown."""

    control: ControlNetwork | None
    marks: list[str]
    instrument: Instrument | None
    datum: HeightDatum | None
    uncertainty_mm: float | None

    @property
    def datum_m(self) -> float:
        """What is added to a level to bring it to the design's height datum."""
        return self.datum.offset_m if self.datum else 0.0

    def fields(self, day: date) -> dict[str, Any]:
        """The values to store on a reading that was taken that day, by field name."""
        control_id = self.control.pk if self.control else None
        instrument_id = self.instrument.pk if self.instrument else None
        lapsed = self.instrument is not None and not self.instrument.is_calibrated_on(day)
        return {
            "control_id": control_id,
            "marks": self.marks,
            "instrument_id": instrument_id,
            "out_of_calibration": lapsed,
            "uncertainty_mm": self.uncertainty_mm,
        }

    def remark(self, report: Report, readings: Sequence[PileReading]) -> None:
        """Note a change of datum, and whatever weakens the readings: no control, moved marks, or no calibration."""
        if self.datum:
            report.note(
                T(
                    "Heights on {name} were brought to the design's datum by adding {offset} m.",
                    name=self.datum.name,
                    offset=figure(self.datum_m, 4),
                )
            )
        if self.control is None:
            report.note(_NO_CONTROL)
        elif names := moved_under(self.control.pk, self.marks, moved_since(self.control.project)):
            report.note(_moved(names))
        if self.instrument is None:
            report.note(_NO_INSTRUMENT)
        elif any(reading.out_of_calibration for reading in readings):
            report.note(T("Instrument {name} had no valid calibration on that day.", name=self.instrument.name))


def _moved(names: list[str]) -> Text:
    return T("A later epoch shows that {names} moved, so this reading is in doubt.", names=names)


def footing_named(project: Project, given: Mapping[str, Any]) -> Footing:
    """The footing that a form's `FOOTING_KEYS` name. Raises BadFields for a name that cannot be chosen."""
    found: dict[str, Any] = {}
    for key, (label, records) in _choosable(project).items():
        if not given.get(key):
            continue
        found[key] = records.filter(name=given[key]).first()
        if found[key] is None:
            cause = T("“{name}” is not on record, or not accepted.", name=given[key])
            raise BadFields((key, T("{place}: {cause}", place=label, cause=cause)))
    return Footing(
        control=found.get("control"),
        marks=_marks_named(found.get("control"), given.get("marks") or ""),
        instrument=found.get("instrument"),
        datum=found.get("height_datum"),
        uncertainty_mm=float(given.get("uncertainty_mm") or 0) or None,
    )


def _marks_named(control: ControlNetwork | None, written: str) -> list[str]:
    """The names in a list with commas. Raises BadFields unless each is a mark of the network."""
    marks = [name for name in map(str.strip, re.split("[,，、]", written)) if name]
    known = set(control.marks.values_list("name", flat=True)) if control and marks else set()
    if unknown := [name for name in marks if name not in known]:
        raise BadFields(("marks", T("The chosen network has no mark {names}.", names=unknown)))
    return marks


def near_their_limits(project: Project) -> QuerySet[PileVerdict]:
    """Piles whose offset is closer to its limit than the reading's own uncertainty."""
    gap = Abs(Greatest(Abs("offset_a_mm"), Abs("offset_b_mm")) - F("limit_mm"), output_field=FloatField())
    return PileVerdict.objects.filter(project=project, current=True, reading__uncertainty_mm__gt=gap)


def footing_of(verdict: PileVerdict) -> dict[str, list[Text]]:
    """What a page says of the footing of a verdict's reading: `facts`, and `warnings`."""
    if (reading := verdict.reading) is None:
        return {}
    control = reading.control
    instrument = reading.instrument
    of_control = _NO_CONTROL
    if control:
        of_control = T("{place}: {cause}", place=T("Control network"), cause=[control.name, *reading.marks])
    of_instrument = _NO_INSTRUMENT
    if instrument:
        of_instrument = T("{place}: {cause}", place=T("Instrument"), cause=instrument.name)
    warnings = []
    if names := moved_under(reading.control_id, reading.marks, moved_since(reading.project)):
        warnings.append(_moved(names))
    if reading.out_of_calibration:
        warnings.append(T("Instrument {name} had no valid calibration on that day.", name=instrument))
    if near_their_limits(reading.project).filter(pk=verdict.pk).exists():
        warnings.append(MEASURE_AGAIN)
    return {"facts": [of_control, of_instrument], "warnings": warnings}


def on_moved_marks(project: Project) -> set[int]:
    """The ids of the readings that count and rest on a mark that has moved."""
    moved = moved_since(project)
    readings = PileReading.objects.filter(control__in=moved, verdicts__current=True).values_list(
        "id", "control", "marks"
    )
    return {pk for pk, control, marks in readings if moved_under(control, marks, moved)}
