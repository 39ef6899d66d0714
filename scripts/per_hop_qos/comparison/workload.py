# SPDX-License-Identifier: GPL-2.0-only
"""What is to run: the traffic, the service and the discs that a command line asks for."""

import argparse
import shlex
import tempfile
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Mapping, Optional, Sequence

from .. import __version__
from ..errors import UserError, warn
from ..running import plugins, programs
from ..running.service import in_brackets
from ..scenarios import scenario as scenarios, values
from ..writing import tables
from ..writing.output import write_json, write_text
from . import options, said, sample, traces
from .cells import Rows

FORMAT_VERSION = 1  #: of what `compare` and `size` write
MAX_WINDOWS = 100_000

#: The file, and the folder, that tell what the traffic was.
FILES = ("scenario-as-read.toml", "trace")


@dataclass(frozen=True)
class Workload:
    """Either a trace or a scenario."""

    title: str
    start: Sequence[str]  #: the program, and its options for the traffic
    link_rate: Optional[str]
    settings: Mapping[str, str]
    named_discs: Sequence[str]  #: none if the user has left the choice to the tool
    scratch: Path  #: a folder that goes in the end
    warnings: Sequence[str]  #: shown already
    trace: Optional[traces.Trace] = None
    scenario: Optional[scenarios.Scenario] = None
    run_numbers: Sequence[int] = (1,)
    notices: Sequence[str] = ()

    @property
    def discs(self) -> Sequence[str]:
        """Those to try."""
        markers = options.MARKERS if self.scenario and self.scenario.tcp["ecn"] else ()
        return self.named_discs or (*options.USUAL_DISCS, *markers)

    def sentence(self) -> str:
        """What the traffic is."""
        if not self.scenario:
            return self.trace.sentence() if self.trace else ""
        link, top, tcp = self.scenario.link, self.scenario.top, self.scenario.tcp
        links = "one link" if link["hops"] == 1 else f"a chain of {link['hops']} links"
        warm_up = f", of which the first {top['warm_up']:g} s do not count" * bool(top["warm_up"])
        return (f"These flows share {links} for {top['duration']:g} s{warm_up}. TCP is "
                f"{tcp['variant']}, {'with' if tcp['ecn'] else 'without'} ECN.")

    def parts(self) -> list[Rows]:
        """Tables of what the traffic is made of."""
        if not self.scenario:
            return self.trace.parts() if self.trace else []
        return [[["flow", "kind", "class", "count", "start s", "RTT ms"]] + [
            [flow.name, *(str(flow.values[key]) for key in ("kind", "class", "count")),
             f"{flow.values['start']:g}", f"{1e3 * flow.values['rtt']:g}"]
            for flow in self.scenario.flows]]

    def command(self, disc: str, run: int, folder: Path) -> list[str]:
        """For one run. An option that is added to it outranks the same option in it."""
        return [*self.start, f"--disc={disc}", *_set_options(self._settings_of(disc)),
                *([f"--RngRun={run}"] if self.scenario else []), f"--out={folder}"]

    def refused(self, cause: str) -> UserError:
        """The error for a refusal of the program."""
        if self.trace:
            cause = cause.replace(str(self.trace.spool), self.title)
        return UserError(self.scenario.locate(cause) if self.scenario else cause)

    def review(self, ran: Mapping[str, Sequence[str]], refusals: Mapping[str, str]) -> list[str]:
        """The warnings, from what the discs that ran have said and why the others refused.

        Raises UserError if a disc that the user named has refused, or all have, or if an
        attribute reaches none.
        """
        causes = {disc: refusals[disc] for disc in self.discs if disc in refusals}
        unreached = said.unreached(ran) if ran else set()
        if causes and (self.named_discs or not ran or unreached):
            raise self.refused(next(iter(causes.values())))
        for name in filter(unreached.__contains__, self.settings):
            raise self.refused(f"{'' if self.scenario else '--set '}{name}={self.settings[name]}: "
                               f"none of these discs has the attribute {name}; leave it out, or "
                               "add a disc that has it")
        lines = [line for disc in self.discs for line in ran.get(disc, ())]
        return [*(f"warning: {disc} is skipped: {cause}" for disc, cause in causes.items()),
                *(f"warning: {name}={self.settings[name]} outranks what {disc} has in brackets"
                  for disc in ran for name in in_brackets(disc) if name in self._settings_of(disc)),
                *(line for line in said.warnings(lines) if line not in self.warnings)]

    def record(self, stage: Path, command: Sequence[str], discs: Sequence[str],
               warnings: Sequence[str]) -> list[str]:
        """Writes the manifest, and those of FILES that apply. Returns the notices for the page."""
        for name, table in self.trace.tables.items() if self.trace else ():
            tables.write_csv(stage / "trace" / f"{name}.csv", table)
        if self.scenario:
            write_text(stage / "scenario-as-read.toml", self.scenario.text)
        notices = [*self.notices, *self.warnings, *warnings]
        write_json(stage / "manifest.json", {
            "format_version": FORMAT_VERSION, "per-hop-qos": __version__,
            "command": shlex.join(command),
            **({"scenario": self.title, "runs": list(self.run_numbers)} if self.scenario
               else {"trace": self.title}),
            "link_rate": self.link_rate, "set": self.settings, "discs": discs, "notices": notices})
        return notices

    def _settings_of(self, disc: str) -> Mapping[str, str]:
        return self.scenario.service_of(disc) if self.scenario else self.settings


