"""Pieces that several reports share."""

import numpy as np

from tracking.flows.durations import median
from tracking.flows.table import Table
from tracking.observations import Ints


def median_of(histogram: Table, counts: str) -> float | None:
    """From a table of `bin`, `ticks` and the named counts."""
    bins = histogram.total("bin", of=[counts, "ticks"])
    middle = median(bins.bin, getattr(bins, counts), bins.ticks)
    return None if middle is None else round(middle, 1)


def spread(values: Ints) -> range:
    """From the least to the greatest, so that a chart's axis has no holes."""
    return range(int(values.min()), int(values.max()) + 1) if len(values) else range(0)


def filled(table: Table, key: str, keys: range | list[int]) -> Table:
    """A row for each of `keys`, in their order, with zeros where the table has none. Its own keys are distinct."""
    where = {value: row for row, value in enumerate(getattr(table, key).tolist())}
    rows = [where.get(value, -1) for value in keys]
    return Table(**{name: np.append(column, 0)[rows] for name, column in table.columns.items()}).having(**{key: keys})


def hour_label(hour: int) -> str:
    return f"{hour:02d}:00"
