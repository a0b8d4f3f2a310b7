import asyncio
import threading

import pytest
from llrpkit.emulator import EmulatedTag, LLRPEmulator
from llrpkit.protocol import messages

from tests.ingest.samples import EPC
from tests.support import wait_for

PORTS = {"1": "ant1", "2": "ant2"}


@pytest.fixture
def emulator():
    """llrpkit's emulator on a loop of its own. `run` awaits one of its coroutines."""
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    reader = LLRPEmulator(tags=[EmulatedTag(bytes.fromhex(EPC), antennas=(1, 2, 3))], reads_per_sec=100, seed=1)
    reader.run = lambda coroutine: asyncio.run_coroutine_threadsafe(coroutine, loop).result()
    reader.run(reader.start())
    yield reader
    reader.run(reader.stop())
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()


def heard_again(link):
    before = len(link.seen)
    wait_for(lambda: len(link.seen) > before + 5 and link.alive() == ["ant1", "ant2"], "reads")


def test_a_reader_is_read_through_faults_of_its_antenna_and_its_connection(emulator, connect):
    link = connect(transport="llrp", address=f"llrp://127.0.0.1:{emulator.port}", devices=PORTS, options={"power": 30})
    heard_again(link)
    wait_for(lambda: set(link.seen.reads.reader) == {"ant1", "ant2"}, "both antennas")
    assert set(link.seen.reads.tag) == {EPC}
    assert not any(batch.rejections for batch in link.batches)
    wait_for(lambda: emulator.keepalive_acks, "a keepalive to be acknowledged")

    emulator.run(emulator.set_antenna_connected(2, False))
    wait_for(lambda: link.alive() == ["ant1"], "the antenna to be down")
    assert link.report()["trouble"] == "ant2: The antenna is disconnected."
    emulator.run(emulator.set_antenna_connected(2, True))
    heard_again(link)

    emulator.run(emulator.stop())
    wait_for(lambda: link.alive() == [] and link.report()["trouble"], "the reader to be down")
    emulator.run(emulator.start())
    heard_again(link)


def test_a_reader_that_stops_answering_is_dropped_and_reached_again(emulator, connect, caplog):
    emulator.drop_next(messages.GET_READER_CONFIG)
    link = connect(transport="llrp", address=f"127.0.0.1:{emulator.port}", devices=PORTS)
    wait_for(lambda: "no response to GET_READER_CONFIG" in caplog.text, "the probe to fail")
    heard_again(link)
