"""The sockets of the real application, driven through ASGI."""

import asyncio
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from asgiref.testing import ApplicationCommunicator
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.db import connections
from django.test import Client

from tests.support import PATIENCE
from tests.venue.accounts import matrix
from venue.accounts.consumers import REVOKED, VenueConsumer
from venue.accounts.models import Role
from venue.config.asgi import application

pytestmark = pytest.mark.django_db(transaction=True)


def cookie_of(user):
    browser = Client()
    browser.force_login(user)
    return f"sessionid={browser.cookies['sessionid'].value}"


def path_of(route, things):
    return "/" + re.sub(r"<int:(\w+)>", lambda kind: str(getattr(things, kind[1]).pk), route).replace(
        "<slug:venue>", "museum"
    )


def opened(path, cookie, *, origin="http://localhost", then=None):
    """Whether the socket is accepted; or with `then`, the code that it is closed with after that has run."""

    async def talk():
        headers = [(b"origin", origin.encode()), (b"cookie", cookie.encode())]
        socket = ApplicationCommunicator(application, {"type": "websocket", "path": path, "headers": headers})
        await socket.send_input({"type": "websocket.connect"})
        try:
            accepted = (await socket.receive_output(PATIENCE))["type"] == "websocket.accept"
            if not (accepted and then):
                return accepted
            await asyncio.to_thread(lambda: (then(), connections.close_all()))
            async with asyncio.timeout(PATIENCE):
                while (message := await socket.receive_output(PATIENCE))["type"] != "websocket.close":
                    pass
            return message["code"]
        finally:
            await socket.send_input({"type": "websocket.disconnect", "code": 1000})
            await socket.wait(PATIENCE)

    # In a thread, because a browser test may have left its own loop running in this one.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, talk()).result()


def test_each_socket_admits_its_roles_from_this_site_to_this_venues_things(ours, theirs, member, outsider):
    cookies = {role: cookie_of(member(role)) for role in Role.values} | {"outsider": cookie_of(outsider), "": ""}
    for route, roles in matrix.SOCKETS.items():
        assert {who for who, cookie in cookies.items() if opened(path_of(route, ours), cookie)} == roles
        assert not opened(path_of(route, theirs), cookies["administrator"])
        assert not opened(path_of(route, ours), cookies["administrator"], origin="https://elsewhere.example")


def test_an_open_socket_closes_however_access_ends(ours, member, monkeypatch):
    monkeypatch.setattr(VenueConsumer, "recheck_every", 0.05)
    user = User.objects.filter(username="the-operator")
    endings = [
        lambda: user.get().memberships.all().delete(),
        lambda: user.get().memberships.update(role="desk"),
        lambda: user.update(password=user.get().password + "changed"),
        lambda: Session.objects.all().delete(),
        lambda: Session.objects.update(expire_date="2020-01-01T00:00Z"),
        lambda: user.delete(),
    ]
    for route in matrix.SOCKETS:
        closings = [opened(path_of(route, ours), cookie_of(member("operator")), then=end) for end in endings]
        assert closings == [REVOKED] * len(endings)
