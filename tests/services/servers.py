"""Throw-away servers on loopback. Each is a context manager, and may be stopped and started again on its port."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

from tests.support import free_port, listening, program, wait_for


class Server:
    user = None
    stop_signal = signal.SIGTERM

    def __init__(self):
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="dosen-server-"))
        self.process = None

    def ready(self):
        return listening(self.port)

    def start(self):
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(self.command(), stdout=log, stderr=log, cwd=self.folder, user=self.user)
        wait_for(lambda: self.process.poll() is not None or self.ready(), f"{type(self).__name__} to start")
        assert self.process.poll() is None, (self.folder / "log").read_text()

    def stop(self, how=None):
        if self.process and self.process.poll() is None:
            self.process.send_signal(how or self.stop_signal)
            self.process.wait()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)


class Redis(Server):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return [program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]


class Mosquitto(Server):
    def command(self):
        settings = self.folder / "mosquitto.conf"
        settings.write_text(f"listener {self.port} 127.0.0.1\nallow_anonymous true\n")
        return [program("mosquitto"), "-c", settings]


class PostgreSQL(Server):
    # PostgreSQL refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None
    stop_signal = signal.SIGINT

    def __init__(self, durable=False):
        super().__init__()
        self._durable = durable
        self.programs = Path(program("initdb", *sorted(Path("/usr/lib/postgresql").glob("*/bin")))).resolve().parent
        if self.user:
            shutil.chown(self.folder, self.user)
        create = [self.programs / "initdb", "-D", "data", "-U", "dosen", "-A", "trust", "-E", "UTF8", "--no-sync"]
        subprocess.run(create, cwd=self.folder, user=self.user, check=True, capture_output=True)

    def command(self):
        where = ["-h", "127.0.0.1", "-p", str(self.port), "-k", self.folder]
        # A test kills only the process, never the machine, so nothing is lost without fsync.
        return [self.programs / "postgres", "-D", "data", *where, "-c", f"fsync={self._durable}"]

    def ready(self):
        return self._run("pg_isready").returncode == 0

    def new_database(self, name):
        """Its URL."""
        self._run("createdb", name).check_returncode()
        return f"postgres://dosen@127.0.0.1:{self.port}/{name}"

    def _run(self, tool, *arguments):
        where = ["-h", "127.0.0.1", "-p", str(self.port), "-U", "dosen"]
        return subprocess.run([self.programs / tool, *where, *arguments], capture_output=True, check=False)
