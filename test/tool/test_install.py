# SPDX-License-Identifier: GPL-2.0-only
"""The ways of installing, with the very CMake files that the manual prints."""

import json
import os
import re
import shutil
import subprocess
import textwrap
from pathlib import Path

import pytest


def run(*command, **options):
    """The standard output of a command that knows nothing of the checkout."""
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("PER_HOP_QOS", "PYTHON"))}
    result = subprocess.run(command, capture_output=True, text=True, env=environment, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def configure_project(root, folder, section, *options, git_url=""):
    """Configures the project that a section of the manual describes. Returns its build."""
    page = (root / "doc/installing.rst").read_text()
    code = re.search(rf"\n{section}\n-+\n.*?code-block:: cmake\n(.*?)\n\S", page, re.DOTALL)[1]
    (folder / "CMakeLists.txt").write_text(textwrap.dedent(code).replace("GIT_URL", git_url))
    shutil.copy(root / "examples/first-scenario.cc", folder / "my-scenario.cc")
    run("cmake", "-S", folder, "-B", folder / "build", "-GNinja", *options)
    return folder / "build"


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    """An installation that was moved after it was made."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def test_nothing_installed_leads_back_to_the_checkout(prefix, root, build):
    for program in (prefix / "libexec/per-hop-qos").iterdir():
        if os.access(program, os.X_OK):
            assert re.search(f"libper-hop-qos.* => {prefix}/", run("ldd", program))
    for path in filter(Path.is_file, prefix.rglob("*")):
        assert path.resolve().is_relative_to(prefix)
        data = path.read_bytes()
        if b"\0" not in data:
            assert not any(f"{folder}/".encode() in data for folder in (root, build)), path


def test_the_installed_tool_reproduces_with_a_plugin(prefix, tmp_path):
    run(prefix / "bin/per-hop-qos", "reproduce", "--quick", "brd-targets", "--plugin",
        prefix / "share/doc/per-hop-qos/tutorial/additive-scheduler.cc", cwd=tmp_path)
    claims = json.loads((tmp_path / "results/claims.json").read_text())
    assert {claim["status"] for claim in claims} == {"pass"}


def test_find_package_gives_a_program_that_runs(prefix, root, tmp_path):
    folder = configure_project(root, tmp_path, "find_package", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", folder)
    assert "LossBounds" in run(folder / "my-scenario", "--duration=1s")


def test_fetch_content_gives_the_library_alone(root, tmp_path):
    origin = tmp_path / "origin"
    shutil.copytree(root, origin, ignore=lambda folder, names: [
        name for name in names if Path(folder) == root and re.match(r"\.|build|results", name)])
    for words in (["init", "-b", "main"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words, cwd=origin)
    folder = configure_project(root, tmp_path, "FetchContent", git_url=origin.as_uri())

    steps = run("ninja", "-C", folder, "-t", "commands")
    assert set(re.findall(r"CMakeFiles/([\w-]+)\.dir", steps)) == {"per-hop-qos", "my-scenario"}
    # The library compiles here as it does for every other test, so only the user's file is built.
    run("ninja", "-C", folder, "CMakeFiles/my-scenario.dir/my-scenario.cc.o")


def test_the_debian_package_has_its_parts_and_dependencies(build, tmp_path):
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("per-hop-qos_*.deb")
    depends = re.sub(r" \(.*?\)", "", run("dpkg-deb", "--field", package, "Depends"))
    assert {"libns3.37", "libns3-dev", "libboost-dev", "libnlopt0", "libstdc++6", "python3",
            "python3-matplotlib", "python3-pandas"} <= set(depends.strip().split(", "))
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert "brd-targets" in run(tmp_path / "root/usr/bin/per-hop-qos", "reproduce", "--list")
    assert "LossBounds" in run(tmp_path / "root/usr/libexec/per-hop-qos/first-scenario",
                               "--duration=1s")
