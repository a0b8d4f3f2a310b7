"""A file as rows of text cells: delimited text, or the sheets of a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from typing import Any

from ingest.tables.errors import FileError

SEPARATORS = ",;\t|"
HEAD_LINES = 50
MAX_COLUMNS = 256
# A workbook is compressed, and what it unpacks to is what takes the time.
MAX_UNPACKED = 256 << 20
_ROUNDED = re.compile(r"\d,\d+E\+\d+", re.IGNORECASE)

Row = tuple[int, list[str]]


class Delimited:
    def __init__(self, text: str, name: str) -> None:
        *self._head, self._rest = (text + "\n").split("\n", HEAD_LINES)
        self._name = name
        self.separator = ","

    def readings(self) -> Iterator[Row]:
        """Each of the first lines, split in each way that it might be meant."""
        for number, line in enumerate(self._head, 1):
            for separator in [s for s in SEPARATORS if s in line] or ",":
                yield number, _split(line, separator)

    def choose_separator(self, after: int, width: int | None) -> None:
        """By the data and not the header: ItemTest writes commas in its header and semicolons below."""
        lines = [line for line in self._head[after:] if line.strip() and not line.startswith(("#", "//", "```"))]
        header = self._head[after - 1] if after else ""

        def fit(separator: str) -> tuple[bool, int, bool, bool]:
            widths = Counter(len(_split(line, separator)) for line in lines)
            alike = widths[width] if width else max((count for n, count in widths.items() if n > 1), default=0)
            return max(widths, default=1) > 1, alike, separator in header, separator != ","

        best = max(SEPARATORS, key=fit)
        self.separator = best if fit(best)[0] else max(SEPARATORS, key=header.count)
        # A lone column of ids that a spreadsheet has rounded must reach its reader whole, to be refused.
        if (width or 1) == 1 and any(_ROUNDED.fullmatch(line) for line in lines):
            self.separator = ";"

    def plain_columns(self, after: int, width: int) -> list[list[str]] | None:
        """The columns in one pass, where the text has no quotes, notes or uneven rows."""
        body, separator = self._body(after).rstrip("\n"), self.separator
        if not body or width < 2 or any(mark in body for mark in ('"', "#", "//", "`")):
            return None
        count = body.count("\n")
        cells = body.replace("\n", f"{separator}\n{separator}").split(separator)
        if len(cells) != (count + 1) * (width + 1) - 1 or cells[width :: width + 1].count("\n") != count:
            return None
        return [cells[column :: width + 1] for column in range(width)]

    def rows(self, after: int) -> Iterator[Row]:
        body = self._body(after)
        reader = csv.reader(io.StringIO(body), delimiter=self.separator, skipinitialspace=True)
        line, last = after + 1, body.count("\n")
        try:
            for cells in reader:
                # Only a cell that runs to the end of the file takes in the last line feed.
                if reader.line_num == last and cells and cells[-1].endswith("\n"):
                    raise csv.Error
                yield line, cells
                line = after + reader.line_num + 1
        except csv.Error:
            raise FileError(self._name, "A quotation mark is never closed, or a cell is too long.", line) from None

    def _body(self, after: int) -> str:
        return "\n".join([*self._head[after:], self._rest])


class Sheet:
    separator = ""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows

    def readings(self) -> Iterator[Row]:
        return islice(self._rows, HEAD_LINES)

    def rows(self, after: int) -> Iterator[Row]:
        return (row for row in self._rows if row[0] > after)


def workbook(data: bytes, name: str) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise FileError(name, f"It unpacks to more than {MAX_UNPACKED >> 20} MiB. Save it as CSV.")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [_sheet(page) for page in book.worksheets if page.sheet_state == "visible"]
    except FileError:
        raise
    except Exception:  # A damaged workbook fails in zipfile, zlib, the XML parser or openpyxl, each in its own way.
        raise FileError(name, "It is not a workbook that can be opened. Save it again as xlsx or CSV.") from None


def _sheet(page: Any) -> Sheet:
    # Some programs write a wrong size, which would cut the sheet short.
    page.reset_dimensions()
    rows = enumerate(page.iter_rows(values_only=True), 1)
    return Sheet([(number, [_text(value) for value in row[:MAX_COLUMNS]]) for number, row in rows if row])


def _text(value: Any) -> str:
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, int | float) and abs(value) >= 1e15:
        # A spreadsheet keeps fifteen digits, and this form says so.
        return f"{value:.14E}"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line[:20_000]], delimiter=separator, skipinitialspace=True), [])[:MAX_COLUMNS]
