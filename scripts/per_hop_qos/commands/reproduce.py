# SPDX-License-Identifier: GPL-2.0-only
"""`reproduce`: runs the papers' experiments, draws their figures and judges their claims."""

import argparse
import re
from pathlib import Path
from typing import Mapping, Sequence

from ..claims import PROJECT
from ..errors import UserError
from ..experiment import Experiment
from ..reproduction import own, plan, probe, reports, terminal
from ..reproduction.baseline import Baseline
from ..reproduction.runner import Runner, identify
from ..reproduction.study import Study
from ..running import plugins, programs
from ..running.children import Children
from ..writing.output import Output
from . import MAX_RUN_NUMBER, MAX_RUNS, Subparsers, add_jobs_option, assignment, whole_number

USUAL_TOLERANCE = 0.05


def register(subparsers: Subparsers) -> None:
    """Adds the command."""
    parser = subparsers.add_parser(
        "reproduce", help="run the papers' experiments and judge their claims",
        description="Runs the papers' experiments, draws their figures and judges their claims.",
        epilog="Exit status: 0 if no claim fails or drifts, 1 if one does, 2 on an error.")
    add = parser.add_argument
    add("experiments", nargs="*", metavar="EXPERIMENT",
        help="a name, or your own FILE.py (default: all of the module's)")
    add("--list", action="store_true", help="name the experiments, and run none")
    add("--quick", action="store_true", help="shorter and fewer runs")
    add("--runs", type=whole_number(1, MAX_RUNS), metavar="N",
        help="run numbers per variant (default: the experiment's own)")
    add("--first-run", type=whole_number(0, MAX_RUN_NUMBER), default=1, metavar="R",
        help="the first run number (default: 1)")
    add_jobs_option(parser)
    add("--out", type=Path, metavar="DIR", help="default: results, or results/as-printed")
    add("--set", type=assignment, action="append", default=[], metavar="Attribute=value",
        help="change an attribute of each disc that has it; may be repeated")
    add("--disc", type=_disc, help="put this disc, such as fifo, in place of the one under test")
    add("--also", type=_disc, action="append", default=[], metavar="DISC",
        help="show this disc's figures and values beside the paper's; may be repeated")
    plugins.add_option(parser)
    add("--baseline", type=Path, metavar="DIR",
        help="compare with earlier results, or with their values.json")
    add("--tolerance", type=_share, metavar="SHARE",
        help="how far a value may move from the baseline (default: 5%%)")
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--as-printed", action="store_true",
         help="run each algorithm as its paper prints it; a claim that fails is a finding")
    mode("--controls", action="store_true",
         help="check too that each claim fails under its control; implies --reuse")
    add("--reuse", action="store_true",
        help="take from --out the runs that the same build made with the same options")
    parser.set_defaults(run=run)


def _disc(text: str) -> str:
    if not text.strip():  # as from a variable that a CI job has not set
        raise argparse.ArgumentTypeError("give a disc, such as fifo")
    return text


def _share(text: str) -> float:
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+)(e-?\d{1,2})? ?(%?)", text.strip())
    # A bare 5 is more likely meant as 5% than as 500%.
    if not match or not (match[3] or float(text) < 1):
        raise argparse.ArgumentTypeError("give a share, such as 5% or 0.05")
    return float(match[1] + (match[2] or "")) / (100 if match[3] else 1)


def run(arguments: argparse.Namespace) -> int:
    """Runs the command."""
    chosen = _choose(arguments)
    if arguments.list:
        for name, experiment in chosen.items():
            print(f"{name:{max(map(len, chosen))}}  {experiment.title}")
        return 0
    if arguments.tolerance is not None and not arguments.baseline:
        raise UserError("--tolerance needs a --baseline to compare with")
    baseline = arguments.baseline and Baseline(
        arguments.baseline, USUAL_TOLERANCE if arguments.tolerance is None else arguments.tolerance)
    request = plan.Request(arguments.quick, arguments.runs, arguments.first_run, arguments.disc,
                           dict(arguments.set), arguments.plugin, arguments.as_printed,
                           list(dict.fromkeys(arguments.also)))
    out = arguments.out or Path("results/as-printed" if arguments.as_printed else "results")
    with Output(out, reports.FILES) as output:
        studies = [Study(name, one, request, output.stage) for name, one in chosen.items()]
        _find_programs(studies, arguments.experiments)
        _simulate([study for study in studies if study.launch], output, arguments)
        _check_reach(studies, request.settings)
        if baseline:
            baseline.compare(studies)
        held = reports.publish(output, studies, arguments.command_line, baseline)

    for study in studies:
        terminal.print_study(study)
    if baseline:
        terminal.print_moves(baseline)
    if arguments.controls:
        fail = [one["fails"] for study in studies for one in study.under_control.values()]
        print(f"\n{sum(fail)} of {len(fail)} claims fail under their control, as they must.")
    claims = [claim.to_json() for study in studies for claim in study.report.claims]
    drift = f"; {len(baseline.drifting())} drift" if baseline else ""
    print(f"\n{reports.tally(claims)}{drift}. Figures and claims: {out / 'index.html'}")
    return int(not held)


def _choose(arguments: argparse.Namespace) -> dict[str, Experiment]:
    chosen = {name: experiment for name, experiment in plan.select(arguments.experiments).items()
              if not (arguments.as_printed and experiment.origin == PROJECT)}
    if not chosen:
        raise UserError("--as-printed leaves out the project's own experiments, so none is left")
    return chosen


def _find_programs(studies: Sequence[Study], words: Sequence[str]) -> None:
    files = {own.name_of(word): Path(word) for word in words if own.is_file(word)}
    for study in studies:
        if study.name in files:
            study.launch = own.launch(files[study.name], study.experiment, study.folder)
    names = {study: study.experiment.program or study.name for study in studies if not study.launch}
    found = programs.locate(list(names.values())) if names else {}
    for study, name in names.items():
        if name in found:
            study.launch = own.Launch(found[name])
        elif study.name in files:
            raise UserError(f"{files[study.name]} has no program: there is no {name}.cc or "
                            f"{name}.toml beside it, and no example {name}")
        else:
            study.fail(programs.missing(name))
    for study in studies:
        study.build = identify(study)


def _simulate(studies: Sequence[Study], output: Output, arguments: argparse.Namespace) -> None:
    if not studies:
        return
    with plugins.loader(arguments.plugin) as loader, Children(arguments.jobs) as children:
        probe.check(studies, studies[0].request, children, loader, output.stage)
        runner = Runner(children, loader, output, arguments.reuse or arguments.controls)
        for study in runner.run({study: study.wanted() for study in studies}, "Simulating"):
            study.analyse()
        if arguments.controls:
            wanted = {study: [run for runs in study.control_runs().values() for run in runs]
                      for study in studies}
            for study in runner.run(wanted, "Controls"):
                study.check_controls()


def _check_reach(studies: Sequence[Study], settings: Mapping[str, str]) -> None:
    """For a program of the user's that passes over a --set without a word."""
    for name, value in settings.items():
        if all(study.completed and not study.reached(name) for study in studies):
            raise UserError(f"--set {name}={value} reached no run: no disc of these experiments "
                            "has it")
