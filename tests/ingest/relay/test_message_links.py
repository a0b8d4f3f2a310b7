import json
import subprocess
import threading

import pytest
from paho.mqtt import publish
from websockets.sync.server import serve

from tests.ingest.samples import DWM1001, EPC, IMPINJ, NOW, OMLOX, encoded
from tests.services.servers import Mosquitto
from tests.support import program, wait_for

LOCATION = "dwm/node/1a2b/uplink/location"


class Guarded(Mosquitto):
    def command(self):
        passwords = self.folder / "passwords"
        subprocess.run([program("mosquitto_passwd"), "-c", "-b", passwords, "dosen", "p@ss/word"], check=True)
        # Started by root, the broker reads the file as another user.
        self.folder.chmod(0o755)
        passwords.chmod(0o644)
        (self.folder / "mosquitto.conf").write_text(f"listener {self.port} 127.0.0.1\npassword_file {passwords}\n")
        return [program("mosquitto"), "-c", self.folder / "mosquitto.conf"]


class Encrypted(Mosquitto):
    def command(self):
        self.certificate, key = self.folder / "certificate.pem", self.folder / "key.pem"
        subject = ["-subj", "/CN=broker", "-addext", "subjectAltName=IP:127.0.0.1"]
        request = ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", *subject]
        subprocess.run([program("openssl"), *request, "-keyout", key, "-out", self.certificate], check=True)
        self.folder.chmod(0o755)
        key.chmod(0o644)
        listener = f"listener {self.port} 127.0.0.1\nallow_anonymous true\n"
        (self.folder / "mosquitto.conf").write_text(f"{listener}certfile {self.certificate}\nkeyfile {key}\n")
        return [program("mosquitto"), "-c", self.folder / "mosquitto.conf"]


@pytest.fixture
def broker():
    with Mosquitto() as server:
        server.address = f"mqtt://127.0.0.1:{server.port}"
        server.send = lambda topic, payload, **how: publish.single(
            topic, encoded(payload), qos=1, hostname="127.0.0.1", port=server.port, **how
        )
        yield server


def connected(link):
    wait_for(lambda: link.report()["connected"], "the connection")
    return link


def test_reads_and_health_come_through_a_broker_and_through_its_restart(broker, connect):
    link = connected(connect(transport="mqtt", adapter="impinj", address=broker.address, devices={"2": "ant2"}))
    assert link.alive() == []
    broker.send("impinj/events", b"\xff garbage")
    broker.send("impinj/events", IMPINJ)
    assert wait_for(lambda: list(link.seen.reads.rows())) == [(NOW, "ant2", EPC, -58.5)]
    assert (link.alive(), link.batches[0].rejections[0].reason) == (["ant2"], "unreadable")

    broker.stop()
    wait_for(lambda: link.alive() == [], "the reader to be down")
    broker.start()
    connected(link)
    broker.send("impinj/events", IMPINJ)
    broker.send("impinj/will", b"connection lost")
    wait_for(lambda: len(link.seen) == 2 and link.alive() == [], "the second read and the will")


def test_a_backlog_with_no_times_of_its_own_is_never_taken_for_the_present(broker, connect):
    spec = {"transport": "mqtt", "adapter": "dwm1001", "address": broker.address, "devices": {"*": "uwb1"}}
    connected(connect(**spec)).stop()
    broker.send(LOCATION, DWM1001)
    broker.send(LOCATION, DWM1001, retain=True)
    link = connected(connect(**spec))
    broker.send(LOCATION, {"position": {"x": 1, "y": 2}})
    wait_for(lambda: 1 in link.seen.fixes.x, "the new fix")
    assert link.seen.fixes.x.tolist() == [1]


def test_a_password_is_used_and_never_told(connect, caplog):
    caplog.set_level("INFO", "ingest")
    with Guarded() as broker:
        right, wrong = (
            connect(transport="mqtt", adapter="dosen", address=f"mqtt://dosen:{password}@127.0.0.1:{broker.port}")
            for password in ("p%40ss%2Fword", "wr0ng")
        )
        connected(right)
        wait_for(lambda: "Check the user name and password" in wrong.report()["trouble"], "the refusal")
    assert f"mqtt://127.0.0.1:{broker.port}" in caplog.text
    assert not any(secret in caplog.text for secret in ("p%40ss", "p@ss", "wr0ng"))


def test_a_brokers_certificate_must_be_trusted(connect):
    with Encrypted() as broker:
        spec = {"transport": "mqtt", "adapter": "dosen", "address": f"mqtts://127.0.0.1:{broker.port}"}
        stranger = connect(**spec)
        wait_for(lambda: "certificate verify failed" in stranger.report()["trouble"], "the refusal")
        connected(connect(**spec, options={"certificate": str(broker.certificate)}))


def test_an_omlox_hub_is_subscribed_to_again_after_it_hangs_up(connect):
    asked = []

    def hub(socket):
        asked.append(json.loads(socket.recv()))
        socket.send('{"event": "subscribed", "topic": "location_updates"}')
        socket.send(json.dumps({"event": "message", "topic": "location_updates", "payload": [OMLOX]}))

    with serve(hub, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"ws://127.0.0.1:{server.socket.getsockname()[1]}/v2/ws/socket"
        link = connect(transport="websocket", adapter="omlox", address=address, devices={"hall": "uwb1"})
        wait_for(lambda: len(link.seen) >= 2, "a fix from each of two connections")
        link.stop()
    assert asked[:2] == [{"event": "subscribe", "topic": "location_updates"}] * 2
    assert set(link.seen.fixes.rows()) == {(NOW, "uwb1", "10001", 3.5, 7.0)}
