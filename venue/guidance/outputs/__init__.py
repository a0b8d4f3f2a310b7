"""Cues for show controllers and lights: a file for each way of sending, and the outbox that they share."""