@contextmanager
def prepare(arguments: argparse.Namespace, stage: Path, needs_rate: bool) -> Iterator[Workload]:
    """Reads the scenario or the traces, and shows what there is to say of them."""
    inputs, discs = options.inputs_and_discs(arguments)
    options.check_count(discs)
    path = next(filter(None, map(scenarios.find, inputs)), None)
    if path and (len(inputs) > 1 or options.of_traces(arguments)):
        raise UserError(f"{path.name} is a scenario, which has its own traffic; leave out "
                        "other files, and the options that are for traces")
    if not path and (arguments.runs or arguments.first_run is not None):
        raise UserError("a trace is the same in every run; leave out --runs and --first-run")
    if not path and inputs and needs_rate and arguments.link_rate is None:
        raise UserError("a trace needs the rate of its link; add --link-rate, such as 10Mbps")
    rate = [] if arguments.link_rate is None else [("link.rate", arguments.link_rate)]
    scenario = path and scenarios.Scenario(path, [*arguments.set, *rate])
    program = programs.find(scenarios.PROGRAM if scenario else traces.PROGRAM)
    with (tempfile.TemporaryDirectory(dir=stage) as scratch,
          plugins.loader(arguments.plugin, program) as loader):
        start = [*loader, str(program)]
        yield (_of_scenario(arguments, scenario, start, discs, Path(scratch)) if scenario
               else _of_traces(arguments, inputs, start, discs, Path(scratch)))


def _of_scenario(arguments: argparse.Namespace, scenario: scenarios.Scenario, start: list[str],
                 discs: list[str], scratch: Path) -> Workload:
    first = 1 if arguments.first_run is None else arguments.first_run
    with suppress(ValueError):  # The program refuses what is no time.
        if values.time(arguments.window) * MAX_WINDOWS < scenario.top["duration"]:
            raise UserError(f"--window={arguments.window}: this gives over {MAX_WINDOWS:,} "
                            "windows; give a longer one")
    bps = scenario.link["rate"]
    link_rate = f"{bps // 10**6}Mbps" if bps % 10**6 == 0 else f"{bps}bps"
    for line in scenario.warnings():
        warn(line)
    return Workload(
        scenario.path.name, [*start, *scenario.traffic_arguments()], link_rate,
        scenario.service, discs or options.check_count(list(dict.fromkeys(scenario.top["discs"]))),
        scratch, scenario.warnings(), scenario=scenario,
        run_numbers=range(first, first + (arguments.runs or scenario.top["runs"])))


def _of_traces(arguments: argparse.Namespace, files: list[str], start: list[str],
               discs: list[str], scratch: Path) -> Workload:
    link_rate, settings, notices = arguments.link_rate, dict(arguments.set), []
    if not files:
        files, notices = [str(scratch.with_name("sample.csv"))], [sample.NOTICE]
        sample.write(Path(files[0]))
        link_rate = sample.LINK_RATE if link_rate is None else link_rate
        settings.update(sample.service(settings))
    # Each --disc is looked up as it comes, so a misspelt one does not wait for a long trace.
    trace = traces.read([*start, *(f"--trace={name}" for name in files),
                         *options.of_traces(arguments), *_set_options(settings),
                         *(f"--disc={disc}" for disc in (*discs, "fifo"))], scratch)
    title = ", ".join("standard input" if name == "-" else Path(name).name for name in files)
    return Workload(title, [*start, f"--trace={trace.spool}"], link_rate, settings, discs, scratch,
                    trace.warnings, trace=trace, notices=notices)


def _set_options(settings: Mapping[str, str]) -> list[str]:
    return [f"--set={name}={value}" for name, value in settings.items()]
