# SPDX-License-Identifier: GPL-2.0-only
"""Builds programs in the checkout that this package is part of."""

import fcntl
import os
import subprocess
import sys
from pathlib import Path
from typing import Sequence

from .errors import UserError

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"


def examples() -> list[str]:
    """The names of the examples."""
    return sorted(source.stem for source in (ROOT / "examples").glob("*.cc"))


def build(targets: Sequence[str]) -> Path:
    """Brings the targets up to date, and returns the folder of the programs."""
    if targets:
        BUILD.mkdir(exist_ok=True)
        with (BUILD / ".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            _cmake("-S", str(ROOT), "-B", str(BUILD))
            _cmake("--build", str(BUILD), "--parallel", str(os.cpu_count()), "--target", *targets)
    return BUILD / "bin"


def _cmake(*arguments: str) -> None:
    if subprocess.run(["cmake", *arguments], stdout=sys.stderr, check=False).returncode != 0:
        raise UserError("the build failed; its messages are above")
