"""Production settings behind deploy/nginx.conf, with only its ports and paths changed."""

import json
import os
import re
import socket
import ssl
import subprocess
from unittest import mock

import httpx
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from tests.services.commands import dosen
from tests.services.deployments import Deployment
from tests.services.servers import Server
from tests.support import PATIENCE, ROOT, free_port, program, wait_for
from tracking.simulation import small_room

PRODUCTION = {"DOSEN_HTTPS": "true", "DOSEN_HOSTS": "dosen.example.org", "DOSEN_LOG_JSON": "true"}
PASSWORD = "seven quiet rooms"


class Nginx(Server):
    def __init__(self, upstream):
        super().__init__()
        self.upstream, self.address = upstream, f"https://127.0.0.1:{self.port}"
        subject = ["-subj", "/CN=dosen", "-addext", "subjectAltName=IP:127.0.0.1"]
        key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "privkey.pem"]
        make = [program("openssl"), "req", "-x509", *subject, *key, "-out", "fullchain.pem"]
        subprocess.run(make, cwd=self.folder, check=True, capture_output=True)
        self.trust = ssl.create_default_context(cafile=self.folder / "fullchain.pem")

    def command(self):
        site = (ROOT / "deploy/nginx.conf").read_text()
        site = site.replace("127.0.0.1:8000", f"127.0.0.1:{self.upstream}").replace("/etc/dosen/tls", str(self.folder))
        site = site.replace("listen 80;", f"listen 127.0.0.1:{free_port()};")
        site = site.replace("listen 443 ", f"listen 127.0.0.1:{self.port} ")
        spare = "".join(f"{kind}_temp_path .;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        main = f"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {spare}\n{site} }}"
        (self.folder / "nginx.conf").write_text(main)
        return [program("nginx"), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"]


@pytest.fixture(scope="module")
def deployment():
    with mock.patch.dict(os.environ, PRODUCTION), Deployment() as running:
        yield running


@pytest.fixture
def proxy(deployment):
    with Nginx(deployment.port) as nginx:
        yield nginx


def test_the_production_settings_pass_djangos_checks(deployment):
    assert "no issues (0 silenced)" in dosen(deployment, "check", "--deploy", "--fail-level", "WARNING")


def test_pages_forms_and_sockets_work_through_tls_and_only_for_this_site(deployment, proxy):
    [link] = re.findall(r"https://dosen.example.org(/first-run/\w+/)", deployment.log())
    with httpx.Client(base_url=proxy.address, verify=proxy.trust, trust_env=False, timeout=PATIENCE) as web:

        def post(path, origin=proxy.address, **fields):
            return web.post(
                path, data={**fields, "csrfmiddlewaretoken": web.cookies["csrftoken"]}, headers={"Origin": origin}
            )

        page = web.get(link)
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        assert "default-src 'self'" in page.headers["Content-Security-Policy"]
        director = {"username": "director", "password1": PASSWORD, "password2": PASSWORD}
        assert post(link, "https://elsewhere.example", **director).status_code == 403
        assert post(link, **director).status_code == 302
        assert [cookie.secure for cookie in web.cookies.jar] == [True, True]
        assert web.get("/static/visitors/desk.js").headers["Content-Encoding"] == "gzip"

        [floor], token, _ = deployment.clerk("furnish", "museum", small_room().layout, 1)
        bearer = {"Authorization": f"Bearer {token}"}
        assert web.post("/api/v1/venues/museum/observations", json={"batch": "1"}, headers=bearer).status_code == 200

        def open_map(origin):
            route = f"{proxy.address.replace('https', 'wss')}/ws/v/museum/floors/{floor}/"
            cookie = {"Cookie": f"sessionid={web.cookies['sessionid']}"}
            return connect(
                route, ssl=proxy.trust, origin=origin, additional_headers=cookie, proxy=None, open_timeout=PATIENCE
            )

        with pytest.raises(InvalidStatus):
            open_map("https://elsewhere.example")
        with open_map(proxy.address) as live:
            assert json.loads(live.recv(PATIENCE))["type"] == "status"
            post("/sign-out/")
            with pytest.raises(ConnectionClosed):
                wait_for(lambda: not live.recv(PATIENCE), "the socket to close")
            assert live.close_code == 4403

        assert web.get(link).status_code == 404
    logged = [json.loads(line) for line in deployment.log().splitlines() if line.startswith("{")]
    assert "Not Found: /first-run/…/" in [line["message"] for line in logged]


def test_plain_http_is_for_probes_only(deployment):
    with httpx.Client(base_url=deployment.address, trust_env=False, timeout=PATIENCE) as web:
        assert web.get("/readyz").status_code == 200
        assert web.get("/sign-in/").headers["Location"].startswith("https://")
        assert web.get("/readyz", headers={"Host": "elsewhere.example"}).status_code == 400


def test_an_oversized_body_is_refused_before_it_is_sent(deployment):
    with socket.create_connection(("127.0.0.1", deployment.port), PATIENCE) as link:
        link.sendall(b"POST /sign-in/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n" % (65 << 20))
        assert link.makefile("rb").readline().split()[1] == b"413"
    endless = iter([bytes(1 << 20)] * 65)
    assert (
        httpx.post(f"{deployment.address}/sign-in/", content=endless, trust_env=False, timeout=PATIENCE).status_code
        == 413
    )
