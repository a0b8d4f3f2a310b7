import copy
import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest

from ingest.recording import FileError, dump_venue, parse_venue, read_recording, write_recording
from tests.ingest.samples import EPC, VENUE, box, encoded, folder_of
from tracking.observations import Outage

TABLES = {
    "detections": "time,camera,x,y,height\n0.4,cam1,2,2,\n0.2,cam1,3,1,1.6\n0.2,CAM1,1,1,\n",
    "reads": "time,reader,tag,rssi\n0.3,ant1,E280,-60\n0.1,ant2,e2 81,\n",
    "fixes": "time,reader,tag,x,y\n1,uwb1,e282,4,5\n",
    "visitors": "Tag,Language,Age group,Height\ne2:80,Japanese,Adult,172\nE281,zh-TW,,\n",
    "outages": "start,end,device\n5,,cam1\n1,2,ant1\n",
}


def contents(recording):
    rows = [repr(list(part.rows())) for part in vars(recording.observations).values()]
    return recording.venue, rows, recording.holders, recording.loans, recording.outages, recording.spellings


def changed(path, value):
    venue = place = copy.deepcopy(VENUE)
    *way, last = path
    for key in way:
        place = place[key]
    place[last] = value
    return venue


def test_a_recording_is_read_in_order_with_its_tags_normalised(tmp_path):
    recording = read_recording(folder_of(tmp_path, **TABLES))
    seen, holders = recording.observations, recording.holders
    assert [row[:4] for row in seen.detections.rows()] == [
        (0.2, "cam1", 1, 1),
        (0.2, "cam1", 3, 1),
        (0.4, "cam1", 2, 2),
    ]
    np.testing.assert_equal(seen.detections.height, [np.nan, 1.6, np.nan])
    np.testing.assert_equal(list(seen.reads.rows()), [(0.1, "ant2", "E281", np.nan), (0.3, "ant1", "E280", -60)])
    assert (holders["E280"].attributes, holders["E280"].height) == (
        {"language": ("ja",), "age_group": ("adult",)},
        1.72,
    )
    assert holders["E281"].attributes == {"language": ("zh-Hant",)}
    assert recording.spellings == {"E280": "e2:80", "E281": "E281", "E282": "e282"}
    assert recording.outages == (Outage("ant1", 1, 2), Outage("cam1", 5, math.inf))


def test_a_tag_that_the_visitors_list_lacks_is_still_the_recordings_own(tmp_path):
    recording = read_recording(folder_of(tmp_path, **TABLES))
    assert recording.holders["E282"].attributes == {}
    assert recording.notes == ("Tags that visitors.csv does not list, so that nothing is known of their holders: 1.",)


def test_a_written_recording_reads_back_the_same(tmp_path):
    visitors = "tag,language,needs,start,end\ne2:80,ja en,wheelchair,,\nE281,fr,,,30\nE281,ko,,30,\n"
    (tmp_path / "survey").mkdir()
    (tmp_path / "survey/reads.csv").write_text(TABLES["reads"])
    first = read_recording(folder_of(tmp_path, **TABLES | {"visitors": visitors}))
    write_recording(tmp_path / "copy", first)
    second = read_recording(tmp_path / "copy")
    assert contents(second) == contents(first)
    assert second.survey.reads.tag.tolist() == ["E281", "E280"]
    assert [second.holders_at(time)["E281"].attributes["language"] for time in (29.8, 30)] == [("fr",), ("ko",)]


def test_what_a_removed_device_saw_is_not_written(tmp_path):
    whole = read_recording(folder_of(tmp_path, **TABLES))
    layout = replace(whole.layout, readers=whole.layout.readers[1:])
    write_recording(tmp_path, replace(whole, venue=replace(whole.venue, layout=layout)))
    written = read_recording(tmp_path)
    assert (written.observations.reads.reader.tolist(), written.outages) == (["ant2"], (Outage("cam1", 5),))


def test_venue_json_keeps_names_lines_and_details():
    venue = parse_venue(dump_venue(parse_venue(encoded(VENUE))).encode())
    assert venue == parse_venue(encoded(VENUE))
    assert (venue.names, venue.layout.lines[0].end) == ({("readers", "ant1"): "入口"}, (0, 6))
    assert venue.details == {("zones", "room"): {"capacity": 40}, ("cameras", "cam1"): {"x": 5}}


def test_venue_json_may_have_been_edited_by_hand():
    text = "// the hall\n" + json.dumps(VENUE | {"name": "a // b, ]"}, ensure_ascii=False)[:-1] + ",\r\n}"
    assert parse_venue(text.encode("cp932")) == parse_venue(encoded(VENUE | {"name": "a // b, ]"}))


def test_boxes_become_people_on_the_floor_with_their_heights(tmp_path):
    rows = [(1, -1, *box(4, 5, 1.8), 0.9), (11, -1, *box(6, 3, 1.1), 0.9), (12, -1, 600, -400, 40, 100, 0.9)]
    (tmp_path / "det.txt").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    found = read_recording(folder_of(tmp_path, changed(["cameras", 0, "boxes"], "det.txt"))).observations.detections
    assert np.column_stack([found.time, found.x, found.y, found.height]) == pytest.approx(
        np.array([[0, 4, 5, 1.8], [2, 6, 3, 1.1]]), abs=1e-6
    )


