import json
import time

from tests.tracking.guidance.scenes import AT_BELL, AWAY, Person, play
from tests.venue.guidance.support import Show, add_exhibit, write
from tracking import checkpoint
from tracking.guidance import language_changes
from venue.guidance import explanations, tasks
from venue.guidance.feed import Feed
from venue.guidance.models import Board, Cue, Delivery, Miss, Serving
from venue.guidance.showing import showing
from venue.places.layouts import layout_of

JA, EN, KO, CHILD = Person(1, "ja"), Person(2, "en"), Person(3, "ko"), Person(4, "child")


def served():
    return [cue.detail["languages"] for cue in Cue.objects.filter(kind="show").order_by("time", "id")]


def test_the_server_decides_as_replay_does_and_keeps_the_spells(floor):
    scenes = (5, JA), (5, JA, EN), (5, EN), (5,)
    show = Show(floor, start=1000)
    show.run(*scenes[:1])
    show.run(*scenes[1:])
    replayed = list(language_changes(layout_of(floor).exhibits, play(*scenes, start=1000)))
    assert [(cue.time, "vase", tuple(cue.detail["languages"])) for cue in Cue.objects.order_by("id")] == replayed
    times = [change[0] for change in replayed]
    spells = Serving.objects.order_by("start").values_list("language", "start", "end")
    assert list(spells) == [("ja", times[0], times[2]), ("en", times[1], times[3])]


def test_a_step_in_which_nothing_changes_makes_no_query(floor, django_assert_num_queries):
    show = Show(floor)
    show.run((5, JA))
    # The two that are counted are the test's own savepoint.
    with django_assert_num_queries(2):
        show.run((0.2, JA))


def test_steps_that_run_again_after_a_crash_store_nothing_twice(floor):
    show = Show(floor, start=0)
    show.run((5, JA))
    saved = checkpoint.pack(show.stage.state())
    show.run((5, JA, EN))
    again = Show(floor, checkpoint.unpack(saved), start=5)
    again.run((5, JA, EN), replayed=True)
    again.run((5, EN), finishing=True)
    assert served() == [["ja"], ["ja", "en"], ["en"], []]
    assert not Serving.objects.filter(end=None).exists()


def test_a_lost_checkpoint_leaves_no_exhibit_stuck(floor):
    Show(floor, start=0).run((5, JA))
    Show(floor, start=9000).run((1,))
    assert served() == [["ja"], []]
    assert Serving.objects.get().end == 5
    assert "restarted" in explanations.reasons(Cue.objects.last())[0]


def test_a_language_without_content_gets_the_default_and_is_counted_once(floor, vase):
    for exhibit in (vase, add_exhibit(floor)):
        write(exhibit, "en")
    Show(floor).run((5, KO, EN), (5, KO._replace(at=AT_BELL)), (5, KO), (5,))
    assert {language for languages in served() for language in languages} == {"en"}
    misses = Miss.objects.order_by("time").values_list("exhibit__key", "language", "first")
    assert list(misses) == [("vase", "ko", True), ("bell", "ko", False)]
    assert "There is no content in Korean, so English stands in for it." in explanations.reasons(Cue.objects.first())


def test_new_content_and_rules_reach_a_running_floor(floor, vase):
    write(vase, "en")
    show = Show(floor)
    show.run((5, CHILD))
    vase.rules.create(name="Quiz time", topic="quiz", attributes={"age_group": ["child"]})
    write(vase, "ja")
    write(vase, "ja", "クイズ", topic="quiz")
    show.run((2, CHILD))
    assert served() == [["en"], ["ja"]]
    assert "The rule “Quiz time” applies." in explanations.reasons(Cue.objects.last())
    Board.objects.update(time=time.time() + 3600)
    assert showing(floor) == {"vase": {"title": "クイズ", "languages": ["ja"], "child": True, "tracks": [4]}}


def test_when_fusion_falls_silent_the_map_and_the_display_return_to_the_default(floor, vase):
    japanese = write(vase, "ja")
    Show(floor, start=1000).run((5, JA))
    assert (showing(floor), Feed(vase.pk).look()[-1]["variants"]) == ({}, [])
    Board.objects.update(time=time.time() + 3600)
    assert Feed(vase.pk).look()[-1]["variants"] == [japanese.pk]


def test_the_way_onward_passes_over_the_seen_the_unreadable_and_the_crowded(floor, vase):
    shifts = {"seen": 0, "english": 3, "crowded": 6, "right": 9, "further": 12}
    for key, shift in shifts.items():
        write(add_exhibit(floor, key, shift), "en" if key == "english" else "ja")
    crowd = [Person(track, None, (8.5, 8)) for track in (11, 12, 13)]
    Show(floor).run((5, JA._replace(at=AT_BELL)), (5, JA, Person(5, "ja2"), *crowd), (5, JA._replace(at=AWAY), *crowd))
    cue = vase.cues.get(kind="onward")
    assert cue.detail == {"next": "right", "language": "ja", "title": "right in ja", "metres": 11, "heading": 56}
    assert cue.why == {"seen": 1, "unreadable": 1, "crowded": 1}


def test_nothing_that_is_stored_names_a_visitor_and_only_counts_outlast_the_observations(floor, vase):
    write(vase, "en")
    output = floor.venue.outputs.create(name="Lights", address="osc://127.0.0.1:9", lifetime=60)
    Show(floor, start=1000).run((5, Person(987654, "ko")), (5,))
    stored = json.dumps(list(Cue.objects.values("detail", "why")))
    assert "reader of" not in stored
    assert "987654" not in stored
    tasks.expire(now=1000 + 6 * tasks.DAY)
    assert (Cue.objects.count(), output.deliveries.count()) == (2, 0)
    tasks.expire(now=1000 + 8 * tasks.DAY)
    assert (Cue.objects.count(), Serving.objects.count(), Miss.objects.count()) == (0, 1, 1)


def test_history_that_is_loaded_cues_no_output(floor):
    floor.venue.outputs.create(name="Lights", address="osc://127.0.0.1:9")
    Show(floor, start=1000).run((5, JA), behind=60)
    assert (Cue.objects.count(), Delivery.objects.count()) == (1, 0)
