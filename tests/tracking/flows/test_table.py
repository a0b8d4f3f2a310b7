from collections import Counter

import msgpack
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tracking.flows.durations import EDGES, bin_of, median
from tracking.flows.table import Table

keys = st.one_of(st.integers(-3, 3), st.integers(-(2**40), 2**40))
rows = st.lists(st.tuples(keys, keys, st.integers(-1000, 1000)), max_size=40)


def table_of(rows):
    return Table(**{name: [row[at] for row in rows] for at, name in enumerate(["a", "b", "value"])})


@given(rows, st.booleans())
def test_packing_loses_nothing(rows, smooth):
    assert Table.unpack(table_of(rows).pack(smooth=smooth)).rows() == rows


@given(rows)
def test_totals_are_those_of_a_counter(rows):
    expected = Counter()
    for a, b, value in rows:
        expected[a, b] += value
    assert table_of(rows).total("a", "b").rows() == sorted((*key, value) for key, value in expected.items())
    assert table_of(rows).firsts("a", "b").sum() == len(expected)


def test_a_walk_packs_into_under_two_bytes_a_point():
    steps = np.random.default_rng(0).integers(-8, 9, (2, 5000)).cumsum(axis=1)
    path = Table(track=7, tick=9_000_000_000 + np.arange(5000), x=steps[0], y=steps[1], visitor=12345)
    assert len(path.pack(smooth=True)) < 2 * len(path)


def test_history_from_a_newer_version_is_refused():
    with pytest.raises(ValueError, match="newer Dosen"):
        Table.unpack(msgpack.packb([2, False, {}]))


@given(st.lists(st.integers(15, 100_000), min_size=1, max_size=41).filter(lambda ticks: len(ticks) % 2))
def test_the_estimated_median_is_in_the_bin_of_the_true_one(ticks):
    bins = Table(bin=bin_of(np.array(ticks)), count=1, ticks=ticks).total("bin")
    true = bin_of(np.median(ticks))
    assert EDGES[true] <= median(bins.bin, bins.count, bins.ticks) <= [*EDGES, np.inf][true + 1]
