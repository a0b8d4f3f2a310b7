"""Which of an exhibit's own rules applies."""

from collections.abc import Callable, Mapping, Sequence
from datetime import time
from typing import Any

from tracking.frames import TICK
from tracking.guidance.audience import Viewer, likelihoods
from tracking.guidance.latch import Latch
from tracking.guidance.policy import Policy, Rule

Fits = Callable[[Rule, str], bool]


class Rulebook:
    """`verdicts` says of each rule whether it "applies", or is "outranked", "closed", "resting", "early" or "unmet"."""

    def __init__(self, policy: Policy) -> None:
        self.rules: Sequence[Rule] = ()
        self.winner: str | None = None
        self.verdicts: dict[str, str] = {}
        self._met = Latch[str](policy)
        self._ended: dict[str, int] = {}

    def update(self, tick: int, now: time, viewers: Sequence[Viewer], fits: Fits) -> None:
        verdicts, chances = {}, {}
        for rule in self.rules:
            patient = [viewer for viewer in viewers if viewer.dwell >= rule.dwell]
            if not rule.is_open(now):
                verdicts[rule.id] = "closed"
            elif rule.id in self._ended and (tick - self._ended[rule.id]) * TICK < rule.cooldown:
                verdicts[rule.id] = "resting"
            elif patient:
                chances[rule.id] = _chance(rule, patient, fits)
            elif viewers:
                verdicts[rule.id] = "early"
        self._met.update(tick, chances)
        met = [rule for rule in self.rules if rule.id in self._met.held and verdicts.get(rule.id) != "resting"]
        winner = max(met, key=lambda rule: rule.priority).id if met else None
        if self.winner is not None and winner != self.winner:
            self._ended[self.winner] = tick
        self.winner = winner
        verdicts |= {rule.id: "applies" if rule.id == winner else "outranked" for rule in met}
        self.verdicts = {rule.id: verdicts.get(rule.id, "unmet") for rule in self.rules}

    def state(self) -> dict[str, Any]:
        return {"winner": self.winner, "met": dict(self._met.held), "ended": dict(self._ended)}

    def restore(self, state: Mapping[str, Any]) -> None:
        self.winner, self._met.held, self._ended = state["winner"], dict(state["met"]), dict(state["ended"])


def _chance(rule: Rule, viewers: Sequence[Viewer], fits: Fits) -> float:
    if not rule.personal:
        return 1.0
    return likelihoods(viewers, lambda tag: (fits(rule, tag),)).get(True, 0.0)
