"""Runs the guidance stage on frames written by hand, and makes media files."""

import io
import time

import av
import numpy as np
from django.db import transaction
from PIL import Image

from tests.tracking.guidance.scenes import BELL, play
from tracking.observations import Observations
from venue.fusion.steps import Step
from venue.guidance import news
from venue.guidance.stages import Guidance


class Show:
    def __init__(self, floor, state=None, start=None):
        self.floor, self.stage = floor, Guidance(floor, state)
        self.time = round(time.time()) if start is None else start

    def run(self, *scenes, behind=0.0, **flags):
        frames = play(*scenes, start=self.time)
        self.time = frames[-1].time
        parts = {"layout": None, "engine": None, "observations": Observations(), "settled": []}
        with transaction.atomic():
            self.stage.advance(Step(floor=self.floor, time=self.time, frames=frames, behind=behind, **parts, **flags))


def write(exhibit, language, title=None, **fields):
    variant = exhibit.variants.create(language=language, title=title or f"{exhibit.key} in {language}", **fields)
    news.content_changed(exhibit)
    return variant


def add_exhibit(floor, key="bell", shift=0):
    exhibit = floor.exhibits.create(key=key, name=key, polygon=[[x, y + shift] for x, y in BELL.polygon])
    floor.revise()
    return exhibit


def picture(size=(40, 20), kind="JPEG", mode="RGB", **options):
    Image.new(mode, size).save(saved := io.BytesIO(), kind, **options)
    return saved.getvalue()


def recording(container, *, sound=None, video=None):
    """One second of a tone, of grey frames, or of both."""
    with av.open(saved := io.BytesIO(), "w", format=container) as file:
        pictures = video and file.add_stream(video, rate=25, width=64, height=48)
        tone = sound and file.add_stream(sound, rate=48000, layout="mono")
        for _ in range(25 if video else 0):
            file.mux(pictures.encode(av.VideoFrame.from_ndarray(np.full((48, 64, 3), 99, np.uint8), format="rgb24")))
        if sound:
            samples = av.AudioFrame.from_ndarray(
                (np.sin(np.arange(48000) / 9)[None] * 999).astype(np.int16), layout="mono"
            )
            samples.sample_rate = 48000
            file.mux(tone.encode(samples))
        for stream in filter(None, [pictures, tone]):
            file.mux(stream.encode())
    return saved.getvalue()
