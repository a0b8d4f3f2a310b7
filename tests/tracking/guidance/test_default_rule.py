import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.tracking.guidance.scenes import AT_BELL, AT_VASE, AWAY, BELL, HOLDERS, VASE, Person, frame, holder, play
from tracking import checkpoint
from tracking.geometry import inside
from tracking.guidance import Decision, Guide, Panel, Policy, Rule, Visit, language_changes
from tracking.guidance.presence import Areas
from tracking.layout import Area

JA, EN, FR, AR = (Person(track, tag) for track, tag in enumerate(["ja", "en", "fr", "ar"]))


def served(*scenes):
    return [" ".join(languages) for _, _, languages in language_changes([VASE, BELL], play(*scenes))]


def test_someone_who_stops_is_served_after_the_arriving_delay_and_until_the_leaving_delay():
    changes = list(language_changes([VASE, BELL], play((10, JA), (10, JA._replace(at=AWAY)))))
    assert changes == [(Policy.arrive, "vase", ("ja",)), (pytest.approx(10.2 + Policy.leave), "vase", ())]


def test_a_passer_by_is_ignored():
    frames = [frame(tick / 5, [Person(1, "ja", (tick / 5 * 1.1, 2), speed=1.1)]) for tick in range(60)]
    assert Guide([VASE, BELL]).advance(frames) == []


def test_someone_who_strolls_about_in_the_area_is_served():
    assert served((10, JA._replace(speed=1.0))) == ["ja"]


def test_an_occlusion_does_not_blank_the_screen_even_if_the_track_is_new():
    assert served((5, JA), (1,), (5, JA._replace(track=9))) == ["ja"]


def test_swaying_on_the_edge_changes_nothing():
    assert served((3, JA._replace(at=(3.9, 2))), (20, JA._replace(at=(4.15, 2)))) == ["ja"]


@pytest.mark.parametrize("tags", [None, {"ja": 0.5, "en": 0.5}, {"ja": 0.55}, {"a stranger's": 1.0}])
def test_the_unsure_and_the_untagged_get_the_default(tags):
    [decision] = Guide([VASE]).advance(play((10, Person(1, tags))))
    assert (decision.occupied, decision.panels) == (True, ())


def test_a_sure_language_is_served_though_the_tag_is_unsure():
    assert served((5, Person(1, {"ja": 0.48, "ja2": 0.48}))) == ["ja"]


def test_two_viewers_who_cannot_be_told_apart_get_both_their_languages():
    either = {"ja": 0.5, "fr": 0.5}
    assert served((5, Person(1, either), Person(2, either))) == ["ja fr"]


def test_many_faint_chances_do_not_add_up_to_a_language():
    assert served((5, Person(1, {"ja": 0.4}), Person(2, {"ja2": 0.4}), Person(3, {"child": 0.4}))) == []


def test_a_language_outlasts_a_dip_in_its_chance():
    assert served((5, JA), (20, JA._replace(tags={"ja": 0.6}))) == ["ja"]


def test_a_fourth_language_waits_and_takes_the_first_free_place():
    scenes = (3, JA), (3, JA, EN), (3, JA, EN, FR), (9, JA, EN, FR, AR), (9, JA, FR, AR)
    assert served(*scenes) == ["ja", "ja en", "ja en fr", "ja fr ar"]


def test_a_child_marks_only_the_panel_of_their_own_language():
    [decision] = Guide([VASE]).advance(play((5, EN, JA, Person(7, "child"))))
    adult, child = ("age_group", "adult"), ("age_group", "child")
    assert decision.panels == (Panel("en", (adult,)), Panel("ja", (adult, child)))


def test_languages_that_fall_back_to_one_share_its_panel():
    guide = Guide([])
    guide.configure([VASE], served_as=lambda exhibit, language: "ja" if language == "ja" else "en")
    [decision] = guide.advance(play((5, FR, AR, JA)))
    assert decision.languages == ("en", "ja")
    assert [(reason["language"], reason["as"]) for reason in decision.why["languages"]] == [
        ("fr", "en"),
        ("ar", "en"),
        ("ja", "ja"),
    ]


def test_ticks_without_a_frame_count_as_empty():
    guide = Guide([VASE])
    guide.advance(play((5, JA)))
    [idle] = [event for event in guide.advance([], until=1e9) if isinstance(event, Decision)]
    assert (idle.occupied, idle.time < 10) == (False, True)


def test_leaving_is_reported_with_what_was_seen_and_a_tags_next_holder_starts_afresh():
    guide, lent_again = Guide([VASE, BELL]), {"ja": holder("someone else", "fr")}
    frames = play((5, JA), (5, JA._replace(at=AT_BELL)), (5, JA), (5,)) + play(
        (5, JA), (5,), start=20, holders=lent_again
    )
    visits = [event for event in guide.advance(frames) if isinstance(event, Visit)]
    assert [(visit.exhibit, visit.language, set(visit.seen), visit.first) for visit in visits] == [
        ("vase", "ja", {"vase"}, True),
        ("bell", "ja", {"vase", "bell"}, True),
        ("vase", "ja", {"vase", "bell"}, False),
        ("vase", "fr", {"vase"}, True),
    ]
    assert b"reader of ja" not in checkpoint.pack(guide.state())


def test_redrawing_the_floor_keeps_the_audience():
    guide = Guide([VASE, BELL])
    guide.advance(play((5, JA._replace(at=AT_BELL))))
    guide.configure([BELL, Area("unfinished", ())])
    assert guide.advance(play((9, JA._replace(at=AT_BELL)), start=5)) == []


def test_areas_of_any_shape_agree_with_the_plain_test():
    hook = Area("hook", ((5, 4), (9, 4), (9, 8), (8, 8), (8, 5), (5, 5)))
    areas, points = (
        [VASE, hook, Area("wedge", ((0, 8), (3, 8), (0, 4)))],
        np.random.default_rng(0).uniform(0, 9, (999, 2)),
    )
    expected = sum((number + 1) * inside(points, area.polygon) for number, area in enumerate(areas)) - 1
    assert (Areas(areas).locate(points) == expected).all()


people = st.builds(
    Person,
    st.integers(0, 4),
    st.none() | st.sampled_from(sorted(HOLDERS)) | st.just({"ja": 0.5, "en": 0.5}),
    st.sampled_from([AT_VASE, AT_VASE, AT_BELL, AWAY]),
)
scenes = st.tuples(st.sampled_from([0.4, 1.4, 4]), st.lists(people, max_size=5, unique_by=lambda one: one.track))


@given(st.lists(scenes, min_size=2, max_size=8), st.integers(0, 100))
def test_a_checkpoint_anywhere_changes_nothing(script, cut):
    def new_guide():
        guide = Guide([], Policy(revisit=1))
        rules = [
            Rule(id="a", exhibit="vase", dwell=2, cooldown=4),
            Rule(id="b", exhibit="vase", visit="repeat", priority=1),
        ]
        guide.configure([VASE, BELL], rules=rules)
        return guide

    frames = play(*((seconds, *crowd) for seconds, crowd in script), start=1.8e9)
    cut %= len(frames)
    first, second = new_guide(), new_guide()
    events = first.advance(frames[:cut])
    second.restore(checkpoint.unpack(checkpoint.pack(first.state())))
    assert events + second.advance(frames[cut:], 2e9) == new_guide().advance(frames, 2e9)
