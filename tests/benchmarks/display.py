"""From the observation that decides a change to the changed display, in Chromium.

A simulated museum posts its observations in real time to `dosen serve`, in a process of its own. The clock starts at
the time of the tick that made the decision, and stops once the browser has painted it.
"""

import argparse
import math
import os
import subprocess
import sys
import time
from itertools import groupby

import django
import httpx
import numpy as np
from playwright.sync_api import sync_playwright

from ingest.batches import Batch, dump_batch
from tests.support import ROOT, free_port, listening, program, wait_for
from tracking.frames import TICK
from tracking.geometry import inside
from tracking.simulation import LANGUAGES, museum, simulate

TARGET = 500
WARM_UP = 10
NOTE_PAINTS = """() => {
  window.paints = [];
  const panels = document.getElementById("panels");
  new MutationObserver(() => {
    const shown = [...panels.children].map((panel) => Number(panel.dataset.key));
    requestAnimationFrame(() => setTimeout(() => paints.push([Date.now() / 1000, shown])));
  }).observe(panels, { childList: true });
}"""


def prepare(run):
    """A furnished floor in a throw-away store, with every tag out, and an ingest token."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.core.management import call_command

    from venue.guidance.demo import furnish
    from venue.places.layouts import apply_layout
    from venue.places.models import Floor, Token, Venue
    from venue.visitors.holdings import issue

    call_command("migrate", verbosity=0)
    venue = Venue.objects.create(slug="bench", name="Bench", languages=list(LANGUAGES))
    floor = Floor(venue=venue, name="Floor")
    apply_layout(floor, run.layout)
    furnish(venue)
    for code, holder in run.holders.items():
        declared = {name: holder.attributes[name][0] for name in ("language", "age_group")}
        issue(venue.tags.create(code=code), venue.visitors.create(**declared, height=holder.height))
    return floor, Token.issue(venue, "bench")


def busiest(floor, run):
    """The exhibits that the most tagged people stand at, and so whose displays change most."""
    truth = run.truth[run.truth.tag != ""]
    places = np.column_stack([truth.x, truth.y])
    return sorted(floor.exhibits.all(), key=lambda one: -len(set(truth.tag[inside(places, one.polygon)])))


def open_display(browser, site, exhibit):
    token, digest = exhibit.displays.model.new_token()
    exhibit.displays.create(name="Bench", digest=digest)
    page = browser.new_page(viewport={"width": 1920, "height": 1080})
    page.goto(f"{site}/display/#{token}")
    page.wait_for_selector("article")
    page.evaluate(NOTE_PAINTS)
    return page


def post_in_real_time(site, token, run, seconds):
    """Gives the time at which the run began."""
    start, alive = math.ceil(time.time()), tuple(one.id for one in run.layout.cameras + run.layout.readers)
    with httpx.Client(base_url=site, headers={"Authorization": f"Bearer {token}"}, timeout=60, trust_env=False) as api:
        for tick in range(1, round(seconds / TICK) + 1):
            seen, until = run.observations.between((tick - 1) * TICK, tick * TICK), round(start + tick * TICK, 1)
            body = dump_batch(Batch(str(tick), seen.shifted(start), sender="bench", until=until, alive=alive))
            time.sleep(max(until - time.time(), 0))
            headers = {"Content-Type": "application/json"}
            api.post("/api/v1/venues/bench/observations", content=body, headers=headers).raise_for_status()
    return start


def delays(exhibit, paints, since):
    """In seconds, for each stored cue that changed what is shown. Infinite for one that never appeared."""
    from venue.guidance import screens
    from venue.guidance.shelf import Shelf

    shelf = Shelf(exhibit, LANGUAGES)
    cues = exhibit.cues.filter(kind="show").order_by("time", "id")
    default = [shelf.choose(shelf.default).pk]
    shows = [
        (-math.inf, default),
        *((cue.time, screens.show(shelf, cue.detail)["variants"] or default) for cue in cues),
    ]
    for variants, alike in groupby(shows, lambda show: show[1]):
        decided, _ = next(alike)
        if decided >= since:
            yield min((at - decided for at, shown in paints if at >= decided and shown == variants), default=math.inf)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=80)
    parser.add_argument("--displays", type=int, default=10)
    parser.add_argument("--seconds", type=int, default=80)
    options = parser.parse_args()
    run = simulate(museum(), WARM_UP + options.seconds, people=options.people)
    floor, token = prepare(run)
    port = free_port()
    site, command = f"http://127.0.0.1:{port}", [sys.executable, "manage.py", "serve", "--port", str(port)]
    product = {**os.environ, "DJANGO_SETTINGS_MODULE": "venue.config.settings"}
    with subprocess.Popen(command, cwd=ROOT, env=product, stdout=subprocess.DEVNULL) as server:
        try:
            wait_for(lambda: listening(port), "the server")
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=program("chromium"))
                pages = {one: open_display(browser, site, one) for one in busiest(floor, run)[: options.displays]}
                start = post_in_real_time(site, token, run, WARM_UP + options.seconds)
                time.sleep(3)
                paints = {exhibit: page.evaluate("paints") for exhibit, page in pages.items()}
        finally:
            server.terminate()

    found = 1000 * np.array([delay for one in paints for delay in delays(one, paints[one], start + WARM_UP)])
    if not len(found):
        sys.exit("No display changed. Run it for longer, or with more people.")
    median, p95 = np.percentile(found, [50, 95], method="higher")
    print(f"{options.people} simulated people, {options.displays} displays of 1920 x 1080 in headless Chromium")
    print(f"changes                       {len(found):6}   of which never painted: {np.isinf(found).sum()}")
    print(f"observation to paint, median  {median:6.0f} ms")
    print(f"observation to paint, p95     {p95:6.0f} ms   target {TARGET} or less")


if __name__ == "__main__":
    main()
