"""`dosen model fetch`."""

import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from ingest.models import default, store
from ingest.models.command import main
from tests.ingest.models.publisher import CONTENT
from tests.ingest.video.networks import put, spotter
from tests.support import ROOT

OTHER = spotter(side=320)


def held(models):
    return {path.name: path.read_bytes() for path in models.glob("*")}


def test_it_follows_the_redirect_installs_the_file_and_asks_only_once(publisher, models, capsys):
    assert main(["fetch"]) == main(["fetch"]) == 0
    assert held(models) == {default.FILE: CONTENT} and publisher.requests == 2
    said = capsys.readouterr()
    assert "SHA-256 is right" in said.out and "already installed" in said.out and "kB" in said.err


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"body": CONTENT[:5000]}, "stopped after 5,000 bytes"),
        ({"body": CONTENT[:5000], "length": None}, "stopped after 5,000 bytes"),
        ({"body": CONTENT[::-1]}, "SHA-256 differs"),
        ({"body": CONTENT * 500, "length": None}, "size differs"),
        ({"body": b"<h1>Sign in</h1>", "length": 16}, "size differs"),
        ({"status": 404}, "404 Not Found"),
    ],
)
@pytest.mark.parametrize("before", [{}, {default.FILE: OTHER}], ids=["new", "replacing"])
def test_a_bad_download_changes_nothing_and_says_why(publisher, models, capsys, fault, words, before):
    if before:
        put(models, OTHER)
    vars(publisher).update(fault)
    assert main(["fetch", "--replace"]) == 1
    assert words in capsys.readouterr().err and held(models) == before


def test_a_server_that_is_silent_is_given_up(publisher, models, monkeypatch, capsys):
    monkeypatch.setattr(store, "TIMEOUT", 0.05)
    publisher.second_half.clear()
    assert main(["fetch"]) == 1
    assert "Nothing was changed" in capsys.readouterr().err and not models.exists()


def test_a_server_that_is_gone_is_named_as_the_cause(publisher, models, capsys):
    publisher.shutdown()
    publisher.server_close()
    assert main(["fetch"]) == 1
    assert "cannot be reached" in capsys.readouterr().err and not models.exists()


@pytest.mark.parametrize(
    ("fault", "status", "words"),
    [(OSError(errno.ENOSPC, "No space left on device"), 1, "No space left"), (KeyboardInterrupt(), 130, "Stopped")],
)
def test_a_full_disk_or_ctrl_c_leaves_no_draft(publisher, models, monkeypatch, capsys, fault, status, words):
    def fail(descriptor):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    assert main(["fetch"]) == status
    assert words in capsys.readouterr().err and held(models) == {}


def test_several_at_once_leave_one_whole_file(publisher, models):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: max(store.fetch()), range(4))) == [len(CONTENT)] * 4
    assert held(models) == {default.FILE: CONTENT}


def test_another_detector_is_replaced_only_when_asked_and_a_damaged_one_always(publisher, models):
    path = put(models, OTHER)
    assert main(["fetch"]) == 0 and path.read_bytes() == OTHER
    assert main(["fetch", "--replace"]) == 0 and path.read_bytes() == CONTENT
    put(models, CONTENT[:900])
    assert main(["fetch"]) == 0 and path.read_bytes() == CONTENT


def test_by_default_it_goes_into_the_data_folder_which_stays_private(publisher, tmp_path, monkeypatch):
    monkeypatch.setenv("DOSEN_DATA", str(tmp_path / "data"))
    assert main(["fetch"]) == 0
    assert held(tmp_path / "data/models") == {default.FILE: CONTENT}
    assert (tmp_path / "data").stat().st_mode & 0o077 == 0


def test_the_program_runs_it_with_no_database_or_data_folder(models, tmp_path):
    put(models, OTHER)
    settings = os.environ | {"DOSEN_DATA": str(tmp_path / "data"), "https_proxy": "unusable://", "no_proxy": ""}
    # The folder has a working detector, so nothing is downloaded; and through that proxy nothing could be.
    said = subprocess.check_output([sys.executable, ROOT / "manage.py", "model", "fetch"], env=settings, text=True)
    assert "--replace" in said and not (tmp_path / "data").exists()
