import copy
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tracking.observations import Detections, Fixes, Observations
from venue.fusion import log
from venue.fusion.engines import stored_engine
from venue.fusion.now import fuse_now
from venue.guidance.models import Variant
from venue.places.drafts import DraftError, checked, draft_of
from venue.places.layouts import layout_of
from venue.places.models import Floor
from venue.visitors import holdings

SQUARE = [[1, 1], [2, 1], [2, 2], [1, 2]]


def test_a_saved_draft_reaches_the_engines_layout_and_keeps_the_rows_that_stay(floor, save):
    draft, camera = draft_of(floor), floor.cameras.get(key="cam1")
    draft["cameras"][0]["name"] = "Over the door"
    draft["readers"][0].update(x=4.5, heading=45)
    draft["zones"][1:] = [{"key": "shop", "name": "Shop", "polygon": SQUARE, "capacity": 12}]
    draft.update(walls=[[[0, 0], [0, 8]]], doors=[[6, 0]], method="vadaf")

    answer = save(draft).json()

    floor.refresh_from_db()
    layout = layout_of(floor)
    assert answer["floor"] == {**draft, "revision": draft["revision"] + 1}
    assert [zone.id for zone in layout.zones] == ["west", "shop"]
    assert (layout.walls, layout.doors, layout.readers[0].heading) == ((((0, 0), (0, 8)),), ((6, 0),), 45)
    assert floor.cameras.get(name="Over the door").pk == camera.pk
    assert floor.venue.audit_entries.get().action == "Edited a floor"


def test_the_running_engine_takes_up_a_save_and_still_knows_who_is_who(floor, save):
    start = int(time.time()) - 100
    holdings.issue(floor.venue.tags.create(code="A1"), floor.venue.visitors.create(language="ja"), start)
    walk = [(start + tick / 5, 1 + tick / 20, 4) for tick in range(1, 70)]
    seen = Detections.from_rows((at, "cam1", x, y) for at, x, y in walk)
    fixes = Fixes.from_rows((at, "uwb1", "A1", x, y) for at, x, y in walk[:50])
    log.accept(floor.venue, "before", Observations(seen[:50], fixes=fixes))
    fuse_now(floor)
    draft = draft_of(floor)
    draft["readers"].insert(0, {**draft["readers"][0], "key": "ant2", "x": 9})

    save({**draft, "bounds": [-2, 0, 12, 8], "walls": [[[6, 0], [6, 3]]]})
    log.accept(floor.venue, "after, with no word of the tag", Observations(seen[50:60]))
    fuse_now(floor)

    engine = stored_engine(floor)
    engine.observe(Observations(seen[60:]))
    assert engine.read_map("ant2").probability.any()
    assert list(engine.advance(walk[-1][0])[-1].tag) == ["A1"]


def test_the_second_of_two_editors_is_refused_and_given_what_the_first_saved(floor, save):
    first, second = draft_of(floor), draft_of(floor)
    save({**first, "name": "First"})

    refusal = save({**second, "name": "Second"})

    assert refusal.status_code == 409
    assert refusal.json()["state"]["floor"]["name"] == Floor.objects.get().name == "First"


def test_an_exhibit_with_content_goes_only_when_that_is_confirmed(floor, save):
    Variant.objects.create(exhibit=floor.exhibits.get(), language="en", title="A vase")
    draft = {**draft_of(floor), "exhibits": []}

    assert save(draft).json()["exhibits"] == [{"key": "vase", "name": "vase"}]
    assert Variant.objects.exists()
    assert save(draft, dropping=["vase"]).status_code == 200
    assert not floor.exhibits.exists()


def test_an_exhibit_without_content_goes_at_once(floor, save):
    assert save({**draft_of(floor), "exhibits": []}).status_code == 200


@pytest.mark.parametrize("key", ["cam1", " cam1 ", "ant1", "upstairs"])
def test_no_two_devices_of_a_venue_share_a_key(floor, save, key):
    floor.venue.floors.create(name="Upper", bounds=[0, 0, 5, 5]).cameras.create(key="upstairs", name="Up")
    draft = draft_of(floor)
    draft["readers"].append({**draft["readers"][0], "key": key, "name": "New"})

    refusal = save(draft)

    assert refusal.status_code == 400
    assert f"“{key.strip()}” is already in use" in refusal.json()["error"]
    assert floor.readers.count() == 2


@pytest.mark.parametrize(
    ("part", "change", "words"),
    [
        ("zones", {"polygon": [[0, 0], [2, 2], [2, 0], [0, 2]]}, "west: Its outline crosses itself"),
        ("zones", {"polygon": [[0, 0], [1, 1e9], [2, 0]]}, "within ±100000"),
        ("zones", {"polygon": [[0, 0], [1, "NaN"], [2, 0]]}, "must be a number"),
        ("zones", {"capacity": 0}, "west: Capacity"),
        ("exhibits", {"name": ""}, "vase: Name"),
        ("lines", {"end": [6, 8]}, "same place"),
        ("readers", {"range": "inf"}, "ant1: Range"),
        ("cameras", {"size": [640, 480], "points": [{"pixel": [1, 1], "floor": [1, 1]}]}, "at least four"),
    ],
)
def test_a_bad_feature_is_named_and_nothing_is_saved(floor, save, part, change, words):
    before = draft_of(floor)
    draft = copy.deepcopy({**before, "name": "Changed"})
    draft[part][0].update(change)

    answer = save(draft).json()

    assert words in answer["error"]
    assert (answer["part"], answer["key"]) == (part, draft[part][0]["key"])
    assert draft_of(Floor.objects.get()) == before


@pytest.mark.parametrize("change", [{"bounds": [0, 0, 5000, 5]}, {"method": "proximity-dp"}, {"zones": None}])
def test_a_bad_floor_is_refused(floor, save, change):
    assert save({**draft_of(floor), **change}).status_code == 400


@pytest.mark.parametrize("body", [b"", b"[]", b'{"floor": 3}', b"[" * 5000, b'{"floor": {}, "dropping": 1}'])
def test_a_body_that_is_no_draft_is_refused(installer, at, body):
    assert installer.post(at("save"), body, "application/json").status_code == 400


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(["pixel", "floor"]), inner),
    max_leaves=8,
)


def test_any_value_anywhere_is_either_refused_or_fit_to_be_checked_again(floor):
    original = draft_of(floor)

    @given(st.data(), JSON)
    def check(data, value):
        draft = copy.deepcopy(original)
        holder = data.draw(st.sampled_from([draft, *(draft[part][0] for part in ("zones", "cameras", "readers"))]))
        holder[data.draw(st.sampled_from(sorted(holder)))] = value
        try:
            clean = checked(draft)
        except DraftError:
            return
        assert checked(clean) == clean

    check()
