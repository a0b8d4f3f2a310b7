"""What an import would do."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext

from ingest.tables import FileError, Table

MAX_BYTES = 10 << 20
MAX_ROWS = 50_000


@dataclass
class Preview:
    """`rows` begin with the line and end with the outcome. Call `store` only when there are no `faults`."""

    headings: Sequence[str]
    rows: list[Sequence[object]] = field(default_factory=list)
    faults: list[tuple[int, str]] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    store: Callable[[], None] = lambda: None

    def read(self, table: Table, readers: Mapping[str, Callable[[str], Any]]) -> list[tuple[int, dict[str, Any]]]:
        """The sound rows, each cell through its column's reader. Every ValueError of a reader becomes a fault."""
        if not 0 < len(table) <= MAX_ROWS:
            cause = gettext("It has %(rows)d rows below its header, and must have from 1 to %(most)d.")
            raise FileError(table.name, cause % {"rows": len(table), "most": MAX_ROWS})
        self.ignored = [column for column in table.columns if column not in readers]
        sound = []
        for line, cells in table.rows():
            values = {}
            for column, reader in readers.items():
                try:
                    values[column] = reader(cells.get(column, ""))
                except ValueError as error:
                    self.faults.append((line, str(error)))
            if len(values) == len(readers):
                sound.append((line, values))
        return sound
