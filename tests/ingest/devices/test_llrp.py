import struct

import pytest
from llrpkit.protocol import decode_message

from ingest.devices.collector import Collector
from ingest.devices.llrp import ReaderClock, collect
from ingest.sources import SourceSpec
from tests.ingest.samples import EPC, NOW

FIRST_UTC, FIRST_UPTIME, LAST_UTC = 2, 3, 4


def reads(clock, received, *stamps):
    """From an RO_ACCESS_REPORT of one tag on antenna 2 at -58 dBm, built byte by byte."""
    fields = b"\x8d" + bytes.fromhex(EPC) + struct.pack(">BHBb", 0x81, 2, 0x86, -58)
    fields += b"".join(struct.pack(">BQ", 0x80 | kind, round(seconds * 1e6)) for kind, seconds in stamps)
    frame = struct.pack(">HIIHH", 0x043D, 14 + len(fields), 7, 240, 4 + len(fields)) + fields
    into = Collector(SourceSpec(key="a", transport="llrp", devices={"2": "ant2"}), received, {})
    collect(decode_message(frame), clock, into)
    return into.batch().observations.reads


def test_a_reader_with_a_right_clock_keeps_its_times():
    assert list(reads(ReaderClock(), NOW + 0.03, (FIRST_UTC, NOW)).rows()) == [(NOW, "ant2", EPC, -58)]


def test_a_merged_record_gives_its_first_and_last_read():
    assert reads(ReaderClock(), NOW, (FIRST_UTC, NOW - 1), (LAST_UTC, NOW)).time.tolist() == [NOW - 1, NOW]


@pytest.mark.parametrize(("kind", "behind"), [(FIRST_UPTIME, NOW - 500), (FIRST_UTC, 3600), (FIRST_UTC, -7)])
def test_a_wrong_clock_is_put_right_and_a_delayed_report_keeps_its_place(kind, behind):
    clock = ReaderClock()
    times = [reads(clock, NOW + at + delay, (kind, NOW + at - behind)).time[0] for at, delay in ((0, 0), (1, 3))]
    assert times == pytest.approx([NOW, NOW + 1], abs=1e-5)


@pytest.mark.parametrize("jump", [-3600, 3600])
def test_a_clock_that_jumps_is_followed_at_once(jump):
    clock = ReaderClock()
    reads(clock, NOW, (FIRST_UTC, NOW))
    assert reads(clock, NOW + 1, (FIRST_UTC, NOW + 1 + jump)).time.tolist() == [NOW + 1]
