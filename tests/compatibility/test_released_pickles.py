"""Windows that a past release pickled open whole, and clip as they did in that release."""

import json
import pickle
from pathlib import Path

import pytest
from stored_windows import describe

import simdclip

RECORDS = sorted(Path(__file__).resolve().parent.glob("*/windows.json"))


@pytest.mark.parametrize("state", ["fresh", "used"])
@pytest.mark.parametrize("record", RECORDS, ids=lambda path: path.parent.name)
def test_stored_windows_answer_as_they_did(record, state):
    windows = pickle.loads(record.with_suffix(".pickle").read_bytes())[state]
    assert set(map(type, windows.values())) == {simdclip.Polygon, simdclip.Grid, simdclip.Zones}
    expected = json.loads(record.read_text())
    assert {name: describe(window) for name, window in windows.items()} == expected
    stored_again = pickle.loads(pickle.dumps(windows))
    assert {name: describe(window) for name, window in stored_again.items()} == expected
