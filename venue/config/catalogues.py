"""Compiles the apps' translations at start, so that neither a checkout nor a wheel needs gettext."""

import hashlib
import os
from pathlib import Path

from babel.messages import Catalog, mofile, pofile


def compile_catalogues(package: Path, cache: Path) -> Path:
    """A folder for LOCALE_PATHS that holds every app's `locale/LANGUAGE.po`, merged."""
    sources = sorted(package.glob("*/locale/*.po"))
    folder = cache / hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:16]
    for language in {source.stem for source in sources}:
        target = folder / language / "LC_MESSAGES/django.mo"
        if not target.exists():
            _compile([source for source in sources if source.stem == language], language, target)
    return folder


def _compile(sources: list[Path], language: str, target: Path) -> None:
    merged = Catalog(locale=language, fuzzy=False)
    for source in sources:
        with source.open("rb") as file:
            for message in pofile.read_po(file, locale=language):
                if message.id:
                    merged[message.id] = message
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_suffix(f".{os.getpid()}")
    with draft.open("wb") as output:
        mofile.write_mo(output, merged)
    draft.replace(target)
