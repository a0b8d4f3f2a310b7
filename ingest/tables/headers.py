"""Finding the header among titles and notes."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

_UNIT = re.compile(r"[(\[]([^)\]]*)[)\]]\s*$")
_UNIT_WORDS = {"s", "sec", "ms", "m", "cm", "mm", "db", "dbm"}


@lru_cache(maxsize=1024)
def column_key(cell: str) -> str:
    """Both "Age group" and "AGE-GROUP" give "age_group"; a unit in brackets is left out."""
    text = _UNIT.sub("", unicodedata.normalize("NFKC", cell[:200]))
    return "_".join(re.findall(r"[^\W_]+", text.casefold()))


def is_units(cells: Sequence[str]) -> bool:
    """Whether a row just below the header gives units, not values."""
    filled = [cell.strip().lower() for cell in cells if cell.strip()]
    return bool(filled) and all(cell in _UNIT_WORDS or cell == "-" or _UNIT.fullmatch(cell) for cell in filled)


def unit_of(cell: str) -> str:
    text = unicodedata.normalize("NFKC", cell[:200]).strip().lower()
    found = _UNIT.search(text)
    last = found[1].strip() if found else re.split(r"[_ ]", text)[-1]
    return last if last in _UNIT_WORDS else ""


@dataclass(frozen=True)
class Wanted:
    required: Sequence[str]
    optional: Sequence[str]
    aliases: Mapping[str, Sequence[str]]

    def name(self, cells: Sequence[str]) -> list[str]:
        """Each cell's column name: a wanted one where it or an alias matches, otherwise its own key."""
        keys = [column_key(cell) for cell in cells]
        bare = [_squeezed(key) for key in keys]
        for column in (*self.required, *self.optional):
            spellings = (_squeezed(column_key(spelling)) for spelling in (column, *self.aliases.get(column, ())))
            if match := next((spelling for spelling in spellings if spelling in bare), None):
                keys = [column if other == match else key for key, other in zip(keys, bare, strict=True)]
        return keys

    def missing(self, names: Sequence[str]) -> list[str]:
        return [column for column in self.required if column not in names]

    def found(self, names: Sequence[str]) -> int:
        return sum(column in names for column in (*self.required, *self.optional))


def _squeezed(key: str) -> str:
    stem, _, last = key.rpartition("_")
    return (stem if stem and last in _UNIT_WORDS else key).replace("_", "")
