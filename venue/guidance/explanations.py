"""A cue's evidence, put into sentences for "Why this?"."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from tracking.guidance import Policy
from venue.config.palette import language_name
from venue.guidance.models import Cue
from venue.visitors.models import AgeGroup, Need

LANGUAGE_VERDICTS = {
    "served": gettext_lazy("%(language)s is served: %(chance)s sure that a reader is here."),
    "lingering": gettext_lazy("%(language)s stays a moment longer, in case its reader is only hidden."),
    "waiting": gettext_lazy("%(language)s waits for a place: three languages came first."),
    "unsure": gettext_lazy("%(language)s is not served: its chance is %(chance)s, and %(needed)s is needed."),
}
RULE_VERDICTS = {
    "applies": gettext_lazy("The rule “%s” applies."),
    "outranked": gettext_lazy("The rule “%s” fits, but another comes before it."),
    "closed": gettext_lazy("The rule “%s” is outside its hours."),
    "resting": gettext_lazy("The rule “%s” is cooling down."),
    "early": gettext_lazy("The rule “%s” waits for someone to have stood here longer."),
    "unmet": gettext_lazy("The rule “%s” fits nobody here."),
}


def reasons(cue: Cue) -> list[str]:
    return list(_onward(cue.detail, cue.why) if cue.kind == Cue.Kind.ONWARD else _show(cue.detail, cue.why))


def trait_label(value: str) -> str:
    return str({**dict(AgeGroup.choices), **dict(Need.choices)}.get(value, value))


def _show(detail: dict[str, Any], why: dict[str, Any]) -> Iterator[str]:
    if "viewers" not in why:
        yield _("Fusion restarted, and the exhibit was set to what it then knew.")
        return
    if not detail["occupied"]:
        yield _("Nobody has stopped here. Passers-by do not count.")
        return
    yield _("People stopped here: %(viewers)s. The longest stay so far: %(longest_dwell)s s.") % why
    for entry in why["languages"]:
        words = {
            "language": _name(entry["language"]),
            "chance": f"{entry['chance']:.0%}",
            "needed": f"{Policy.sure:.0%}",
        }
        yield LANGUAGE_VERDICTS[entry["verdict"]] % words
        if entry["as"] not in (None, entry["language"]):
            words["other"] = _name(entry["as"])
            yield _("There is no content in %(language)s, so %(other)s stands in for it.") % words
    if not detail["panels"]:
        yield _("No tag is known well enough, so the default shows, with the language chooser.")
    for name, verdict in why["rules"]:
        yield RULE_VERDICTS[verdict] % name


def _onward(detail: dict[str, Any], why: dict[str, Any]) -> Iterator[str]:
    words = {**detail, **why, "language": _name(detail["language"])}
    yield _("A reader of %(language)s left. This is the nearest exhibit that suits them, %(metres)s m away.") % words
    if any(why.values()):
        yield (
            _("Nearer ones: %(seen)s already seen, %(unreadable)s not in their language, %(crowded)s crowded.") % words
        )


def _name(language: str) -> str:
    return language_name(language, get_language())
