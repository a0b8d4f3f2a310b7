"""Which exhibits attract and hold, what they showed, and what they lack."""

import numpy as np
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from tracking.flows.table import Table
from venue.config.palette import language_colour, language_name
from venue.places.models import Exhibit
from venue.reports.disclosure import SMALLEST
from venue.reports.kinds.parts import filled, median_of
from venue.reports.scope import Scope
from venue.reports.sheets import Report, Row, Sheet, ranked, ratio, row_of, seconds


def build(scope: Scope) -> Report:
    exhibits = scope.drawn(Exhibit.objects.all())
    attention = scope.total("attention", "shape", "bin", of=["people", "stopped", "ticks"])
    totals = filled(attention.total("shape", of=["people", "stopped", "ticks"]), "shape", list(exhibits))
    hidden = scope.hidden(totals.people) | scope.hidden(totals.stopped)
    rows = [
        row_of(
            {"id": pk, "exhibit": exhibits[pk].name, "floor": exhibits[pk].floor.name},
            withheld,
            passed=passed,
            stopped=stopped,
            attraction=ratio(stopped, passed),
            mean_holding_s=seconds(ticks, stopped),
            median_holding_s=median_of(attention[attention.shape == pk], "stopped"),
        )
        for (pk, passed, stopped, ticks), withheld in zip(totals.rows(), hidden, strict=True)
    ]
    served, missed = (_by_language(scope, topic, list(exhibits)) for topic in ("served", "missed"))
    lacking = {tag: people for tag, table in missed.items() if (people := int(table.people.sum())) >= SMALLEST}
    shown = totals[~hidden]
    figures = {
        "attraction": ratio(shown.stopped.sum(), shown.people.sum()),
        "mean_holding_s": seconds(shown.ticks.sum(), shown.stopped.sum()),
        "servings": sum(int(table.servings.sum()) for table in served.values()) if scope.days else None,
        "unserved": sum(lacking.values()) if scope.days else None,
    }
    summary = Sheet(
        key="exhibits",
        title=_("Attraction and holding time"),
        columns=["exhibit", "passed", "stopped", "attraction", "mean_holding_s", "median_holding_s", "floor"],
        rows=ranked(rows, "attraction"),
        compared=["attraction", "mean_holding_s"],
        chart={"kind": "points", "label": "exhibit", "across": "attraction", "up": "mean_holding_s"},
        empty="" if exhibits else _("There are no exhibits yet. An administrator draws them under Set-up."),
        wide=True,
        folded=False,
    )
    sheets = [
        summary,
        _served(scope, served, exhibits),
        _lacking(scope, lacking),
        _to_translate(scope, missed, exhibits),
    ]
    return Report(figures, sheets)


def _by_language(scope: Scope, topic: str, exhibits: list[int]) -> dict[str, Table]:
    """A row an exhibit, for the languages that may be shown and over the days on which they may."""
    counts, query = scope.everyone(topic), scope.query
    counts, tables = counts[np.isin(counts.shape, exhibits)], {}
    for language, share in scope.census.breakdown("language", {}, query.first, query.last).shown.items():
        if scope.days and scope.filters.get("language", language) == language:
            theirs = np.isin(counts.cohort, scope.census.matching({"language": language}))
            tables[language] = counts[theirs & (counts.day >= share.first) & (counts.day <= share.last)].total("shape")
    return {language: table for language, table in tables.items() if len(table)}


def _language(scope: Scope, tag: str) -> Row:
    return {"language": language_name(tag, get_language()), "colour": language_colour(tag, scope.venue.languages)}


def _served(scope: Scope, served: dict[str, Table], exhibits: dict[int, Exhibit]) -> Sheet:
    rows = [
        row_of(
            {"id": (pk, tag), "exhibit": exhibits[pk].name, **_language(scope, tag)},
            servings < SMALLEST,
            servings=servings,
            served_s=seconds(ticks),
        )
        for tag, table in served.items()
        for pk, servings, ticks in table.rows("shape", "servings", "ticks")
    ]
    return Sheet(
        key="served",
        title=_("Content served"),
        columns=["exhibit", "language", "servings", "served_s"],
        rows=sorted(rows, key=lambda row: row["id"]),
        compared=["servings"],
        chart={"kind": "bars", "label": "exhibit", "value": "servings", "series": "language"},
        empty=_("No content was served in this period. Add some under Exhibits."),
        wide=True,
    )


def _lacking(scope: Scope, lacking: dict[str, int]) -> Sheet:
    return Sheet(
        key="lacking",
        title=_("Languages that visitors missed"),
        columns=["language", "unserved"],
        rows=ranked(({**_language(scope, tag), "unserved": people} for tag, people in lacking.items()), "unserved"),
        compared=["unserved"],
        chart={"kind": "bars", "label": "language", "value": "unserved"},
        empty=_("No language was missed by five visitors or more."),
    )


def _to_translate(scope: Scope, missed: dict[str, Table], exhibits: dict[int, Exhibit]) -> Sheet:
    rows = (
        {"id": (pk, tag), "exhibit": exhibits[pk].name, **_language(scope, tag), "unserved": misses}
        for tag, table in missed.items()
        for pk, misses in table[table.misses >= SMALLEST].rows("shape", "misses")
    )
    return Sheet(
        key="translate",
        title=_("What to translate next"),
        columns=["exhibit", "language", "unserved"],
        rows=ranked(rows, "unserved"),
        rows_on_page=10,
        compared=["unserved"],
        empty=_("No exhibit lacked a language for five visitors or more."),
    )
