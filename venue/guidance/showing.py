"""What each exhibit shows and to whom, for the other stages of a floor's step."""

from typing import Any

from tracking.guidance import Guide

_guides: dict[int, Guide] = {}


def publish(floor_id: int, guide: Guide) -> None:
    _guides[floor_id] = guide


def showing(floor_id: int) -> dict[str, dict[str, Any]]:
    """By the key of each exhibit that has an audience, as of the last step that this process ran for the floor."""
    guide = _guides.get(floor_id)
    if guide is None:
        return {}
    return {
        key: {
            "languages": list(decision.languages),
            "child": any(("age_group", "child") in panel.traits for panel in decision.panels),
            "tracks": [viewer.track for viewer in guide.audiences.get(key, ())],
        }
        for key, decision in guide.decisions.items()
        if decision.occupied
    }
