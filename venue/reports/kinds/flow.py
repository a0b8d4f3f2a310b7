"""Where people go next."""

from itertools import pairwise

import numpy as np
from django.utils.translation import gettext as _

from tracking.flows.table import Table
from tracking.flows.tallies import ROUTE
from venue.places.models import CountingLine, Zone
from venue.reports.kinds.parts import filled, hour_label, spread
from venue.reports.scope import Scope
from venue.reports.sheets import Report, Sheet, ratio, row_of

COMMONEST_ROUTES = 100


def build(scope: Scope) -> Report:
    names = {pk: zone.name for pk, zone in scope.drawn(Zone.objects.all()).items()}
    moves = scope.total("moves", "origin", "destination", of=["moves", "people"])
    routes = scope.total("routes", *ROUTE, of=["people"])
    crossings = scope.total("crossings", "shape", "hour", of=["inward", "outward", "people"])
    lines = _lines(scope, crossings)
    inner = moves[(moves.origin > 0) & (moves.destination > 0)]
    count, people = int(inner.moves.sum()), int(routes.people.sum())
    figures = {
        "people": scope.figure(people, people),
        "moves": scope.figure(count, int(inner.people.max(initial=0))),
        "moves_per_person": scope.figure(ratio(count, people, 2), int(inner.people.max(initial=0))),
    }
    matrix, steps = _matrix(scope, moves, names), _steps(scope, routes, names)
    return Report(figures, [matrix, steps, _routes(scope, routes, names), lines, _hours(scope, crossings)])


def _matrix(scope: Scope, moves: Table, names: dict[int, str]) -> Sheet:
    moves = moves[np.isin(moves.origin, [0, *names]) & np.isin(moves.destination, [0, *names])]
    rows = [
        row_of(
            {
                "id": (origin, to),
                "origin": names.get(origin, _("Arriving")),
                "destination": names.get(to, _("Leaving")),
            },
            hidden,
            moves=count,
        )
        for (origin, to, count, _people), hidden in zip(moves.rows(), scope.hidden(moves.people), strict=True)
    ]
    order = {"rows": [_("Arriving"), *names.values()], "columns": [*names.values(), _("Leaving")]}
    return Sheet(
        key="moves",
        title=_("From zone to zone"),
        columns=["origin", "destination", "moves"],
        rows=rows,
        compared=["moves"],
        chart={"kind": "matrix", "down": "origin", "across": "destination", "value": "moves", **order},
        empty="" if names else _("There are no zones yet. An administrator draws them under Set-up."),
        wide=True,
    )


def _steps(scope: Scope, routes: Table, names: dict[int, str]) -> Sheet:
    """A zone has a node at each step, since people come back and a Sankey diagram cannot."""
    rows = []
    for step, pair in enumerate(pairwise(ROUTE), start=1):
        links = routes.total(*pair, of=["people"])
        rows += [
            {"step": step, "origin": names[origin], "destination": names[to], "people": people}
            for origin, to, people in links[~scope.hidden(links.people)].rows()
            if origin in names and to in names
        ]
    return Sheet(
        key="steps",
        title=_("The way through"),
        columns=["step", "origin", "destination", "people"],
        rows=rows,
        chart={"kind": "sankey", "zones": list(names.values())},
        wide=True,
    )


def _routes(scope: Scope, routes: Table, names: dict[int, str]) -> Sheet:
    shown, everybody = routes[~scope.hidden(routes.people)], routes.people.sum()
    rows = [
        {
            "route": " → ".join(names.get(zone, _("Removed zone")) for zone in zones if zone),
            "people": people,
            "share": ratio(people, everybody),
        }
        for *zones, people in shown[np.argsort(-shown.people, kind="stable")[:COMMONEST_ROUTES]].rows()
    ]
    columns = ["route", "people", "share"]
    return Sheet(
        key="routes",
        title=_("Commonest routes"),
        columns=columns,
        rows=rows,
        compared=["share"],
        wide=True,
        rows_on_page=10,
    )


def _lines(scope: Scope, crossings: Table) -> Sheet:
    lines = scope.drawn(CountingLine.objects.all())
    counts = filled(crossings.total("shape", of=["inward", "outward", "people"]), "shape", list(lines))
    rows = [
        row_of(
            {"id": pk, "line": lines[pk].name, "floor": lines[pk].floor.name}, hidden, inward=inward, outward=outward
        )
        for (pk, inward, outward, _people), hidden in zip(counts.rows(), scope.hidden(counts.people), strict=True)
    ]
    return Sheet(
        key="lines",
        title=_("Counting lines"),
        columns=["line", "inward", "outward", "floor"],
        rows=rows,
        compared=["inward", "outward"],
        empty="" if lines else _("There are no counting lines yet. An administrator draws them under Set-up."),
        wide=True,
    )


def _hours(scope: Scope, crossings: Table) -> Sheet:
    rows = []
    for pk, line in scope.drawn(CountingLine.objects.all()).items():
        counts = filled(crossings[crossings.shape == pk], "hour", spread(crossings.hour))
        hidden = scope.hidden(counts.people, with_total=True)
        rows += [
            row_of(
                {"id": (pk, hour), "line": line.name, "hour": hour_label(hour)},
                withheld,
                inward=inward,
                outward=outward,
            )
            for (hour, inward, outward), withheld in zip(counts.rows("hour", "inward", "outward"), hidden, strict=True)
        ]
    return Sheet(
        key="crossings",
        title=_("Crossings by hour"),
        columns=["line", "hour", "inward", "outward"],
        rows=rows,
        compared=["inward", "outward"],
        chart={"kind": "columns", "label": "hour", "within": "line", "values": ["inward", "outward"]},
        wide=True,
    )
