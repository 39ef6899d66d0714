# SPDX-License-Identifier: GPL-2.0-only
"""`compare`: runs the user's traffic through several discs, and puts them side by side."""

import argparse
import shlex
from pathlib import Path
from typing import Sequence

from ..comparison import check, figures, flows, options, runs, summary, workload
from ..errors import warn
from ..writing import junit, tables
from ..writing.output import Output
from ..writing.pages import write_page
from . import Subparsers

_FILES = ("index.html", "manifest.json", *(f"{name}.csv" for name in runs.TABLES))
_NOT_ALWAYS_WRITTEN = ("ratios.png", "ratios.pdf", "delays.png", "delays.pdf", "junit.xml",
                       "means.csv", *(f"{name}.csv" for name in runs.FLOW_TABLES), *workload.FILES)


def register(subparsers: Subparsers) -> None:
    """Adds the command."""
    parser = subparsers.add_parser(
        "compare", help="run your capture or scenario through several discs",
        description="Runs a trace or a scenario through each disc, and shows what each class gets.",
        epilog="A trace is replayed open-loop: its packets do not react to drops or ECN marks. "
               "A scenario's senders do.")
    options.add(parser, "results/compare", "such as 10Mbps; a scenario has its own")
    parser.add_argument("--check", action="store_true",
                        help="write junit.xml, and exit with 1 if any disc misses a guarantee")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Runs the command."""
    monitor = [f"--{name}={value}" for name in ("window", "tolerance")
               if (value := vars(arguments)[name]) is not None]
    with Output(arguments.out, _FILES) as output:
        with workload.prepare(arguments, output.stage, needs_rate=True) as traffic:
            results = runs.run_all(traffic, monitor, arguments.jobs)
        warnings = [*results.warnings, *summary.unequal_terms(results)]
        checked = check.suites(results) if arguments.check else []
        if checked:
            junit.write(output.stage / "junit.xml", checked)
        shown = _write(output.stage, traffic, results, warnings, arguments.command_line)
        output.publish(replacing=_NOT_ALWAYS_WRITTEN)
    print(*traffic.notices, *filter(None, shown), sep="\n\n", flush=True)
    failures = check.lines(checked, junit.FAILURE)
    for line in (*warnings, *(f"warning: not checked: {line}"
                              for line in check.lines(checked, junit.SKIPPED)),
                 *(f"check failed: {line}" for line in failures)):
        warn(line)
    warn(f"tables and figures: {arguments.out / 'index.html'}")
    return int(bool(failures))


def _write(stage: Path, traffic: workload.Workload, results: runs.Results, warnings: Sequence[str],
           command: Sequence[str]) -> list[str]:
    """Returns the paragraphs to print."""
    scenario = traffic.scenario
    written = ({**results.tables, "means": flows.means(results, scenario)} if scenario else
               {name: table.drop(columns=["run", "hop"]) for name, table in results.tables.items()})
    for name, table in written.items():
        tables.write_csv(stage / f"{name}.csv", table)
    notices = traffic.record(stage, command, results.discs, warnings)
    classes, guarantees = summary.classes(results), summary.guarantees(results)
    of_flows = flows.tables(results, scenario) if scenario else []
    terms, answer = summary.terms(results), summary.answer(results)
    write_page(stage / "index.html", "compare.html", command=shlex.join(command), traffic=traffic,
               notices=notices, tables=written, classes=classes, flows=of_flows,
               guarantees=guarantees, terms=terms, answer=answer,
               figures=figures.draw(results, stage))
    return [*map(tables.aligned, (classes, *of_flows, *guarantees)), "\n".join(terms), answer]
