"""A UHF reader over LLRP, set to read every tag again and again."""

import asyncio
import logging
import time
from typing import Any
from urllib.parse import urlsplit

from llrpkit import Reader
from llrpkit.client import check_status
from llrpkit.inventory import DEFAULT_ROSPEC_ID, build_rospec
from llrpkit.protocol import enums, messages, params

from ingest.devices.collector import Collector
from ingest.devices.llrp import ReaderClock, collect
from ingest.transports.link import Link

PORT = 5084
DUAL_TARGET = 2
KEEPALIVE_MS = 2000
PROBE_EVERY = 2.0
GATHER = 0.05

# The link tells of a lost connection once, and llrpkit would at every attempt.
logging.getLogger("llrpkit.client").setLevel(logging.ERROR)


def listen(link: Link) -> None:
    asyncio.run(_listen(link))


async def _listen(link: Link) -> None:
    address = urlsplit(link.spec.address if "://" in link.spec.address else f"llrp://{link.spec.address}")
    reader = Reader(address.hostname or "", address.port or PORT, connect_timeout=5)
    try:
        await reader.connect()
        await _start(reader, link)
        link.connected()
        await _relay(reader, link)
        await reader.client.transact(messages.DELETE_ROSPEC(ro_spec_id=DEFAULT_ROSPEC_ID))
    finally:
        await reader.close()


async def _start(reader: Reader, link: Link) -> None:
    client, power = reader.client, link.spec.options.get("power")
    await reader.set_keepalive(KEEPALIVE_MS)
    antenna_events = params.EventNotificationState(
        event_type=enums.NotificationEventType.Antenna_Event, notification_state=True
    )
    wanted = params.ReaderEventNotificationSpec(event_notification_states=[antenna_events])
    await client.transact(messages.SET_READER_CONFIG(reader_event_notification_spec=wanted))
    # Id 0 is every ROSpec, whoever left it. Not all readers take it, so ours is named too.
    for rospec_id in (0, DEFAULT_ROSPEC_ID):
        await client.transact(messages.DELETE_ROSPEC(ro_spec_id=rospec_id))
    # Some readers hold reports back until asked. Those that do not may refuse the message, which is harmless.
    client.send(messages.ENABLE_EVENTS_AND_REPORTS())
    # What the reader kept from before would be taken for the present.
    _taken(client.reports)
    impinj, ports = reader.impinj_extensions_enabled, link.spec.devices
    # Under single target, a tag falls silent after a read for as long as its session lasts: only session 0 is brief.
    rospec = build_rospec(
        antennas=[] if "*" in ports else sorted(int(port) for port in ports),
        session=1 if impinj else 0,
        search_mode=DUAL_TARGET if impinj else None,
        transmit_power_index=None if power is None else reader.capabilities.power_index_for_dbm(power),
        enable_impinj_reports=impinj,
    )
    check_status(await client.transact(messages.ADD_ROSPEC(ro_spec=rospec)))
    check_status(await client.transact(messages.ENABLE_ROSPEC(ro_spec_id=DEFAULT_ROSPEC_ID)))
    check_status(await client.transact(messages.START_ROSPEC(ro_spec_id=DEFAULT_ROSPEC_ID)))


async def _relay(reader: Reader, link: Link) -> None:
    client, clock, probe_due = reader.client, ReaderClock(), 0.0
    while not link.stopping.is_set():
        answers = []
        if time.monotonic() >= probe_due:
            # A pulled cable closes no socket, so only an unanswered question shows that the reader has gone.
            question = messages.GET_READER_CONFIG(requested_data=enums.GetReaderConfigRequestedData.AntennaProperties)
            answers.append(await client.transact(question))
            probe_due = time.monotonic() + PROBE_EVERY
        into = Collector(link.spec, time.time(), {})
        if answers:
            into.status(into.devices_of(), "heartbeat")
        for message in [*_taken(client.reports), *_taken(client.events), *answers]:
            collect(message, clock, into)
        link.emit(into.batch())
        if not client.connected:
            raise ConnectionError("The reader closed the connection.")
        await asyncio.sleep(GATHER)


def _taken(queue: asyncio.Queue[Any]) -> list[Any]:
    return [queue.get_nowait() for _ in range(queue.qsize())]
