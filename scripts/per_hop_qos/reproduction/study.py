# SPDX-License-Identifier: GPL-2.0-only
"""One experiment on its way from planned runs to claims."""

import re
import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

from ..claims import FAIL, Claim, at_most
from ..errors import UserError
from ..experiment import FIFO, Control, Experiment, Report, Results, Run
from .own import Launch
from .plan import PlannedRun, Request, plan

COMPLETES = "completes"  #: the name of the claim that fails if the experiment does not

_MAX_FOLDER_NAME = 40


@dataclass
class Rival:
    """The experiment once more, with a disc of --also in place of the one under test."""

    disc: str
    folder: str  #: within the experiment's
    planned: Sequence[PlannedRun]
    report: Report
    error: str = ""


class Study:
    """An experiment, its runs, and its report."""

    def __init__(self, name: str, experiment: Experiment, request: Request, stage: Path) -> None:
        self.name = name
        self.experiment = experiment
        self.request = request
        self.folder = stage / name
        self.launch: Optional[Launch] = None
        self.build: dict[str, Any] = {}  # what its runs execute and read
        self.planned = list(plan(experiment, request))
        self.disc = request.disc if experiment.simulated else None  # the user's, if any
        self.report = self._new_report(self.folder, self.disc)
        self.rivals: list[Rival] = []
        self.under_control: dict[str, dict[str, Any]] = {}  # by claim
        self.errors: dict[PlannedRun, str] = {}  # of each run that has ended; empty if it finished
        self._attributes: dict[str, set[str]] = {}  # by variant
        self._controls = {control.name: control for control in (FIFO, *experiment.controls)}
        variants = [one.name for one in experiment.variants]
        if twice := [one for one in variants if variants.count(one) > 1]:
            raise UserError(f"{name}: two variants are named {twice[0]}; rename one")
        for control in experiment.controls:
            if unknown := set(control.variants) - set(variants):
                raise UserError(f"{name}: the control {control.name} names no variant {unknown}")
        for disc in request.also if experiment.simulated else ():
            self._add_rival(disc)

    @property
    def completed(self) -> bool:
        """Whether the runs and the analysis came to their end."""
        return not any(claim.error for claim in self.report.claims)

    def wanted(self) -> list[PlannedRun]:
        """The runs that analyse needs."""
        return [*self.planned, *(run for rival in self.rivals for run in rival.planned)]

    def command(self, run: PlannedRun, out: Path) -> list[str]:
        """The command of one run."""
        assert self.launch
        return [*self.launch.command(run.arguments), f"--out={out}"]

    def files(self, run: PlannedRun) -> Run:
        """What one run has written."""
        return Run(run.variant, run.number, self.folder / run.folder)

    def finished(self) -> list[PlannedRun]:
        """The runs that came to their end."""
        return sorted((run for run, error in self.errors.items() if not error),
                      key=lambda run: run.folder)

    def analyse(self) -> None:
        """Judges the claims, once the wanted runs have ended."""
        runs = {run.variant: self.files(run) for run in self.planned}
        self._attributes = {name: set(run.setup()) for name, run in runs.items()
                            if run.has("setup")}
        if error := self._judge(self.planned, self.report, self.disc):
            self.fail(error, max(1, sum(bool(self.errors[run]) for run in self.planned)))
        for rival in self.rivals:
            rival.error = self._judge(rival.planned, rival.report, rival.disc)

    def control_runs(self) -> dict[str, list[PlannedRun]]:
        """All runs under each control that a claim names."""
        names = {claim.control for claim in self.report.claims if claim.status != FAIL}
        return {name: list(plan(self.experiment, self.request, control, f"control-{name}"))
                for name, control in self._controls.items() if name in names and self.completed}

    def check_controls(self) -> None:
        """Judges each claim again under its control, once those runs have ended."""
        for control, runs in self.control_runs().items():
            report = self._new_report(None, None)
            error = self._judge(runs, report, None)
            again = {claim.name: claim for claim in report.claims}
            for claim in self.report.claims:
                if claim.control == control and claim.status != FAIL:
                    other = again.get(claim.name)
                    self.under_control[claim.name] = {
                        "fails": bool(other and other.status == FAIL),
                        "summary": other.summary() if other else error or "it is not judged"}

    def fail(self, error: str, faults: int = 1) -> None:
        """Reports that the experiment did not come to its end."""
        self.report.claims.append(Claim(
            self.name, COMPLETES, "The experiment runs to its end", self.experiment.paper,
            faults, at_most(0), FAIL, "errors", error=error))

    def reached(self, attribute: str) -> list[str]:
        """The variants whose disc had an attribute."""
        return [variant for variant, names in self._attributes.items() if attribute in names]

    def changes(self) -> list[str]:
        """How the runs differed from the experiment as published."""
        reached = {f"{name}={value}": self.reached(name)
                   for name, value in self.request.all_settings.items()}
        if self.disc:
            reached[f"the disc {self.disc}"] = self._under_test()
        return [f"{change} in {', '.join(names)}" for change, names in reached.items() if names]

    def _under_test(self) -> list[str]:
        return [variant.name for variant in self.experiment.variants if not variant.baseline]

    def _add_rival(self, disc: str) -> None:
        folder = "also-" + "-".join(re.findall(r"[A-Za-z0-9]+", disc))[:_MAX_FOLDER_NAME].lower()
        if any(rival.folder == folder for rival in self.rivals):
            folder += f".{len(self.rivals) + 1}"
        runs = plan(self.experiment, self.request, Control(disc, {"disc": disc}), folder)
        self.rivals.append(
            Rival(disc, folder, list(runs), self._new_report(self.folder / folder, disc)))

    def _new_report(self, folder: Optional[Path], disc: Optional[str]) -> Report:
        experiment = self.experiment
        return Report(self.name, experiment.paper, folder, origin=experiment.origin,
                      control=FIFO.name if experiment.simulated else "",
                      as_printed=self.request.as_printed, disc=disc or "")

    def _judge(self, runs: Sequence[PlannedRun], report: Report, disc: Optional[str]) -> str:
        """Fills a report from some runs. Returns what went wrong, if anything did."""
        if crashes := [self.errors[run] for run in runs if self.errors[run]]:
            return crashes[0]
        results = Results([self.files(run) for run in runs], self.request.quick,
                          self.request.as_printed,
                          dict.fromkeys(self._under_test(), disc) if disc else {})
        try:
            self.experiment.analyse(results, report)
        except UserError:
            raise
        except Exception:  # One experiment's fault must not cost the others their results.
            return f"the analysis failed:\n{traceback.format_exc()}"
        for claim in report.claims:
            if claim.control and claim.control not in self._controls:
                return f"the claim {claim.name} names {claim.control!r}, which is no control"
        return "" if report.claims else "the analysis made no claim"
