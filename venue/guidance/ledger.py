"""Stores a step's cues, with the spells of each language that follow from them."""

from collections import defaultdict
from collections.abc import Sequence

from venue.guidance.models import Cue, Serving


def store(cues: Sequence[Cue]) -> None:
    Cue.objects.bulk_create(cues)
    shows = [cue for cue in cues if cue.kind == Cue.Kind.SHOW]
    lasting: dict[int, dict[str, Serving]] = defaultdict(dict)
    for serving in Serving.objects.filter(exhibit__in={cue.exhibit_id for cue in shows}, end=None):
        lasting[serving.exhibit_id][serving.language] = serving
    begun, ended = [], defaultdict(list)
    for cue in shows:
        spells, languages = lasting[cue.exhibit_id], cue.detail["languages"]
        for language in spells.keys() - languages:
            serving = spells.pop(language)
            serving.end = max(cue.time, serving.start)
            if serving.pk:
                ended[serving.end].append(serving.pk)
        for language in languages:
            if language not in spells:
                spells[language] = Serving(exhibit_id=cue.exhibit_id, language=language, start=cue.time)
                begun.append(spells[language])
    for end, keys in ended.items():
        Serving.objects.filter(pk__in=keys).update(end=end)
    Serving.objects.bulk_create(begun)
