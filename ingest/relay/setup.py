"""What the server tells a relay: the venue's sources, and the cameras that they use."""

from dataclasses import dataclass
from typing import Any

import orjson

from ingest.sources import SourceSpec
from tracking.layout import Camera


@dataclass(frozen=True)
class Setup:
    sources: tuple[SourceSpec, ...] = ()
    cameras: tuple[Camera, ...] = ()

    @classmethod
    def parse(cls, data: bytes) -> "Setup":
        """Raises ValueError."""
        try:
            document = orjson.loads(data)
            sources = tuple(SourceSpec(**source) for source in document["sources"])
            return cls(sources, tuple(Camera(**_frozen(camera)) for camera in document["cameras"]))
        except (KeyError, TypeError) as error:
            raise ValueError("The answer is not a list of sources. Is it the same version of Dosen?") from error

    def dump(self) -> bytes:
        # A relay of 0.1.0 refuses a member that it does not know, so it is sent none that is not in use.
        cameras = [{k: v for k, v in vars(camera).items() if v or k != "ignore"} for camera in self.cameras]
        return orjson.dumps({"sources": self.sources, "cameras": cameras})

    def cameras_of(self, spec: SourceSpec) -> dict[str, Camera]:
        return {camera.id: camera for camera in self.cameras if camera.id in spec.devices.values()}


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _frozen(item) for key, item in value.items()}
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
