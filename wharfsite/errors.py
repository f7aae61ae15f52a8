"""The ways in which a request can be turned down. Pages, the API and commands each report them in their own form."""

from wharfsite.text import T, Text


class Refusal(Exception):
    """Something that the user can put right, with one message for each cause."""

    def __init__(self, *reasons: Text) -> None:
        super().__init__(*reasons)
        self.reasons = reasons
        self.by_field = [("", reason) for reason in reasons]

    def __str__(self) -> str:
        return "\n".join(map(str, self.reasons))


class BadInput(Refusal):
    """The input is wrong or cannot be read."""


class WrongState(Refusal):
    """The input is sound, but the record is not in a state that allows the action."""


class Conflict(WrongState):
    """The record is no longer the one that its editor saw. `version` is what it is now."""

    def __init__(self, version: str, *reasons: Text) -> None:
        super().__init__(*reasons)
        self.version = version


class NotAllowed(Refusal):
    """This person may not do this."""


class BadFields(BadInput):
    """Values of a form or record are wrong, each named by its key."""

    def __init__(self, *faults: tuple[str, Text]) -> None:
        super().__init__(*(reason for _, reason in faults))
        self.by_field = list(faults)


OWN_MEASUREMENT = T("Nobody approves their own measurement.")
