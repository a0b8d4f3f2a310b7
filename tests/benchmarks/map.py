"""Frames a second of the live map in Chromium, and what a frame costs the server.

The people are simulated and sent at their true places, so that the figure is the map's and not the engine's.
"""

import argparse
import os
import socket
import statistics
import threading
import time
from itertools import pairwise

import django
import numpy as np
import psutil
import uvicorn
from playwright.sync_api import sync_playwright

from tests.support import program, wait_for
from tracking.frames import TICK
from tracking.simulation import LANGUAGES, day_of_visits, museum

TARGET = 30
WARM_UP = 5
COUNT_PAINTS = """async (seconds) => {
  const { plan } = await import("/static/live/map.js"), times = [];
  plan.addLayer((context, plan, now) => void times.push(now));
  await new Promise((done) => setTimeout(done, seconds * 1000));
  return times;
}"""


def frames_of(scene, people, seconds):
    """Each person is somewhere in the middle of a visit, so that the crowd is whole throughout."""
    from tests.venue.live.steps import Walker, frame_of

    random, times = np.random.default_rng(0), np.arange(0, seconds, TICK)
    visits = [visit for visit in day_of_visits(scene, 0, 36000, 2 * people) if visit.end - visit.start > seconds]
    paths = [visit.at(random.uniform(visit.start, visit.end - seconds) + times) for visit in visits[:people]]
    holders = {f"T{track}": visit.holder for track, visit in enumerate(visits) if visit.tagged}
    chances = [{f"T{n}": 0.95 if n % 5 else 0.6} if visit.tagged else {} for n, visit in enumerate(visits)]
    start = time.time() // 1
    for tick, moment in enumerate(times):
        yield frame_of(start + moment, [Walker(n, *path[tick], chances[n]) for n, path in enumerate(paths)], holders)


def prepare(layout):
    """A floor in a throw-away store, and a session cookie."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.contrib.auth.models import User
    from django.core.management import call_command
    from django.test import Client

    from venue.places.layouts import apply_layout
    from venue.places.models import Floor, Venue

    call_command("migrate", verbosity=0)
    floor = Floor(venue=Venue.objects.create(slug="bench", name="Bench", languages=list(LANGUAGES)), name="Floor")
    apply_layout(floor, layout)
    client = Client()
    client.force_login(User.objects.create_superuser("bench"))
    return floor, {"name": "sessionid", "value": client.cookies["sessionid"].value}


def send(floor, frames, costs):
    from tests.venue.live.steps import step_of
    from venue.live.stages import MapStage

    stage, began = MapStage(floor, None), time.monotonic()
    for tick, frame in enumerate(frames):
        time.sleep(max(began + tick * TICK - time.monotonic(), 0))
        before = time.thread_time()
        stage.advance(step_of(floor, frame.time, frames=[frame]))
        costs.append(time.thread_time() - before)


def browser_cpu():
    return sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children(recursive=True))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=500)
    parser.add_argument("--seconds", type=int, default=15)
    options = parser.parse_args()
    floor, cookie = prepare(museum().layout)
    frames, costs = list(frames_of(museum(), options.people, WARM_UP + options.seconds + 2)), []

    listener = socket.create_server(("127.0.0.1", 0))
    site = f"http://127.0.0.1:{listener.getsockname()[1]}"
    server = uvicorn.Server(uvicorn.Config("venue.config.asgi:application", log_config=None))
    serving = threading.Thread(target=server.run, args=[[listener]], daemon=True)
    serving.start()
    wait_for(lambda: server.started, "the server")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"))
        page = browser.new_page(viewport={"width": 1920, "height": 1080})
        page.context.add_cookies([cookie | {"url": site}])
        page.goto(f"{site}/v/bench/map/")
        sender = threading.Thread(target=send, args=[floor, frames, costs])
        sender.start()
        page.wait_for_timeout(WARM_UP * 1000)
        spent = -browser_cpu()
        paints, people = page.evaluate(COUNT_PAINTS, options.seconds), page.inner_text("#total")
        spent += browser_cpu()
        sender.join()
    server.should_exit = True
    serving.join()

    gaps = [later - earlier for earlier, later in pairwise(paints)]
    print(f"{people} simulated people with trails, 1920 x 1080, headless Chromium")
    print(f"frames a second      {len(paints) / options.seconds:6.1f}   target {TARGET} or more")
    print(f"between frames, p95  {statistics.quantiles(gaps, n=20)[-1]:6.1f} ms")
    print(f"browser CPU a paint  {1000 * spent / len(paints):6.1f} ms")
    print(f"server CPU a frame   {1000 * statistics.mean(costs):6.2f} ms")


if __name__ == "__main__":
    main()
