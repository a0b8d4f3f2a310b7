"""An exhibit's content, and the choice of a variant for an audience."""

from collections.abc import Iterable, Sequence

from venue.guidance.languages import closest
from venue.guidance.models import Variant
from venue.places.models import Exhibit

CHILD = ("age_group", "child")


class Shelf:
    """It reads the exhibit's variants once. Those of a rule's topic do not make a language count as offered."""

    def __init__(self, exhibit: Exhibit, venue_languages: Sequence[str]) -> None:
        self.exhibit = exhibit
        self.variants = list(exhibit.variants.all())
        written = dict.fromkeys(variant.language for variant in self.variants if not variant.topic)
        self.languages = [code for code in dict.fromkeys([*venue_languages, *written]) if code in written]
        readable = filter(None, (closest(code, self.languages) for code in venue_languages))
        self.default = next(readable, self.languages[0] if self.languages else None)

    def lacks(self, language: str) -> bool:
        """An exhibit with no content at all lacks nothing: a show controller may hold it."""
        return bool(self.languages) and closest(language, self.languages) is None

    def served_as(self, language: str) -> str:
        return closest(language, self.languages) or self.default or language

    def choose(self, language: str, traits: Iterable[Sequence[str]] = (), topic: str = "") -> Variant | None:
        """The variant that fits best. A topic that is not written for this audience gives way to the main content."""
        language, present = self.served_as(language), {(name, value) for name, value in traits}
        written = [variant for variant in self.variants if variant.language == language]
        for wanted in (topic, ""):
            if fitting := [variant for variant in written if variant.topic == wanted and variant.traits <= present]:
                return max(fitting, key=_fit)
        # Something meant for others is better than a language that they cannot read.
        main = [variant for variant in written if not variant.topic]
        return min(main, key=lambda variant: (len(variant.traits - present), CHILD in variant.traits), default=None)

    def title(self, language: str, traits: Iterable[Sequence[str]] = (), topic: str = "") -> str:
        variant = self.choose(language, traits, topic)
        return variant.title if variant else self.exhibit.name


def _fit(variant: Variant) -> tuple[bool, bool, int]:
    """An access need comes first, then a child, then whatever is most particular."""
    return bool(variant.need), CHILD in variant.traits, len(variant.traits)
