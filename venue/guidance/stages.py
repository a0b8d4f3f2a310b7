"""Guidance within a floor's fusion step."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import OuterRef, Subquery

from tracking.guidance import Decision, Guide, Visit
from venue.fusion import sql
from venue.fusion.steps import Step
from venue.guidance import ledger, news
from venue.guidance.models import Board, Cue, Miss
from venue.guidance.models.boards import STALE
from venue.guidance.outputs import outbox
from venue.guidance.programme import Programme
from venue.places.models import Exhibit, Floor

# Companions leave within moments of each other, and one suggestion does for them all.
SUGGESTION_GAP = 8.0
_EDITION = (
    "SELECT b.revision, f.revision, v.languages, v.timezone FROM guidance_board b "
    "JOIN places_floor f ON f.id = b.floor_id JOIN places_venue v ON v.id = f.venue_id WHERE b.floor_id = %s"
)


class Guidance:
    def __init__(self, floor: Floor, state: Any) -> None:
        self._floor_id, self._floor_revision = floor.pk, floor.revision
        self._guide = Guide(())
        self._edition: object = None
        self._looked = self._posted = -math.inf
        self._showing: object = None
        self._reconciled = False
        Board.objects.get_or_create(floor=floor)
        self._take_up_changes()
        self._suggested: dict[str, float] = dict(state["suggested"]) if state else {}
        if state:
            self._guide.restore(state["guide"])

    def advance(self, step: Step) -> None:
        due = abs(step.time - self._looked) >= 1.0 or step.floor.revision != self._floor_revision
        if due:
            self._looked, self._floor_revision = step.time, step.floor.revision
            self._take_up_changes()
        cues = [] if self._reconciled or step.replayed else self._corrections()
        misses = []
        for event in self._guide.advance(step.frames, step.time + (STALE if step.finishing else 0)):
            if isinstance(event, Decision):
                cues.append(self._programme.cue(event))
            elif event.exhibit in self._programme.shelves:
                cues += self._suggestions(event)
                misses.append(self._programme.miss(event))
        if step.replayed:
            return
        if any(misses):
            Miss.objects.bulk_create(filter(None, misses))
        if cues:
            ledger.store(cues)
            now = step.time + step.behind
            if fresh := [cue for cue in cues if now - cue.time < outbox.LONGEST_LIFETIME]:
                outbox.enqueue(self._programme.venue, fresh, now)
                transaction.on_commit(partial(news.announce, [cue for cue in fresh if now - cue.time < STALE]))
        if due or step.finishing:
            self._post(step.time)

    def state(self) -> Any:
        return {"guide": self._guide.state(), "suggested": dict(self._suggested)}

    def _take_up_changes(self) -> None:
        edition = sql.rows(_EDITION, self._floor_id)
        if edition != self._edition:
            self._edition, self._programme = edition, Programme(self._floor_id)
            self._programme.instruct(self._guide)

    def _corrections(self) -> list[Cue]:
        """After a lost checkpoint, the last stored cues may say things that this guide would never take back."""
        self._reconciled = True
        last = Exhibit.objects.filter(floor=self._floor_id).values(
            last=Subquery(Cue.shows(OuterRef("pk")).values("pk")[:1])
        )
        decisions, heard = self._guide.decisions, Board.objects.get(floor=self._floor_id).time
        corrections = []
        for stored in Cue.objects.filter(pk__in=last).select_related("exhibit"):
            if decision := decisions.get(stored.exhibit.key):
                cue = self._programme.cue(replace(decision, time=max(stored.time, heard)))
                if cue.detail != stored.detail:
                    corrections.append(cue)
        return corrections

    def _suggestions(self, visit: Visit) -> list[Cue]:
        mark = f"{visit.language} {visit.exhibit}"
        if visit.time - self._suggested.get(mark, -math.inf) < SUGGESTION_GAP:
            return []
        self._suggested = {key: at for key, at in self._suggested.items() if visit.time - at < SUGGESTION_GAP}
        self._suggested[mark] = visit.time
        found = self._programme.signposts.suggest(visit, self._guide.audiences)
        if found is None:
            return []
        exhibit = self._programme.shelves[visit.exhibit].exhibit
        return [Cue(exhibit=exhibit, time=visit.time, kind=Cue.Kind.ONWARD, detail=found[0], why=found[1])]

    def _post(self, time: float) -> None:
        showing = self._programme.showing(self._guide)
        if showing != self._showing or (showing and time - self._posted >= STALE / 6):
            self._showing, self._posted = showing, time
            statement = "UPDATE guidance_board SET showing = %s, time = %s WHERE floor_id = %s"
            sql.change(statement, sql.json(showing), time, self._floor_id)


STAGES = {"guidance": Guidance}
