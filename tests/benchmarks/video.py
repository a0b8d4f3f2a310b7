"""How fast people are found in video:  python -m tests.benchmarks.video [RECORDING] [--model FILE]"""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from ingest.boxes import on_floor
from ingest.models import default
from ingest.recording import read_recording
from ingest.video.detecting import detector
from ingest.video.files import as_image, frames_of
from ingest.video.subtraction import Subtraction
from tests.ingest.video.scenes import Person, Scene
from tracking.calibration import calibration_of

SECONDS, FPS = 40, 5
CAMERAS, CAMERAS_WITHOUT_MODEL = 8, 20


def crowd(size):
    """Eight people who wander, in coats of any colour."""
    random = np.random.default_rng(0)
    people = [
        Person(
            [(time, *random.uniform((-3, 4.5), (3, 10))) for time in range(1, SECONDS + 6, 5)],
            coat=random.integers(20, 220, 3).tolist(),
        )
        for _ in range(8)
    ]
    return Scene(people, size=size, fps=FPS, shadow=0.7)


def timed(name, path, camera, model):
    """CPU seconds a frame, with decoding and without loading, and the detections."""
    calibration = calibration_of(camera)
    first = as_image(next(frames_of(path)))
    Subtraction(calibration, camera.fps)(first)  # compiles
    detect, began = detector(calibration, camera.fps, model), time.process_time()
    boxes = [detect(as_image(frame)) for frame in frames_of(path)]
    each = (time.process_time() - began) / len(boxes)
    target = CAMERAS if model or default.installed() else CAMERAS_WITHOUT_MODEL
    print(
        f"{name}, {camera.size[0]} x {camera.size[1]}: {each * 1000:.1f} ms a frame, "
        f"so {1 / each / FPS:.1f} cameras at {FPS} fps on a core (target {target})"
    )
    times = np.repeat(np.arange(len(boxes)) / camera.fps, list(map(len, boxes)))
    return each, on_floor(camera.id, calibration, times, np.concatenate(boxes))


def drawn(model):
    scene, costs = crowd((768, 576)), []
    with tempfile.TemporaryDirectory() as folder:
        for name, room in (("An empty room", replace(scene, people=[])), ("Eight drawn people", scene)):
            film = room.film(Path(folder, "room.mp4"), SECONDS, "libx264", bits_a_pixel=0.25)
            each, seen = timed(f"{name} in H.264", film, room.camera, model)
            costs.append(each)
    if model or default.installed():
        print(f"The empty room costs {costs[0] / costs[1]:.2f} of the busy one (target under 0.2)")
    print("Within 0.5 m: precision {:.3f}, recall {:.3f}".format(*scene.score(seen.strong(), 1, SECONDS)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recording", nargs="?", type=Path, help="default: a drawn scene")
    parser.add_argument("--model", type=Path)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    print("Detector:", options.model or default.installed() or "background subtraction")
    if not options.recording:
        drawn(options.model)
        return
    venue = read_recording(options.recording, observations=False).venue
    for camera in venue.layout.cameras:
        if name := venue.videos.get(camera.id):
            timed(name, options.recording / name, camera, options.model)


if __name__ == "__main__":
    main()
