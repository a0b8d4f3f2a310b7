"""How fast people are found in video:  python -m tests.benchmarks.video [RECORDING] [--model FILE]"""

import argparse
import tempfile
import time
from pathlib import Path

import cv2
import numpy as np

from ingest.recording import read_recording
from ingest.video import detect_file
from ingest.video.files import frames_of
from tests.ingest.video.scenes import Person, Scene

SECONDS = 20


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
    return Scene(people, size=size, fps=10, shadow=0.7)


def timed(name, path, camera, model):
    frames = sum(1 for _ in frames_of(path))
    detect_file(path, camera, model)  # compiles
    began = time.process_time()
    seen = detect_file(path, camera, model)
    rate, target = frames / (time.process_time() - began), "" if model else " (target 100)"
    print(f"{name}, {camera.size[0]} x {camera.size[1]}: {rate:.0f} frames a CPU-second, with decoding{target}")
    return seen


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recording", nargs="?", type=Path, help="default: a drawn scene")
    parser.add_argument("--model", type=Path)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    if options.recording:
        venue = read_recording(options.recording, observations=False).venue
        for camera in venue.layout.cameras:
            if name := venue.videos.get(camera.id):
                timed(name, options.recording / name, camera, options.model)
        return
    scene = crowd((768, 576))
    with tempfile.TemporaryDirectory() as folder:
        film = scene.film(Path(folder, "crowd.mp4"), SECONDS, "libx264", bits_a_pixel=0.25)
        seen = timed("Eight drawn people in H.264 at 1.1 Mbit/s", film, scene.camera, options.model)
    print("Within 0.5 m: precision {:.3f}, recall {:.3f}".format(*scene.score(seen, 1, SECONDS)))


if __name__ == "__main__":
    main()
