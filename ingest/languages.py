"""One BCP 47 tag for a language, however someone wrote it."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

from babel import Locale, localedata
from babel.core import get_global

# Languages that are read in more than one script, so that the script is part of the answer.
_SCRIPTED = {"zh"}
_NAMED_IN = ("en", "ja", "fr", "de", "es", "it", "zh", "ko")
# Countries' codes that people write for a language, where no language has that code.
_COMMON = {"jp": "ja", "cn": "zh-Hans", "dk": "da", "cz": "cs", "gr": "el", "ua": "uk", "mandarin": "zh-Hans"}
_CHINESE = {"zh-Hans": r"simplified|简体|簡体", "zh-Hant": r"traditional|繁[體体]"}
_TAG = re.compile(r"([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?(?:[-_][a-z\d]{1,8})*")


class LanguageError(ValueError):
    """The text names no language."""


@lru_cache(maxsize=1024)
def normalise(text: str) -> str:
    """Japanese, 日本語, JA, jpn and ja-JP all give "ja". A region only chooses a script: zh-TW is zh-Hant."""
    word = _fold(text[:100])
    word = _COMMON.get(word, word).lower()
    if tag := _from_tag(word):
        return tag
    if tag := next((tag for tag, pattern in _CHINESE.items() if re.search(pattern, word)), None):
        return tag
    for names in _names():
        if code := names.get(word) or names.get(word.partition("(")[0].strip()):
            return _from_tag(code.lower()) or code
    raise LanguageError(f"{text[:40]!r} is not a language. Write its code or its name, such as ja or Japanese.")


def normalise_all(text: str) -> tuple[str, ...]:
    """The languages of a list such as "ja en" or "Japanese, English", in order and once each."""
    found: list[str] = []
    for part in filter(str.strip, re.split(r"[,;/|、・](?![^(]*\))", text[:1000])):
        words = part.split()
        coded = len(words) > 1 and all(_from_tag(_fold(word)) for word in words)
        found += map(normalise, words if coded else [part])
    return tuple(dict.fromkeys(found))


def _from_tag(word: str) -> str | None:
    match = _TAG.fullmatch(word)
    if not match:
        return None
    language, script, region = match.groups()
    if not localedata.exists(language):
        language = get_global("language_aliases").get(language, language).partition("_")[0]
        if language == "und" or not (localedata.exists(language) or language in Locale("en").languages):
            return None
    if language in _SCRIPTED:
        return f"{language}-{script.title() if script else _usual_script(language, region)}"
    unusual = script and script.title() != _usual_script(language, None)
    return f"{language}-{script.title()}" if unusual else language


def _usual_script(language: str, region: str | None) -> str:
    likely = get_global("likely_subtags")
    full: str = likely.get(f"{language}_{(region or '').upper()}") or likely.get(language, "_")
    return full.split("_")[1]


def _names() -> Iterator[dict[str, str]]:
    """Each table takes a moment to load, so the likeliest come first."""
    yield from map(_names_in, _NAMED_IN)
    yield _own_names()


@cache
def _names_in(language: str) -> dict[str, str]:
    return {_fold(name): code for code, name in Locale(language).languages.items()}


@cache
def _own_names() -> dict[str, str]:
    codes = [code for code in sorted(localedata.locale_identifiers()) if len(code) == 2 or code in ("fil", "yue")]
    return {_fold(name): code for code in codes if (name := Locale(code).languages.get(code))}


def _fold(text: str) -> str:
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join(unicodedata.normalize("NFC", "".join(letters)).casefold().split()).rstrip(".")
