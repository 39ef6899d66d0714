# SPDX-License-Identifier: GPL-2.0-only
"""A lab of fake examples and experiments, in which the tool runs in no time."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from per_hop_qos import cli, experiments

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PER_HOP_QOS_BUILD", ROOT / "build")).absolute()

# Loses 10% plus a thousandth per run number, or 50% as a FIFO. --before runs shell code first.
FAKE_EXAMPLE = r"""#!/bin/sh
loss=0.1 alpha=0.125
for word; do
    case $word in
        --out=*) out=${word#*=} ;;
        --RngRun=*) run=${word#*=} ;;
        --disc=fifo) loss=0.5 ;;
        --set=Alpha=*) alpha=${word#*=*=} ;;
        --before=*) before=${word#*=} ;;
    esac
done
mkdir -p "$out"
echo half >"$out/windows.csv.part"
eval "$before"
printf 'hop,class,start_s,end_s,loss_fraction\n1,1,0,1,%s0%s\n' $loss $run >"$out/windows.csv"
printf 'hop,name,value\n1,Alpha,%s\n' "$alpha" >"$out/setup.csv"
printf '%s\n' "$@" | grep -v '^--out'
"""

FAKE_EXPERIMENT = """
from per_hop_qos import plots
from per_hop_qos.experiment import *

def analyse(results, report):
    windows = results.table("windows", results.variants[0])
    report.table("summary", windows)
    {more}
    report.claim("loss", "Loss is low", windows["loss_fraction"], at_most(0.2), unit="%")

EXPERIMENT = Experiment("A title", "A paper", analyse, program={program!r}, {arguments})
"""


class Lab:
    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "out"
        self.experiments = folder / "experiments"
        self.experiments.mkdir()
        (folder / "bin").mkdir()
        (folder / "bin/fake").write_text(FAKE_EXAMPLE)
        (folder / "bin/fake").chmod(0o755)

    def add(self, name, arguments="", more="", program="fake"):
        (self.experiments / f"{name.replace('-', '_')}.py").write_text(
            FAKE_EXPERIMENT.format(arguments=arguments, more=more, program=program))

    def add_real(self):
        """my-study, the manual's sample, which runs a real example."""
        shutil.copy(ROOT / "doc/tutorial/my_study.py", self.experiments)
        (self.folder / "bin/my-study").symlink_to(BUILD / "bin/first-scenario")

    def reproduce(self, *words):
        return cli.main(["reproduce", "--out", str(self.out), *words])

    def start(self, *words, **options):
        """As reproduce, in a process of its own."""
        code = ("import signal, sys; from per_hop_qos import cli, experiments;"
                "signal.signal(signal.SIGINT, signal.default_int_handler);"
                f"experiments.__path__[:] = [{str(self.experiments)!r}]; sys.exit(cli.main())")
        return subprocess.Popen(
            [sys.executable, "-B", "-c", code, "reproduce", "--out", str(self.out), *words],
            cwd=ROOT / "scripts", stderr=subprocess.PIPE, text=True, **options)

    def claims(self):
        return {claim["id"]: claim for claim in json.loads((self.out / "claims.json").read_text())}

    def files(self):
        return {str(path.relative_to(self.out)): path.read_bytes()
                for path in self.out.rglob("*") if path.is_file()}


@pytest.fixture
def lab(tmp_path, monkeypatch):
    made = Lab(tmp_path)
    monkeypatch.setenv("PER_HOP_QOS_BUILD", str(tmp_path))
    monkeypatch.setattr(experiments, "__path__", [str(made.experiments)])
    handlers = {number: signal.getsignal(number) for number in (signal.SIGTERM, signal.SIGHUP)}
    yield made
    for number, handler in handlers.items():
        signal.signal(number, handler)
    for module in made.experiments.glob("*.py"):
        sys.modules.pop(f"{experiments.__name__}.{module.stem}", None)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    """The finished build that the tests run."""
    return BUILD
