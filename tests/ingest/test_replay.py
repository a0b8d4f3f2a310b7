import csv
import shutil
from dataclasses import replace

import pytest

from ingest.recording import Loan, Recording, VenueFile, write_recording
from ingest.replay import main
from tracking.frames import Holder
from tracking.layout import Area
from tracking.observations import Outage
from tracking.simulation import simulate, small_room


@pytest.fixture(scope="module")
def recording():
    run = simulate(small_room("uwb"), 40, seed=3, outages=[Outage("cam", 18, 22)])
    x0, y0, x1, y1 = run.layout.bounds
    layout = replace(run.layout, exhibits=(Area("whole, room", ((x0, y0), (x1, y0), (x1, y1), (x0, y1))),))
    return Recording(
        venue=VenueFile(layout=layout, name="Room"),
        observations=run.observations,
        holders=run.holders,
        outages=tuple(run.outages),
        spellings={tag: f"0x{tag.lower()}" for tag in run.holders},
    )


def replayed(folder, recording, *outputs, method="fusion"):
    """The rows of each output."""
    if recording:
        write_recording(folder, recording)
    flags = [word for output in outputs for word in (f"--{output}", str(folder / f"out/{output}.csv"))]
    assert main([str(folder), *flags, "--method", method]) == 0
    return [list(csv.DictReader((folder / f"out/{output}.csv").read_text().splitlines())) for output in outputs]


def test_each_output_has_its_columns_and_spells_tags_as_the_visitors_list_does(tmp_path, recording, capsys):
    live, final, cues = replayed(tmp_path, recording, "live", "final", "cues")
    for rows in (live, final):
        assert list(rows[0]) == ["time", "track", "x", "y", "tag", "candidate", "probability"]
        assert {round(float(row["time"]) * 10) % 2 for row in rows} == {0}
        assert set() < {row["tag"] for row in rows} - {""} <= set(recording.spellings.values())
        assert all(row["tag"] in ("", row["candidate"]) for row in rows)
    spoken = {holder.attributes["language"][0] for holder in recording.holders.values()}
    assert {row["exhibit"] for row in cues} == {"whole, room"}
    assert set() < {language for row in cues for language in row["languages"].split()} <= spoken
    summary = capsys.readouterr().out
    assert f"{len(recording.observations.fixes):,} fixes" in summary
    assert f"of {len(live):,} rows" in summary


@pytest.mark.parametrize("end", [10.0, 19.3, 31.9])
def test_cutting_a_recording_short_changes_no_earlier_live_row(tmp_path, recording, end):
    outages = tuple(replace(outage, end=min(outage.end, end + 1)) for outage in recording.outages if outage.start < end)
    short = replace(recording, observations=recording.observations.between(-1, end), outages=outages)
    (whole,), (cut,) = replayed(tmp_path / "whole", recording, "live"), replayed(tmp_path / "cut", short, "live")
    last = min(end, float(cut[-1]["time"]))
    earlier = [row for row in whole if float(row["time"]) <= last]
    assert any(row["tag"] for row in earlier)
    assert [row for row in cut if float(row["time"]) <= last] == earlier


def test_the_order_of_rows_and_asking_for_hindsight_change_no_live_row(tmp_path, recording):
    (live,) = replayed(tmp_path / "plain", recording, "live")
    shutil.copytree(tmp_path / "plain", tmp_path / "reversed")
    for name in ("detections.csv", "fixes.csv"):
        header, *rows = (tmp_path / "plain" / name).read_text().splitlines()
        (tmp_path / "reversed" / name).write_text("\n".join([header, *reversed(rows)]))
    assert replayed(tmp_path / "reversed", None, "live", "final")[0] == live


def test_a_tag_names_nobody_outside_its_loan(tmp_path, recording):
    loans = tuple(Loan(tag, Holder(tag), 3.1, 15) for tag in recording.holders)
    (live,) = replayed(tmp_path, replace(recording, holders={}, loans=loans), "live")
    times = [float(row["time"]) for row in live if row["candidate"]]
    assert (min(times) >= 3.2, max(times)) == (True, 14.8)


def test_another_method_can_be_chosen(tmp_path, recording, capsys):
    (live,) = replayed(tmp_path, recording, "live", method="vadaf")
    assert any(row["tag"] for row in live)
    assert "fused by vadaf" in capsys.readouterr().out


def test_a_bad_file_gets_one_line_and_leaves_an_earlier_output_alone(tmp_path, recording, capsys):
    write_recording(tmp_path, recording)
    (tmp_path / "fixes.csv").write_text("time,reader,tag,x,y\nsoon,uwb,E280,1,1\n")
    (tmp_path / "live.csv").write_text("earlier")
    assert main([str(tmp_path), "--live", str(tmp_path / "live.csv")]) == 1
    assert capsys.readouterr().err == "fixes.csv, line 2: time 'soon' is not a number.\n"
    assert [path.read_text() for path in tmp_path.glob("*live*")] == ["earlier"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--live", "reads.csv"], "the recording's own files"),
        (["--live", "a.csv", "--final", "a.csv"], "a file of their own"),
        (["--live", "a.csv", "--method", "proximity-dp"], "use --final"),
    ],
)
def test_outputs_that_cannot_be_meant_are_refused(tmp_path, monkeypatch, capsys, flags, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit):
        main([".", *flags])
    assert cause in capsys.readouterr().err
