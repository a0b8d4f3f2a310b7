"""A store for one run of the demo. It is chosen before Django reads its settings, so the real one is never opened."""

import os
import shutil
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryDirectory

from ingest.models import default

PREFIX = "dosen-demo-"
# An installation's database, Redis, secret and HTTPS settings have no place in a demo.
KEPT = ("DOSEN_DEBUG", "DOSEN_HOSTS")


@contextmanager
def throw_away_store() -> Iterator[None]:
    model = default.installed()
    for name in list(os.environ):
        if name in ("DATABASE_URL", "REDIS_URL") or (name.startswith("DOSEN_") and name not in KEPT):
            del os.environ[name]
    # By default these would end the process without removing the folder. Windows has no SIGHUP.
    for ending in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        signal.signal(ending, lambda *_: sys.exit(0))
    with TemporaryDirectory(prefix=PREFIX, ignore_cleanup_errors=True) as folder, suppress(KeyboardInterrupt):
        os.environ["DOSEN_DATA"] = folder
        if model:
            # A copy, so that the demo's Set-up cannot replace the installation's.
            default.path().parent.mkdir()
            with suppress(OSError):
                shutil.copyfile(model, default.path())
        yield
