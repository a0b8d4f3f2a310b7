import io

import pytest
from babel.messages.extract import extract
from babel.messages.pofile import read_po
from django.conf import settings
from django.utils.translation import gettext, override
from django.utils.translation.template import templatize

from tests.support import ROOT

KEYWORDS = {
    **dict.fromkeys(["_", "gettext", "gettext_lazy", "gettext_noop"]),
    **dict.fromkeys(["ngettext", "ngettext_lazy"], (1, 2)),
    **dict.fromkeys(["pgettext", "pgettext_lazy"], ((1, "c"), 2)),
}


def first(message):
    return message if isinstance(message, str) else message[0]


def messages(path):
    text = path.read_text()
    if path.suffix == ".html":
        text = "\n".join(line.strip() for line in templatize(text).splitlines())
    syntax = "javascript" if path.suffix == ".js" else "python"
    found = extract(syntax, io.BytesIO(text.encode()), KEYWORDS, options={"parse_template_string": True})
    return {(context, first(message)) for _, message, _, context in found}


def used(app):
    paths = [*ROOT.glob(f"venue/{app}/**/*.py"), *ROOT.glob(f"templates/{app}/**/*.html")]
    paths += [*ROOT.glob(f"static/{app}/**/*.js"), *(ROOT.glob("templates/*.html") if app == "config" else [])]
    return {message for path in paths for message in messages(path)}


def translated(app):
    catalogues = [read_po(io.BytesIO(path.read_bytes())) for path in ROOT.glob(f"venue/{app}/locale/ja.po")]
    return {(m.context, first(m.id)) for catalogue in catalogues for m in catalogue if m.id and first(m.string)}


@pytest.mark.parametrize("app", ["config", *settings.APPS])
def test_an_app_has_japanese_for_what_it_says_and_nothing_else(app):
    says, has = used(app), translated(app)
    assert not says - has, "untranslated:\n" + "\n".join(sorted(text for _, text in says - has))
    assert not has - says, "unused:\n" + "\n".join(sorted(text for _, text in has - says))


def test_the_catalogues_reach_pages_and_scripts(client):
    with override("ja"):
        assert gettext("Live map") == "ライブマップ"
    assert "Live map" in client.get("/translations.js", headers={"Accept-Language": "ja"}).text