@pytest.mark.parametrize("cells", [lambda row: row, lambda row: row.replace(";", ",").replace("-58,5", "-58.5")])
def test_an_itemtest_export_is_a_file_of_reads(tmp_path, cells):
    export = (
        "\ufeff// 03/11/2026 10:05:00\n"
        "// ReaderName=192.0.2.10, AntennaIDs=1,2, InventoryMode=DualTarget, PowersInDbm=1=>20,2=>20, Session=1\n"
        "// Timestamp, EPC, TID, Antenna, RSSI, Frequency, Hostname, PhaseAngle, DopplerFrequency, CRHandle\n"
    ) + cells(f"2026-11-03T02:00:01.2500000+01:00;{EPC};;2;-58,5;866;192.0.2.10;;;\n")
    assert list(read_recording(folder_of(tmp_path, reads=export)).observations.reads.rows()) == [
        (1.25, "ant2", EPC, -58.5)
    ]


def test_times_that_lie_hours_apart_are_noted(tmp_path):
    reads = "time,reader,tag\n2026-11-03T10:00:00Z,ant1,E280\n"
    recording = read_recording(folder_of(tmp_path, detections=TABLES["detections"], reads=reads))
    assert "9.00 hours apart" in recording.notes[0]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"reads": "time,reader,tag\n1,ant1,3.01E+23\n"}, "reads.csv, line 2: A spreadsheet turned the tag id"),
        ({"reads": "time,reader,tag\n1,ant9,E280\n"}, "line 2: 'ant9' is no passive or active reader of venue.json"),
        ({"fixes": "time,reader,tag,x,y\n1,ant1,E280,1,1\n"}, "line 2: 'ant1' is no UWB reader"),
        ({"detections": "time,camera,x,y\n1,cam1,1e9,1\n"}, "detections.csv, line 2: x '1e9' is beyond ±100,000"),
        ({"visitors": "tag,language\nE280,Elvish\n"}, "visitors.csv, line 2: 'Elvish' is not a language"),
        ({"visitors": "tag,age_group\nE280,42\n"}, "line 2: age_group '42' must be child, teen, adult or senior"),
        ({"visitors": "tag,language\nE280,ja\ne280,en\n"}, "line 3: The tag 'e280' is listed twice"),
        ({"outages": "start,end,device\n2,1,cam1\n"}, "outages.csv, line 2: end '1' is before the start"),
    ],
)
def test_a_bad_table_is_told_by_name_line_and_cause(tmp_path, tables, message):
    with pytest.raises(FileError, match=re.escape(message)):
        read_recording(folder_of(tmp_path, **tables))


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], 2, "format is 2, and this Dosen reads 1"),
        (["bounds"], [0, 0, 34_000, 10_000], "at most 2,000 a side"),
        (["timezone"], "../Tokyo", "timezone is '../Tokyo', and must be a time zone"),
        (["doors"], [[0, 0]] * 1001, "doors has 1,001 items, and may have 1,000"),
        (["readers", 0, "x"], math.nan, "readers[0].x is 'nan', and must be a number"),
        (["readers", 0, "y"], None, "readers[0].y is missing"),
        (["readers", 0, "kind"], "nfc", "must be passive, active or uwb"),
        (["readers", 0, "id"], "cam1", "Two cameras or readers have the id 'cam1'"),
        (["cameras", 0, "fps"], 0, "cameras[0].fps is '0'"),
        (["cameras", 0, "points", 0, "floor"], [5, 9], "cameras[0].points cannot be used"),
        (["cameras", 0, "boxes"], "../det.txt", "lies outside the recording"),
        (["cameras", 0, "boxes"], "det.txt", "det.txt: venue.json names this file"),
    ],
)
def test_a_bad_layout_is_told_by_place_and_cause(tmp_path, path, value, message):
    with pytest.raises(FileError, match=re.escape(message)):
        read_recording(folder_of(tmp_path, changed(path, value)))


def test_scores_and_sigmas_are_read_and_written(tmp_path):
    table = "time,camera,x,y,Confidence,sigma\n1,cam1,1,1,0.8,0.3\n2,cam1,1,1,,\n"
    write_recording(tmp_path / "copy", read_recording(folder_of(tmp_path, detections=table)))
    seen = read_recording(tmp_path / "copy").observations.detections
    np.testing.assert_equal([seen.score, seen.sigma], [[0.8, np.nan], [0.3, np.nan]])


def test_scores_on_another_scale_are_left_out_with_a_note(tmp_path):
    recording = read_recording(folder_of(tmp_path, detections="time,camera,x,y,score\n1,cam1,1,1,87\n2,cam1,1,1,40\n"))
    assert np.isnan(recording.observations.detections.score).all()
    assert "`score` lie outside 0 to 1" in recording.notes[0]


@pytest.mark.parametrize(
    ("written", "read"),
    [((0.9, 0.2), (0.9, 0.2)), *((odd, (np.nan, np.nan)) for odd in ((1, 1), (0, 0), (-1, -1), (2.3, 0.1)))],
)
def test_a_box_files_confidences_are_scores_where_they_look_like_them(tmp_path, written, read):
    rows = [(frame, -1, *box(4, 5, 1.8), value, -1, -1, -1) for frame, value in enumerate(written, 1)]
    (tmp_path / "det.txt").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    found = read_recording(folder_of(tmp_path, changed(["cameras", 0, "boxes"], "det.txt"))).observations.detections
    np.testing.assert_equal(found.score, read)


def test_boxes_far_outside_the_floor_are_not_blamed_on_units(tmp_path):
    (tmp_path / "det.txt").write_text(",".join(map(str, (1, -1, *box(4, 25, 1.8)))))
    notes = " ".join(read_recording(folder_of(tmp_path, changed(["cameras", 0, "boxes"], "det.txt"))).notes)
    assert "1 of 1 boxes of cam1 stand far outside" in notes
    assert "unit" not in notes
