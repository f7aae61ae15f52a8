"""The grade and method that JTJ 291-98 Appendix E advises for a distance from the shore."""

from dataclasses import dataclass

from wharfsite.text import T, Text

_BANDS_M = (200, 500, 1000, 2000)
_FIRST_THIRD_ORDER_BAND = 3  # from 1000 m
_CONTROL = (
    (T("second-grade triangulation"), T("second-grade traverse"), T("L-shaped baseline")),
    (T("first-grade triangulation"), T("second-grade traverse")),
    (T("first-grade triangulation"), T("first-grade traverse"), T("first-grade trilateration")),
    (
        T("first-grade triangulation"),
        T("first-grade traverse"),
        T("fourth-order triangulation"),
        T("fourth-order trilateration"),
    ),
    (T("fourth-order triangulation"), T("fourth-order trilateration")),
)
# The text that we have gives four cells for the five bands. Y is listed, and ? depends on which middle band was lost.
_METHODS = (
    (T("L-shaped baseline"), "Y?---"),
    (T("forward intersection"), "YYYYY"),
    (T("polar method with EDM"), "YYYYY"),
    (T("total station coordinates"), "YYYYY"),
    (T("automatic tracking (microwave)"), "YYYYY"),
    (T("positioning platform"), "--?YY"),
    (T("GPS"), "----Y"),
)
_INSTRUMENTS = (
    (T("DJ6 theodolite"), "Y?---"),
    (T("DJ2 theodolite"), "YYYY-"),
    (T("DJ1 theodolite"), "YYYYY"),
    (T("class I or II EDM"), "YYYYY"),
    (T("total station"), "YYYYY"),
    (T("microwave positioning"), "-?YY-"),
    (T("GPS"), "--?YY"),
    (T("S3 level"), "YYY--"),
    (T("S0.5 level"), "---YY"),
)


@dataclass(frozen=True)
class Advice:
    """What Appendix E lists for one band of distance, with notes where the code disagrees with itself."""

    control: tuple[Text, ...]
    levelling: Text
    methods: tuple[Text, ...]
    instruments: tuple[Text, ...]
    notes: tuple[Text, ...]


def advise(offshore_m: float) -> Advice:
    """The advice for works that far from the shore. The edge of two bands takes the further, which is the stricter."""
    band = sum(offshore_m >= edge for edge in _BANDS_M)
    levelling = T("Third order") if band >= _FIRST_THIRD_ORDER_BAND else T("Fourth order")
    notes = []
    if 1000 <= offshore_m < 1500:
        note = T(
            "Table E asks for third-order levelling from 1000 m, and 9.3.1(5) only from 1500 m. The stricter is given."
        )
        notes.append(note)
    return Advice(_CONTROL[band], levelling, _listed(_METHODS, band), _listed(_INSTRUMENTS, band), tuple(notes))


def _listed(rows: tuple[tuple[Text, str], ...], band: int) -> tuple[Text, ...]:
    """The rows of the table that are marked in one band's column."""
    names = []
    for name, cells in rows:
        if cells[band] == "Y":
            names.append(name)
        elif cells[band] != "-":
            names.append(T("{name} (unconfirmed)", name=name))
    return tuple(names)
