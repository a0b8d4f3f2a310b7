import argparse
import time

from tests.benchmarks.papers import hypotheses, proximity_dp, read_pattern, vadaf
from tests.benchmarks.papers.results import draw, rewrite
from tests.support import ROOT
from tracking.engine import warm_up

EXPERIMENTS = {"read-pattern": read_pattern, "proximity-dp": proximity_dp, "hypotheses": hypotheses, "vadaf": vadaf}


def main():
    parser = argparse.ArgumentParser(
        prog="python -m tests.benchmarks.papers", description="Rerun the papers' experiments."
    )
    parser.add_argument("--only", choices=EXPERIMENTS, action="append", help="default: all four")
    parser.add_argument("--write", action="store_true", help="put the tables and plots into docs/methods.md")
    options = parser.parse_args()
    warm_up()
    for name in options.only or EXPERIMENTS:
        began = time.process_time()
        result = EXPERIMENTS[name].run()
        print(f"{name} ({time.process_time() - began:.0f} s of CPU)\n\n{result.text()}\n", flush=True)
        if options.write:
            rewrite(ROOT / "docs/methods.md", name, result.text())
            draw(result.plot, ROOT / f"docs/images/{name}.svg")


main()
