import base64
import hashlib
import hmac
import json
import queue
import socket
import ssl
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from django.db.models import F
from django.urls import reverse
from paho.mqtt.client import CallbackAPIVersion, Client
from pythonosc.osc_message import OscMessage

from tests.services.servers import Mosquitto
from tests.support import PATIENCE, program, wait_for
from tests.tracking.guidance.scenes import Person
from tests.venue.guidance.support import Show, add_exhibit
from venue.guidance.models import Cue, Delivery, Output
from venue.guidance.outputs import destinations, mqtt, outbox, tls, webhook
from venue.guidance.outputs.outbox import drain

NOW = 1010.0


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    for sender in (mqtt, webhook):
        monkeypatch.setattr(sender, "TIMEOUT", PATIENCE)


@pytest.fixture
def cued(floor):
    """An output with two cues waiting: a child has come and gone."""

    def make(address, **fields):
        output = Output.objects.create(venue=floor.venue, name="Lights", address=address, lifetime=60, **fields)
        Show(floor, start=1000).run((5, Person(1, "child")), (5,))
        return output

    return make


@pytest.fixture
def receiver():
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.posts.append((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
            if self.path == "/slow":
                server.released.wait(PATIENCE)
            self.send_response(server.statuses.pop(0) if server.statuses else 204)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.posts, server.statuses, server.url = [], [], f"http://127.0.0.1:{server.server_port}/cues"
        server.released = threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        yield server
        server.released.set()
        server.shutdown()


def states():
    return list(Delivery.objects.order_by("id").values_list("state", flat=True))


def resolving_to(monkeypatch, *ips):
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: [(0, 0, 0, "", (ip, 80)) for ip in ips])


def test_a_webhook_is_signed_and_sent_once(cued, receiver):
    output = cued(receiver.url)
    assert not receiver.posts
    drain(output.pk, lambda: NOW)
    drain(output.pk, lambda: NOW)
    (_, headers, body), _ = receiver.posts
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.new(base64.b64decode(output.secret[6:]), signed, hashlib.sha256).digest()
    assert headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"
    cue = Cue.objects.first()
    assert json.loads(body) == {
        **{"id": str(cue.uuid), "kind": "show", "time": cue.time, "venue": "museum", "floor": cue.exhibit.floor_id},
        **{"exhibit": "vase", "occupied": True, "languages": ["ja"], "rule": "", "topic": ""},
        "panels": [{"language": "ja", "traits": [["age_group", "child"]]}],
    }


def test_a_failed_cue_is_tried_again_after_a_pause_and_keeps_its_id_and_place(cued, receiver):
    output, receiver.statuses = cued(receiver.url), [503]
    drain(output.pk, lambda: NOW)
    drain(output.pk, lambda: NOW + 0.1)
    assert (len(receiver.posts), "503" in Delivery.objects.first().problem) == (1, True)
    drain(output.pk, lambda: NOW + 1)
    first, second = (str(cue.uuid) for cue in Cue.objects.order_by("id"))
    assert [headers["webhook-id"] for _, headers, _ in receiver.posts] == [first, first, second]
    assert states() == ["sent", "sent"]


def test_a_cue_expires_rather_than_arrive_late(cued, receiver):
    drain(cued(receiver.url).pk, lambda: 1064)
    assert (states(), len(receiver.posts)) == (["expired", "sent"], 1)


def test_a_redirect_is_not_followed(cued, receiver):
    receiver.statuses = [307]
    drain(cued(receiver.url).pk, lambda: NOW)
    assert [path for path, _, _ in receiver.posts] == ["/cues"]
    assert "redirects" in Delivery.objects.first().problem


@pytest.mark.django_db(transaction=True)
def test_a_slow_receiver_holds_up_neither_fusion_nor_another_receiver(cued, floor, receiver):
    floor.venue.outputs.create(name="Slow", address=receiver.url.replace("/cues", "/slow"), lifetime=60)
    quick = cued(receiver.url)
    Delivery.objects.update(expires=F("expires") + time.time())
    outbox.dispatch()
    wait_for(lambda: quick.deliveries.filter(state="sent").count() == 2, "the quick receiver")
    Show(floor, start=2000).run((5, Person(1, "en")))
    assert Delivery.objects.exclude(output=quick).filter(state="waiting").count() == 3
    receiver.released.set()
    outbox.finish()


@pytest.mark.parametrize(("name", "state"), [("localhost", "sent"), ("other.test", "waiting")])
def test_https_holds_the_certificate_against_the_name(cued, receiver, tmp_path, monkeypatch, name, state):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = f"req -x509 -nodes -newkey ed25519 -subj /CN={name} -addext subjectAltName=DNS:{name}".split()
    subprocess.run([program("openssl"), *request, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    receiver.get_request = lambda: (context.wrap_socket(receiver.socket.accept()[0], server_side=True), ("", 0))
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    tls.pinned_context.cache_clear()
    drain(cued(f"https://localhost:{receiver.server_port}/").pk, lambda: NOW)
    assert states() == [state, state]


def test_an_output_of_one_exhibit_hears_of_no_other(cued, floor, receiver):
    cued(receiver.url, exhibit=add_exhibit(floor))
    assert states() == []


def test_mqtt_reaches_a_real_broker_and_waits_out_its_absence(cued):
    heard = queue.Queue()
    with Mosquitto() as broker:
        output = cued(f"mqtt://127.0.0.1:{broker.port}/hall/cues")
        broker.stop()
        drain(output.pk, lambda: NOW)
        assert "could not be reached" in Delivery.objects.first().problem
        broker.start()
        listener = Client(CallbackAPIVersion.VERSION2)
        listener.on_subscribe = listener.on_message = lambda _client, _data, event, *_: heard.put(event)
        listener.connect("127.0.0.1", broker.port)
        listener.subscribe("hall/#", qos=1)
        listener.loop_start()
        heard.get(timeout=PATIENCE)
        drain(output.pk, lambda: NOW + 1)
        messages = [heard.get(timeout=PATIENCE) for _ in range(2)]
        listener.disconnect()
        listener.loop_stop()
    assert [(one.topic, json.loads(one.payload)["languages"]) for one in messages] == [
        ("hall/cues/vase/show", ["ja"]),
        ("hall/cues/vase/show", []),
    ]


def test_osc_carries_the_cue_and_no_syntax_from_the_exhibits_id(cued, vase):
    vase.key = "vase #1/*"
    vase.save()
    with socket.socket(type=socket.SOCK_DGRAM) as controller:
        controller.bind(("127.0.0.1", 0))
        controller.settimeout(PATIENCE)
        drain(cued(f"osc://127.0.0.1:{controller.getsockname()[1]}").pk, lambda: NOW)
        message = OscMessage(controller.recv(4096))
    assert (message.address, message.params[1:]) == ("/dosen/vase__1__/show", [1, "ja", 1, ""])


@pytest.mark.parametrize(
    "ip", ["169.254.7.7", "fe80::7%eth0", "::ffff:169.254.7.7", "64:ff9b::a9fe:707", "0.0.0.0", "fd00:ec2::254"]
)
def test_a_name_with_any_forbidden_address_is_refused(monkeypatch, ip):
    resolving_to(monkeypatch, "192.0.2.1", ip)
    with pytest.raises(destinations.OutputError, match="Link-local"):
        destinations.resolve("http://controller.test/")


def test_the_address_is_checked_again_at_every_sending(cued, receiver, monkeypatch):
    output = cued(receiver.url)
    monkeypatch.setattr(destinations, "is_forbidden", lambda ip: True)
    drain(output.pk, lambda: NOW)
    assert (receiver.posts, "Link-local" in Delivery.objects.first().problem) == ([], True)


def test_the_checked_address_is_the_one_connected_to(cued, receiver, monkeypatch):
    real, asked = socket.getaddrinfo, []
    monkeypatch.setattr(socket, "getaddrinfo", lambda host, *a, **k: asked.append(host) or real("127.0.0.1", *a, **k))
    drain(cued(receiver.url.replace("127.0.0.1", "controller.test")).pk, lambda: NOW)
    assert asked.count("controller.test") == 1
    assert receiver.posts[0][1]["Host"] == f"controller.test:{receiver.server_port}"


@pytest.mark.parametrize(
    "address", ["lights", "file:///cues", "osc://host", "http://host:x", "http://[", "mqtt://host/#"]
)
def test_an_address_that_cannot_work_is_refused(monkeypatch, address):
    resolving_to(monkeypatch, "192.0.2.1")
    with pytest.raises(destinations.OutputError):
        destinations.resolve(address)


def test_only_an_administrator_sets_a_destination_and_its_password_is_never_shown(client, member, floor):
    page = reverse("guidance:outputs", args=["museum"])
    fields = {"name": "Broker", "address": "mqtt://dosen:hunter2@127.0.0.1:1/a", "lifetime": 10}
    client.force_login(member("curator"))
    assert client.post(page, fields).status_code == 403
    client.force_login(member())
    text = client.post(page, fields, follow=True).text
    assert ("mqtt://127.0.0.1:1" in text, "hunter2" in text + floor.venue.audit_entries.get().subject) == (True, False)
