import pytest
from command_line import COMMAND


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    assert COMMAND.exists(), "build the command, and name the folder in SIMDCLIP_BUILD_DIR"
    monkeypatch.chdir(tmp_path)
