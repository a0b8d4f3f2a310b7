"""How fast files, batches and device messages are read:  python -m tests.benchmarks.files [ROWS]"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from ingest.batches import Batch, dump_batch, parse_batch
from ingest.devices import decode
from ingest.devices.collector import Message
from ingest.recording import Recording, VenueFile, read_recording, write_recording
from ingest.relay.outbox import Outbox
from ingest.sources import SourceSpec
from tests.ingest.samples import IMPINJ, NOW, encoded
from tracking.layout import Camera, Layout
from tracking.observations import Detections, Observations

ITEMS = 6000
MESSAGES = 1000


def best_of_five(work):
    seconds = []
    for _ in range(5):
        began = time.process_time()
        work()
        seconds.append(time.process_time() - began)
    return min(seconds)


def main(rows=170_000):
    random = np.random.default_rng(0)
    cameras = [f"cam{number}" for number in range(56)]
    times = np.sort(random.uniform(0, 45, rows // 7)).round(3).repeat(7)
    names = random.choice(cameras, rows // 7).repeat(7).tolist()
    seen = Detections(times, names, *random.uniform(0, 100, (2, len(times))).round(2))
    layout = Layout(bounds=(0, 0, 100, 100), cameras=tuple(Camera(id=name) for name in cameras))
    body = dump_batch(Batch("one", Observations(seen[:ITEMS].shifted(NOW))))
    spec = SourceSpec(key="hall", transport="mqtt", adapter="impinj", devices={"2": "ant2"})
    message = Message(encoded(IMPINJ), NOW)

    with tempfile.TemporaryDirectory() as folder:
        write_recording(folder, Recording(venue=VenueFile(layout=layout), observations=Observations(seen)))
        print(f"Reading {len(seen):,} detections: {best_of_five(lambda: read_recording(folder)):.2f} s (target 0.2 s)")
        print(f"Parsing a batch of {ITEMS:,} items: {best_of_five(lambda: parse_batch(body)) * 1000:.0f} ms")
        outbox = Outbox(Path(folder, "spool.sqlite3"), 1 << 30)
        seconds = best_of_five(lambda: [outbox.add(decode(spec, message)) for _ in range(MESSAGES)])
        outbox.close()
        print(f"Decoding and spooling Impinj messages of one read: {MESSAGES / seconds:,.0f} a second")
    print("All in CPU time, on made-up data.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
