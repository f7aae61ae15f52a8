"""Keeping the segment that elements and readings carry true to the layout."""

from typing import Any

from design.models import Segment
from qc.models import Element, Measurement
from wharfsite.projects.trail import Trail


def _move(trail: Trail, records: Any, path: str) -> None:
    """Give each record the segment that the lookup `path` leads to, where it carries another."""
    astray: dict[int | None, list[int]] = {}
    for pk, carried, true in records.values_list("id", "segment", path):
        keys = astray.setdefault(true, [])
        if carried != true:
            keys.append(pk)
    for segment_id, keys in astray.items():
        segment = Segment(pk=segment_id) if segment_id else None
        for record in records.in_bulk(keys).values():
            trail.update(record, segment=segment)


def follow_layout(trail: Trail) -> None:
    """An element on a bent is in that bent's segment."""
    _move(trail, Element.objects.filter(project=trail.project).exclude(bent=None), "bent__segment")
    _move(trail, Measurement.objects.filter(pile__project=trail.project), "pile__bent__segment")
    moved = {element.pk for element, before in trail.changed(Element) if "segment" in before and element.pk}
    for pk in moved:
        _move(trail, Measurement.objects.filter(element=pk), "element__segment")
