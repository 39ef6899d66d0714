# SPDX-License-Identifier: GPL-2.0-only
"""The grid of a sweep over a scenario's keys. Every point is checked before any is run."""

import argparse
from dataclasses import replace
from pathlib import Path

from ..errors import UserError
from ..scenarios.scenario import with_options
from . import grid


def plan(path: Path, varied: dict[str, list[str]], arguments: argparse.Namespace
         ) -> tuple[dict[str, list[str]], list[grid.GridRun], list[str]]:
    """The parameters, the runs and the warnings. Unless it is given, the disc is a parameter."""
    corner, = grid.plan({name: values[:1] for name, values in varied.items()}, arguments.option,
                        arguments.set, range(1))
    stated, _ = with_options(path, corner.arguments)
    given = [name.lstrip("-") for name, _ in (*arguments.option, *arguments.set)]
    if "disc" not in (*map(grid.label, varied), *given):
        varied = {**varied, "disc": stated.discs()}
    first = arguments.first_run
    runs = grid.plan(varied, arguments.option, arguments.set,
                     range(first, first + (arguments.runs or stated.top["runs"])))
    options: dict[tuple[str, ...], tuple[str, ...]] = {}
    warnings: list[str] = []
    for run in runs:
        if run.number == first:
            scenario, words = with_options(path, run.arguments[:-1])
            options[run.point] = tuple(words)
            warnings += scenario.warnings()
    if len(set(options.values())) < len(options):
        raise UserError("two points of the grid are the same scenario; give values that differ, "
                        "and vary neither runs nor discs, but disc")
    return (varied, [replace(run, arguments=(*options[run.point], run.arguments[-1]))
                     for run in runs], list(dict.fromkeys(warnings)))
