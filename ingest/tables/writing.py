"""CSV that spreadsheets open safely and that `read_table` reads back."""

import csv
import io
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np


@lru_cache(maxsize=1 << 14)
def csv_cell(text: str) -> str:
    """Quoted where it must be, and never a formula."""
    if not text:
        return ""
    line = io.StringIO()
    csv.writer(line).writerow(["'" + text if text[0] in "=+-@'" else text])
    return line.getvalue().removesuffix("\r\n")


def append_columns(path: Path, columns: Mapping[str, Sequence[Any] | np.ndarray[Any, Any]]) -> None:
    """A new file gets a header. Numbers are kept to six decimals, and one that is not finite is a blank."""
    with path.open("a", encoding="utf-8", newline="") as file:
        if not file.tell():
            file.write(",".join(map(csv_cell, columns)) + "\n")
        file.writelines(",".join(row) + "\n" for row in zip(*map(_cells, columns.values()), strict=True))


def _cells(column: Sequence[Any] | np.ndarray[Any, Any]) -> list[str]:
    if len(column) and isinstance(column[0], str):
        return list(map(csv_cell, column))
    numbers = np.round(np.asarray(column, float), 6)
    cells = list(map(repr, numbers.tolist()))
    for row in np.flatnonzero(~np.isfinite(numbers)):
        cells[row] = ""
    return cells
