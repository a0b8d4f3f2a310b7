"""Things that go wrong. Each is a context manager: the fault lasts for the block, and then the part returns."""

import resource
import signal
import subprocess
from contextlib import contextmanager

import psutil
import psycopg

from tests.support import program, wait_for


@contextmanager
def server_killed(deployment):
    deployment.server.kill()
    deployment.server.wait()
    try:
        yield
    finally:
        deployment.start_server()


@contextmanager
def disk_full(deployment):
    """The kernel refuses the server's every write to a file."""
    server = psutil.Process(deployment.server.pid)
    usual = server.rlimit(resource.RLIMIT_FSIZE)
    server.rlimit(resource.RLIMIT_FSIZE, (0, usual[1]))
    try:
        yield
    finally:
        server.rlimit(resource.RLIMIT_FSIZE, usual)


@contextmanager
def postgres_disk_full(deployment):
    """PostgreSQL stops when it cannot write its log, and its service manager starts it again."""
    limit, postmaster = [program("prlimit"), "--fsize=0", "--pid"], psutil.Process(deployment.postgres.process.pid)
    # Only a process's own user may set its limits. New backends inherit the postmaster's, and old ones may have ended.
    for process in (postmaster, *postmaster.children()):
        command = [*limit, str(process.pid)]
        subprocess.run(command, user=deployment.postgres.user, check=process is postmaster, capture_output=True)
    try:
        yield
    finally:
        deployment.postgres.stop(signal.SIGQUIT)
        deployment.postgres.start()


@contextmanager
def redis_lost(deployment):
    deployment.redis.stop(signal.SIGKILL)
    try:
        yield
    finally:
        deployment.redis.start()


@contextmanager
def postgres_crashed(deployment):
    deployment.postgres.stop(signal.SIGQUIT)
    try:
        yield
    finally:
        deployment.postgres.start()


@contextmanager
def worker_killed(deployment):
    worker = _signal_in_mid_step(deployment, signal.SIGKILL)
    worker.wait()
    try:
        yield worker
    finally:
        deployment.start_worker()


@contextmanager
def worker_frozen(deployment):
    worker = _signal_in_mid_step(deployment, signal.SIGSTOP)
    try:
        yield worker
    finally:
        worker.send_signal(signal.SIGCONT)


def _signal_in_mid_step(deployment, how):
    """Locking a table that steps write to holds a worker in one, with its claim and its journal entry uncommitted."""
    blocked = "SELECT application_name FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE %s"
    url = deployment.database_url
    with psycopg.connect(url) as blocker, psycopg.connect(url, autocommit=True) as onlooker:
        blocker.execute("LOCK TABLE live_belief IN EXCLUSIVE MODE")
        step = ["INSERT INTO live_belief%"]
        (name,) = wait_for(lambda: onlooker.execute(blocked, step).fetchone(), "a worker in mid-step")
        (worker,) = (worker for worker in deployment.workers if str(worker.pid) == name.split("-")[-2])
        worker.send_signal(how)
    return worker
