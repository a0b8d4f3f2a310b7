"""LLRP tag reports and reader events, as llrpkit decodes them."""

from collections import deque
from typing import Any

from llrpkit.inventory import TagReport
from llrpkit.protocol import enums, messages

from ingest.devices.collector import Collector

WINDOW = 60.0
# A connection that stalls for longer than this is dropped, so a greater delay means that the clock was set back.
LONGEST_DELAY = 15.0
TRUSTED = 0.1


class ReaderClock:
    """Puts a reader's times on ours. It reports each read at once, so the least recent delay is its clock's error.

    This serves a reader that counts from its boot, and one whose clock was never set, as well as a right one.
    """

    def __init__(self) -> None:
        self._delays: deque[tuple[float, float]] = deque()

    def ours(self, stamp: float, received: float) -> float:
        delay, delays = received - stamp, self._delays
        while delays and (delays[0][0] < received - WINDOW or delay - delays[0][1] > LONGEST_DELAY):
            delays.popleft()
        while delays and delays[-1][1] >= delay:
            delays.pop()
        delays.append((received, delay))
        error = delays[0][1]
        return stamp if abs(error) < TRUSTED else stamp + error


def collect(message: Any, clock: ReaderClock, into: Collector) -> None:
    def record(data: Any, into: Collector) -> None:
        report = TagReport.from_param(data)
        reader = into.device(report.antenna)
        first = data.first_seen_timestamp_utc or data.first_seen_timestamp_uptime
        last = data.last_seen_timestamp_utc or data.last_seen_timestamp_uptime
        # A reader may merge reads into one record, whose first and last are all that is left of them.
        stamps = sorted({stamp.microseconds / 1e6 for stamp in (first, last) if stamp})
        latest = clock.ours(stamps[-1], into.received) if stamps else into.received
        for time in [latest - (stamps[-1] - stamp) for stamp in stamps] or [latest]:
            into.read(into.time(time), reader, report.epc_hex, report.rssi_dbm)

    if isinstance(message, messages.RO_ACCESS_REPORT):
        into.each(message.tag_report_datas, record)
    elif isinstance(message, messages.READER_EVENT_NOTIFICATION):
        if event := message.reader_event_notification_data.antenna_event:
            _antenna(event.antenna_id, event.event_type == enums.AntennaEventType.Antenna_Connected, into)
    elif isinstance(message, messages.GET_READER_CONFIG_RESPONSE):
        for antenna in message.antenna_properties:
            _antenna(antenna.antenna_id, antenna.antenna_connected, into)


def _antenna(port: int, connected: bool, into: Collector) -> None:
    # Where all ports are one reader, an unused port says nothing of it.
    if reader := into.spec.devices.get(str(port)):
        into.status([reader], "up" if connected else "down", "" if connected else "The antenna is disconnected.")
