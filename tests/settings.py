"""The real settings, over a throw-away data folder."""

import atexit
import os
import shutil
import tempfile

_data = tempfile.mkdtemp(prefix="dosen-test-")
atexit.register(shutil.rmtree, _data, ignore_errors=True)
os.environ["DOSEN_DATA"] = _data
# Drawn people are for background subtraction. Tests that want real weights ask for the `weights` fixture.
os.environ.setdefault("DOSEN_TEST_MODELS", os.environ.get("DOSEN_MODELS", ""))
os.environ.pop("DOSEN_MODELS", None)
os.environ.pop("DATABASE_URL", None)
os.environ.pop("REDIS_URL", None)
# Playwright keeps an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from venue.config.settings import *  # noqa: E402, F403
from venue.config.settings import ALLOWED_HOSTS, DATABASES  # noqa: E402

# A file, so that a server's threads share it as they do in use.
DATABASES["default"]["TEST"] = {"NAME": f"{_data}/test.sqlite3"}
ALLOWED_HOSTS.append("testserver")
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
