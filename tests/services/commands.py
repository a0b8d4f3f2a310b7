"""Running `dosen` beside a deployment."""

import os
import subprocess
import sys

from tests.support import ROOT


def dosen(deployment, *arguments):
    """What the command printed. It must succeed."""
    store = {"DOSEN_DATA": str(deployment.folder), "DJANGO_SETTINGS_MODULE": "venue.config.settings"}
    if deployment.workers:
        store |= {"DATABASE_URL": deployment.database_url, "REDIS_URL": deployment.redis.url}
    inherited = {name: value for name, value in os.environ.items() if name != "DJANGO_ALLOW_ASYNC_UNSAFE"}
    command = [sys.executable, ROOT / "manage.py", *arguments]
    result = subprocess.run(command, env=inherited | store, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout
