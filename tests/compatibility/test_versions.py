"""What each released version wrote still opens. `make.py` wrote the folders beside this file, from the simulator."""

import gzip
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from ingest.recording import read_recording
from tests.support import ROOT
from tracking import checkpoint, methods

KEPT = sorted(path.parent for path in Path(__file__).parent.glob("*/facts.json"))
each_version = pytest.mark.parametrize("folder", KEPT, ids=[folder.name for folder in KEPT])


def facts_of(folder):
    return json.loads((folder / "facts.json").read_text())


def test_this_version_has_its_fixtures():
    assert tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"] in [path.name for path in KEPT]


@each_version
def test_a_recording_opens_and_a_checkpoint_goes_on_with_its_names(folder):
    facts, recording = facts_of(folder), read_recording(folder / "recording")
    assert (len(recording.observations), sorted(recording.holders)) == (facts["observations"], facts["tags"])
    engine = methods.create("fusion", recording.layout)
    engine.restore(checkpoint.unpack(gzip.decompress((folder / "checkpoint.gz").read_bytes())))
    engine.observe(recording.observations.between(facts["pause"], facts["pause"] + 1))
    frame = engine.advance(facts["pause"] + 1)[0]
    assert facts["named"].items() <= dict(zip(map(str, frame.track.tolist()), frame.tag, strict=True)).items()


@each_version
@pytest.mark.parametrize("kept", ["dosen.sqlite3.gz", "backup.zip"])
def test_a_store_opens_whole_and_fusion_goes_on(folder, kept, tmp_path):
    command = [sys.executable, "-m", "tests.compatibility.reopen", folder / kept, tmp_path]
    opened, fused = json.loads(subprocess.check_output(command, cwd=ROOT))
    assert opened == facts_of(folder)["store"]
    assert opened["has_engine"]
    assert fused["path_points"] > opened["path_points"] > 0
