import pytest

from ingest.languages import LanguageError, normalise, normalise_all

SPELLINGS = {
    "ja": ["Japanese", "日本語", "JA", "ja-JP", "ja_jp", "jpn", "jp", " ｊａ ", "japonais"],
    "en": ["English", "英語", "en-GB", "English (UK)", "english."],
    "fr": ["Français", "francais", "fre"],
    "ko": ["한국어", "韓国語"],
    "zh-Hans": ["zh", "zh-CN", "zh-hans", "Chinese", "Simplified Chinese", "简体中文", "中国語"],
    "zh-Hant": ["zh-TW", "zh-HK", "Chinese (Traditional)", "繁體中文"],
    "sr-Latn": ["sr-Latn-RS"],
    "ru": ["русский"],
}


@pytest.mark.parametrize("tag", SPELLINGS)
def test_a_language_is_the_same_however_it_is_written(tag):
    assert {normalise(spelling) for spelling in SPELLINGS[tag]} == {tag}


@pytest.mark.parametrize("text", ["", "xx", "Japanesey", "12", "und", "../en"])
def test_what_is_no_language_is_refused(text):
    with pytest.raises(LanguageError, match="is not a language"):
        normalise(text)


def test_a_list_keeps_its_order_and_has_each_language_once():
    assert normalise_all("ja en") == normalise_all("Japanese, English; 日本語") == ("ja", "en")
    assert normalise_all("Traditional Chinese") == ("zh-Hant",)
    assert normalise_all(" ") == ()
