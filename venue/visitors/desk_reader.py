"""The tags that lie on an antenna at the desk, from the observation log."""

import time

from venue.fusion import log
from venue.places.models import Reader
from venue.visitors import stock
from venue.visitors.models import Tag

RECENT_SECONDS = 2.0


def tags_on(reader: Reader) -> list[Tag]:
    """Those heard just now, each with `out`. A signal below the reader's `near_rssi` is a passer-by's."""
    reads = log.read(reader.floor, time.time() - RECENT_SECONDS).reads
    # Written so that a read with no signal strength counts.
    near = (reads.reader == reader.key) & ~(reads.rssi < reader.near_rssi)
    heard = stock.with_state(reader.floor.venue).filter(code__in=set(reads.tag[near]))
    return list(heard.order_by("number", "code")[: stock.LARGEST_GROUP])
