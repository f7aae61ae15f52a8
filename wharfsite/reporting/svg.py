"""SVG drawn on the server. Colours and line styles come from the classes in the site's style sheet."""

from html import escape


class Markup(str):
    """Finished SVG, which templates print as it is. Any other text put into an element is escaped."""

    def __html__(self) -> str:
        return self


def _attribute(name: str, value: object) -> str:
    name = name.rstrip("_").replace("_", "-")
    written = round(value, 3) if isinstance(value, float) else escape(str(value))
    return f' {name}="{written}"'


def element(tag: str, *children: object, **attributes: object) -> Markup:
    """`class_` is written class, and `text_anchor` text-anchor."""
    written = "".join([_attribute(name, value) for name, value in attributes.items()])
    inside = "".join(child if isinstance(child, Markup) else escape(str(child)) for child in children)
    return Markup(f"<{tag}{written}>{inside}</{tag}>")


def drawing(label: object, box: tuple[float, float, float, float], *children: object, **attributes: object) -> Markup:
    """A whole picture. `box` is its left, top, width and height, and `label` is read to those who cannot see it."""
    view = " ".join(f"{edge:.3f}" for edge in box)
    return element(
        "svg", *children, **{"viewBox": view, "role": "img", "aria_label": label, "class_": "drawing"} | attributes
    )


def line(*points: tuple[float, float], class_: str) -> Markup:
    """Straight segments through the points, in the style of the given class."""
    return element("polyline", points=" ".join(f"{x:.2f},{y:.2f}" for x, y in points), class_=class_)


def text(words: object, x: float, y: float, anchor: str = "middle") -> Markup:
    """Words on a baseline at `y`. `anchor` says whether `x` is their "start", "middle" or "end"."""
    return element("text", words, x=x, y=y, text_anchor=anchor)
