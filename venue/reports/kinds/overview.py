"""How many came, when, for how long, and who they were."""

from collections.abc import Callable
from itertools import product

import numpy as np
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from tracking.flows.table import Table
from venue.config.palette import AGE_COLOURS, OTHER, language_colour, language_name
from venue.reports.disclosure import SMALLEST
from venue.reports.kinds.parts import filled, hour_label, median_of, spread
from venue.reports.scope import Scope
from venue.reports.sheets import Report, Sheet, ranked, ratio, row_of, seconds
from venue.reports.wording import band
from venue.visitors.models import AgeGroup


def build(scope: Scope) -> Report:
    arrivals = scope.total("arrivals", "day", "hour", of=["people"])
    lengths = scope.total("lengths", "cohort", "bin", of=["people", "ticks"])
    visitors, unknown = int(lengths.people.sum()), int(lengths.people[lengths.cohort == 0].sum())
    figures = {
        "visitors": scope.figure(visitors, visitors),
        "peak_occupancy": int(scope.crowd.peak.max(initial=0)),
        "mean_length_s": seconds(lengths.ticks.sum(), visitors),
        "median_length_s": median_of(lengths, "people"),
        "tagged_share": ratio(visitors - unknown, visitors),
    }
    languages, ages = scope.venue.languages, dict(AgeGroup.choices)

    def mix(attribute: str, title: str, describe: Callable[[str], tuple[str, str | None]]) -> Sheet:
        return _mix(scope, attribute, title, describe, visitors=visitors, unknown=unknown)

    mixes = [
        mix(
            "language",
            _("Languages"),
            lambda tag: (language_name(tag, get_language()), language_colour(tag, languages)),
        ),
        mix("age_group", _("Age groups"), lambda age: (str(ages.get(age, age)), AGE_COLOURS.get(age))),
        *(mix(own.key, own.name, lambda value: (value, None)) for own in scope.venue.attributes.all()),
    ]
    sheets = [_days(scope, arrivals), _hours(scope, arrivals), _lengths(scope, lengths), *mixes, _week(scope, arrivals)]
    return Report(figures, sheets)


def _days(scope: Scope, arrivals: Table) -> Sheet:
    days, first = scope.timeline.daily, scope.query.first
    counts = filled(arrivals.total("day", of=["people"]), "day", range(first, first + len(days.labels)))
    hidden, down = scope.hidden(counts.people, with_total=True), scope.timeline.outage_seconds(days)
    if scope.days:
        hidden |= (counts.day < scope.days[0]) | (counts.day > scope.days[1])
    peaks = days.peaks(scope.crowd.slot, scope.crowd.peak).tolist()
    rows = [
        row_of(
            {"id": at, "date": label, "peak_occupancy": peaks[at], "outage_s": down[at]}, hidden[at], visitors=people
        )
        for at, (label, people) in enumerate(zip(days.labels, counts.people.tolist(), strict=True))
    ]
    return Sheet(
        key="days",
        title=_("Visitors by day"),
        columns=["date", "visitors", "peak_occupancy", "outage_s"],
        rows=rows,
        compared=["visitors", "peak_occupancy"],
        chart={"kind": "columns", "label": "date", "values": ["visitors"]},
        wide=True,
    )


def _hours(scope: Scope, arrivals: Table) -> Sheet:
    counts = filled(arrivals.total("hour", of=["people"]), "hour", spread(arrivals.hour))
    rows = [
        row_of({"hour": hour_label(hour)}, hidden, visitors=people)
        for (hour, people), hidden in zip(counts.rows(), scope.hidden(counts.people, with_total=True), strict=True)
    ]
    chart = {"kind": "columns", "label": "hour", "values": ["visitors"]}
    title = _("Visitors by hour of arrival")
    return Sheet(key="hours", title=title, columns=["hour", "visitors"], rows=rows, compared=["visitors"], chart=chart)


def _week(scope: Scope, arrivals: Table) -> Sheet:
    counts = arrivals.having(weekday=(arrivals.day - 1) % 7).total("weekday", "hour", of=["people"])
    people = {(weekday, hour): count for weekday, hour, count in counts.rows()}
    cells = list(product(np.unique(counts.weekday).tolist(), spread(counts.hour)))
    values = [people.get(cell, 0) for cell in cells]
    rows = [
        row_of({"weekday": str(WEEKDAYS_ABBR[weekday]), "hour": hour_label(hour)}, hidden, visitors=value)
        for (weekday, hour), value, hidden in zip(
            cells, values, scope.hidden(np.array(values), with_total=True), strict=True
        )
    ]
    chart = {"kind": "matrix", "down": "weekday", "across": "hour", "value": "visitors"}
    title = _("The rhythm of the week")
    return Sheet(key="week", title=title, columns=["weekday", "hour", "visitors"], rows=rows, chart=chart, wide=True)


def _lengths(scope: Scope, lengths: Table) -> Sheet:
    counts = filled(lengths.total("bin", of=["people"]), "bin", spread(lengths.bin))
    rows = [
        row_of({"duration": band(edge)}, hidden, visitors=people)
        for (edge, people), hidden in zip(counts.rows(), scope.hidden(counts.people, with_total=True), strict=True)
    ]
    chart = {"kind": "columns", "label": "duration", "values": ["visitors"]}
    columns = ["duration", "visitors"]
    return Sheet(
        key="lengths", title=_("Length of visit"), columns=columns, rows=rows, compared=["visitors"], chart=chart
    )


def _mix(
    scope: Scope,
    attribute: str,
    title: str,
    describe: Callable[[str], tuple[str, str | None]],
    *,
    visitors: int,
    unknown: int,
) -> Sheet:
    def row(name: str, colour: str | None, people: int, hidden: bool = False) -> dict[str, object]:
        return row_of({"group": name, "colour": colour}, hidden, visitors=people, share=ratio(people, visitors))

    breakdown = scope.breakdown(attribute)
    shown = {value: share.people for value, share in breakdown.shown.items()}
    rows = ranked((row(*describe(value), people) for value, people in shown.items() if value), "visitors")
    if breakdown.withheld:
        rows.append(row(_("Small groups"), OTHER, breakdown.withheld, breakdown.withheld < SMALLEST))
    if unknown := unknown + shown.get("", 0):
        rows.append(row(_("Unknown"), OTHER, unknown))
    return Sheet(
        key=attribute if attribute in ("language", "age_group") else f"attribute-{attribute}",
        title=title,
        columns=["group", "visitors", "share"],
        rows=rows,
        compared=["visitors", "share"],
        chart={"kind": "bars", "label": "group", "value": "share"},
    )
