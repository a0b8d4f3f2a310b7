import os
import secrets
import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import connections
from django.urls import reverse

from ingest.recording import FileError, read_recording
from tracking.simulation import museum, row_of_rooms
from venue.fusion.serving import serve
from venue.live.demo import staging, store
from venue.live.demo.compiling import compiling
from venue.live.demo.feeder import Feeder
from venue.live.demo.shows import Playback, Simulation
from venue.live.models import Belief
from venue.places.models import Floor
from venue.reports.demo import fill_history

HOST = "127.0.0.1"
USUAL_PORT = 8000
MOST_PEOPLE = 1000
# More people than this do not fit in the museum, and get a row of rooms.
MUSEUM_HOLDS = 120
# The address is printed once the map moves, or after this many seconds whatever it does.
PATIENCE = 20


class Command(BaseCommand):
    help = "Runs a simulated museum, or plays a recording, in a store that is thrown away afterwards."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, metavar="N", help=f"default: {USUAL_PORT}, or else any free one")
        what = parser.add_mutually_exclusive_group()
        what.add_argument("--recording", type=Path, metavar="DIR", help="play this recording in real time, repeatedly")
        what.add_argument("--people", type=int, metavar="N", help=f"simulate this many at once, 1 to {MOST_PEOPLE}")

    def handle(self, *, port: int | None, recording: Path | None, people: int | None, **options: Any) -> None:
        if not settings.DATA_DIR.name.startswith(store.PREFIX):
            raise CommandError("The demo needs a store of its own. Start it with `dosen demo`.")
        if people is not None and not 1 <= people <= MOST_PEOPLE:
            raise CommandError(f"--people must be from 1 to {MOST_PEOPLE}.")
        port, password = _usable(port), secrets.token_hex(8)
        with compiling() as wait_for_engine:
            show, floor = self._play(recording, password) if recording else self._simulate(people, password)
            self._say("Starting the engine. The first time on a computer, it is compiled…")
            wait_for_engine()
            self._serve(Feeder(show, floor.venue), floor, port, password)

    def _serve(self, feeder: Feeder, floor: Floor, port: int, password: str) -> None:
        def begin(address: str) -> None:
            feeder.start(address)
            threading.Thread(target=self._announce, args=[floor, address, password], daemon=True).start()

        try:
            serve(HOST, port, on_ready=begin)
        finally:
            feeder.stop()

    def _simulate(self, people: int | None, password: str) -> tuple[Simulation, Floor]:
        scene = museum() if people is None or people <= MUSEUM_HOLDS else row_of_rooms(people)
        people = people or scene.people
        self._say(f"Opening a simulated museum with about {people} visitors…")
        call_command("migrate", verbosity=0)
        show = Simulation(scene, people)
        floor = staging.stage(show, password)
        staging.dress(floor, scene, people)
        if people <= MUSEUM_HOLDS:
            fill_history(floor.venue)
        return show, floor

    def _play(self, folder: Path, password: str) -> tuple[Playback, Floor]:
        self._say(f"Reading the recording {folder}…")
        try:
            recording = read_recording(folder)
        except FileError as error:
            raise CommandError(str(error)) from None
        if not len(recording.observations):
            raise CommandError(f"{folder} has a layout but no detections, reads or fixes, so there is nothing to play.")
        for note in recording.notes:
            self.stderr.write(note)
        call_command("migrate", verbosity=0)
        show = Playback(recording)
        return show, staging.stage(show, password, recording=folder.resolve().name)

    def _announce(self, floor: Floor, address: str, password: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline and not Belief.objects.filter(time__gt=time.time() - 3).exists():
            time.sleep(0.2)
        demo = floor.venue.demonstration
        connections.close_all()
        link = address + reverse("live:enter", args=[demo.key])
        lines = [f"Address:   {address}/", f"Username:  {staging.NAME}", f"Password:  {password}", f"Signed in: {link}"]
        if demo.display:
            lines.append(f"Display:   {address}{demo.display}")
        self._say("\n  ".join(["", *lines]) + "\n\nCtrl-C stops the demo and removes its data.")
        if sys.stdout.isatty() and _has_screen():
            webbrowser.open(link)

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _usable(port: int | None) -> int:
    """Tried now, so that a busy port is told before the store is built. 0 stands for any free one."""
    wanted = USUAL_PORT if port is None else port
    try:
        socket.create_server((HOST, wanted)).close()
    except (OSError, OverflowError) as error:
        if port is None:
            return 0
        raise CommandError(f"Cannot listen on port {port}: {error}. Choose another with --port.") from None
    return wanted


def _has_screen() -> bool:
    """Without one, a text browser would take over the terminal."""
    return sys.platform in ("darwin", "win32") or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
