"""Whatever a parser is given, it raises only its own error, and passes on only what is safe for the engine."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ingest import languages
from ingest.batches import BatchError, dump_batch, parse_batch
from ingest.devices import ADAPTERS, decode
from ingest.devices.collector import Message
from ingest.recording import FileError, dump_venue, parse_venue, read_recording
from ingest.sources import SourceSpec
from ingest.times import EARLIEST, LATEST, parse_time
from ingest.values import MAX_METRES, REASONS
from tests.ingest import samples
from tracking.calibration import Calibration

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

AWKWARD = [
    None,
    True,
    0,
    -1,
    10**400,
    1e308,
    np.nan,
    np.inf,
    "",
    "NaN",
    "\0",
    "\ud800",
    "9999-99-99T0:00",
    [],
    [[]],
    {},
]
VALUES = st.sampled_from(AWKWARD) | st.floats() | st.text(max_size=20)
SCRAPS = st.sampled_from([b'"', b",", b";", b"\n", b"\r", b"\0", b"\xff", b"-", b"e999", b":", b"[", b"nan", b"//"])
TABLES = {
    "detections": b"time,camera,x,y,height\n0.2,cam1,3,1,1.6\n0.4,cam1,2,2,\n",
    "reads": b"time;reader;tag;rssi\n2026-11-03 10:00:01;ant1;E280;-60,5\n",
    "fixes": b"time,reader,tag,x,y\n1,uwb1,e282,4,5\n",
    "visitors": b"tag,language,age_group,height,start,end\nE280,ja,adult,1.7,0,9\n",
    "outages": b"start,end,device\n1,2,ant1\n",
    "boxes": b"1,-1,600,200,40,100,0.9\n2,-1,610,200,40,100,0.9\n",
}


@st.composite
def with_one_value_changed(draw, document):
    if not isinstance(document, dict | list) or not document or draw(st.integers(0, 7)) == 7:
        return draw(VALUES)
    key = draw(st.sampled_from(list(document) if isinstance(document, dict) else range(len(document))))
    changed = document.copy()
    changed[key] = draw(with_one_value_changed(document[key]))
    return changed


@st.composite
def damaged(draw, data):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        data = data[:start] + draw(SCRAPS | st.binary(max_size=3)) + data[start + draw(st.integers(0, 3)) :]
    return data


def spoilt(document):
    return with_one_value_changed(document).map(samples.encoded) | damaged(samples.encoded(document))


def assert_safe(seen, earliest=EARLIEST, latest=LATEST):
    for rows in vars(seen).values():
        assert ((rows.time >= earliest) & (rows.time <= latest)).all()
        assert all(text and text.isprintable() for name in rows.TEXT for text in getattr(rows, name, ()))
    for rows in (seen.detections, seen.fixes):
        assert (np.abs([rows.x, rows.y]) <= MAX_METRES).all()
    assert not np.isinf([*seen.reads.rssi, *seen.detections.height]).any()


@pytest.mark.parametrize("adapter", ADAPTERS)
@given(data=st.data())
def test_an_adapter_never_fails(adapter, data):
    spec = SourceSpec(key="a", transport="mqtt", adapter=adapter, devices={"*": "cam1"})
    message = Message(data.draw(spoilt(samples.PAYLOADS[adapter])), samples.NOW, "dwm/node/1a2b/uplink/location")
    batch = decode(spec, message, {"cam1": Calibration(samples.POINTS, (1280, 720))})
    assert_safe(batch.observations)
    assert {rejection.reason for rejection in batch.rejections} <= REASONS.keys()
    assert dump_batch(batch)


ITEM = {"time": samples.NOW, "camera": "cam1", "reader": "ant1", "tag": "E280", "x": 1, "y": 2, "rssi": -60}
BATCH = {"batch": "a", "until": samples.NOW, "alive": ["a"], "rejected": [{"reason": "no-fix", "count": 2}]}


@settings(max_examples=200)
@given(spoilt(BATCH | {"detections": [ITEM], "reads": [ITEM], "fixes": [ITEM]}))
def test_a_batch_is_safe_or_refused(body):
    with suppress(BatchError):
        assert_safe(parse_batch(body).observations)


@settings(max_examples=200)
@given(spoilt(samples.VENUE))
def test_a_layout_is_refused_or_can_be_written_again(data):
    try:
        venue = parse_venue(data)
    except FileError:
        return
    assert parse_venue(dump_venue(venue).encode()) == venue


@pytest.mark.parametrize("stem", TABLES)
@given(data=st.data())
def test_a_recordings_table_is_safe_or_refused(tmp_path_factory, stem, data):
    camera = samples.VENUE["cameras"][0] | ({"boxes": "boxes.csv"} if stem == "boxes" else {})
    folder = samples.folder_of(tmp_path_factory.mktemp(stem), samples.VENUE | {"cameras": [camera]})
    (folder / f"{stem}.csv").write_bytes(data.draw(damaged(TABLES[stem])))
    with suppress(FileError):
        assert_safe(read_recording(folder).observations, -1e8, 1e8)


@given(st.text(max_size=12) | st.from_regex(r"[a-z]{2,3}(-[A-Za-z]{2,4})?", fullmatch=True))
@example("sh")
def test_a_language_is_refused_or_stays_the_same(text):
    try:
        tag = languages.normalise(text)
    except languages.LanguageError:
        return
    assert languages.normalise(tag) == tag


@given(damaged(b"2026-11-03T10:00:00.25+09:00") | damaged(b"25/11/2026 9:00 PM UTC"))
def test_a_time_is_refused_or_finite(data):
    with suppress(ValueError):
        assert np.isfinite(parse_time(data.decode(errors="replace")))
