"""Every way to install, each tried outside the checkout and ending in a real clip."""

import configparser
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CONSUMER = Path(__file__).resolve().parent / "consumer"
ANSWER = "1: 0 2.5 4 3.5\n"
# These builds test the packaging, so they need no vector kernels. Their flags are those of the
# native stage of scripts/test, so ccache already has every object of the library.
QUICK = "-Disas=", "-Dwerror=true", "-Db_ndebug=false"
PIP_QUICK = [f"--config-settings=setup-args={option}" for option in QUICK]

PYTHON_CLIP = """
import importlib.resources, importlib.util, simdclip
assert importlib.util.find_spec("shapely") is None
assert (importlib.resources.files("simdclip") / "py.typed").is_file()
kept = simdclip.clip_segments([[-10, 0, 10, 5], [20, 20, 30, 30]], (0, 0, 4, 4)).segments
print(f"{len(kept)}:", *(f"{value:g}" for value in kept[0]))
"""


def run(*command, cwd, **environment):
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        # The environments that pip fills are used once, so bytecode for all their files is wasted.
        env=os.environ | {"PYTHONPATH": "", "PIP_COMPILE": "false"} | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A git repository of the checkout as it stands, uncommitted work included."""
    copy = tmp_path_factory.mktemp("source")
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    run("git", "init", "-q", cwd=copy)
    run("git", "add", "-A", cwd=copy)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    run("git", *identity, "-c", "commit.gpgsign=false", "commit", "-qm", "Copy", cwd=copy)
    return copy


def build_distribution(kind, source, folder, *options):
    run(sys.executable, "-m", "build", kind, "--outdir", folder, *options, source, cwd=folder)
    (distribution,) = folder.iterdir()
    return distribution


def pip_install_and_clip(requirement, folder):
    run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=folder)
    python = folder / "venv/bin/python"
    pip = sys.executable, "-m", "pip", "--python", python
    run(*pip, "install", *PIP_QUICK, requirement, cwd=folder)
    return run(python, "-c", PYTHON_CLIP, cwd=folder)


def modules_in(package):
    return {
        path.relative_to(package) for end in ("py", "pyi") for path in package.rglob(f"*.{end}")
    }


def test_pip_installs_a_wheel(source, tmp_path):
    wheel = build_distribution("--wheel", source, tmp_path, *(f"-Csetup-args={o}" for o in QUICK))
    assert pip_install_and_clip(wheel, tmp_path) == ANSWER
    (installed,) = tmp_path.glob("venv/lib/*/site-packages/simdclip")
    assert modules_in(installed) == modules_in(ROOT / "python/simdclip")


def test_pip_installs_the_sdist(source, tmp_path):
    assert pip_install_and_clip(build_distribution("--sdist", source, tmp_path), tmp_path) == ANSWER


def test_pip_installs_from_git(source, tmp_path):
    assert pip_install_and_clip(f"git+{source.as_uri()}", tmp_path) == ANSWER


@pytest.fixture(scope="module")
def prefix(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    options = "--auto-features=disabled", *QUICK, f"--prefix={folder}/prefix", "--libdir=lib"
    # ccache compares paths, so this folder is directly in the source, as pip's and the stage's are.
    run("meson", "setup", *options, "build", cwd=source)
    run("meson", "install", "-C", "build", cwd=source)
    shutil.rmtree(source / "build")
    return folder / "prefix"


def needs_shared_library(program):
    return "libsimdclip.so" in run("readelf", "--dynamic", program, cwd=program.parent)


@pytest.mark.parametrize(
    ("compiler", "static"),
    [
        ("cc -std=c99", False),
        ("cc -std=c11 -static", True),
        ("c++ -std=c++11 -x c++", False),
        ("c++ -std=c++20 -x c++", False),
    ],
)
def test_pkg_config(prefix, tmp_path, compiler, static):
    query = ["pkg-config", "--cflags", "--libs", *(["--static"] if static else []), "simdclip"]
    flags = shlex.split(run(*query, cwd=tmp_path, PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig"))
    strict = "-Wall", "-Wextra", "-Wpedantic", "-Werror"
    run(*compiler.split(), *strict, CONSUMER / "clip.c", *flags, "-o", "clip", cwd=tmp_path)
    assert run("./clip", cwd=tmp_path, LD_LIBRARY_PATH=f"{prefix}/lib") == ANSWER
    assert needs_shared_library(tmp_path / "clip") != static


def test_cmake_finds_a_moved_installation(prefix, tmp_path):
    moved = shutil.copytree(prefix, tmp_path / "moved here", symlinks=True)
    options = f"-DCMAKE_PREFIX_PATH={moved}", "-DWANTED_VERSION=0.1"
    run("cmake", "-S", CONSUMER, "-B", "build", *options, cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    for name, shared in ("clip", True), ("clip-static", False):
        assert run(f"build/{name}", cwd=tmp_path) == ANSWER
        assert needs_shared_library(tmp_path / "build" / name) == shared
    assert str(moved) in run("ldd", "build/clip", cwd=tmp_path)


def test_cmake_refuses_a_later_version(prefix, tmp_path):
    options = f"-DCMAKE_PREFIX_PATH={prefix}", "-DWANTED_VERSION=99"
    with pytest.raises(AssertionError, match='requested version "99"'):
        run("cmake", "-S", CONSUMER, "-B", "build", *options, cwd=tmp_path)


def unpack_simde_from_the_system(project):
    """What Meson makes of the wrap, with the system's headers in place of the download."""
    wrap = configparser.ConfigParser()
    wrap.read(project / "subprojects/simde.wrap")
    folder = project / "subprojects" / wrap["wrap-file"]["directory"]
    overlay = project / "subprojects/packagefiles" / wrap["wrap-file"]["patch_directory"]
    shutil.copytree(overlay, folder)
    (folder / "simde").symlink_to("/usr/include/simde")


def test_meson_subproject_with_wrapped_simde(source, tmp_path):
    project = shutil.copytree(CONSUMER, tmp_path / "consumer")
    unpack_simde_from_the_system(shutil.copytree(source, project / "subprojects/simdclip"))
    # A subproject's paths are new to ccache, so this build takes the flags that compile fastest.
    options = "-Doptimization=0", "-Ddebug=false", "-Dsimdclip:isas=sse4,neon"
    options += ("--force-fallback-for=simde,simdclip",)
    assert "Executing subproject simdclip:simde" in run(
        "meson", "setup", *options, "b", cwd=project
    )
    run("meson", "compile", "-C", "b", "./clip:executable", cwd=project)
    assert run("b/clip", cwd=project) == ANSWER
