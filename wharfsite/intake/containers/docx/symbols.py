"""Characters that Word stores as positions in a symbol font."""

_UNKNOWN = "\ufffd"  # keeps a figure beside an unknown symbol from being read as if it stood alone
_PRIVATE_USE = range(0xF000, 0xF100)
_SYMBOL = {
    **{ord(same): same for same in " !#%&()+,./0123456789:;<=>?[]_{|}"},
    **dict(zip(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True)),
    **dict(zip(b"abcdefghijklmnopqrstuvwxyz", "αβχδεφγηιφκλμνοπθρστυϖωξψζ", strict=True)),
    **dict(zip(b"*-~\xa2\xa3\xb0\xb1\xb2\xb3\xb4", "*-~′≤°±″≥×", strict=True)),
    **dict(zip(b"\xb7\xb8\xb9\xbb\xbe\xc6\xd0\xd6\xd7", "•÷≠≈—∅∠√·", strict=True)),
}
_FONTS = {
    "symbol": _SYMBOL,
    "wingdings": {0x20: " ", 0x6F: "☐", 0xA8: "☐", 0xFB: "✗", 0xFC: "✓", 0xFD: "☒", 0xFE: "☑"},
    "wingdings 2": {0x20: " ", 0x4F: "✗", 0x50: "✓", 0x52: "☑", 0x53: "☒", 0xA3: "☐"},
}


def as_shown(text: str, font: str) -> str:
    """The characters that a text shows in this font."""
    font = font.lower()
    is_symbol_font = font.startswith(("symbol", "wingdings", "webdings"))
    if text.isascii() and not is_symbol_font:
        return text
    shown = []
    for character in text:
        code = ord(character)
        if code in _PRIVATE_USE or (is_symbol_font and code < 0x100):
            character = _FONTS.get(font, {}).get(code % 0x100, _UNKNOWN)
        shown.append(character)
    return "".join(shown).replace("\u2011", "-")
