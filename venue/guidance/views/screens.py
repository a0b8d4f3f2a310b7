"""The display's page: for a paired browser, for staff who watch, and as a preview."""

from pathlib import Path

from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_safe

from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.guidance import screens
from venue.guidance.shelf import Shelf
from venue.guidance.views.lookup import exhibit_of


@require_safe
def display(request: HttpRequest) -> HttpResponse:
    """Open to anyone, and empty: content comes over the socket, against a token."""
    return render(request, "guidance/display.html", {"setup": {"socket": "/ws/display/", "paired": True}})


@require_safe
def worker(request: HttpRequest) -> HttpResponse:
    """A service worker may only look after pages at or below its own address."""
    script = Path(str(finders.find("guidance/display/worker.js")))
    return HttpResponse(script.read_bytes(), "text/javascript")


@allow(Role.CURATOR, Role.OPERATOR)
@xframe_options_sameorigin
def watch(request: VenueRequest, exhibit: int) -> HttpResponse:
    socket = f"/ws/v/{request.venue.slug}/exhibits/{exhibit_of(request, exhibit).pk}/"
    return render(request, "guidance/display.html", {"setup": {"socket": socket}})


@allow(Role.CURATOR)
@xframe_options_sameorigin
def preview(request: VenueRequest, exhibit: int) -> HttpResponse:
    """As for a visitor with the query's attributes, `beside` readers of other languages."""
    shelf, query = Shelf(exhibit_of(request, exhibit), request.venue.languages), request.GET
    traits = [[name, query[name]] for name in query if name not in ("language", "beside", "topic") and query[name]]
    panels = [{"language": query.get("language"), "traits": traits}]
    panels += [{"language": language, "traits": []} for language in query.getlist("beside")[:2]]
    detail = {"occupied": True, "panels": [one for one in panels if one["language"]], "topic": query.get("topic", "")}
    setup = {"messages": [screens.content(shelf), screens.show(shelf, detail)]}
    return render(request, "guidance/display.html", {"setup": setup})
