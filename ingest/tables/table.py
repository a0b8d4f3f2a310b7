"""Columns of cells, and their values."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import islice
from typing import TypeVar

import numpy as np

from ingest.tables import numerals
from ingest.tables.errors import FileError, quoted
from ingest.times import EARLIEST, LATEST, parse_time, shows_day_first
from tracking.observations import Flags, Floats

Value = TypeVar("Value")

MAX_SECONDS = 366 * 86_400.0
_SCALES = {"ms": 1e3, "cm": 1e2, "mm": 1e3}
_SPREADSHEET_DAY_ZERO = datetime(1899, 12, 30)
# The two ways in which a cell is kept from being taken for a number or a formula.
_GUARDED = re.compile(r"""="(.*)"|'(['=+\-@\d].*)""", re.DOTALL)
_INVISIBLE = dict.fromkeys(map(ord, "\0\ufeff\u200b"))


@dataclass(frozen=True)
class Table:
    """`columns` has every column of the file, the unasked ones under keys such as "school_name". One that the file
    lacks reads as blank. Row i is line `lines[i]` of the file.
    """

    name: str
    columns: Mapping[str, Sequence[str]]
    lines: Sequence[int]
    units: Mapping[str, str]
    separator: str

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def error(self, row: int, cause: str) -> FileError:
        return FileError(self.name, cause, self.lines[row])

    def rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row's line and texts, for callers that report faults row by row."""
        texts = {column: self.texts(column) for column in self.columns}
        return ((line, {column: texts[column][row] for column in texts}) for row, line in enumerate(self.lines))

    def texts(self, column: str) -> list[str]:
        return self.values(column, str)

    def values(self, column: str, convert: Callable[[str], Value]) -> list[Value]:
        """`convert` is called once for each distinct text. Its ValueError becomes a FileError with the line."""
        cells, known = self._cells(column), {}
        for cell in dict.fromkeys(cells):
            try:
                known[cell] = convert(_clean(cell))
            except ValueError as error:
                raise self.error(cells.index(cell), str(error)) from None
        return list(map(known.__getitem__, cells))

    def numbers(self, column: str, limit: float = np.inf, *, blanks: bool = False) -> Floats:
        """Finite and within ±`limit`, in metres or seconds where the header gives another unit. A blank is NaN."""
        found = self._numbers(column) / _SCALES.get(self.units.get(column, ""), 1.0)
        if not blanks:
            self.refuse(np.isnan(found), column, "is not a number")
        self.refuse(np.isinf(found), column, "is not a finite number")
        self.refuse(np.abs(found) > limit, column, f"is beyond ±{limit:,.0f}. Check its unit")
        return found

    def times(self, column: str, start: float, zone: tzinfo = UTC, *, blanks: bool = False) -> Floats:
        """Seconds since `start`, from those, epoch times in any unit, or date-times (in `zone` if they name none)."""
        if any(":" in cell for cell in islice(filter(str.strip, self._cells(column)), 100)):
            found = self._date_times(column, zone, blanks) - start
        else:
            found = _since(self.numbers(column, blanks=blanks), start, zone)
        self.refuse(np.abs(found) > MAX_SECONDS, column, "is more than a year from `start` in venue.json")
        # An epoch time is exact to a quarter of a microsecond, and must give the same number as its plain twin.
        return np.round(found, 6)

    def refuse(self, faulty: Flags, column: str, cause: str) -> None:
        if faulty.any():
            row = int(faulty.argmax())
            cell = self._cells(column)[row].strip()
            raise self.error(row, f"{column} {quoted(cell)} {cause}." if cell else f"{column} is empty.")

    def _cells(self, column: str) -> Sequence[str]:
        return self.columns[column] if column in self.columns else [""] * len(self)

    def _numbers(self, column: str) -> Floats:
        cells = self._cells(column)
        try:
            return numerals.parse_plain(cells)
        except ValueError:
            mark = numerals.decimal_mark([numerals.tidy(cell) for cell in set(cells)], self.separator)
            return self._parsed(column, lambda text: numerals.parse_number(numerals.tidy(text), mark))

    def _date_times(self, column: str, zone: tzinfo, blanks: bool) -> Floats:
        slashed = (shows_day_first(cell.strip()) for cell in self._cells(column) if "/" in cell)
        day_first = next((order for order in slashed if order is not None), None)
        return self._parsed(
            column, lambda text: np.nan if blanks and not text else parse_time(text, zone, day_first=day_first)
        )

    def _parsed(self, column: str, parse: Callable[[str], float]) -> Floats:
        def explained(text: str) -> float:
            try:
                return parse(text)
            except ValueError as error:
                raise ValueError(f"{column} {quoted(text)} {error}." if text else f"{column} is empty.") from None

        return np.array(self.values(column, explained), float)


def _clean(cell: str) -> str:
    text = cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell).replace("\xa0", " ")
    text = text.translate(_INVISIBLE).strip()
    guarded = _GUARDED.fullmatch(text)
    return guarded[1] or guarded[2] or "" if guarded else text


def _since(numbers: Floats, start: float, zone: tzinfo) -> Floats:
    day = (datetime.fromtimestamp(start, zone).replace(tzinfo=None) - _SPREADSHEET_DAY_ZERO) / timedelta(days=1)
    if len(numbers) > 1 and (np.abs(numbers - day) < 1).all():
        # A spreadsheet's dates, saved as its own count of days: good to a millisecond.
        return np.round((numbers - day) * 86_400, 3)
    for per_second in (1.0, 1e3, 1e6, 1e9):
        epoch = (numbers >= EARLIEST * per_second) & (numbers <= LATEST * per_second)
        numbers = np.where(epoch, numbers / per_second - start, numbers)
    return numbers
