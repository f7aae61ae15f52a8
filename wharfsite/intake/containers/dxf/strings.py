"""What a DXF's strings say: their encoding, their escapes, and MTEXT's formatting."""

import re

from wharfsite.intake.containers.striking import Run

_FIRST_IN_UTF8 = b"AC1021"  # AutoCAD 2007
_MULTIBYTE_PAGES = {"1": "cp932", "2": "cp950", "3": "cp949", "4": "cp1361", "5": "gb18030"}
_UNKNOWN = "\ufffd"
_SIGNS = {"c": "Φ", "d": "°", "p": "±", "%": "%", "u": "", "o": ""}
_SHOWN_ESCAPES = {"~": " ", "\\": "\\", "{": "{", "}": "}"}
_COMMON = (
    r"\\U\+(?P<unicode>[0-9A-Fa-f]{4})|\\M\+(?P<multibyte>[1-5][0-9A-Fa-f]{4})"
    r"|%%(?P<sign>[cdpuoCDPUO%])|%%(?P<numbered>[0-9]{3})|(?P<toggle>%%[kK])|\^(?P<control>[ IJM])"
)
_TEXT_CODES = re.compile(_COMMON)
_MTEXT_CODES = re.compile(
    _COMMON + r"|\\S(?P<stack>[^;]{0,200});|\\[ACcFfHQTWp][^;\\]{0,200};|\\[LlOo]"
    r"|\\(?P<strike>[Kk])|\\(?P<line>[PNX])|\\(?P<shown>[~\\{}])|(?P<brace>[{}])"
)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def encoding_of(text: bytes, version: bytes, code_page: bytes) -> str | None:
    """The encoding of all of a drawing's text. Many programs write GBK under the Western code page, or under none."""
    for encoding in _candidates(text, version, code_page):
        try:
            text.decode(encoding)
        except (UnicodeDecodeError, LookupError):
            continue
        return encoding
    return None


def _candidates(text: bytes, version: bytes, code_page: bytes) -> list[str]:
    """The encodings to try, the likeliest first."""
    candidates = []
    if version >= _FIRST_IN_UTF8 or not code_page or re.search(rb"[\xe0-\xef][\x80-\xbf]{2}", text):
        candidates.append("utf-8")
    page = re.fullmatch(rb"(?:ANSI_|DOS)(\d{3,4})", code_page.upper())
    stated = f"cp{int(page[1])}" if page else None
    if stated is None or stated == "cp936":
        return [*candidates, "gb18030"]
    if stated == "cp1252" and re.search(rb"[\xa1-\xf7][\xa1-\xfe]", text):  # the two bytes of a Chinese character
        candidates.append("gb18030")
    return [*candidates, stated]


def lines_of(string: str, is_mtext: bool) -> list[list[Run]]:
    """The lines that a string shows, without its formatting."""
    lines: list[list[Run]] = [[]]
    struck = [False]  # for each open brace
    position = 0
    pattern = _MTEXT_CODES if is_mtext else _TEXT_CODES
    # This runs for every text of the drawing, so the case for each kind of code stays inline.
    for code in pattern.finditer(string):
        lines[-1].append(Run(string[position : code.start()], struck[-1]))
        position = code.end()
        kind = code.lastgroup
        if kind == "line" or (is_mtext and code[0] == "^J"):
            lines.append([])
        elif kind == "toggle":
            struck[-1] = not struck[-1]
        elif kind == "strike":
            struck[-1] = code[kind] == "K"
        elif code[0] == "{":
            struck.append(struck[-1])
        elif code[0] == "}":
            struck = struck[:-1] or [False]
        elif kind:
            lines[-1].append(Run(_shown(kind, code[kind]), struck[-1]))
    lines[-1].append(Run(string[position:], struck[-1]))
    return lines


def _shown(kind: str, code: str) -> str:
    if kind == "unicode":
        return _UNKNOWN if 0xD800 <= int(code, 16) < 0xE000 else chr(int(code, 16))
    if kind == "multibyte":
        return bytes.fromhex(code[1:]).decode(_MULTIBYTE_PAGES[code[0]], "replace")
    if kind == "sign":
        return _SIGNS[code.lower()]
    if kind == "numbered":  # above ASCII, what the number shows depends on the font
        return chr(int(code)) if 32 <= int(code) < 127 else _UNKNOWN
    if kind == "control":
        return "^" if code == " " else " "
    if kind == "stack":
        return _unstacked(code)
    return _SHOWN_ESCAPES[code]


def _unstacked(stack: str) -> str:
    """A fraction or a raised figure is kept apart from the figure before it, so that 1½ is not 11/2."""
    upper, *rest = re.split(r"\^ ?|[/#]", stack, maxsplit=1)
    lower = "".join(rest).strip()
    if not lower:
        return upper.translate(_RAISED)
    return f" {upper}/{lower}" if upper.strip() else lower
