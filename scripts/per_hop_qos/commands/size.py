# SPDX-License-Identifier: GPL-2.0-only
"""`size`: the least link, or buffer, with which each disc keeps the service."""

import argparse
import shlex
from pathlib import Path
from typing import Sequence

from ..comparison import options, workload
from ..errors import UserError, warn
from ..sizing import figures, goal, probes
from ..sizing.summary import Summary
from ..writing import tables
from ..writing.output import Output
from ..writing.pages import write_page
from . import Subparsers

_FILES = ("index.html", "manifest.json", "size.csv", "probes.csv")


def register(subparsers: Subparsers) -> None:
    """Adds the command."""
    parser = subparsers.add_parser(
        "size", help="find how much link each disc needs for your capture or scenario",
        description="Finds, to 1%, the least link rate at which each disc keeps the loss, delay "
                    "and rate bounds.",
        epilog="There is no tolerance, and a class with a delay bound and no loss bound must lose "
               "nothing.")
    options.add(parser, "results/size", "only with --buffer; a scenario has its own")
    parser.add_argument("--buffer", action="store_true",
                        help="find the least MaxSize at the link's rate instead")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Runs the command."""
    if arguments.link_rate is not None and not arguments.buffer:
        raise UserError("the link's rate is what size finds; leave out --link-rate, or add "
                        "--buffer to find the least MaxSize at that rate")
    with Output(arguments.out, _FILES) as output:
        with workload.prepare(arguments, output.stage, needs_rate=arguments.buffer) as traffic:
            floor = None if arguments.buffer else probes.floor(traffic)
            sought = goal.buffer(traffic) if arguments.buffer else goal.rate(traffic, floor)
            findings, warnings = probes.search_all(traffic, sought, arguments.jobs)
        summary = Summary(sought, findings, floor)
        warnings += summary.warnings()
        if traffic.scenario and not (arguments.buffer or traffic.warnings):
            warnings += traffic.scenario.warnings(
                max(found.probes[-1].value for found in findings.values()))
        warnings += [f"warning: --{name} changes nothing, as size judges whole runs and without "
                     "tolerance" for name in ("window", "tolerance") if vars(arguments)[name]]
        _write(output.stage, traffic, summary, warnings, arguments.command_line)
        output.publish(replacing=workload.FILES)
    shown = (tables.aligned(summary.table()), "\n".join(summary.remarks()))
    print(*traffic.notices, *filter(None, shown), sep="\n\n", flush=True)
    for line in warnings:
        warn(line)
    warn(f"tables and figures: {arguments.out / 'index.html'}")
    return 0


def _write(stage: Path, traffic: workload.Workload, summary: Summary, warnings: Sequence[str],
           command: Sequence[str]) -> None:
    written = {"size": summary.sizes(), "probes": summary.probes()}
    for name, table in written.items():
        tables.write_csv(stage / f"{name}.csv", table)
    notices = traffic.record(stage, command, list(summary.findings), warnings)
    write_page(stage / "index.html", "size.html", command=shlex.join(command), traffic=traffic,
               notices=notices, tables=written, summary=summary,
               figures=figures.draw(summary, stage))
