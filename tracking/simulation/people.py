"""Who comes: parties that share a language, and what each member declares."""

from random import Random

from tracking.frames import Holder

LANGUAGES = ("en", "ja", "zh-Hans", "fr", "ar")
LANGUAGE_SHARES = (27, 36, 18, 11, 8)
PARTY_SHARES = {1: 50, 2: 32, 3: 11, 4: 7}
HEIGHTS = {"child": (1.25, 0.12), "teen": (1.6, 0.09), "adult": (1.69, 0.09), "senior": (1.63, 0.08)}
NEEDS = ("wheelchair", "low-vision", "hearing", "easy-read")


def draw_party(random: Random, key: str, largest: int = 4) -> list[Holder]:
    """The first member is never a child. Each holder's key starts with the party's."""
    size = min(largest, random.choices(list(PARTY_SHARES), list(PARTY_SHARES.values()))[0])
    language = random.choices(LANGUAGES, LANGUAGE_SHARES)[0]
    members = []
    for member in range(size):
        age = random.choices(list(HEIGHTS), (30, 15, 40, 15) if member else (0, 7, 70, 23))[0]
        needs = (random.choice(NEEDS),) if random.random() < 0.05 else ()
        attributes = {"language": (language,), "age_group": (age,), "needs": needs}
        members.append(Holder(f"{key}.{member + 1}", attributes, round(random.gauss(*HEIGHTS[age]), 2)))
    return members
