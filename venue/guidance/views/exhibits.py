"""The grid of what is written, an exhibit's own page, and its past decisions."""

import contextlib
from datetime import UTC, datetime
from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.guidance import explanations
from venue.guidance.forms import choices
from venue.guidance.languages import closest
from venue.guidance.models import Cue, Miss
from venue.guidance.shelf import Shelf
from venue.guidance.views.lookup import exhibit_of
from venue.places.models import Exhibit

CUES_A_PAGE = 30


@allow(Role.CURATOR)
def grid(request: VenueRequest) -> HttpResponse:
    venue = request.venue
    exhibits = Exhibit.objects.filter(floor__venue=venue).select_related("floor").order_by("floor", "id")
    shelves = [Shelf(one, venue.languages) for one in exhibits.prefetch_related("variants", "displays")]
    misses = Miss.objects.filter(exhibit__floor__venue=venue, time__gt=timezone.now().timestamp() - 28 * 86400)
    wanted = dict(misses.filter(first=True).values_list("language").annotate(count=Count("id")).order_by("-count")[:5])
    languages = list(dict.fromkeys([*venue.languages, *(code for shelf in shelves for code in shelf.languages)]))
    rows = [{"exhibit": shelf.exhibit, "cells": [_cell(shelf, code) for code in languages]} for shelf in shelves]
    return render(request, "guidance/grid.html", {"languages": languages, "rows": rows, "wanted": wanted.items()})


def _cell(shelf: Shelf, language: str) -> dict[str, Any]:
    readable = closest(language, shelf.languages)
    plain = [one for one in shelf.variants if one.language == readable and not (one.topic or one.need or one.extra)]
    by_age = {variant.age_group: variant for variant in plain}
    others = [variant for age, variant in by_age.items() if age in ("teen", "senior")]
    general = by_age.get("") or by_age.get("adult")
    return {"language": language, "general": general, "child": by_age.get("child"), "others": others}


@allow(Role.CURATOR)
def detail(request: VenueRequest, exhibit: int) -> HttpResponse:
    shelf = Shelf(exhibit_of(request, exhibit), request.venue.languages)
    attributes = choices.attributes(request.venue)
    labels = {(key, value): label for key, (_, values) in attributes.items() for value, label in values}
    place = {code: number for number, code in enumerate(shelf.languages)}
    variants = sorted(shelf.variants, key=lambda one: (one.topic, place.get(one.language, len(place))))
    topics = sorted({variant.topic for variant in variants} - {""})
    context = {
        "exhibit": shelf.exhibit,
        "variants": [(one, [labels.get(trait, trait[1]) for trait in sorted(one.traits)]) for one in variants],
        "rules": [
            (rule, [labels.get((key, value), value) for key, values in rule.attributes.items() for value in values])
            for rule in shelf.exhibit.rules.all()
        ],
        "attributes": attributes.items(),
        "languages": attributes["language"][1],
        "topics": topics,
    }
    return render(request, "guidance/exhibit.html", context)


@allow(Role.CURATOR, Role.OPERATOR)
def why(request: VenueRequest, exhibit: int) -> HttpResponse:
    found, until = exhibit_of(request, exhibit), None
    cues = found.cues.exclude(kind=Cue.Kind.TEST).order_by("-time", "-id")
    with contextlib.suppress(forms.ValidationError, OverflowError):
        if asked := forms.DateTimeField(required=False).clean(request.GET.get("until")):
            until = timezone.localtime(asked)
            cues = cues.filter(time__lt=until.timestamp() + 1)
    entries = [_entry(cue) for cue in cues[:CUES_A_PAGE]]
    context = {"exhibit": found, "entries": entries, "until": until, "more": len(entries) == CUES_A_PAGE}
    return render(request, "guidance/why.html", context)


def _entry(cue: Cue) -> dict[str, Any]:
    panels = [
        (panel["language"], [explanations.trait_label(value) for _, value in panel["traits"]])
        for panel in cue.detail.get("panels", ())
    ]
    return {
        "cue": cue,
        "time": datetime.fromtimestamp(cue.time, UTC),
        "panels": panels,
        "reasons": explanations.reasons(cue),
    }
