"""Which of the languages on offer a visitor can read, and which way it is written."""

from collections.abc import Iterable
from functools import lru_cache

from babel.core import get_global

RIGHT_TO_LEFT = {"Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"}


def closest(language: str, offered: Iterable[str]) -> str | None:
    """The same language in the same script, from the nearest region: zh-Hant-HK takes zh-Hant, but never zh-Hans."""
    name, script, region = _parts(language)

    def distance(other: str) -> tuple[bool, bool, bool]:
        return other.lower() != language.lower(), _parts(other)[2] != region, bool(_parts(other)[2])

    return min((other for other in offered if _parts(other)[:2] == (name, script)), key=distance, default=None)


def direction(language: str) -> str:
    return "rtl" if _parts(language)[1] in RIGHT_TO_LEFT else "ltr"


@lru_cache(maxsize=1024)
def _parts(language: str) -> tuple[str, str, str]:
    """Language, script and region. A script that is left out is the usual one there, by Unicode's CLDR."""
    name, *rest = language.lower().split("-")
    name = {"no": "nb", "iw": "he", "in": "id", "tl": "fil"}.get(name, name)
    script = rest.pop(0).title() if rest and len(rest[0]) == 4 and rest[0].isalpha() else ""
    region = rest[0].upper() if rest and len(rest[0]) in (2, 3) else ""
    likely = get_global("likely_subtags")
    usual = likely.get(f"{name}_{region}") or likely.get(name) or "_"
    return name, script or usual.split("_")[1], region
