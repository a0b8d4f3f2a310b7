"""A report as JSON, CSV and xlsx. Text stays text: a zone called =A1 is never a formula."""

import io
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font

from ingest.tables import csv_cell
from venue.reports.query import Query
from venue.reports.sheets import EARLIER, Report, Sheet
from venue.reports.terms import term

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
LONGEST_SHEET_NAME = 31


class NoSuchTable(LookupError):
    pass


def sheet_named(report: Report, key: str | None) -> Sheet:
    """By default, the main one."""
    for sheet in report.sheets:
        if sheet.key == key or not key:
            return sheet
    keys = ", ".join(sheet.key for sheet in report.sheets)
    raise NoSuchTable(_("This report has no table “%(key)s”. It has: %(keys)s.") % {"key": key, "keys": keys})


def as_json(report: Report, query: Query) -> dict[str, Any]:
    return {
        "first_day": date.fromordinal(query.first),
        "last_day": date.fromordinal(query.last),
        "figures": report.figures | {key + EARLIER: value for key, value in report.earlier.items()},
        "tables": {
            sheet.key: [dict(zip(sheet.columns, row, strict=True)) for row in sheet.values()] for sheet in report.sheets
        },
        "notes": report.notes,
    }


def as_csv(sheet: Sheet) -> str:
    def cell(value: Any) -> str:
        return "" if value is None else csv_cell(value) if isinstance(value, str) else str(value)

    return "".join(",".join(map(cell, row)) + "\n" for row in [sheet.columns, *sheet.values()])


def as_xlsx(report: Report, query: Query) -> bytes:
    """A summary, a worksheet for each table, and the definitions."""
    book = Workbook(write_only=True)
    figures = as_json(Report(report.figures, [], report.earlier), query)["figures"]
    about: list[list[Any]] = [
        [_("From"), date.fromordinal(query.first)],
        [_("To"), date.fromordinal(query.last)],
        [_("Floor"), query.floor.name if query.floor else _("All")],
        *([name, value] for name, value in query.filters.items()),
        *([_heading(key), value] for key, value in figures.items()),
        *([note] for note in report.notes),
    ]
    _add(book, "summary", [query.venue.name, _("Simulated") if query.venue.simulated else ""], about)
    for sheet in report.sheets:
        _add(book, sheet.key, [_heading(column) for column in sheet.columns], sheet.values())
    used = dict.fromkeys([*figures, *(column for sheet in report.sheets for column in sheet.columns)])
    defined = [[str(meant.label), str(meant.definition)] for meant in map(term, used) if meant.definition]
    _add(book, "definitions", [_("Definitions"), ""], defined)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _heading(column: str) -> str:
    meant = term(column)
    return f"{meant.label} (s)" if meant.kind == "seconds" else str(meant.label)


def _add(book: Workbook, name: str, header: list[str], rows: list[list[Any]]) -> None:
    sheet = book.create_sheet(name[:LONGEST_SHEET_NAME])
    sheet.freeze_panes = "A2"
    for letter, title in zip("ABCDEFGHIJKLMNOP", header, strict=False):
        sheet.column_dimensions[letter].width = max(28 if letter == "A" else 14, len(title) + 3)

    def text(value: str, *, bold: bool = False) -> Any:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value))
        cell.data_type = "s"
        if bold:
            cell.font = Font(bold=True)
        return cell

    sheet.append([text(title, bold=True) for title in header])
    for row in rows:
        sheet.append([text(value) if isinstance(value, str) else value for value in row])
