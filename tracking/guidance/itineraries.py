"""Which exhibits each holder has stopped at. It is forgotten when their tag comes back."""

from collections.abc import Mapping, Sequence
from typing import Any

from tracking.frames import TICK, Holder
from tracking.guidance.audience import Viewer
from tracking.guidance.decisions import Visit
from tracking.guidance.latch import Latch
from tracking.guidance.policy import Policy


class Itineraries:
    def __init__(self, policy: Policy) -> None:
        self._revisit = round(policy.revisit / TICK)
        self._at = Latch[tuple[str, str]](policy)
        # By holder and exhibit: the tick at which they last left it, and whether they have ever come back.
        self._left: dict[str, dict[str, tuple[int, bool]]] = {}
        self._languages: dict[str, str] = {}

    @property
    def busy(self) -> bool:
        return bool(self._at.held)

    def set_holders(self, holders: Mapping[str, Holder]) -> None:
        self._languages = {h.key: next(iter(h.attributes.get("language", ())), "") for h in holders.values()}
        self._left = {key: left for key, left in self._left.items() if key in self._languages}
        self._at.held = {pair: last for pair, last in self._at.held.items() if pair[0] in self._languages}

    def update(
        self, tick: int, audiences: Mapping[str, Sequence[Viewer]], holders: Mapping[str, Holder]
    ) -> list[Visit]:
        chances: dict[tuple[str, str], float] = {}
        for exhibit, viewers in audiences.items():
            for viewer in viewers:
                for tag, chance in viewer.chances:
                    pair = holders[tag].key, exhibit
                    chances[pair] = chances.get(pair, 0.0) + chance
        before = list(self._at.held)
        if not self._at.update(tick, chances):
            return []
        for key, exhibit in self._at.held.keys() - before:
            if tick - self._left.get(key, {}).get(exhibit, (tick,))[0] > self._revisit:
                self._left[key][exhibit] = tick, True
        return [self._leave(key, exhibit, tick) for key, exhibit in before if (key, exhibit) not in self._at.held]

    def is_repeat(self, key: str, exhibit: str, tick: int) -> bool:
        """Stepping away for a moment does not end a first visit."""
        left, returned = self._left.get(key, {}).get(exhibit, (tick, False))
        return returned or (tick - left > self._revisit and (key, exhibit) not in self._at.held)

    def _leave(self, key: str, exhibit: str, tick: int) -> Visit:
        left = self._left.setdefault(key, {})
        first = exhibit not in left
        left[exhibit] = tick, not first and left[exhibit][1]
        return Visit(
            time=tick * TICK, exhibit=exhibit, language=self._languages[key], seen=frozenset(left), first=first
        )

    def state(self) -> dict[str, Any]:
        return {
            "at": [[*pair, last] for pair, last in self._at.held.items()],
            "left": {key: dict(left) for key, left in self._left.items()},
            "languages": self._languages,
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self._at.held = {(key, exhibit): last for key, exhibit, last in state["at"]}
        self._left = {key: {e: (t, back) for e, (t, back) in left.items()} for key, left in state["left"].items()}
        self._languages = dict(state["languages"])
