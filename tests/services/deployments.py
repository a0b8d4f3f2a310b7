"""Dosen as real processes over a store of its own, embedded or as a cluster."""

import contextlib
import http.client
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

import django
from django.db import Error as DatabaseError
from django.db import connections

from tests.services.servers import PostgreSQL, Redis
from tests.support import PATIENCE, ROOT, free_port, wait_for


class Deployment(contextlib.ExitStack):
    """With `workers`, a cluster. `clerk` runs a function of tests.services.clerk against its database."""

    def __init__(self, workers=0, program="manage", *, durable=False):
        super().__init__()
        self.port, self._worker_count = free_port(), workers
        self.address = f"http://127.0.0.1:{self.port}"
        self.workers, self._processes, self._program, self._durable = [], [], program, durable

    def __enter__(self):
        with contextlib.ExitStack() as undo:
            undo.push(self)
            self._start()
            undo.pop_all()
        return self

    def clerk(self, name, *arguments):
        return self._clerk.submit(_call, name, *arguments).result()

    def start_server(self):
        self.server = self._run("serve", "--port", str(self.port))
        wait_for(lambda: self.server.poll() is not None or self._answers(), "the server")
        assert self.server.poll() is None, self.log()

    def start_worker(self):
        self.workers.append(self._run("worker"))

    def living_workers(self):
        """The processes that hold a lease."""
        pids = {int(name.split("-")[-2]) for name in self.clerk("workers")}
        return [worker for worker in self.workers if worker.pid in pids and worker.poll() is None]

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def _start(self):
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="dosen-deployment-")))
        self._settings = {"DOSEN_DATA": str(self.folder), "DJANGO_SETTINGS_MODULE": "venue.config.settings"}
        if self._worker_count:
            self.postgres, self.redis = self.enter_context(PostgreSQL(self._durable)), self.enter_context(Redis())
            self.database_url = self.postgres.new_database("dosen")
        self._settings["DATABASE_URL"] = self.database_url if self._worker_count else ""
        self._settings["REDIS_URL"] = self.redis.url if self._worker_count else ""
        self._clerk = self.enter_context(ProcessPoolExecutor(1, get_context("spawn"), _set_up, [self._settings]))
        self.callback(self._stop)
        self.clerk("prepare")
        for _ in range(self._worker_count):
            self.start_worker()
        self.start_server()
        wait_for(lambda: len(self.living_workers()) == self._worker_count, "the workers")

    def _run(self, *arguments):
        environment = {name: value for name, value in os.environ.items() if name != "DJANGO_ALLOW_ASYNC_UNSAFE"}
        with (self.folder / "log").open("ab") as log:
            command = [sys.executable, "-m", self._program, *arguments]
            process = subprocess.Popen(command, cwd=ROOT, env=environment | self._settings, stdout=log, stderr=log)
        self._processes.append(process)
        return process

    def _answers(self):
        link = http.client.HTTPConnection("127.0.0.1", self.port, PATIENCE)
        with contextlib.closing(link), contextlib.suppress(OSError):
            link.request("GET", "/healthz")
            return link.getresponse().status == 200

    def _stop(self):
        for process in self._processes:
            process.kill()
            process.wait()


def _set_up(settings):
    os.environ.update(settings)
    django.setup()


def _call(name, *arguments):
    """The connection is kept between calls, and may have died meanwhile."""
    try:
        return getattr(import_module("tests.services.clerk"), name)(*arguments)
    except DatabaseError:
        connections.close_all()
        return getattr(import_module("tests.services.clerk"), name)(*arguments)
