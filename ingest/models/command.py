"""`dosen model fetch`: download the default detector, with no database."""

import argparse
import sys
from collections.abc import Sequence

from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress

from ingest.models import default, store

DESCRIPTION = "Download the default person detector into DOSEN_MODELS. Needs no database."


def main(arguments: Sequence[str]) -> int:
    """The exit status."""
    parser = argparse.ArgumentParser(prog="dosen model", description=DESCRIPTION)
    fetch = parser.add_subparsers(dest="action", required=True).add_parser(
        "fetch", help=f"download {default.NAME} from its publisher, and check its SHA-256"
    )
    fetch.add_argument("--replace", action="store_true", help="also if the folder has another detector of that name")
    replace = parser.parse_args(arguments).replace
    try:
        print(_fetch(replace))
    except store.InstallError as error:
        print(f"{error} Nothing was changed.", file=sys.stderr)
        if error.cause != "unwritable":
            print(f"You can also download the file elsewhere, and copy it to {default.path()}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped. No part of a download is kept.", file=sys.stderr)
        return 130
    return 0


def _fetch(replace: bool) -> str:
    state, path, release = store.state(), default.path(), default.PUBLISHED
    if state == "published":
        return f"{default.NAME} is already installed as {path}"
    if state == "other" and not replace:
        return f"{path} is a working detector, though not the publisher's file. It is kept unless you add --replace."
    print(f"Downloading {default.NAME} (Megvii, Apache-2.0) from {release.address}", flush=True)
    with Progress(BarColumn(), DownloadColumn(), console=Console(stderr=True)) as bar:
        task = bar.add_task("", total=release.size)
        for received in store.fetch():
            bar.update(task, completed=received)
    return f"Its SHA-256 is right. It is installed as {path}\nCameras that name no model of their own use it from now."
