"""Where Dosen keeps its files, for the server and for the commands that run without it."""

import os
from pathlib import Path


def data_folder() -> Path:
    return Path(os.environ.get("DOSEN_DATA") or Path.home() / ".local/share/dosen").resolve()


def models_folder() -> Path:
    return Path(os.environ.get("DOSEN_MODELS") or data_folder() / "models").resolve()
