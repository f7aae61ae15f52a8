"""Labels with what JTJ 291-98 10.1.5 wants marked on an element, and a QR code of its page."""

from collections.abc import Iterable
from importlib import resources

from qc.models import Element
from qc.tolerances.items import KINDS
from wharfsite.errors import BadInput
from wharfsite.reporting.printing import typeset
from wharfsite.text import T
from wharfsite.web.pages import url


def labels(elements: Iterable[Element], site: str) -> bytes:
    """`site` is the address by which phones reach the server."""
    import segno

    def label(element: Element) -> dict[str, object]:
        code = segno.make_qr(site + url("element", element, element.pk), error="q")
        cast = T("{place}: {cause}", place=T("Date cast"), cause=element.cast_on or "")
        lines = [element.project.name, f"{KINDS[element.kind]} {element.model}", str(cast)]
        return {
            "name": element.name,
            "lines": lines,
            "code": code.svg_inline().replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"'),
        }

    data = list(map(label, elements))
    if not data:
        raise BadInput(T("Nothing here."))
    return typeset(resources.files("qc.reports").joinpath("labels.typ").read_bytes(), data)
