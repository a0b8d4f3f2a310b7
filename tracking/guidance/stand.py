"""One exhibit's mind: what it believes of its audience, and what it therefore serves."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from tracking.frames import TICK
from tracking.guidance.audience import Claim, Viewer, likelihoods
from tracking.guidance.decisions import Decision, Panel, Trait
from tracking.guidance.latch import Latch
from tracking.guidance.policy import Policy
from tracking.guidance.rulebook import Rulebook

SOMEONE: Claim = ()
# From an exhibit and a visitor's language to the language of the content that they would get.
ServedAs = Callable[[str, str], str]


class Stand:
    def __init__(self, exhibit: str, policy: Policy) -> None:
        self._policy = policy
        self._claims = Latch[Claim](policy)
        self.rulebook = Rulebook(policy)
        self.decision = Decision(time=0.0, exhibit=exhibit)
        self.stale = False

    @property
    def busy(self) -> bool:
        return bool(self._claims.held) or self.rulebook.winner is not None

    def update(
        self, tick: int, viewers: Sequence[Viewer], claims_of: Callable[[str], list[Claim]], served_as: ServedAs
    ) -> Decision | None:
        """A decision, when it differs from the last."""
        chances = likelihoods(viewers, claims_of)
        if viewers:
            chances[SOMEONE] = 1.0
        last, rule = self.decision, self.rulebook.winner
        if not (self._claims.update(tick, chances) or self.stale or rule != last.rule):
            return None
        self.stale = False
        spoken = {claim[0]: served_as(last.exhibit, claim[0]) for claim in self._claims.held if claim}
        occupied, panels = SOMEONE in self._claims.held, self._panels(spoken)
        if (occupied, panels, rule) == (last.occupied, last.panels, last.rule):
            return None
        why = {
            "viewers": len(viewers),
            "longest_dwell": round(max((viewer.dwell for viewer in viewers), default=0.0), 1),
            "languages": self._reasons(chances, spoken, panels),
            "rules": self.rulebook.verdicts,
        }
        self.decision = Decision(
            time=round(tick * TICK, 1), exhibit=last.exhibit, occupied=occupied, panels=panels, rule=rule, why=why
        )
        return self.decision

    def _panels(self, spoken: Mapping[str, str]) -> tuple[Panel, ...]:
        """First come, first served: nobody's text is taken away, or moved, for a newcomer."""
        wanted = dict.fromkeys(
            [*(code for code in self.decision.languages if code in spoken.values()), *spoken.values()]
        )
        traits: dict[str, set[Trait]] = {language: set() for language in wanted}
        for claim in self._claims.held:
            if len(claim) == 3:
                traits[spoken[claim[0]]].add((claim[1], claim[2]))
        return tuple(Panel(language, tuple(sorted(traits[language]))) for language in wanted)[: self._policy.panels]

    def _reasons(
        self, chances: Mapping[Claim, float], spoken: Mapping[str, str], panels: Sequence[Panel]
    ) -> list[dict[str, Any]]:
        shown = {panel.language for panel in panels}
        reasons = []
        for language in dict.fromkeys([*spoken, *(claim[0] for claim in chances if claim)]):
            chance = min(chances.get((language,), 0.0), 1.0)
            if language not in spoken:
                verdict = "unsure"
            elif spoken[language] not in shown:
                verdict = "waiting"
            else:
                verdict = "served" if chance >= self._policy.doubt else "lingering"
            reasons.append(
                {"language": language, "chance": round(chance, 2), "verdict": verdict, "as": spoken.get(language)}
            )
        return reasons

    def state(self) -> dict[str, Any]:
        return {
            "claims": list(self._claims.held.items()),
            "rulebook": self.rulebook.state(),
            "decision": [self.decision.time, self.decision.occupied, self.decision.panels, self.decision.rule],
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self._claims.held = {tuple(claim): last for claim, last in state["claims"]}
        self.rulebook.restore(state["rulebook"])
        time, occupied, panels, rule = state["decision"]
        panels = tuple(Panel(language, tuple(map(tuple, traits))) for language, traits in panels)
        self.decision = Decision(time=time, exhibit=self.decision.exhibit, occupied=occupied, panels=panels, rule=rule)
