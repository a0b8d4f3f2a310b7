"""Turns wavering probabilities into steady answers."""

from collections.abc import Hashable, Mapping
from typing import Generic, TypeVar

from tracking.frames import TICK
from tracking.guidance.policy import Policy

Key = TypeVar("Key", bound=Hashable)


class Latch(Generic[Key]):
    """A key is taken once it is sure, and let go once it has been in doubt for the leaving delay.

    `held` gives the tick at which each was last believed, in the order in which they were taken.
    """

    def __init__(self, policy: Policy) -> None:
        self._sure, self._doubt, self._patience = policy.sure, policy.doubt, round(policy.leave / TICK)
        self.held: dict[Key, int] = {}

    def update(self, tick: int, chances: Mapping[Key, float]) -> bool:
        """Whether the keys have changed."""
        held, changed = self.held, False
        for key, chance in chances.items():
            if key in held:
                if chance >= self._doubt:
                    held[key] = tick
            elif chance >= self._sure:
                held[key], changed = tick, True
        if held and tick - min(held.values()) > self._patience:
            self.held = {key: last for key, last in held.items() if tick - last <= self._patience}
            return True
        return changed
