import pytest

from ingest.devices import decode
from ingest.devices.collector import Message
from ingest.liveness import Liveness
from ingest.sources import SourceSpec, redacted
from tests.ingest.samples import DWM1001, EPC, IMPINJ, NOW, OMLOX, PAYLOADS, POINTS, POZYX, RADDEC, ZEBRA, encoded
from tracking.calibration import Calibration

DEVICES = {"1": "ant1", "2": "ant2", "02:00:00:00:00:A1": "ant2", "hall": "cam1"}
PORTS = {"1": "ant1", "2": "ant2"}
UWB = {"*": "uwb1"}
LOCATION = "dwm/node/10001/uplink/location"


def decoded(adapter, document, devices=DEVICES, *, topic=LOCATION, at=NOW + 5, transport="mqtt", **options):
    spec = SourceSpec(key="hall", transport=transport, adapter=adapter, devices=devices, options=options)
    return decode(spec, Message(encoded(document), at, topic), {"cam1": Calibration(POINTS, (1280, 720))})


def refused(batch):
    return {(rejection.reason, rejection.device): rejection.count for rejection in batch.rejections}


def alive_after(adapter, *documents, later=0, **how):
    liveness = Liveness()
    for document in documents:
        liveness.note(decoded(adapter, document, PORTS, **how), 0)
    return liveness.alive(later)


@pytest.mark.parametrize("adapter", ["impinj", "zebra", "raddec", "dosen"])
def test_each_reader_gives_the_same_read_at_its_own_time(adapter):
    batch = decoded(adapter, PAYLOADS[adapter])
    assert (list(batch.observations.reads.rows()), batch.rejections) == ([(NOW, "ant2", EPC, -58.5)], ())


@pytest.mark.parametrize("adapter", ["pozyx", "dwm1001", "omlox"])
def test_each_positioning_system_is_laid_onto_the_floor(adapter):
    plain = decoded(adapter, PAYLOADS[adapter], UWB, at=NOW).observations.fixes
    assert list(plain.rows()) == [(NOW, "uwb1", "10001", 3.5, 7.0)]
    turned = decoded(adapter, PAYLOADS[adapter], UWB, origin_x=10, origin_y=20, rotation=90, mirrored=True)
    assert [*turned.observations.fixes.x, *turned.observations.fixes.y] == pytest.approx([17, 23.5])


def test_scenescape_boxes_become_people_on_the_floor():
    ((time, camera, *place),) = decoded("scenescape", PAYLOADS["scenescape"]).observations.detections.rows()
    assert (time, camera, place) == (NOW, "cam1", pytest.approx([4, 5, 1.6]))
    assert refused(decoded("scenescape", PAYLOADS["scenescape"], {"hall": "cam2"})) == {("uncalibrated", "cam2"): 1}


def test_one_bad_item_is_counted_and_costs_the_others_nothing():
    def event(**change):
        return IMPINJ | {"tagInventoryEvent": IMPINJ["tagInventoryEvent"] | change}

    overflow = {"eventType": "overflow", "overflowEvent": {"eventsPurged": 40}}
    batch = decoded("impinj", [IMPINJ, event(epc="*"), event(antennaPort=4), "?", overflow, event(epcHex="e280")])
    assert batch.observations.reads.tag.tolist() == [EPC, "E280"]
    assert refused(batch) == {
        ("bad-tag", "ant2"): 1,
        ("unknown-device", "hall/impinj-00-00-01:4"): 1,
        ("unreadable", ""): 1,
        ("overflow", ""): 40,
    }


def test_zebra_events_may_run_together_and_be_cut_short():
    batch = decoded("zebra", encoded(ZEBRA) * 2 + encoded([ZEBRA]) + b'{"data": {"idH')
    assert (len(batch.observations.reads), refused(batch)) == (3, {("unreadable", ""): 1})


