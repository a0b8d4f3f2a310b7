"""A place in a JSON document, which checks its value and can say where a fault is."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from ingest.tables.errors import FileError, quoted
from ingest.values import MAX_METRES, MAX_NAME
from tracking.layout import Point, Polygon

MAX_CORNERS = 1000


@dataclass(frozen=True)
class Node:
    value: Any
    file: str
    path: str = ""

    def __bool__(self) -> bool:
        return self.value is not None

    def __getitem__(self, key: str) -> "Node":
        if not isinstance(self.value, dict):
            raise self.wrong("an object in { }")
        return Node(self.value.get(key), self.file, f"{self.path}.{key}".lstrip("."))

    def error(self, cause: str) -> FileError:
        return FileError(self.file, f"{self.path or 'The content'} {cause}")

    def wrong(self, expected: str) -> FileError:
        found = "missing" if self.value is None else quoted(self.value)
        return self.error(f"is {found}, and must be {expected}.")

    def items(self, most: int, expected: str = "a list in [ ]", least: int = 0) -> list["Node"]:
        values = [] if self.value is None else self.value
        if not isinstance(values, list) or len(values) < least or least == most != len(values):
            raise self.wrong(expected)
        if len(values) > most:
            raise self.error(f"has {len(values):,} items, and may have {most:,}.")
        return [Node(value, self.file, f"{self.path}[{index}]") for index, value in enumerate(values)]

    def number(self, low: float = -MAX_METRES, high: float = MAX_METRES) -> float:
        try:
            if type(self.value) in (int, float, str) and low <= float(self.value) <= high:
                return float(self.value)
        except (ValueError, OverflowError):
            pass
        raise self.wrong(f"a number from {low:,g} to {high:,g}")

    def text(self, most: int = MAX_NAME) -> str:
        raw = str(self.value) if type(self.value) in (str, int) else ""
        text = unicodedata.normalize("NFC", raw).replace("\xa0", " ").strip()
        if not 0 < len(text) <= most or re.search(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", text):
            raise self.wrong(f"text of 1 to {most} characters, on one line")
        return text

    def point(self) -> Point:
        x, y = self.items(2, "a point such as [3.5, 2]", least=2)
        return x.number(), y.number()

    def polygon(self) -> Polygon:
        corners = tuple(corner.point() for corner in self.items(MAX_CORNERS, "three or more points", least=3))
        if len(set(corners)) < 3:
            raise self.wrong("three or more different points")
        return corners
