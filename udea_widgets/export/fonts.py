"""Fonts for the letters that Matplotlib's own lacks, such as those of Japanese, Thai or Hindi."""

from functools import cache

DEFAULT = "DejaVu Sans"


@cache
def _letters_of(path: str) -> tuple[str, frozenset[int]]:
    from matplotlib.ft2font import FT2Font

    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return "", frozenset()
    return font.family_name, frozenset(font.get_charmap() if font.scalable else ())


def fonts_for(text: str) -> tuple[list[str], str]:
    """Return the families that write the text between them, and the letters that none has."""
    from matplotlib import font_manager

    families, own = [DEFAULT], font_manager.findfont(font_manager.FontProperties(DEFAULT))
    missing = {ord(letter) for letter in text if not letter.isspace()} - _letters_of(own)[1]
    # Matplotlib's own list of fonts is kept from its first run, and may lack newer ones.
    paths = font_manager.findSystemFonts() if missing else []
    for path in sorted(paths, key=lambda path: ("Sans" not in path, "Regular" not in path, path)):
        family, letters = _letters_of(path)
        if missing & letters and "Last" not in family:
            font_manager.fontManager.addfont(path)
            families.append(family)
            missing -= letters
        if not missing:
            break
    return families, "".join(map(chr, sorted(missing)))
