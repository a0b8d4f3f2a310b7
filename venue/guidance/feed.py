"""Keeps one screen up to date with one exhibit."""

import math
import time
from collections.abc import Mapping
from typing import Any

from venue.guidance import screens
from venue.guidance.models import Board, Cue
from venue.guidance.models.boards import STALE
from venue.guidance.shelf import Shelf
from venue.places.models import Exhibit


class Feed:
    def __init__(self, exhibit_id: int, display: str = "") -> None:
        self.exhibit_id, self._display = exhibit_id, display
        self._edition: object = None
        self._shelf: Shelf | None = None
        self._time = -math.inf

    def look(self) -> list[dict[str, Any]]:
        """The present state by the database, after the content if that has changed. Empty once the exhibit is gone."""
        exhibit = Exhibit.objects.select_related("floor__venue").filter(pk=self.exhibit_id).first()
        if exhibit is None:
            return []
        floor, venue = exhibit.floor, exhibit.floor.venue
        revision, heard = Board.objects.filter(floor=floor).values_list("revision", "time").first() or (0, 0.0)
        messages = []
        edition = (revision, floor.revision, exhibit.name, venue.name, venue.languages)
        if edition != self._edition or self._shelf is None:
            self._shelf = Shelf(exhibit, venue.languages)
            messages.append(screens.content(self._shelf, self._display))
        self._time, detail = Cue.shows(exhibit.pk).values_list("time", "detail").first() or (-math.inf, {})
        self._edition = edition
        return [*messages, screens.show(self._shelf, detail if time.time() - max(heard, self._time) < STALE else {})]

    def hear(self, cue: Mapping[str, Any]) -> list[dict[str, Any]]:
        """A cue that was overtaken by a look, or by a later cue, is left out."""
        if self._shelf is None or cue["time"] < self._time:
            return []
        if cue["kind"] == Cue.Kind.ONWARD:
            return [screens.onward(cue["detail"])]
        self._time = cue["time"]
        return [screens.show(self._shelf, cue["detail"])]
