"""Keeping the segment that elements and readings carry true to the layout."""

from collections import defaultdict
from typing import Any

from design.models import Segment
from qc.models import Element, Measurement
from wharfsite.projects.trail import Trail


def _move(trail: Trail, records: Any, path: str) -> None:
    astray: dict[int | None, list[int]] = defaultdict(list)
    for pk, carried, true in records.values_list("id", "segment", path):
        astray[true] += [pk] * (carried != true)
    for segment, keys in astray.items():
        for record in records.in_bulk(keys).values():
            trail.update(record, segment=Segment(pk=segment) if segment else None)


def follow_layout(trail: Trail) -> None:
    """An element on a bent is in that bent's segment."""
    _move(trail, Element.objects.filter(project=trail.project).exclude(bent=None), "bent__segment")
    _move(trail, Measurement.objects.filter(pile__project=trail.project), "pile__bent__segment")
    for pk in {element.pk for element, before in trail.changed(Element) if "segment" in before and element.pk}:
        _move(trail, Measurement.objects.filter(element=pk), "element__segment")
