"""An output is complete or absent, and memory does not follow the input's size."""

import os
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from command_line import COASTLINE, COMMAND, RECT, folder_content, run, write

LINE = "LINESTRING (-5 5, 15 5)\n"
CLIPPED = "MULTILINESTRING ((0 5, 10 5))\n"


@pytest.mark.parametrize("output", ["out.wkt", "out.svg", "new.wkt"])
def test_bad_input_leaves_the_folder_as_it_was(output):
    write("in.wkt", LINE * 50000 + "LINESTRING (0")
    write("out.wkt", "old")
    write("out.svg", "old")
    before = folder_content()
    assert "in.wkt:50001:" in run("clip", RECT, "in.wkt", "-o", output, status=1).stderr
    assert folder_content() == before


@pytest.mark.parametrize("output", ["out.wkt", "out.svg"])
def test_a_failed_write_leaves_the_old_file(output):
    write(output, "old")
    done = run("clip", "--rect=-180,-90,180,90", COASTLINE, "-o", output, status=1, file_limit=999)
    assert "File too large" in done.stderr
    assert folder_content() == {output: b"old"}


def test_a_full_standard_output_is_an_error():
    with open("/dev/full", "wb") as full:
        arguments = [COMMAND, "clip", RECT, write("in.wkt", LINE)]
        done = subprocess.run(arguments, stdout=full, stderr=subprocess.PIPE, check=False)
    assert done.returncode == 1
    assert b"No space left" in done.stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_the_old_file(number):
    write("out.wkt", "old")
    with subprocess.Popen(
        [COMMAND, "clip", RECT, "-", "-o", "out.wkt"],
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        process.stdin.write(LINE.encode() * 50000)
        process.stdin.flush()
        while not list(Path().glob(".simdclip-*/out.wkt")):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait(30) == -number
    assert folder_content() == {"out.wkt": b"old"}


@pytest.mark.parametrize("output", ["in.wkt", "./in.wkt", "link.wkt", "mask.wkt"])
def test_an_input_is_never_the_output(output):
    os.symlink(write("in.wkt", LINE), "link.wkt")
    write("mask.wkt", "POLYGON ((0 0, 9 0, 9 9))")
    before = folder_content()
    assert "same file" in run("clip", "--polygon=mask.wkt", "in.wkt", "-o", output, status=2).stderr
    assert folder_content() == before


def test_replacing_keeps_the_link_and_the_permissions():
    os.symlink(write("private.wkt", "old"), "link.wkt")
    os.chmod("private.wkt", 0o600)
    run("clip", RECT, "-", "-o", "link.wkt", stdin=LINE)
    assert Path("link.wkt").is_symlink()
    assert Path("private.wkt").read_text() == CLIPPED
    assert Path("private.wkt").stat().st_mode & 0o777 == 0o600


def test_a_pipe_is_written_directly():
    assert run("clip", RECT, "-", "-o", "/dev/stdout", stdin=LINE).stdout == CLIPPED


def test_missing_files_are_named():
    assert "no.csv: No such file" in run("clip", RECT, "no.csv", status=1).stderr
    assert "no/a.wkt: No such file" in run("clip", RECT, "-", "-o", "no/a.wkt", status=1).stderr


@pytest.mark.parametrize("row", [LINE, "-5,5,15,5\n"])
def test_memory_does_not_grow_with_the_input(row):
    def peak_kilobytes_after(megabytes):
        for _ in range(megabytes):
            process.stdin.write(row.encode() * (10**6 // len(row)))
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])

    arguments = [COMMAND, "clip", "-q", RECT, "-"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        early, late = peak_kilobytes_after(3), peak_kilobytes_after(15)
    assert process.returncode == 0
    assert late - early < 3000
