"""A report's figures and sheets, made ready for the page."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from venue.config.palette import COLOURS
from venue.reports.sheets import Report, Row, Sheet
from venue.reports.terms import Term, term
from venue.reports.wording import change, written


def figures(report: Report) -> list[dict[str, Any]]:
    shown = []
    for key, value in report.figures.items():
        meant, before = term(key), report.earlier.get(key)
        earlier = None if before is None else written(before, meant.kind)
        value_text, difference = written(value, meant.kind), change(value, before, meant.kind)
        shown.append(
            {"key": key, "term": meant, "terms": [meant], "value": value_text, "earlier": earlier, "change": difference}
        )
    return shown


def card(sheet: Sheet) -> dict[str, Any]:
    one_floor = len({row.get("floor") for row in sheet.rows}) == 1
    columns = {key: term(key) for key in sheet.columns if not (key == "floor" and one_floor)}
    return {
        "sheet": sheet,
        "folded": bool(sheet.chart) if sheet.folded is None else sheet.folded,
        "terms": _defined(sheet.columns),
        "head": [(meant.label, meant.kind != "text") for meant in columns.values()],
        "body": [
            [(_cell(row, key, meant), meant.kind != "text") for key, meant in columns.items()]
            for row in sheet.rows[: sheet.rows_on_page]
        ],
        "more": max(0, len(sheet.rows) - sheet.rows_on_page),
        "any_hidden": any(row.get("hidden") for row in sheet.rows),
    }


def chart(sheet: Sheet) -> dict[str, Any]:
    keys = [*sheet.columns, *(key for key in ("colour", "start") if key in sheet.rows[0])]
    return {
        **(sheet.chart or {}),
        "title": sheet.title,
        "colours": COLOURS,
        "terms": {key: {"label": term(key).label, "kind": term(key).kind} for key in sheet.columns},
        "keys": keys,
        "table": [[row.get(key) for key in keys] for row in sheet.rows],
    }


def glossary(report: Report) -> list[Term]:
    return _defined([*report.figures, *(column for sheet in report.sheets if sheet.rows for column in sheet.columns)])


def _defined(keys: Iterable[str]) -> list[Term]:
    return [meant for meant in map(term, dict.fromkeys(keys)) if meant.definition]


def _cell(row: Row, key: str, meant: Term) -> str:
    if key not in row and row.get("hidden"):
        return _("hidden")
    # A time keeps its offset from UTC for programs, but people know where they are.
    return row[key][:16].replace("T", " ") if key == "time" else written(row.get(key), meant.kind)
