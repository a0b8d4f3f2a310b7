"""Accuracy in the demo museum, and the plots of docs/engine.md."""

import matplotlib as mpl
import numpy as np

from tests.support import ROOT
from tests.tracking.engine.running import fuse
from tracking.metrics import Comparison, score
from tracking.simulation import museum, simulate

SECONDS, SEED, BINS = 900, 11, 10


def plot(outputs, truth):
    mpl.use("Agg")
    from matplotlib import pyplot

    figure, (honesty, trade) = pyplot.subplots(1, 2, figsize=(9, 3.8), layout="constrained")
    honesty.plot([0, 1], [0, 1], color="0.75", linewidth=1)
    for (name, frames), colour in zip(outputs.items(), ("#0072b2", "#d55e00"), strict=True):
        chance, right = Comparison(frames, truth).bets()
        bins = np.minimum(chance * BINS, BINS - 1).astype(int)
        sizes = np.bincount(bins, minlength=BINS)
        means = [np.bincount(bins, values, BINS)[sizes > 0] / sizes[sizes > 0] for values in (chance, right)]
        honesty.plot(*means, "o-", color=colour, label=name)
        hits = np.cumsum(right[np.argsort(-chance)])
        trade.plot((hits / (truth.tag != "").sum())[::200], (hits / np.arange(1, len(hits) + 1))[::200], color=colour)
    honesty.set(xlabel="Stated probability", ylabel="Share that were right", title="Probabilities")
    trade.set(xlabel="Recall", ylabel="Precision", xlim=(0.5, 1), ylim=(0.8, 1.002), title="As the threshold falls")
    honesty.legend(frameon=False)
    figure.savefig(ROOT / "docs/images/engine-accuracy.png", dpi=90)


def main():
    run = simulate(museum(), SECONDS, seed=SEED)
    fused = fuse(run)
    outputs = {"live": fused.live, "with hindsight": fused.final}
    for name, frames in outputs.items():
        print(name, {figure: round(float(value), 3) for figure, value in vars(score(frames, run.truth)).items()})
    plot(outputs, run.truth)


if __name__ == "__main__":
    main()
