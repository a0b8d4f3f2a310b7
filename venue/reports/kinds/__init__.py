"""The six reports. Each module's `build` makes a Report from a Scope."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from venue.reports.kinds import exhibits, flow, heat, overview, playback, zones
from venue.reports.outages import outage_sheet
from venue.reports.query import Query
from venue.reports.rollups import extent
from venue.reports.scope import Scope
from venue.reports.sheets import Report


@dataclass(frozen=True)
class Kind:
    title: Any
    build: Callable[[Scope], Report]
    on_a_floor: bool = False


KINDS = {
    "overview": Kind(_("Overview"), overview.build),
    "zones": Kind(_("Zones"), zones.build),
    "flow": Kind(_("Flow"), flow.build),
    "heat": Kind(_("Heat maps"), heat.build, on_a_floor=True),
    "exhibits": Kind(_("Exhibits"), exhibits.build),
    "playback": Kind(_("Playback"), playback.build, on_a_floor=True),
}


def make(kind: str, query: Query) -> tuple[Report, Scope]:
    if KINDS[kind].on_a_floor and query.floor is None:
        query = replace(query, floor=query.venue.floors.first())
    scope = Scope(query)
    report = KINDS[kind].build(scope)
    report.notes = _notes(scope)
    if outages := scope.timeline.outages:
        report.sheets.append(outage_sheet(query.venue, outages))
    if query.compare:
        before = Scope(query.earlier())
        if not len(before.crowd):
            report.notes.append(gettext("The earlier period has no history to compare with."))
            return report, scope
        if (history := extent(query.venue)) and history[0] > before.query.first:
            note = gettext("History begins on %s, within the earlier period, so that period's totals are too low.")
            report.notes.append(note % date.fromordinal(history[0]))
        earlier = KINDS[kind].build(before)
        report.earlier = earlier.figures
        report.notes += [gettext("Earlier period: %s") % note for note in _notes(before)]
        for sheet, twin in zip(report.sheets, earlier.sheets, strict=False):
            sheet.compare(twin)
    return report, scope


def _notes(scope: Scope) -> list[str]:
    notes = []
    if scope.days is None:
        notes.append(
            gettext(
                "Too few visitors match these filters, or too few do not, to show them without singling anyone out. "
                "Choose a longer period or fewer filters."
            )
        )
    elif scope.days != (scope.query.first, scope.query.last):
        first, last = (date.fromordinal(day).isoformat() for day in scope.days)
        notes.append(
            gettext("These visitors are counted from %(first)s to %(last)s, so that no small group can be worked out.")
            % {"first": first, "last": last}
        )
    if count := len(scope.timeline.outages):
        notes.append(
            ngettext(
                "A device was down once in this period, so some counts may be too low.",
                "Devices were down %(count)s times in this period, so some counts may be too low.",
                count,
            )
            % {"count": count}
        )
    return notes
