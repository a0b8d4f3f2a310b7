from venue.live.traits import traits_of
from venue.places.models import Venue


def test_varieties_of_one_language_differ_in_more_than_colour():
    languages = traits_of(Venue(languages=["en-GB", "zh-Hans", "zh-Hant", "zh"]))["language"]
    assert [trait["text"] for trait in languages.values()] == ["EN", "ZHs", "ZHt", "ZH"]
