"""Installing the default model. The file is checked whole, in memory, before anything is written."""

import os
import uuid
from collections.abc import Generator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Literal

import httpx

from ingest.folders import data_folder
from ingest.models import default

TIMEOUT = 30.0  # seconds without a byte
MOST_BYTES = 60 << 20

Cause = Literal["unreachable", "refused", "cut", "wrong", "unwritable", "unusable"]
State = Literal["missing", "published", "other", "unusable"]
_WORDS: dict[Cause, str] = {
    "unreachable": "The publisher's server cannot be reached ({}). Check the internet connection, or HTTPS_PROXY.",
    "refused": "The download was answered with {}. Try again later, or ask whether a proxy blocks it.",
    "cut": "The download stopped after {} bytes. Try again.",
    "wrong": "What came is not the publisher's file: its {} differs. A proxy or a sign-in page may be in the way.",
    "unwritable": "The model cannot be written to {}. Free some space, or set DOSEN_MODELS to a writable folder.",
    "unusable": "{}",
}


class InstallError(Exception):
    """Nothing was changed. `cause` and `detail` let a page say why in its own language."""

    def __init__(self, cause: Cause, detail: str) -> None:
        super().__init__(_WORDS[cause].format(detail))
        self.cause, self.detail = cause, detail


def state() -> State:
    """What this machine has. "other" is a working detector that is not the publisher's file."""
    version = default.version()
    return _state(default.path(), version) if version else "missing"


@lru_cache(maxsize=1)
def _state(path: Path, version: tuple[int, ...]) -> State:
    """Pages ask often, and loading a model takes a second."""
    try:
        content = path.read_bytes()
        if default.is_published(content):
            return "published"
        _try(content)
    except (OSError, InstallError):
        return "unusable"
    return "other"


def fetch() -> Generator[int]:
    """Yields how many bytes have come. The model is installed once it has been run to its end."""
    release, content = default.PUBLISHED, bytearray()
    try:
        with httpx.stream("GET", release.address, follow_redirects=True, timeout=TIMEOUT) as response:
            if response.status_code != 200:
                raise InstallError("refused", f"{response.status_code} {response.reason_phrase}".strip())
            for part in response.iter_bytes():
                content += part
                if len(content) > release.size:
                    raise InstallError("wrong", "size")
                yield len(content)
    # The last three come of proxy or certificate settings that httpx cannot use.
    except (httpx.HTTPError, httpx.InvalidURL, ValueError, ImportError, OSError) as error:
        if content:
            raise InstallError("cut", f"{len(content):,}") from None
        raise InstallError("unreachable", str(error) or type(error).__name__) from None
    if len(content) < release.size:
        # Without a stated length, a download that is cut looks like one that is complete.
        stated = "Content-Length" in response.headers or "Transfer-Encoding" in response.headers
        raise InstallError("wrong", "size") if stated else InstallError("cut", f"{len(content):,}")
    if not default.is_published(bytes(content)):
        raise InstallError("wrong", "SHA-256")
    _write(bytes(content))


def install(content: bytes) -> None:
    """Takes any file that works as a detector."""
    if not default.is_published(content):
        _try(content)
    _write(content)


def _try(content: bytes) -> None:
    # ONNX Runtime is slow to load.
    from ingest.video.network import Model

    try:
        Model(content, "The file").network()
    except ValueError as error:
        raise InstallError("unusable", str(error)) from None


def _write(content: bytes) -> None:
    """Cameras see the old file or the new one, never a part, however many write at once."""
    target = default.path()
    draft = target.with_name(f".{target.name}.{uuid.uuid4().hex}")
    try:
        if target.is_relative_to(data_folder()):
            # The secret key will be kept there too.
            data_folder().mkdir(parents=True, exist_ok=True, mode=0o700)
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise InstallError("unwritable", f"{target.parent} ({error.strerror})") from None
    finally:
        with suppress(OSError):
            draft.unlink()
