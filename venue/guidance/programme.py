"""A floor's content and rules, read once for each change."""

from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from tracking.guidance import Decision, Guide, Visit
from tracking.layout import Area
from venue.guidance.models import Cue, Miss
from venue.guidance.onward import Signposts
from venue.guidance.shelf import CHILD, Shelf
from venue.places.models import Exhibit, Venue


class Programme:
    def __init__(self, floor_id: int) -> None:
        self.venue = Venue.objects.get(floors=floor_id)
        exhibits = Exhibit.objects.filter(floor=floor_id).prefetch_related("variants", "rules")
        self.shelves = {one.key: Shelf(one, self.venue.languages) for one in exhibits if len(one.polygon) >= 3}
        self.rules = {str(rule.pk): rule for shelf in self.shelves.values() for rule in shelf.exhibit.rules.all()}
        self.signposts = Signposts(self.shelves)
        self._entries: dict[str, tuple[Decision, dict[str, Any]]] = {}

    def instruct(self, guide: Guide) -> None:
        guide.configure(
            [Area(key, tuple(map(tuple, shelf.exhibit.polygon))) for key, shelf in self.shelves.items()],
            rules=[rule.for_guide() for rule in self.rules.values()],
            served_as=cache(lambda exhibit, language: self.shelves[exhibit].served_as(language)),
            zone=ZoneInfo(self.venue.timezone),
        )

    def cue(self, decision: Decision) -> Cue:
        rule = self.rules.get(decision.rule or "")
        detail = {
            "occupied": decision.occupied,
            "languages": list(decision.languages),
            "panels": [
                {"language": code, "traits": [list(pair) for pair in traits]} for code, traits in decision.panels
            ],
            "rule": rule.name if rule else "",
            "topic": rule.topic if rule else "",
        }
        verdicts = decision.why.get("rules", {})
        why = {
            **decision.why,
            "rules": [[self.rules[key].name, verdicts[key]] for key in verdicts if key in self.rules],
        }
        return Cue(exhibit=self.shelves[decision.exhibit].exhibit, time=decision.time, detail=detail, why=why)

    def miss(self, visit: Visit) -> Miss | None:
        shelf = self.shelves[visit.exhibit]
        if not (visit.first and visit.language and shelf.lacks(visit.language)):
            return None
        earlier = (self.shelves[key] for key in visit.seen - {visit.exhibit} if key in self.shelves)
        first = not any(other.lacks(visit.language) for other in earlier)
        return Miss(exhibit=shelf.exhibit, language=visit.language, time=visit.time, first=first)

    def showing(self, guide: Guide) -> dict[str, dict[str, Any]]:
        return {
            key: {**self._entry(decision), "tracks": [viewer.track for viewer in guide.audiences.get(key, ())]}
            for key, decision in guide.decisions.items()
            if decision.panels or decision.rule
        }

    def _entry(self, decision: Decision) -> dict[str, Any]:
        known = self._entries.get(decision.exhibit)
        if known is None or known[0] is not decision:
            shelf, rule = self.shelves[decision.exhibit], self.rules.get(decision.rule or "")
            language, traits = decision.panels[0] if decision.panels else (shelf.default or "", ())
            entry = {
                "title": shelf.title(language, traits, rule.topic if rule else ""),
                "languages": list(decision.languages),
                "child": any(CHILD in panel.traits for panel in decision.panels),
            }
            known = self._entries[decision.exhibit] = decision, entry
        return known[1]
