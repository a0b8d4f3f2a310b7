"""The guidance rule: frames in, decisions out. `replay --cues` and the server both run it."""

from tracking.guidance.decisions import Decision, Panel, Visit
from tracking.guidance.guide import Guide, language_changes
from tracking.guidance.policy import Policy, Rule

__all__ = ["Decision", "Guide", "Panel", "Policy", "Rule", "Visit", "language_changes"]
