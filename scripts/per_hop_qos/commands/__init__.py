# SPDX-License-Identifier: GPL-2.0-only
"""The sub-commands. Each module here is named after its command, and has

    def register(subparsers: Subparsers) -> None:
        parser = subparsers.add_parser("name", help="...")
        parser.set_defaults(run=run)

where run(arguments) returns the exit status, or raises UserError. arguments.command_line is the
whole command, as a list. Ctrl-C, SIGTERM and SIGHUP all arrive as KeyboardInterrupt.
"""

import argparse
import os
from typing import TYPE_CHECKING, Any, Callable

if TYPE_CHECKING:
    Subparsers = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Subparsers = Any

MAX_RUNS = 1000
MAX_RUN_NUMBER = 10**15
MAX_JOBS = 1024


def whole_number(low: int, high: int) -> Callable[[str], int]:
    """An argparse type for a whole number in a range."""
    def parse(text: str) -> int:
        if not (text.isdecimal() and len(text) < 20 and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"give a whole number from {low} to {high}")
        return int(text)
    return parse


def assignment(text: str) -> tuple[str, str]:
    """An argparse type for Attribute=value."""
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"write Attribute=value, not {text!r}")
    return name, value


def add_jobs_option(parser: argparse.ArgumentParser) -> None:
    """Adds --jobs, by default the number of cores that this process may use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser.add_argument("--jobs", type=whole_number(1, MAX_JOBS), default=cores or 1, metavar="N",
                        help="simulations to run at once (default: one per core)")
