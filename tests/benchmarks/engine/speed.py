"""`replay --live` on a full house, as a whole process, beside norfair-rs; and how the cost grows with the crowd."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ingest.recording import Recording, VenueFile, write_recording
from tests.support import ROOT
from tracking.engine import Engine, warm_up
from tracking.simulation import row_of_rooms, simulate

SECONDS, PEOPLE, REPEATS = 45, 500, 3


def best_of(work, clock=time.perf_counter):
    times = []
    for _ in range(REPEATS):
        began = clock()
        work()
        times.append(clock() - began)
    return min(times)


def process(*command):
    return best_of(lambda: subprocess.run(command, check=True, capture_output=True))


def in_memory(run):
    def fuse():
        engine = Engine(run.layout, hindsight=False)
        engine.set_holders(run.holders)
        engine.observe(run.observations)
        engine.advance(SECONDS)

    return best_of(fuse, time.process_time)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", metavar="PYTHON", help="a Python 3.12 with norfair-rs and NumPy installed")
    peer = parser.parse_args().peer
    warm_up()
    few, many = (simulate(row_of_rooms(people), SECONDS) for people in (PEOPLE // 10, PEOPLE))
    with tempfile.TemporaryDirectory() as scratch:
        folder, output = Path(scratch, "recording"), Path(scratch, "tracks.csv")
        venue = VenueFile(layout=many.layout)
        write_recording(folder, Recording(venue=venue, observations=many.observations, holders=many.holders))
        ours = process(sys.executable, ROOT / "manage.py", "replay", folder, "--live", output)
        print(f"{PEOPLE} people, {len(many.observations):,} observations over {SECONDS} s: replay takes {ours:.2f} s")
        if peer:
            theirs = process(peer, Path(__file__).with_name("peer.py"), folder, output)
            print(f"norfair-rs only tracks them in {theirs:.2f} s: ratio {ours / theirs:.2f} (target at most 2)")
    small, large = in_memory(few), in_memory(many)
    print(f"A tenth of them take the engine {small:.2f} s, all {large:.2f} s: {large / small:.1f} times (at most 12)")


if __name__ == "__main__":
    main()
