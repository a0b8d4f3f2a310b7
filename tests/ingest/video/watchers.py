import threading
from contextlib import contextmanager

from ingest.sources import SourceSpec
from ingest.video import watch
from tests.ingest.video.scenes import Person, Scene
from tests.support import wait_for
from tracking.observations import Detections


class Told(list):
    """The batches that a camera has emitted."""

    def statuses(self):
        return [status for batch in self for status in batch.statuses]

    def detections(self):
        return Detections.join(batch.observations.detections for batch in list(self))

    def next(self, state, words=""):
        """Waits for a status that comes after this call."""
        known = len(self.statuses())
        return wait_for(
            lambda: next((s for s in self.statuses()[known:] if s.state == state and words in s.detail), None),
            f"{state} {words}",
        )


@contextmanager
def watching(address, camera):
    # The detector is compiled here, outside any wait.
    Scene([Person([(0.2, 0, 6), (9, 0, 6)])]).detected(0.6)
    told, stop = Told(), threading.Event()
    spec = SourceSpec(key="door", transport="video", address=str(address))
    thread = threading.Thread(target=watch, args=[spec, camera, told.append, stop], daemon=True)
    thread.start()
    try:
        yield told
    finally:
        stop.set()
        wait_for(lambda: not thread.is_alive(), "the watcher to end")
