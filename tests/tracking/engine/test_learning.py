"""The antennas' models: nominal, surveyed and learned."""

from dataclasses import replace

import numpy as np
import pytest

from tests.tracking.engine.running import changed, fuse, started
from tracking.metrics import score
from tracking.simulation import row_of_rooms, simulate, small_room, survey_walk


@pytest.fixture(scope="module")
def run():
    return simulate(row_of_rooms(10), 240, seed=5)


def misdescribed(run):
    """The installer entered a third of the antennas' true range."""
    readers = tuple(replace(reader, range=reader.range / 3) for reader in run.layout.readers)
    return replace(run, layout=replace(run.layout, readers=readers))


def reach(engine):
    """The chance of a read 2 to 4 m in front of an antenna, over all headings."""
    found = engine.read_map("ant-1a")
    return found.probability[:, (found.y > 6) & (found.y < 8)][:, :, np.abs(found.x - 3) < 2].mean()


def test_a_survey_makes_naming_better(run):
    wrong, survey = misdescribed(run), survey_walk(row_of_rooms(10), 400, seed=5)
    plain, surveyed = (score(fuse(wrong, hindsight=False, survey=walk).live, run.truth) for walk in (None, survey))
    assert surveyed.recall > plain.recall + 0.02


def test_named_visitors_correct_an_antenna(run):
    right, wrong = reach(fuse(run, hindsight=False).engine), misdescribed(run)
    assert abs(reach(fuse(wrong, hindsight=False).engine) - right) < abs(reach(started(wrong)) - right) / 2


@pytest.mark.parametrize("change", [-10, 12, np.nan])
def test_a_reader_with_another_signal_scale_or_none_still_names_people(run, change):
    reads = run.observations.reads
    usual = score(fuse(run, hindsight=False).live, run.truth)
    other = score(fuse(changed(run, reads=replace(reads, rssi=reads.rssi + change)), hindsight=False).live, run.truth)
    assert other.recall > 0.7 * usual.recall
    assert other.precision > usual.precision - 0.06


def test_the_read_map_shows_the_bodys_shadow():
    found = started(simulate(small_room(), 1)).read_map("ant-vase")
    row, column = np.abs(found.y - 4.5).argmin(), np.abs(found.x - 2.5).argmin()
    chances = dict(zip(found.headings, found.probability[:, row, column], strict=True))
    assert chances[180] > 0.7 > 0.1 > chances[0]
