"""SVG drawn on the server. Colours and line styles come from the classes in the site's style sheet."""

from html import escape


class Markup(str):
    """Finished SVG, which templates print as it is. Any other text put into an element is escaped."""

    def __html__(self) -> str:
        return self


def element(tag: str, *children: object, **attributes: object) -> Markup:
    """`class_` is written class, and `text_anchor` text-anchor."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{round(value, 3) if isinstance(value, float) else escape(str(value))}"'
        for name, value in attributes.items()
    )
    inside = "".join(child if isinstance(child, Markup) else escape(str(child)) for child in children)
    return Markup(f"<{tag}{written}>{inside}</{tag}>")


def drawing(label: object, box: tuple[float, float, float, float], *children: object, **attributes: object) -> Markup:
    view = " ".join(f"{edge:.3f}" for edge in box)
    return element(
        "svg", *children, **{"viewBox": view, "role": "img", "aria_label": label, "class_": "drawing"} | attributes
    )


def line(*points: tuple[float, float], class_: str) -> Markup:
    return element("polyline", points=" ".join(f"{x:.2f},{y:.2f}" for x, y in points), class_=class_)


def text(words: object, x: float, y: float, anchor: str = "middle") -> Markup:
    return element("text", words, x=x, y=y, text_anchor=anchor)
