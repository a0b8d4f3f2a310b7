"""Stores a step's cues, with the spells of each language that follow from them."""

from collections import defaultdict
from collections.abc import Sequence

from venue.fusion import sql
from venue.guidance.models import Cue, Serving


def store(cues: Sequence[Cue]) -> None:
    rows = [(cue.uuid.hex, cue.exhibit_id, cue.time, cue.kind, sql.json(cue.detail), sql.json(cue.why)) for cue in cues]
    keys = sql.insert("guidance_cue (uuid, exhibit_id, time, kind, detail, why)", rows)
    for cue, key in zip(cues, keys, strict=True):
        cue.pk = key
    if shows := [cue for cue in cues if cue.kind == Cue.Kind.SHOW]:
        _store_spells(shows)


def _store_spells(shows: Sequence[Cue]) -> None:
    lasting = _lasting({cue.exhibit_id for cue in shows})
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
        among, servings = sql.among(keys)
        sql.change(f'UPDATE guidance_serving SET "end" = %s WHERE id {among}', end, servings)
    rows = [(one.exhibit_id, one.language, one.start, one.end) for one in begun]
    sql.insert('guidance_serving (exhibit_id, language, start, "end")', rows)


def _lasting(exhibit_ids: set[int]) -> dict[int, dict[str, Serving]]:
    among, exhibits = sql.among(exhibit_ids)
    unended = 'SELECT id, exhibit_id, language, start FROM guidance_serving WHERE "end" IS NULL'
    lasting: dict[int, dict[str, Serving]] = defaultdict(dict)
    for key, exhibit, language, start in sql.rows(f"{unended} AND exhibit_id {among}", exhibits):
        lasting[exhibit][language] = Serving(id=key, exhibit_id=exhibit, language=language, start=start)
    return lasting
