"""A doubt about a recheck's input. It gives "Cannot tell" until the input is mended or a designer overrules it."""

from dataclasses import dataclass

from wharfsite.text import Text, figure


@dataclass(frozen=True)
class Doubt:
    """`key` holds the figures that are doubted, so that an overruling covers those figures alone."""

    key: str
    reason: Text

    @classmethod
    def about(cls, kind: str, *facts: str | float, reason: Text) -> "Doubt":
        """A doubt whose key is its kind and these names and figures, the figures to three decimals."""
        spelled = [fact if isinstance(fact, str) else figure(fact, 3) for fact in facts]
        return cls(":".join([kind, *spelled]), reason)
