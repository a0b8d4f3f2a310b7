"""A module for each payload format: bytes in, observations out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ingest.batches import Batch
from ingest.devices import dwm1001, impinj, native, omlox, pozyx, raddec, scenescape, zebra
from ingest.devices.collector import Collector, Message
from ingest.sources import SourceSpec
from tracking.calibration import Calibration


@dataclass(frozen=True)
class Adapter:
    """`topic` is the usual one on MQTT. `stamped` formats always carry their time, so a backlog cannot look new."""

    collect: Callable[[Message, Collector], None]
    topic: str = ""
    stamped: bool = True


ADAPTERS = {
    "impinj": Adapter(impinj.collect, "impinj/#"),
    "zebra": Adapter(zebra.collect, "zebra/#"),
    "raddec": Adapter(raddec.collect, "raddec/#", stamped=False),
    "pozyx": Adapter(pozyx.collect, "tags/#"),
    "dwm1001": Adapter(dwm1001.collect, "dwm/node/+/uplink/location", stamped=False),
    "omlox": Adapter(omlox.collect, stamped=False),
    "scenescape": Adapter(scenescape.collect, "scenescape/data/camera/+"),
    "dosen": Adapter(native.collect, "dosen/observations"),
}


def decode(spec: SourceSpec, message: Message, calibrations: Mapping[str, Calibration] | None = None) -> Batch:
    """Whatever cannot be used is counted in the batch's rejections, and costs nothing else."""
    collector = Collector(spec, message.received, calibrations or {})
    ADAPTERS[spec.adapter].collect(message, collector)
    return collector.batch()
