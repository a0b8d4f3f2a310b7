"""What a backup says about itself."""

import json
import zipfile
from dataclasses import asdict, dataclass

FORMAT = 1


class BackupError(Exception):
    """Its message names the cause and the cure."""


@dataclass(frozen=True, kw_only=True)
class Manifest:
    """`migrations` are pairs of an app and a name; `columns` and `rows` are by table."""

    format: int = FORMAT
    taken: str
    migrations: list[list[str]]
    columns: dict[str, list[str]]
    rows: dict[str, int]

    def write(self, archive: zipfile.ZipFile) -> None:
        archive.writestr("manifest.json", json.dumps(asdict(self), indent=1))

    @classmethod
    def read(cls, archive: zipfile.ZipFile) -> "Manifest":
        try:
            fields = json.loads(archive.read("manifest.json"))
            if fields["format"] > FORMAT:
                raise BackupError("The backup is from a newer Dosen. Upgrade, and restore it then.")
            return cls(**fields)
        except (KeyError, TypeError, ValueError) as error:
            raise BackupError("This zip file is not a backup of Dosen. Give one that `dosen backup` wrote.") from error
