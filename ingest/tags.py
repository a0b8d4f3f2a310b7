"""One spelling for a tag, however a reader, a scanner or a spreadsheet gave it."""

import base64
import binascii
import re
import unicodedata
from functools import lru_cache

MAX_LENGTH = 128

_HEX = re.compile(r"(?:0x)?[0-9a-f]+(?:[ :-]+(?:0x)?[0-9a-f]+)*", re.IGNORECASE | re.ASCII)
_ROUNDED = re.compile(r"\d+(?:[.,]\d+E[+-]?|E\+)\d+", re.IGNORECASE)
_WHOLE = re.compile(r"(\d+)[.,]0+")
# 96 bits need no padding. Any other length is known for base64 by its padding, or by being 128 bits.
_BASE64 = re.compile(r"[\w+/-]{16}|[\w+/-]{21}[AQgw]|[\w+/-]{10,}==?", re.ASCII)
_LABEL = re.compile(r"(?:(?:[A-Z]{2,}|[A-Z]?[a-z]{2,})[-_])+\d+|[A-Za-z]{3,8}\d{8,}")


class TagError(ValueError):
    """`cause` is one of "empty", "rounded", "long" and "characters"."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(message)
        self.cause = cause


def normalise(text: str) -> str:
    """Upper-case hex for an id in hex or base64url, however spaced; any other name is only put in upper case."""
    if len(text) > 4 * MAX_LENGTH:
        raise _too_long()
    # Upper case can change a name's length and form, and a stored code must be its own normal form.
    return _normalise(_normalise(text))


def from_base64(text: str) -> str:
    """For a field known to be base64 or base64url, even where it happens to look like hex."""
    bare = text.strip().rstrip("=")
    try:
        return base64.b64decode(bare + "=" * (-len(bare) % 4), altchars=b"-_", validate=True).hex().upper()
    except (binascii.Error, ValueError):
        raise TagError("characters", "The tag id is not base64.") from None


@lru_cache(maxsize=1 << 16)
def _normalise(text: str) -> str:
    code = " ".join(unicodedata.normalize("NFKC", text).split())
    if not code:
        raise TagError("empty", "The tag id is empty.")
    if _ROUNDED.fullmatch(code):
        raise TagError(
            "rounded",
            f"A spreadsheet turned the tag id into the number {code}, and its digits are lost. "
            "Export the list again, with that column formatted as text.",
        )
    if _is_base64(code):
        code = from_base64(code)
    code = code.upper()
    if whole := _WHOLE.fullmatch(code):
        code = whole[1]
    elif _HEX.fullmatch(code):
        code = re.sub(r"0X|[ :-]", "", code)
    if not code.isprintable() or code[0] in "=+-@#":
        raise TagError("characters", "A tag id may hold no control character, nor begin with = + - @ or #.")
    if len(code) > MAX_LENGTH:
        raise _too_long()
    return code


def _is_base64(code: str) -> bool:
    if not _BASE64.fullmatch(code):
        return False
    if _HEX.fullmatch(code):
        # Hex is grouped evenly, whereas a dash falls anywhere in base64url.
        return len({len(group) for group in code.split("-")}) > 1 and code not in (code.upper(), code.lower())
    # "visitor-badge-07" has the length and the letters of an EPC, but a run of As is a run of zero bits.
    return "AAA" in code or not _LABEL.fullmatch(code)


def _too_long() -> TagError:
    return TagError("long", f"A tag id has at most {MAX_LENGTH} characters.")
