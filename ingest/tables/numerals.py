"""Numbers as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import orjson

from tracking.observations import Floats

BLANKS = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none"}

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[+-]?\d{1,3}(?:[, ']\d{2,3})*[, ']\d{3}(?:\.\d*)?"),
    ",": re.compile(r"[+-]?\d{1,3}(?:[. ']\d{3})+(?:,\d*)?"),
}
_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})


def parse_plain(cells: Sequence[str]) -> Floats:
    """Raises ValueError unless every cell is written as a program would write it."""
    # As a JSON array they are read in half the time that `float` takes.
    joined = ",".join(cells).encode(errors="replace")
    if not joined.translate(None, b"0123456789.,-"):
        with suppress(orjson.JSONDecodeError):
            if len(numbers := orjson.loads(b"[%b]" % joined)) == len(cells):
                return np.fromiter(numbers, float, len(cells))
    return np.fromiter(map(float, cells), float, len(cells))


def tidy(cell: str) -> str:
    text = unicodedata.normalize("NFKC", cell).translate(_SIGNS).strip()
    if text.startswith("(") and text.endswith(")"):
        return "-" + text[1:-1]
    return "-" + text[:-1] if len(text) > 1 and text.endswith("-") else text


def decimal_mark(cells: Sequence[str], separator: str) -> str:
    """The mark that a column's tidy cells use, or "" where a comma before three digits could be either kind."""
    marks = {_mark_of(cell) for cell in cells if not _EITHER.fullmatch(cell)} - {""}
    if len(marks) == 1:
        return marks.pop()
    commas_only = not marks and not any("." in cell for cell in cells)
    return "," if commas_only and separator == ";" else ""


def parse_number(text: str, mark: str) -> float:
    """A tidy cell; NaN for a blank. Raises ValueError with the cause."""
    if text.lower() in BLANKS:
        return math.nan
    if _EITHER.fullmatch(text):
        if not mark and "," in text:
            raise ValueError("could have a decimal comma or a thousands separator. Save numbers with a decimal point")
    else:
        mark = _mark_of(text)
    if _GROUPED[mark or "."].fullmatch(text):
        text = re.sub(r"[. ']" if mark == "," else r"[, ']", "", text)
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise ValueError("is not a number") from None


def _mark_of(text: str) -> str:
    last = max(text.rfind("."), text.rfind(","))
    if last < 0:
        return ""
    mark = text[last]
    return mark if text.count(mark) == 1 else ",."[mark == ","]
