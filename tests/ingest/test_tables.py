import io
import re
from datetime import datetime
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.tables import FileError, read_table
from ingest.tables.writing import append_columns

TOKYO = ZoneInfo("Asia/Tokyo")
START = datetime(2026, 11, 3, 10, tzinfo=TOKYO).timestamp()
CLEAN = "time,place,x\n0.25,hall,-1.5\n61,east wing,1234.5\n"
VALUES = ([0.25, 61.0], ["hall", "east wing"], [-1.5, 1234.5])


def values(data):
    table = read_table(data.encode() if isinstance(data, str) else data, ["time", "place", "x"], name="a.csv")
    return table.times("time", START, TOKYO).tolist(), table.texts("place"), table.numbers("x").tolist()


def workbook(*sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


SAVED = {
    "clean": CLEAN,
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'time,place,x\n"0,25",hall,"-1,5"\n61,east wing,"1.234,5"\n',
    "thousands and a true minus": 'time,place,x\n0.25,hall,−1.5\n61,east wing,"1,234.5"\n',
    "title and blank rows": "Export, 3 November\n\n" + CLEAN.replace("\n61", "\n\n  \n,,\n61") + ",,\n\n",
    "a sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "a code fence": f"```csv\n{CLEAN}```\n",
    "other order, case and columns": 'X , Note,PLACE,Time,\n-1.5,"a, b", hall ,0.25,\n1234.5,,east wing,61,\n',
    "two files joined": CLEAN.replace("\n61", "\ntime,place,x\n61"),
    "units in the header": "time (ms),place,x [mm]\n250,hall,-1500\n61000,east wing,1234500\n",
    "a row of units": "time,place,x\ns,-,cm\n0.25,hall,-150\n61,east wing,123450\n",
    "guarded cells": CLEAN.replace("hall", '"=""hall"""'),
    "epoch seconds": CLEAN.replace("0.25", f"{START + 0.25}").replace("61", f"{START + 61}"),
    "epoch milliseconds": CLEAN.replace("0.25", f"{START * 1e3 + 250:.0f}").replace("61", f"{START * 1e3 + 61e3:.0f}"),
    "date-times": CLEAN.replace("61", "2026-11-03 10:01:01").replace("0.25", "2026-11-03T01:00:00.25Z"),
    "a spreadsheet's days": CLEAN.replace("61", "46329.4173726852").replace("0.25", "46329.4166695602"),
    "xlsx": workbook(
        [["Read me"]],
        [
            ["Export"],
            [],
            ["Time", "Place", "X"],
            [datetime(2026, 11, 3, 10, 0, 0, 250_000), "hall", -1.5],
            [datetime(2026, 11, 3, 10, 1, 1), "east wing", 1234.5],
        ],
    ),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_table_is_the_same_however_it_was_saved(how):
    assert values(SAVED[how]) == VALUES


@pytest.mark.parametrize(
    ("place", "encoding"),
    [("展示室", "cp932"), ("ｶﾒﾗ1", "cp932"), ("東", "cp932"), ("Français", "cp1252"), ("L’entrée", "cp1252")],
)
def test_shift_jis_and_windows_1252_are_told_apart(place, encoding):
    assert values(CLEAN.replace("hall", place).encode(encoding))[1] == [place, "east wing"]


FAULTS = {
    "a.csv: It is empty": "\n\n",
    "a.csv, line 1: The header has no column x": "time,place\n1,a\n",
    "line 1: Two columns are called x": "time,place,x,X\n1,a,2,3\n",
    "line 4: x 'about 3' is not a number": "title\ntime,place,x\n1,a,2\n2,b,about 3\n",
    "line 3: x is empty": "time,place,x\n1,a,2\n2,b\n",
    "line 2: x 'nan' is not a number": "time,place,x\n1,a,nan\n",
    "line 2: x 'inf' is not a finite number": "time,place,x\n1,a,inf\n",
    "line 2: x '1,234' could have a decimal comma": 'time,place,x\n1,a,"1,234"\n',
    "line 2: The row has 5 cells, and the header 3. If numbers have decimal commas": "time,place,x\n1,5,a,2,5\n",
    "line 2: The row has 4 cells": "time,place,x\n1,a,2,3\n1,a\n",
    "line 2: A quotation mark is never closed": 'time,place,x\n1,"a,2\n2,b,3\n',
    "line 2: time '03/11/2026 10:00' could have the day or the month first": "time,place,x\n03/11/2026 10:00,a,2\n",
    "line 2: time '1500000000' is more than a year": "time,place,x\n1500000000,a,2\n",
    "It is an old or password-protected Excel file": b"\xd0\xcf\x11\xe0rest",
    "It is not a workbook": b"PK\x03\x04rest",
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_is_told_with_its_file_line_and_cause(message):
    with pytest.raises(FileError, match=re.escape(message)):
        values(FAULTS[message])


def test_one_plain_date_settles_the_order_of_the_others():
    times = values("time,place,x\n03/11/2026 10:00:01,a,1\n13/11/2026 10:00:00,a,1\n")[0]
    assert times == [1, 10 * 86_400]


def test_a_list_needs_no_header_where_the_caller_allows():
    table = read_table(b"E280\nE281;17\n", ["tag"], ["number"], headerless=["tag", "number"])
    assert list(table.rows()) == [(1, {"tag": "E280", "number": ""}), (2, {"tag": "E281", "number": "17"})]


def test_a_long_number_in_a_workbook_shows_that_it_was_rounded():
    assert read_table(workbook([["tag"], [3.01e23], [17.0]]), ["tag"]).texts("tag") == ["3.01000000000000E+23", "17"]
    assert read_table(b"E280\n3,01E+23\n", ["tag"], headerless=["tag", "number"]).texts("tag") == ["E280", "3,01E+23"]


def test_a_file_past_its_limit_is_refused():
    with pytest.raises(FileError, match="larger than 1 MiB"):
        read_table(bytes(2 << 20), ["tag"], max_bytes=1 << 20)


@given(st.lists(st.text("ab;,\t\"'=+-@# 1é展", min_size=1).map(str.strip).filter(bool), min_size=1))
def test_what_is_written_reads_back_and_is_never_a_formula(tmp_path_factory, texts):
    path = tmp_path_factory.mktemp("table") / "a.csv"
    append_columns(path, {"place": texts, "x": range(len(texts))})
    assert read_table(path, ["place", "x"]).texts("place") == texts
    assert not re.search(r'^"?[=+@-]', path.read_text(encoding="utf-8"), re.MULTILINE)
