"""Every program in examples/, and every C program in the manual, prints what it says it does."""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SIMDCLIP_BUILD_DIR", ROOT / "build")).resolve()
EXAMPLES = sorted([*ROOT.glob("examples/*.c"), *ROOT.glob("examples/*.py")])


def programs_in_the_manual():
    """Each C block that has a main, with the first text block after it."""
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        blocks = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE)
        for place, (language, source) in enumerate(blocks):
            if language == "c" and "int main(" in source:
                printed = next(text for kind, text in blocks[place:] if kind == "text")
                yield pytest.param(source, printed, id=f"{page.name}-{place}")


def output_of(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_an_example_prints_what_its_first_comment_says(example, tmp_path):
    is_c = example.suffix == ".c"
    text = re.sub(r"(?m)^ \* ", "", example.read_text())
    promise = re.search(r"^It prints:\n((?:  .*\n)+)", text, re.MULTILINE)
    assert promise, 'the first comment needs "It prints:", with the lines indented below it'
    command = [BUILD / "examples" / example.stem] if is_c else [sys.executable, example]
    assert output_of(*command, cwd=tmp_path) == textwrap.dedent(promise[1])


@pytest.mark.parametrize(("source", "printed"), list(programs_in_the_manual()))
def test_a_program_in_the_manual(source, printed, tmp_path):
    (tmp_path / "example.c").write_text(source)
    library = BUILD / "src/libsimdclip.a", "-lm", "-pthread"
    flags = "-std=c11", "-Wall", "-Werror", f"-I{ROOT}/include"
    output_of("cc", *flags, "example.c", *library, "-o", "example", cwd=tmp_path)
    assert output_of("./example", cwd=tmp_path) == printed
