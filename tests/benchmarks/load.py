"""From observation to browser, through real HTTP, real processes and real sockets. The crowd is simulated."""

import argparse
import time
from contextlib import ExitStack

from tests.benchmarks.gauges import cpu_seconds, latencies, megabytes, milliseconds, percentile
from tests.services.deployments import Deployment
from tests.services.traffic import Traffic, Viewer
from tracking.simulation import row_of_rooms

TARGET = 0.5
BROKEN = 2.0
# Workers, floors, people on each.
CASES = {"embedded": (0, 1, 500), "cluster": (1, 1, 500), "floors": (2, 20, 50)}
CROWDS = (500, 1000, 1500, 2000, 3000)
CURVES = {
    "embedded": [(0, 1, people) for people in CROWDS],
    "cluster": [(1, 1, people) for people in CROWDS],
    "floors": [(2, floors, 50) for floors in (10, 20, 25, 30, 40, 60)],
}
HEADING = (
    "| workers | floors × people | p50 ms | p95 ms | p99 ms | cores: server, workers, stores, benchmark "
    "| MB: server, each worker |"
)


def measure(workers, floors, people, *, maps, seconds):
    """Prints a row of the table, and returns p95."""
    with Deployment(workers, durable=True) as deployment, ExitStack() as running:
        traffic = Traffic(deployment, "load", row_of_rooms(people), floors=floors, people=people, keep=False)
        running.enter_context(traffic)
        viewers = [running.enter_context(Viewer(traffic, n % floors, keep=False)) for n in range(maps)]
        # The whole crowd is handed its tags in the first instant, which no desk could do.
        settle(viewers, patience=45)
        start, before = time.time(), cpu_seconds(deployment)
        time.sleep(seconds)
        end, cores = time.time(), (cpu_seconds(deployment) - before) / seconds
        time.sleep(BROKEN)
        memory = megabytes(deployment)
    waits = latencies(viewers, start, end)
    figures = [milliseconds(percentile(waits, share)) for share in (50, 95, 99)]
    usage = [", ".join(f"{value:.{digits}f}" for value in values) for values, digits in ((cores, 2), (memory, 0))]
    print("|", " | ".join([str(workers or "embedded"), f"{floors} × {people}", *figures, *usage]), "|", flush=True)
    return percentile(waits, 95)


def settle(viewers, patience):
    """Until every map has caught up with the present, which an overloaded deployment never does."""
    deadline = time.time() + patience
    while time.time() < deadline and not all(viewer.shows(time.time() - 1) for viewer in viewers):
        time.sleep(0.1)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)}; all by default")
    parser.add_argument("--curve", action="store_true", help=f"grow each case until p95 passes {BROKEN:.0f} s")
    parser.add_argument("--people", type=int, help="on each floor, instead of the case's own")
    parser.add_argument("--maps", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=120, help="hindsight runs after 55 s, and then every 30")
    options = parser.parse_args()
    print(f"Target: p95 under {1000 * TARGET:.0f} ms, with {options.maps} maps open.\n\n{HEADING}\n{'| --- ' * 7}|")
    for case in options.cases or CASES:
        for workers, floors, people in CURVES[case] if options.curve else [CASES[case]]:
            if measure(workers, floors, options.people or people, maps=options.maps, seconds=options.seconds) > BROKEN:
                break


if __name__ == "__main__":
    main()
