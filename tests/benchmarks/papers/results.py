"""An experiment's tables and plot, and how they get into the docs."""

import re
from collections.abc import Callable
from dataclasses import dataclass

PAPER = {"color": "#555555", "marker": "D", "linestyle": "none", "markersize": 5}
METHOD = {"color": "#d55e00", "marker": "o", "markersize": 3.5}
VARIANT = {"color": "#e69f00", "marker": "s", "markersize": 3, "linestyle": "--"}
ENGINE = {"color": "#0072b2", "linewidth": 2}


@dataclass
class Result:
    """Each table is a list of rows, the heading first. `plot` draws on matplotlib axes."""

    tables: list
    plot: Callable

    def text(self):
        return "\n\n".join(_markdown(table) for table in self.tables)


def percent(share):
    return "" if share is None else f"{share:.1%}"


def rewrite(page, name, text):
    """Replace what stands between the experiment's two markers."""
    marked = re.compile(rf"(?<=<!-- {name} -->\n).*?(?=<!-- /{name} -->)", re.DOTALL)
    content, found = marked.subn(lambda _: f"{text}\n", page.read_text(encoding="utf-8"))
    if found != 1:
        raise SystemExit(f"{page} needs one pair of lines <!-- {name} --> and <!-- /{name} -->.")
    page.write_text(content, encoding="utf-8")


def draw(plot, path):
    import matplotlib
    from matplotlib.figure import Figure

    style = {"svg.fonttype": "none", "svg.hashsalt": "dosen", "font.size": 9, "axes.grid": True, "grid.alpha": 0.25}
    with matplotlib.rc_context(style | {"axes.spines.top": False, "axes.spines.right": False, "axes.axisbelow": True}):
        figure = Figure(figsize=(6.4, 3.2), layout="constrained")
        axes = figure.subplots()
        plot(axes)
        if axes.get_legend_handles_labels()[1] and not axes.get_legend():
            axes.legend(frameon=False, loc="lower right")
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def _markdown(table):
    widths = [max(3, *(len(str(cell)) for cell in column)) for column in zip(*table, strict=True)]
    rows = [table[0], ["-" * width for width in widths], *table[1:]]
    padded = ([str(cell).ljust(width) for cell, width in zip(row, widths, strict=True)] for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in padded)
