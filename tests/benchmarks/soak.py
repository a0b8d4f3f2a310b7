"""Whether memory stays flat while simulated visitors come and go."""

import argparse
import time
from contextlib import ExitStack

import numpy as np

from tests.benchmarks.gauges import latencies, megabytes, milliseconds, percentile
from tests.services.deployments import Deployment
from tests.services.traffic import Traffic, Viewer
from tracking.simulation import row_of_rooms

SAMPLES, ROWS = 180, 6
TARGET = 0.05


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--people", type=int, default=500)
    parser.add_argument("--maps", type=int, default=20)
    parser.add_argument("--workers", type=int, default=0, help="0 is embedded")
    options = parser.parse_args()
    with Deployment(options.workers, durable=True) as deployment, ExitStack() as running:
        scene = row_of_rooms(options.people)
        traffic = running.enter_context(Traffic(deployment, "soak", scene, people=options.people, keep=False))
        viewers = [running.enter_context(Viewer(traffic, keep=False)) for _ in range(options.maps)]
        print("| minute | MB, all processes (median) | p95 ms |\n| --- | --- | --- |")
        medians = []
        for row in range(1, ROWS + 1):
            start, samples = time.time(), []
            for _ in range(SAMPLES // ROWS):
                time.sleep(60 * options.minutes / SAMPLES)
                samples.append(megabytes(deployment).sum())
            medians.append(np.median(samples))
            p95 = percentile(latencies(viewers, start, time.time() - 2), 95)
            print(f"| {row * options.minutes / ROWS:g} | {medians[-1]:.0f} | {milliseconds(p95)} |", flush=True)
    # The first sixth fills the hindsight window and the caches.
    print(
        f"\nGrowth from the second sixth to the last: {medians[-1] / medians[1] - 1:+.1%} (target: under {TARGET:.0%})"
    )


if __name__ == "__main__":
    main()