def test_readers_that_share_a_topic_are_told_apart_by_host():
    assert decoded("impinj", IMPINJ, {"other:2": "a", "Impinj-00-00-01:2": "b"}).observations.reads.reader == ["b"]
    assert decoded("zebra", ZEBRA, {"2": "a", "020000000001:2": "b"}).observations.reads.reader == ["b"]


def test_a_raddec_gives_a_read_for_each_receiver_and_none_for_a_disappearance():
    both = RADDEC | {"rssiSignature": [*RADDEC["rssiSignature"], {"receiverId": "1", "rssi": -80}]}
    flat = {"transmitterId": "e280", "receiverId": "1", "rssi": -70}
    assert decoded("raddec", both).observations.reads.reader.tolist() == ["ant2", "ant1"]
    assert list(decoded("raddec", flat).observations.reads.rows()) == [(NOW + 5, "ant1", "E280", -70)]
    assert not len(decoded("raddec", RADDEC | {"events": [4]}))


@pytest.mark.parametrize(
    ("adapter", "document", "reason"),
    [
        ("dwm1001", {"position": {"x": "NaN", "y": "NaN", "quality": 0}}, "no-fix"),
        ("pozyx", [POZYX | {"success": False}], "no-fix"),
        ("omlox", {"event": "message", "payload": [OMLOX | {"crs": "EPSG:4326"}]}, "not-local"),
    ],
)
def test_what_is_no_position_on_the_floor_is_counted(adapter, document, reason):
    batch = decoded(adapter, document, UWB)
    assert (len(batch.observations), refused(batch)) == (0, {(reason, "uwb1"): 1})


def test_an_anchors_position_is_no_tags():
    assert not len(decoded("dwm1001", DWM1001, UWB, topic="dwm/node/10001/uplink/config"))


def test_an_impinj_reader_tells_of_its_antennas_its_preset_and_its_broker():
    unplugged = {"eventType": "antennaDisconnected", "antennaDisconnectedEvent": {"antennaPort": 1}}
    plugged = {"eventType": "antennaConnected", "antennaConnectedEvent": {"antennaPort": 1}}
    idle = {"eventType": "inventoryStatus", "inventoryStatusEvent": {"status": "idle"}}
    assert alive_after("impinj", IMPINJ, later=1e6) == ["ant1", "ant2"]
    assert alive_after("impinj", unplugged, IMPINJ, []) == ["ant2"]
    assert alive_after("impinj", unplugged, plugged) == ["ant1", "ant2"]
    assert alive_after("impinj", IMPINJ, idle) == alive_after("impinj", IMPINJ, b"connection lost") == []
    assert alive_after("impinj", b"connection lost", b"connected") == ["ant1", "ant2"]


def test_an_impinj_webhook_is_missed_when_its_empty_batches_stop():
    assert [alive_after("impinj", [], transport="webhook", later=later) for later in (9, 11)] == [["ant1", "ant2"], []]


def test_a_zebra_heartbeat_vouches_for_the_connected_antennas_for_a_while():
    def heartbeat(activity):
        radio = {"antennas": {"1": "connected", "2": "disconnected"}, "radioActivity": activity}
        return {"type": "heartbeat", "data": {"radio_control": radio}}

    assert [alive_after("zebra", heartbeat("active"), later=later) for later in (89, 91)] == [["ant1"], []]
    assert alive_after("zebra", heartbeat("active"), ZEBRA) == ["ant1", "ant2"]
    assert alive_after("zebra", heartbeat("inactive")) == []


@pytest.mark.parametrize(
    ("address", "shown"),
    [
        ("rtsp://admin:s3@c/r?t@192.0.2.20:554/live?channel=1", "rtsp://192.0.2.20:554/live?channel=1"),
        ("http://192.0.2.20/video?user=a&pwd=s3cret&size=2", "http://192.0.2.20/video?user=a&pwd=…&size=2"),
        ("/videos/a@b.mp4", "/videos/a@b.mp4"),
    ],
)
def test_an_address_is_shown_without_its_password(address, shown):
    assert redacted(address) == shown
