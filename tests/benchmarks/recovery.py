"""How soon the map shows the present again after a fault, under simulated traffic."""

import argparse
import time
from contextlib import ExitStack

from tests.services import faults
from tests.services.deployments import Deployment
from tests.services.traffic import Traffic, Viewer
from tests.support import wait_for
from tracking.simulation import row_of_rooms

TARGET = 10
# A worker's floors pass to another, so the wait for those runs from the fault itself.
TAKEN_OVER = (faults.worker_killed, faults.worker_frozen)
DATABASE_LOST = (faults.postgres_crashed, faults.postgres_disk_full)
CASES = {
    "embedded": (0, [faults.server_killed, faults.disk_full]),
    "cluster": (2, [faults.server_killed, faults.redis_lost, *DATABASE_LOST, *TAKEN_OVER]),
}


def seconds_to_the_present(viewers, since):
    wait_for(lambda: all(viewer.shows(max(since, time.time() - 1)) for viewer in viewers), "the maps")
    return time.time() - since


def recovery(deployment, viewers, fault, outage):
    with fault(deployment):
        if fault in TAKEN_OVER:
            return seconds_to_the_present(viewers, time.time())
        time.sleep(outage)
        returning = time.time()
    return seconds_to_the_present(viewers, returning)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=100, help="on each floor")
    parser.add_argument("--floors", type=int, default=1, help="of the cluster")
    parser.add_argument("--outage", type=float, default=4, help="seconds for which the part is away")
    options = parser.parse_args()
    print(f"Target: under {TARGET} s. The part's own start is included.\n\n| mode | fault | seconds |\n{'| --- ' * 3}|")
    for mode, (workers, troubles) in CASES.items():
        with Deployment(workers, durable=True) as deployment, ExitStack() as running:
            floors, scene = options.floors if workers else 1, row_of_rooms(options.people)
            traffic = Traffic(deployment, "faults", scene, floors=floors, people=options.people, keep=False)
            running.enter_context(traffic)
            viewers = [running.enter_context(Viewer(traffic, floor, keep=False)) for floor in range(floors)]
            for fault in troubles:
                wait_for(lambda workers=workers: len(deployment.living_workers()) == workers, "the workers")
                seconds_to_the_present(viewers, time.time() + 2)
                seconds = recovery(deployment, viewers, fault, options.outage)
                print(f"| {mode} | {fault.__name__.replace('_', ' ')} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
