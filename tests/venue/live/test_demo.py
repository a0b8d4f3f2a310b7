import numpy as np
import pytest
from django.core.management import CommandError, call_command

from ingest.recording import Recording, VenueFile
from tracking.frames import Holder
from tracking.layout import Camera, Layout
from tracking.observations import Detections, Observations, Outage
from venue.live.demo.shows import Playback


@pytest.fixture
def playback():
    seen = Detections.from_rows([(5000 + tick / 5, "cam", tick, 0) for tick in range(16)])
    layout = Layout(bounds=(0, 0, 20, 5), cameras=(Camera(id="cam"),))
    holders, outages = {"A1": Holder("a", {"language": ("ja",)})}, (Outage("cam", 5001, 5002),)
    return Playback(
        Recording(venue=VenueFile(layout=layout), observations=Observations(seen), holders=holders, outages=outages)
    )


def test_a_recording_repeats_whole_with_its_tags_lent_anew_each_time(playback):
    parts = [playback.play(round(tick / 5, 3), round((tick + 1) / 5, 3)) for tick in range(100)]
    seen = Observations.join(observations for observations, _ in parts).detections
    assert seen.x.tolist() == 2 * list(range(16))
    assert np.allclose(seen.time[[0, 15, 16]], [1, 4, 11])
    loans = [(loan.time, loan.holder is not None) for _, loans in parts for loan in loans]
    assert loans == [(0.5, True), (7, False), (10.5, True), (17, False)]
    assert playback.languages == ["ja"]


def test_a_recorded_outage_is_played_too(playback):
    assert [playback.alive(time) for time in (1.5, 2.5, 3.5, 12.5)] == [["cam"], [], ["cam"], []]


def test_the_demo_never_runs_in_a_real_store():
    with pytest.raises(CommandError, match="store of its own"):
        call_command("demo")


def test_the_link_that_signs_in_does_nothing_outside_the_demo(client, venue):
    assert client.get("/demo/anything/").status_code == 404
