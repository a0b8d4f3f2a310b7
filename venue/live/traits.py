"""The name, colour and marker text of each language and age group, for `static/live/traits.js`."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import get_language

from venue.config import palette
from venue.places.models import Venue
from venue.visitors.models import AgeGroup


def traits_of(venue: Venue) -> dict[str, Any]:
    languages = {
        code: {
            "name": palette.language_name(code, get_language()),
            "colour": palette.language_colour(code, venue.languages),
            "text": _letters(code, venue.languages),
        }
        for code in venue.languages
    }
    ages = {
        age: {"name": str(label), "colour": palette.AGE_COLOURS[age], "text": str(label)[0]}
        for age, label in AgeGroup.choices
    }
    return {"language": languages, "age_group": ages, "other": palette.OTHER}


def _letters(code: str, languages: Sequence[str]) -> str:
    """Colour is never the only cue, so zh-Hans and zh-Hant in one venue are ZHs and ZHt."""
    language, _, variety = code.partition("-")
    shared = sum(other.partition("-")[0] == language for other in languages) > 1
    return language.upper() + (variety[-1:].lower() if shared else "")
