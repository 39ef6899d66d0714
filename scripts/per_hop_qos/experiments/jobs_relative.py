# SPDX-License-Identifier: GPL-2.0-only
"""Delay and loss ratios alone: JoBS's three allocators beside two earlier schemes."""

import numpy as np

from ..experiment import Experiment, Report, Results, Variant, at_most
from . import _jobs_link, _ratios
from ._ratios import ALL, DELAY, LOSS

WITH_RATIOS = {"optimizer": "JoBS, optimizer", "heuristic": "JoBS, heuristic",
               "feedback": "JoBS, feedback", "wtp-plr": "WTP/PLR(∞)"}
TITLES = {**WITH_RATIOS, "mdp": "MDP/drop-tail"}


def _neighbour_ratios(results: Results, column: str) -> list[float]:
    """MDP's whole-run ratios, for each run and pair."""
    return [ratio for run in results.runs("mdp")
            for ratio in (run.table("totals")[column].pct_change() + 1)[1:]]


def _total_losses(results: Results, variant: str) -> dict[int, float]:
    """The bytes lost in each run. At one run number, all variants are offered the same packets."""
    return {run.number: run.table("totals")["dropped_bytes"].sum() for run in results.runs(variant)}


def analyse(results: Results, report: Report) -> None:
    """Judges each scheme's ratios, and what they cost in total loss."""
    link_bps = _jobs_link.link_bps(results)
    report.figure("load", _ratios.load_figure(results, "heuristic", link_bps),
                  "The offered load. Dashed: the link's rate.")

    for name, column, where in (("delay", DELAY, "Fig. 4"), ("loss", LOSS, "Fig. 5")):
        report.figure(name, _ratios.figure(results, TITLES, column, ALL[column]),
                      f"Each class's {name} per 0.1 s, and the ratios. Dashed: the target.")
        for variant, title in WITH_RATIOS.items():
            for label, words, share, limit in (("median", "median", 0.5, 0.02),
                                               ("p95", "95th percentile", 0.95, 0.15)):
                report.claim(f"{variant}-{name}-{label}",
                             f"{title}: {words} of the {name} ratio errors",
                             _ratios.errors(results, variant, {column: ALL[column]}, share,
                                            link_bps), at_most(limit), unit="%", where=where)

    report.claim("mdp-delay", "MDP: error of the ratios of the whole run's mean delays",
                 np.abs(np.divide(_neighbour_ratios(results, DELAY), 4) - 1), at_most(0.1),
                 unit="%", where="Fig. 4(d)", figure="delay")
    report.claim("mdp-loss", "Drop-tail: distance of the whole run's loss ratios from 1",
                 np.abs(np.subtract(_neighbour_ratios(results, LOSS), 1)), at_most(0.05),
                 unit="%", where="Fig. 5(d)")
    drop_tail = _total_losses(results, "mdp")
    for variant, title in WITH_RATIOS.items():
        report.claim(f"{variant}-total-loss",
                     f"{title}: total loss, as a distance from drop-tail's",
                     [abs(lost / drop_tail[run] - 1)
                      for run, lost in _total_losses(results, variant).items()],
                     at_most(0.03 if variant == "optimizer" else 0.02), unit="%", where="Fig. 5")


EXPERIMENT = Experiment(
    title="Relative guarantees on one link", paper=_ratios.JOBS_PAPER, analyse=analyse,
    variants=[
        Variant("optimizer", {"disc": "jobs-optimizer"}, runs=1),
        Variant("heuristic"),
        Variant("feedback", {"disc": "jobs-feedback"}),
        Variant("wtp-plr", {"disc": "proportional[LossHistory=ns3::CumulativeHistory]"}),
        Variant("mdp", {"disc": "proportional[Scheduler=ns3::MdpScheduler|PushOut=false]"},
                baseline=True)],
    quick=_jobs_link.QUICK, runs=2)
