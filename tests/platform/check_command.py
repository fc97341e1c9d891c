"""The command writes the same bytes on every platform, and treats files with care there.

Usage: check_command.py [EMULATOR] PROGRAM. It needs only Python itself.
"""

import hashlib
import os
import random
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMMAND = [*sys.argv[1:-1], str(Path(sys.argv[-1]).resolve())]
IS_WINDOWS = COMMAND[-1].endswith(".exe")
RECT = "--rect=0,0,10,10"
EVERYWHERE = "--rect=-inf,-inf,inf,inf"
TABLE = "name,x0,y0,x1,y1\n{},-5,5,5,5\n"
CLIPPED = "name,x0,y0,x1,y1\n{},0,5,5,5\n"


def run(*arguments, status=0, stdin=b""):
    done = subprocess.run([*COMMAND, *arguments], input=stdin, capture_output=True, timeout=120)
    assert done.returncode == status, done.stderr
    return done.stdout if status == 0 else done.stderr


def digest(content):
    return hashlib.sha256(content).hexdigest()[:16]


def seeded_lines(count):
    draw = random.Random(1).random

    def vertex():
        return " ".join(repr(20 * draw() - low) for low in (5, 5, 5, 1))

    lines = (", ".join(vertex() for _ in range(8)) for _ in range(count))
    return "".join(f"LINESTRING ZM ({line})\n" for line in lines).encode()


def hard_numbers(code, exponents):
    """Powers of two, and random bits of every size."""
    bits = random.Random(2).getrandbits
    size = struct.calcsize(code)
    drawn = (bits(8 * size).to_bytes(size, "little") for _ in range(1000))
    numbers = [2.0**power for power in exponents] + [struct.unpack(code, b)[0] for b in drawn]
    numbers += [n * 10.0**power for n in (0, 1, 9.9999999, 1.23456789) for power in range(-6, 18)]
    return "x0,y0,x1,y1\n" + "".join(f"{n!r},0,0,{-n!r}\n" for n in numbers if n - n == 0)


class Command(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def test_seeded_lines_give_one_hash(self):
        Path("a.wkt").write_bytes(seeded_lines(300))
        jobs = [
            ["clip", RECT, "--threads=2"],
            ["clip", "--polygon=POLYGON ((0 0, 9 1, 4 4, 8 9, 1 7, 0 0))", "--type=f32"],
            ["clip", "--box=0,0,0,10,10,10", "--keep=outside"],
            ["clip", "--frustum=zero-to-one"],
            ["tile", "--grid=0,0,2.5,3.3,4,3"],
        ]
        assert digest(b"".join(run(*job, "a.wkt") for job in jobs)) == "74ab888f3aa0259c"

    def test_numbers_are_read_and_written_alike(self):
        wide = run("clip", EVERYWHERE, "-", stdin=hard_numbers("<d", range(-1074, 1024)).encode())
        text = hard_numbers("<f", range(-149, 128)).encode()
        narrow = run("clip", EVERYWHERE, "--type=f32", "-", stdin=text)
        assert digest(wide + narrow) == "ff7fba632005e3b2"
        for number, words in [("0x10", b"not a number"), ("1e999", b"too large")]:
            text = f"x0,y0,x1,y1\n1,1,2,2\n{number},1,2,2\n".encode()
            assert words in run("clip", RECT, "-", stdin=text, status=1)

    def test_streams_carry_bytes_as_they_are(self):
        name = '"a\r\n\x1ab"'
        got = run("clip", RECT, "-", stdin=TABLE.format(name).encode())
        assert got == CLIPPED.format(name).encode()

    def test_encodings(self):
        for encoding, name, flags in [
            ("utf-16", "Å\U0001f30d", []),
            ("utf-32", "Å\U0001f30d", []),
            ("cp1252", "Å€", ["--encoding=CP1252"]),
            ("shift_jis", "東京", ["--encoding=SHIFT_JIS"]),
        ]:
            got = run("clip", RECT, *flags, "-", stdin=TABLE.format(name).encode(encoding))
            assert got.decode() == CLIPPED.format(name)
        broken = TABLE.format("\ud800").encode("utf-16", "surrogatepass")
        assert b"not valid UTF-16" in run("clip", RECT, "-", stdin=broken, status=1)

    def test_a_file_is_replaced_only_on_success(self):
        Path("東京").mkdir()
        Path("Å.csv").write_text(TABLE.format("a"))
        Path("bad.csv").write_text(TABLE.format("a") + "b,1,2,three,4\n")
        output = Path("東京/out.csv")
        output.write_text("old")
        named = "東京\\out.csv" if IS_WINDOWS else str(output)
        run("clip", RECT, "bad.csv", "-o", named, status=1)
        assert (os.listdir("東京"), output.read_text()) == (["out.csv"], "old")
        run("clip", RECT, "Å.csv", "-o", named)
        assert output.read_bytes() == CLIPPED.format("a").encode()
        assert os.listdir("東京") == ["out.csv"]
        assert b"same file" in run("clip", RECT, "Å.csv", "-o", "./Å.csv", status=2)
        run("clip", RECT, "Å.csv", "-o", "NUL" if IS_WINDOWS else "/dev/null")
        assert sorted(os.listdir()) == ["bad.csv", "Å.csv", "東京"]

    def test_a_file_for_each_value(self):
        run("clip", RECT, "-", "-o", "tree/{name}/a.csv", stdin=TABLE.format("aux").encode())
        written = Path("tree", "%61ux" if IS_WINDOWS else "aux", "a.csv")
        assert written.read_bytes() == CLIPPED.format("aux").encode()

    def test_a_picture_passes_through_temporary_files(self):
        picture = run("clip", RECT, "--format=svg", "-", stdin=TABLE.format("a label").encode())
        assert b"a label" in picture

    def test_usage(self):
        assert b"unknown option '--wide'" in run("clip", RECT, "--wide", "-", status=2)
        assert b"needs a value" in run("clip", "-", "--rect", status=2)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
