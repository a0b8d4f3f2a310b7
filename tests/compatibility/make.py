"""Writes this version's fixtures, which every later version must open: `python -m tests.compatibility.make`.

Run it at each release. Never write the folder of a released version again.
"""

import gzip
import json
import os
import shutil
import sqlite3
import tempfile
import tomllib
from contextlib import closing
from pathlib import Path

import django
from django.core.management import call_command

from ingest.recording import Recording, VenueFile, read_recording, write_recording
from tests.compatibility.reopen import contents, use_store
from tests.support import ROOT
from tracking import checkpoint, methods
from tracking.simulation import simulate, small_room

SECONDS, PAUSE = 90, 80


def write_checkpoint(recording, path):
    """Returns who was named then, by track."""
    engine = methods.create("fusion", recording.layout)
    engine.set_holders(recording.holders)
    engine.observe(recording.observations.between(-1, PAUSE))
    frame = engine.advance(PAUSE)[-1]
    path.write_bytes(gzip.compress(checkpoint.pack(engine.state()), mtime=0))
    named = {str(track): tag for track, tag in zip(frame.track.tolist(), frame.tag, strict=True) if tag}
    assert named, "Nobody is named at the checkpoint, so it would prove little."
    return named


def fill_store(recording):
    """A venue in mid-visit: history, a checkpoint, an upload, and observations that are not fused yet."""
    from django.contrib.auth.models import User

    from venue.fusion import log
    from venue.fusion.loading import origin_of
    from venue.fusion.now import fuse_now
    from venue.fusion.parcels import Parcel
    from venue.fusion.recordings import create_venue
    from venue.guidance.demo import furnish

    call_command("migrate", verbosity=0)
    origin = origin_of(recording)
    floor = create_venue(recording, "kept", start=origin, simulated=True)
    User.objects.create_user("keeper").memberships.create(venue=floor.venue, role="administrator")
    furnish(floor.venue)
    for end in range(5, SECONDS + 1, 5):
        seen = recording.observations.between(end - 5, end).shifted(origin)
        log.store({floor.pk: Parcel(seen, origin + end)}, str(end), sender="kept", promised=True)
        if end in (PAUSE // 2, PAUSE):
            fuse_now(floor, finish=end < PAUSE)


def main():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    folder = Path(__file__).parent / version
    shutil.rmtree(folder, ignore_errors=True)
    run = simulate(small_room("uwb"), SECONDS, people=3)
    written = Recording(venue=VenueFile(layout=run.layout), observations=run.observations, holders=run.holders)
    write_recording(folder / "recording", written)
    recording = read_recording(folder / "recording")
    facts = {"observations": len(run.observations), "tags": sorted(run.holders), "pause": PAUSE}
    facts["named"] = write_checkpoint(recording, folder / "checkpoint.gz")
    with tempfile.TemporaryDirectory() as data:
        use_store(data)
        os.environ["DOSEN_SECRET_KEY"] = "a fixture, and no secret"
        django.setup()
        fill_store(recording)
        facts["store"] = contents()
        call_command("backup", folder / "backup.zip")
        with closing(sqlite3.connect(Path(data, "dosen.sqlite3"))) as database:
            database.execute("VACUUM INTO ?", [f"{data}/copy"])
        (folder / "dosen.sqlite3.gz").write_bytes(gzip.compress(Path(data, "copy").read_bytes(), mtime=0))
    (folder / "facts.json").write_text(json.dumps(facts, indent=1, ensure_ascii=False) + "\n")


if __name__ == "__main__":
    main()
