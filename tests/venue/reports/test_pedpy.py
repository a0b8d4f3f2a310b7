"""PedPy, reading our export, as the reference for line counts and density."""

from datetime import datetime

import pedpy
import pytest
from django.core.management import call_command

from tests.venue.reports.scenes import at, report
from tracking.flows.table import Table
from tracking.simulation import day_of_visits, museum
from venue.places.layouts import apply_layout
from venue.reports import counting
from venue.reports.clips import add_paths
from venue.reports.demo.pool import Pool


def test_line_counts_and_density_agree_with_pedpy(venue, floor, tmp_path):
    scene = museum()
    apply_layout(floor, scene.layout)
    pool = Pool(day_of_visits(scene, 0, 600, 30, seed=3), counting.shapes_of(floor))
    add_paths(floor, pool.paths(Table(walk=range(30), start=[5 * (at(venue) + 15 * n) for n in range(30)], visitor=0)))
    counting.count(venue)
    call_command("report", "paths", "--venue", venue.slug, "--out", str(tmp_path / "paths.txt"))
    paths = pedpy.load_trajectory(trajectory_file=tmp_path / "paths.txt")
    assert paths.frame_rate == 5

    # PedPy counts each person's first crossing. Everyone passes the gate at most once, and the doors in and out.
    ours = {row["line"]: row for row in report(venue, "flow")["tables"]["lines"]}
    theirs = {
        line.id: len(
            pedpy.compute_n_t(traj_data=paths, measurement_line=pedpy.MeasurementLine([line.start, line.end]))[1]
        )
        for line in scene.layout.lines
    }
    assert ours["front-doors"]["inward"] == ours["front-doors"]["outward"] == theirs["front-doors"] == 30
    assert ours["edo-gate"]["inward"] + ours["edo-gate"]["outward"] == theirs["edo-gate"] > 10

    area = pedpy.MeasurementArea(floor.zones.get(key="rotunda").polygon)
    density = pedpy.compute_classic_density(traj_data=paths, measurement_area=area)["density"].to_numpy()
    rows = [row for row in report(venue, "zones")["tables"]["occupancy"] if row["zone"] == "rotunda"]
    busy = [row for row in rows if row["peak_occupancy"]]
    assert len(busy) > 1
    for row in busy:
        first = round(datetime.fromisoformat(row["time"]).timestamp() - at(venue)) * 5
        frames = density[first : first + 1500]
        assert row["density_per_m2"] == pytest.approx(frames.sum() / 1500, abs=1e-4)
        assert row["peak_occupancy"] == round(frames.max() * area.area)
