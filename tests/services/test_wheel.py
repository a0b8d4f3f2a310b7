"""The wheel is built and installed outside the checkout, borrowing this environment's libraries to stay offline."""

import csv
import json
import os
import re
import site
import socket
import subprocess
import sys
import venv
from pathlib import Path

import httpx
import pytest
from websockets.sync.client import connect

from ingest.recording import Recording, VenueFile, write_recording
from tests.support import PATIENCE, ROOT, wait_for
from tracking.engine import warm_up
from tracking.simulation import simulate, small_room


@pytest.fixture(scope="module")
def dosen(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    venv.create(folder / "venv", symlinks=True)
    python, packages = folder / "venv/bin/python", next(folder.glob("venv/lib/*/site-packages"))
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    install = [python, "-m", "pip", "install", "-q", "--no-index", "--no-deps", "--ignore-installed"]
    subprocess.run([*install, next(folder.glob("*.whl"))], cwd=folder, check=True)
    where = subprocess.check_output([python, "-I", "-c", "import venue; print(venue.__file__)"], text=True)
    assert Path(where.strip()).is_relative_to(packages)
    # The compiled engine is shared through its cache, so no wait below includes compiling.
    warm_up()
    return folder / "venv/bin/dosen"


@pytest.fixture
def outside(tmp_path):
    """Where commands run: as if on a server, whose real store the demo must leave alone."""
    (tmp_path / "temporary").mkdir()
    kept = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "DJANGO_SETTINGS_MODULE")}
    own = {
        "TMPDIR": tmp_path / "temporary",
        "DOSEN_DATA": tmp_path / "real",
        "DATABASE_URL": f"sqlite:///{tmp_path}/real",
    }
    return {"cwd": tmp_path, "env": kept | own}


@pytest.fixture
def recording(tmp_path):
    run = simulate(small_room("uwb"), 20)
    write_recording(
        tmp_path / "walk",
        Recording(venue=VenueFile(layout=run.layout), observations=run.observations, holders=run.holders),
    )
    return tmp_path / "walk"


def test_replay_names_people(dosen, outside, recording, tmp_path):
    subprocess.run([dosen, "replay", recording, "--live", "live.csv"], check=True, **outside)
    assert any(row["tag"] for row in csv.DictReader((tmp_path / "live.csv").read_text().splitlines()))


@pytest.mark.parametrize(
    ("options", "label"), [(["--people", "8"], "Simulated"), (["--recording", "walk"], "Recording")]
)
def test_the_demo_shows_named_people_and_leaves_nothing_behind(dosen, outside, recording, tmp_path, options, label):
    output = tmp_path / "output"
    with output.open("w") as log:
        demo = subprocess.Popen([dosen, "demo", "--port", "0", *options], stdout=log, stderr=log, **outside)
    try:
        wait_for(lambda: "Ctrl-C" in output.read_text() or demo.poll() is not None, "the demo's address")
        assert demo.poll() is None, output.read_text()
        printed = dict(re.findall(r"^  ([\w ]+): +(\S+)$", output.read_text(), re.M))
        with httpx.Client(base_url=printed["Address"], follow_redirects=True, trust_env=False, timeout=PATIENCE) as web:
            assert web.get("/demo/not-the-key/").status_code == 404
            form = web.get("/")
            entry = {"username": printed["Username"], "password": printed["Password"]}
            page = web.post(form.url, data=entry | {"csrfmiddlewaretoken": web.cookies["csrftoken"]})
            assert f'class="badge warn">{label}<' in page.text
            web.cookies.clear()
            assert web.get(printed["Signed in"]).url == page.url
            assert web.get("/static/live/map.js").status_code == 200
            assert "ライブマップ" in web.get(page.url, headers={"Accept-Language": "ja"}).text
            path, cookie = re.search('data-socket="(.+?)"', page.text)[1], f"sessionid={web.cookies['sessionid']}"
        origin = printed["Address"].rstrip("/")
        headers = {"Cookie": cookie, "Origin": origin}
        with connect(
            origin.replace("http", "ws") + path, additional_headers=headers, proxy=None, open_timeout=PATIENCE
        ) as feed:
            wait_for(lambda: 2 in json.loads(feed.recv(PATIENCE)).get("state", ()), "a named person")
        demo.terminate()
        assert demo.wait(PATIENCE) == 0, output.read_text()
    finally:
        demo.kill()
    assert not list(tmp_path.glob("temporary/dosen-demo-*"))
    assert not (tmp_path / "real").exists()


def test_the_demo_explains_a_folder_that_is_no_recording(dosen, outside):
    result = subprocess.run([dosen, "demo", "--recording", "."], capture_output=True, text=True, check=False, **outside)
    assert result.returncode == 1
    assert "has no venue.json" in result.stderr
    assert "Traceback" not in result.stderr


def test_the_demo_explains_a_port_that_is_taken(dosen, outside):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [dosen, "demo", "--port", str(taken.getsockname()[1])]
        result = subprocess.run(command, capture_output=True, text=True, check=False, **outside)
    assert result.returncode == 1
    assert "Choose another with --port" in result.stderr
