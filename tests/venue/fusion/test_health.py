"""Device health and outages, on a clock that the test moves."""

from types import SimpleNamespace

import pytest

from tests.venue.fusion.scenes import START, heard, people
from tracking.observations import Observations
from venue.fusion import health, log, reception
from venue.fusion.now import fuse_now

NOTHING = Observations()


@pytest.fixture
def room(floor, monkeypatch):
    """`post(at, rows)` arrives `at` seconds after START, and `status(key, at)` looks then."""
    clock = SimpleNamespace(now=START)
    for module in (log, reception, health):
        monkeypatch.setattr(module, "time", SimpleNamespace(time=lambda: clock.now))

    def post(at, rows=NOTHING, **options):
        clock.now = START + at
        log.accept(floor.venue, f"{at} {len(rows)}", rows.shifted(START), **options)
        reception.write_all()

    def status(key, at=None):
        return health.devices(floor.venue, clock.now if at is None else START + at)[key]

    return SimpleNamespace(post=post, status=status)


def outages(floor):
    fuse_now(floor)
    return [(row.device, row.start - START, row.end and row.end - START) for row in floor.outages.order_by("start")]


def test_an_empty_room_is_silent_and_not_down(room, floor):
    floor.venue.tags.create(code="A")
    assert room.status("cam1").state == "never"
    room.post(0, Observations.join([people(0, 2), heard(0, "A")]))
    assert (room.status("cam1").state, room.status("cam1").last_seen) == ("ok", START)
    room.post(100, people(100, camera="cam2"))
    assert [room.status(key).state for key in ("cam1", "ant1", "cam2")] == ["silent", "silent", "ok"]
    assert outages(floor) == []


def test_a_device_whose_heartbeat_stops_is_down_until_it_returns(room, floor, recorder):
    for second in range(25):
        room.post(second, people(second), alive=["cam1", "ant1"] if second < 10 else ["cam1"])
    assert (room.status("ant1").state, room.status("cam1").state) == ("down", "ok")
    assert outages(floor) == [("ant1", 14, None)]
    room.post(25, alive=["cam1", "ant1"])
    assert room.status("ant1").state == "ok"
    assert outages(floor) == [("ant1", 14, 25)]


def test_a_slow_heartbeat_is_given_its_time(room, floor):
    for second in (0, 30, 60):
        room.post(second, alive=["ant1"], alive_for=90)
    assert (room.status("ant1", 149).state, room.status("ant1", 151).state) == ("ok", "down")
    assert outages(floor) == []


def test_a_camera_that_stops_in_the_middle_of_a_crowd_is_down(room, floor):
    room.post(0, people(0, 6))
    room.post(20, people(20, camera="cam2"))
    assert room.status("cam1").state == "down"
    assert outages(floor) == [("cam1", 5, None)]
    floor.cameras.filter(key="cam1").delete()
    floor.revise()
    assert outages(floor) == [("cam1", 5, 20)]


def test_a_delay_is_no_outage_but_a_gap_is(room, floor):
    for second in (*range(20), 50):
        room.post(second if second < 5 else 300 + second, until=START + second, alive=["cam1"])
    assert outages(floor) == [("cam1", 24, 50)]


def test_rate_and_clock_offset(room):
    for second in range(30):
        room.post(second + second % 3 / 4, Observations.join([people(second, 3), people(second + 7, camera="cam2")]))
    assert room.status("cam1").rate == pytest.approx(3, rel=0.1)
    assert room.status("cam1", 100).rate < 0.01
    assert (room.status("cam1").clock_offset, room.status("cam1").warnings) == (0, ())
    assert (room.status("cam2").clock_offset, room.status("cam2").warnings) == (7, ("clock",))


def test_a_quiet_antenna_is_not_blamed_for_a_backlog(room, floor):
    floor.venue.tags.create(code="A")
    room.post(20, heard(0, "A"), alive=["ant1"])
    assert room.status("ant1").warnings == ("clock",)
    for second in range(21, 28):
        room.post(second, alive=["ant1"])
    assert room.status("ant1").warnings == ()


def test_a_reader_that_reports_each_tag_once_is_found_out(room, floor):
    tags = [floor.venue.tags.create(code=f"T{number}").code for number in range(12)]
    for second, tag in enumerate(tags):
        room.post(second, heard(second, tag))
    assert room.status("ant1").warnings == ("once",)
    room.post(12, heard(12, *tags * 3))
    assert room.status("ant1").warnings == ()


@pytest.mark.parametrize("jump", [3600, -3600, 9 * 3600, 777.25])
def test_a_clock_that_jumps_is_corrected_and_reported(room, floor, jump):
    for second in range(9):
        room.post(second, people(second + (jump if 3 <= second < 6 else 0)))
        assert ("jumped" in room.status("cam1").warnings) == (3 <= second < 6)
    assert (log.read(floor).detections.time - START).tolist() == list(range(9))


def test_an_odd_jump_back_is_believed_once_it_keeps_real_time(room, floor):
    for second in range(9):
        room.post(second, people(second - (500 if second >= 3 else 0)))
    assert (log.read(floor, START - 1).detections.time - START).tolist() == [0, 1, 2, 5, 6, 7, 8]


def test_a_backlog_never_passes_for_live(room, floor):
    room.post(0, people(0))
    for tenth in range(1, 50):
        room.post(tenth / 10, people(-900 + 2 * tenth))
    assert len(log.read(floor, START - 100)) == 1


def test_what_comes_after_its_floor_has_moved_on_is_kept_and_counted(room, floor):
    room.post(30, people(30))
    fuse_now(floor)
    room.post(31, people(10, 2, "cam2"))
    fuse_now(floor)
    assert (room.status("cam2").rejected, len(log.read(floor))) == ({"late": 2}, 3)


def test_a_floor_says_how_far_behind_it_is(room, floor):
    room.post(0, people(0))
    room.post(1, people(1))
    behind = health.progress(floor, START + 8)
    assert (behind.time, behind.lag, behind.waiting, behind.worker) == (None, 8, 2, "")
    fuse_now(floor)
    level = health.progress(floor, START + 9)
    assert (level.time, level.lag, level.waiting) == (START + 1, 0, 0)
