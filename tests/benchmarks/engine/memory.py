"""The process's memory while the engine runs with hindsight and is checkpointed, simulator included."""

import argparse
import resource

import psutil

from tracking import checkpoint
from tracking.engine import Engine, warm_up
from tracking.simulation import Simulator, row_of_rooms

STEP, REPORTS = 5, 10


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=500)
    parser.add_argument("--minutes", type=int, default=10, help="simulated; a day is 600")
    options = parser.parse_args()
    warm_up()
    scene = row_of_rooms(options.people)
    simulator, engine, last = Simulator(scene), Engine(scene.layout), options.minutes * 60
    for time in range(STEP, last + 1, STEP):
        engine.observe(simulator.advance(time).observations)
        engine.set_holders(simulator.holders)
        engine.advance(time)
        engine.settled()
        if time % max(last // REPORTS // STEP * STEP, STEP) == 0:
            size, resident = len(checkpoint.pack(engine.state())), psutil.Process().memory_info().rss
            print(f"{time / 60:5.0f} min: {resident / 1e6:.0f} MB resident, checkpoint {size / 1e6:.1f} MB", flush=True)
    print(f"Peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB (target under 500, and flat)")


if __name__ == "__main__":
    main()
