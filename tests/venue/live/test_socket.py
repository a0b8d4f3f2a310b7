"""The consumer is driven as a server would drive it, so that a test decides when a write can finish."""

import asyncio
import json
from contextlib import asynccontextmanager, suppress

import pytest
from channels.layers import get_channel_layer
from django.conf import settings
from redis.exceptions import RedisError

from tests.services.servers import Redis
from tests.support import PATIENCE
from venue.live import feeds
from venue.live.stages import group_of

pytestmark = pytest.mark.django_db(transaction=True)


class Browser:
    def __init__(self):
        self.incoming, self.reading = asyncio.Queue(), asyncio.Event()
        self.frames, self.statuses, self.closed, self.writes = [], [], False, 0
        self.reading.set()

    async def take(self, event):
        self.writes += 1
        await self.reading.wait()
        self.closed |= event["type"] == "websocket.close"
        if text := event.get("text"):
            (self.statuses if json.loads(text)["type"] == "status" else self.frames).append(text)

    def ask(self):
        self.incoming.put_nowait({"type": "websocket.receive", "text": '{"type": "next"}'})


async def until(condition, doing=None):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            if doing:
                await doing()
            await asyncio.sleep(0.01)


def frame(number):
    return json.dumps({"type": "frame", "time": number})


async def publish(floor, number, *reaching):
    """Frames may be dropped, so it is sent until those browsers have it."""

    async def send():
        with suppress(RedisError):
            await get_channel_layer().group_send(group_of(floor.pk), {"type": "frame", "text": frame(number)})

    await until(lambda: all(browser.frames[-1:] == [frame(number)] for browser in reaching), send)


@pytest.fixture
def open_map(client, member, floor, monkeypatch):
    from venue.config.asgi import application

    monkeypatch.setattr(feeds, "PULSE", 0.05)
    monkeypatch.setattr(feeds, "FRESH", PATIENCE)
    client.force_login(member("operator"))
    cookie = f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"
    headers = [(b"cookie", cookie.encode()), (b"origin", b"http://localhost"), (b"host", b"localhost")]

    @asynccontextmanager
    async def opened(floor_id=floor.pk):
        browser = Browser()
        scope = {"type": "websocket", "path": f"/ws/v/museum/floors/{floor_id}/", "headers": headers}
        browser.incoming.put_nowait({"type": "websocket.connect"})
        task = asyncio.create_task(application(scope, browser.incoming.get, browser.take))
        await until(lambda: browser.statuses or browser.closed)
        yield browser
        browser.incoming.put_nowait({"type": "websocket.disconnect", "code": 1001})
        await task

    return opened


def test_a_browser_that_stops_reading_delays_nobody_and_resumes_at_the_newest_frame(floor, open_map):
    async def walk():
        async with open_map() as stuck, open_map() as other:
            stuck.reading.clear()
            writes = stuck.writes
            for number in range(30):
                await publish(floor, number, other)
            assert stuck.writes == writes + 1
            stuck.reading.set()
            await until(lambda: frame(29) in stuck.frames)
            assert set(stuck.frames[1:]) <= {frame(29)}

    asyncio.run(walk())


def test_a_browser_that_asks_gets_a_frame_for_each_asking(floor, open_map):
    async def walk():
        async with open_map() as asking, open_map() as other:
            asking.ask()
            await until(asking.incoming.empty)
            heard = len(asking.statuses)
            await until(lambda: len(asking.statuses) > heard + 1)
            for number in range(5):
                await publish(floor, number, other)
            assert asking.frames == [frame(0)]
            asking.ask()
            await until(lambda: len(asking.frames) > 1)
            assert asking.frames == [frame(0), frame(4)]

    asyncio.run(walk())


def test_maps_share_one_subscription_which_ends_with_the_last(floor, open_map):
    async def walk():
        groups = get_channel_layer().groups
        async with open_map() as first:
            await publish(floor, 1, first)
            async with open_map() as second:
                await until(lambda: second.frames)
                assert len(groups[group_of(floor.pk)]) == 1
            await publish(floor, 2, first)
        await until(lambda: group_of(floor.pk) not in groups)

    asyncio.run(walk())


def test_a_floor_that_the_venue_does_not_have_is_refused(floor, open_map):
    async def walk():
        async with open_map(floor.pk + 1) as browser:
            assert browser.closed

    asyncio.run(walk())


def test_a_socket_opens_without_redis_and_goes_on_after_it_restarts_empty(floor, open_map, settings):
    async def walk(redis):
        redis.stop()
        async with open_map() as browser:
            redis.start()
            await publish(floor, 1, browser)
            redis.stop()
            heard = len(browser.statuses)
            await until(lambda: len(browser.statuses) > heard + 2)
            redis.start()
            await publish(floor, 2, browser)
            assert not browser.closed

    with Redis() as redis:
        layer = {"BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer", "CONFIG": {"hosts": [redis.url]}}
        settings.CHANNEL_LAYERS = {"default": layer}
        asyncio.run(walk(redis))
