"""What a demo plays: a simulated museum, or a recording over and over. Times are seconds since the show began."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import replace

from ingest.recording import Recording, VenueFile
from tracking.observations import Observations
from tracking.simulation import LANGUAGES, Loan, Scene, Simulator

# Its opening crowd speaks all five languages.
SEED = 1


class Show(ABC):
    """`setting` has the layout and any survey. The first `lead` seconds are played at once, to fill the map."""

    setting: Recording
    tags: list[str]
    languages: list[str]
    lead: float

    @abstractmethod
    def play(self, start: float, end: float) -> tuple[Observations, list[Loan]]:
        """What devices saw and the desk did after `start`, up to and including `end`. Calls follow one another."""

    def alive(self, time: float) -> list[str]:
        layout = self.setting.layout
        return [camera.id for camera in layout.cameras] + [reader.id for reader in layout.readers]


class Simulation(Show):
    lead = 30.0

    def __init__(self, scene: Scene, people: int) -> None:
        self._simulator = Simulator(scene, seed=SEED, people=people)
        parts = ("zones", "exhibits", "lines")
        names = {(part, one.id): scene.names[one.id] for part in parts for one in getattr(scene.layout, part)}
        self.setting = Recording(
            venue=VenueFile(layout=scene.layout, name=scene.name, timezone="Asia/Tokyo", names=names)
        )
        self.tags = list(self._simulator.tags)
        self.languages = list(LANGUAGES)
        # A crowd takes longer to catch up with than a visitor to the demo will wait.
        self.lead = min(self.lead, 3000 // people)

    def play(self, start: float, end: float) -> tuple[Observations, list[Loan]]:
        stretch = self._simulator.advance(end)
        return stretch.observations, stretch.loans


class Playback(Show):
    """Between passes the floor is empty and every tag is returned, so that nobody walks from the end to the start."""

    lead = 8.0
    INTERVAL = 6

    def __init__(self, recording: Recording) -> None:
        first, last = recording.observations.span() or (0.0, 0.0)
        # A pass begins a second before its first row, and its length is whole, which keeps frames on their ticks.
        self._first, self._last = math.floor(first) - 1, math.ceil(last) + self.INTERVAL / 2
        self._length = math.ceil(last) + self.INTERVAL - self._first
        self._recording = recording
        self._loans = [
            event
            for loan in recording.all_loans()
            if (start := max(loan.start, self._first + 0.5)) < (end := min(loan.end, self._last))
            for event in (Loan(start, loan.tag, loan.holder), Loan(end, loan.tag, None))
        ]
        self._loans.sort(key=lambda loan: (loan.time, loan.holder is not None))
        self.setting = Recording(venue=recording.venue, survey=recording.survey)
        self.tags = sorted({loan.tag for loan in self._loans})
        spoken = Counter(one for loan in recording.all_loans() for one in loan.holder.attributes.get("language", ()))
        self.languages = [language for language, _ in spoken.most_common()] or ["en"]

    def play(self, start: float, end: float) -> tuple[Observations, list[Loan]]:
        seen, loans = [], []
        for number in range(int(start // self._length), int(end // self._length) + 1):
            shift = number * self._length - self._first
            seen.append(self._recording.observations.between(start - shift, end - shift).shifted(shift))
            loans += [replace(one, time=one.time + shift) for one in self._loans if start < one.time + shift <= end]
        return Observations.join(seen), loans

    def alive(self, time: float) -> list[str]:
        recorded = time % self._length + self._first
        down = {outage.device for outage in self._recording.outages if outage.start <= recorded < outage.end}
        return [device for device in super().alive(time) if device not in down]
