"""One colour and one name for one language or age group, on every page."""

from collections.abc import Sequence

from babel import Locale, UnknownLocaleError

# Okabe and Ito's colours, then Paul Tol's: distinct to colour-blind eyes, on light and on dark.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#aa4499", "#999933", "#882255", "#44aa99"]
OTHER = "#8a7f72"
AGE_COLOURS = {"child": "#e69f00", "teen": "#009e73", "adult": "#0072b2", "senior": "#aa4499"}


def language_colour(language: str, languages: Sequence[str]) -> str:
    """By its place among the venue's languages."""
    return COLOURS[languages.index(language) % len(COLOURS)] if language in languages else OTHER


def language_name(language: str, reader: str | None = None) -> str:
    """In the reader's language, or in its own."""
    try:
        name = Locale.parse(language, sep="-").get_display_name(Locale.parse(reader or language, sep="-"))
    except (UnknownLocaleError, ValueError):
        return language
    return name[0].upper() + name[1:] if name else language
