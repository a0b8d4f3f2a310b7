"""Keeps an alert from flapping."""

from collections.abc import Iterable, Mapping, Sequence


class Latches:
    """A key is raised once it has held for `rise` seconds without a break, and lowered after `fall` seconds gone."""

    def __init__(self, *, rise: float, fall: float, spells: Mapping[str, Sequence[float]] | None = None) -> None:
        self._rise, self._fall = rise, fall
        # When each key was first and last seen to hold.
        self.spells = dict(spells or {})

    def update(self, holding: Iterable[str], now: float) -> list[str]:
        """The keys that are raised now, oldest first."""
        holding = list(holding)
        for key in holding:
            self.spells[key] = (self.spells[key][0] if key in self.spells else now, now)
        raised = [
            key for key, (first, last) in self.spells.items() if last - first >= self._rise and now - last < self._fall
        ]
        self.spells = {key: spell for key, spell in self.spells.items() if key in raised or key in holding}
        return raised
