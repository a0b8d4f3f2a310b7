"""A report as a page, and as a file."""

from datetime import date
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header, urlencode
from django.utils.translation import gettext as _

from venue.accounts.access import VenueRequest, allow
from venue.live.plans import plan_of
from venue.reports import exports
from venue.reports.kinds import KINDS, make
from venue.reports.query import READERS, Query, QueryForm
from venue.reports.rollups import extent
from venue.reports.sheets import Report
from venue.reports.views import cards
from venue.reports.views.playback import player_of

USUAL_DAYS = 28


@allow(*READERS)
def page(request: VenueRequest, kind: str) -> HttpResponse:
    venue = request.venue
    form = QueryForm(venue, request.GET, days=USUAL_DAYS)
    if KINDS[kind].on_a_floor:
        form.require_floor()
    tabs = [
        {"title": other.title, "url": reverse(f"reports:{name}", args=[venue.slug]), "current": name == kind}
        for name, other in KINDS.items()
    ]
    context: dict[str, Any] = {"kind": kind, "title": KINDS[kind].title, "tabs": tabs, "form": form}
    if not form.is_valid():
        return render(request, "reports/report.html", context, status=400)
    report, scope = make(kind, form.query())
    query = scope.query
    if file := request.GET.get("format"):
        return download(report, query, kind, file, request.GET.get("table"))
    history = extent(venue)
    form.offer_languages(scope.census.breakdown("language", {}, query.first, query.last).shown)
    context |= {
        "period": _days(query),
        "earlier": _days(query.earlier()) if query.compare else None,
        "chosen": form.chosen(),
        "presets": _presets(request, history),
        "filtered": bool(query.filters),
        "history": history and [date.fromordinal(day) for day in history],
        "anybody": len(scope.crowd) > 0,
        "notes": report.notes,
        "figures": cards.figures(report),
        "cards": [cards.card(sheet) for sheet in report.sheets],
        "glossary": cards.glossary(report),
        "data": {"charts": {sheet.key: cards.chart(sheet) for sheet in report.sheets if sheet.chart and sheet.rows}},
    }
    if KINDS[kind].on_a_floor and query.floor:
        context["data"]["plan"] = plan_of(query.floor)
        if kind == "playback":
            context["player"] = context["data"]["player"] = player_of(scope, query.floor)
    return render(request, "reports/report.html", context)


def download(report: Report, query: Query, kind: str, file: str, table: str | None) -> HttpResponse:
    if file not in exports.CONTENT_TYPES:
        raise Http404
    try:
        sheet = exports.sheet_named(report, table)
    except exports.NoSuchTable as error:
        raise Http404(str(error)) from error
    # Without the byte order mark, Excel reads Japanese names as noise.
    content = exports.as_csv(sheet).encode("utf-8-sig") if file == "csv" else exports.as_xlsx(report, query)
    parts = dict.fromkeys([query.venue.slug, kind, sheet.key if file == "csv" else kind, *map(str, _days(query))])
    disposition = content_disposition_header(True, f"{'-'.join(parts)}.{file}")
    return HttpResponse(content, exports.CONTENT_TYPES[file], headers={"Content-Disposition": disposition})


def _days(query: Query) -> tuple[date, date]:
    return date.fromordinal(query.first), date.fromordinal(query.last)


def _presets(request: VenueRequest, history: tuple[int, int] | None) -> list[tuple[str, str]]:
    today = timezone.localdate().toordinal()
    periods = {
        _("Today"): (today, today),
        _("Yesterday"): (today - 1, today - 1),
        _("Last 7 days"): (today - 7, today - 1),
        _("Last 28 days"): (today - 28, today - 1),
        _("Last 365 days"): (today - 365, today - 1),
        **({_("All history"): history} if history else {}),
    }
    asked: dict[str, Any] = {name: value for name, value in request.GET.items() if name != "at"}
    return [
        (name, "?" + urlencode({**asked, "from": str(date.fromordinal(first)), "to": str(date.fromordinal(last))}))
        for name, (first, last) in periods.items()
    ]
