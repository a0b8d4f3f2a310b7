"""What a report is made of: a few figures, and tables that may have a chart. `terms` names and defines their keys."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from tracking.flows.paths import SECOND

EARLIER = "_earlier"
# A row may also hold these, which are no columns: `id` matches it with a row of an earlier period, `colour` is for
# charts, and `hidden` says that its values are withheld.
Row = dict[str, Any]


@dataclass(kw_only=True)
class Sheet:
    """`compared` are the columns that get an earlier twin. `chart` is read by static/reports/charts.js.

    On a page the table is `folded` away, by default if there is a chart.
    """

    key: str
    title: str
    columns: Sequence[str]
    rows: list[Row]
    compared: Sequence[str] = ()
    chart: dict[str, Any] | None = None
    empty: str = ""
    wide: bool = False
    folded: bool | None = None
    rows_on_page: int = 120

    def compare(self, earlier: "Sheet") -> None:
        before = {self._id(row): row for row in earlier.rows}
        for row in self.rows:
            row.update({column + EARLIER: before.get(self._id(row), {}).get(column) for column in self.compared})
        twins = ([column, column + EARLIER] if column in self.compared else [column] for column in self.columns)
        self.columns = [column for twin in twins for column in twin]

    def values(self) -> list[list[Any]]:
        return [[row.get(column) for column in self.columns] for row in self.rows]

    def _id(self, row: Row) -> Any:
        return row["id"] if "id" in row else row[self.columns[0]]


@dataclass
class Report:
    """The first sheet is the main one. A figure is None where there is nothing to measure, or too few to show."""

    figures: dict[str, float | None]
    sheets: list[Sheet]
    earlier: dict[str, float | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def row_of(labels: Row, hidden: bool, **values: Any) -> Row:
    return {**labels, "hidden": True} if hidden else {**labels, **values}


def ratio(part: float, whole: float, digits: int = 4) -> float | None:
    return round(float(part / whole), digits) if whole else None


def seconds(ticks: float, among: float = 1) -> float | None:
    return ratio(ticks / SECOND, among, 1)


def ranked(rows: Iterable[Row], column: str) -> list[Row]:
    """Largest first. Hidden rows come last, in an order that says nothing about them."""
    return sorted(rows, key=lambda row: -(row.get(column) or 0))
