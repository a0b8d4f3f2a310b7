import numpy as np
import pytest

from tracking.checkpoint import MAGIC, CheckpointError, pack, unpack


def test_a_tree_comes_back_whole():
    table = np.ones(2, [("id", "i8"), ("mean", "f4", (3, 2))])
    back = unpack(pack({"table": table, "names": np.array(["あ", ""], object), 7: [np.float32(1.5), None]}))
    assert back["table"].dtype == table.dtype
    assert (back["table"] == table).all()
    assert back["names"].tolist() == ["あ", ""]
    assert back[7] == [1.5, None]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a Dosen"),
        (b"\x80\x04pickle", "not a Dosen"),
        (MAGIC + b"\xff", "newer"),
        (pack([1] * 9)[:-3], "damaged"),
    ],
)
def test_other_bytes_are_refused_with_their_cause(data, cause):
    with pytest.raises(CheckpointError, match=cause):
        unpack(data)
