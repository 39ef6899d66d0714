# SPDX-License-Identifier: GPL-2.0-only
"""BRD follows its loss targets, where disciplines that count past losses lag."""

import numpy as np

from .. import metrics, plots
from ..experiment import Experiment, Report, Results, Run, Variant, at_least, at_most, over, under
from . import _brd

TITLES = {"brd": "BRD", "jobs": "JoBS (feedback)",
          "proportional": "Proportional (active resetting)"}
EQUAL_LOSS = ["LossRatios=1,1"]


def late_errors(run: Run, scale: float) -> list[float]:
    """Each class's distance from its target in each 20 s after 600 s.

    Over a whole phase, a class that loses too little and then too much would seem on target.
    """
    windows, targets = run.table("windows"), run.table("targets")
    errors: list[float] = []
    for start in range(600, 1000, 20):
        loss = metrics.loss_by_class(metrics.during(windows, start * scale, (start + 20) * scale))
        begun = targets[targets["start_s"] < (start + 10) * scale]
        errors.extend(loss - begun.groupby("class")["target_fraction"].last())
    return errors


def analyse(results: Results, report: Report) -> None:
    """Draws Fig. 4 and 5, and compares each discipline's loss with BRD's targets."""
    figure, grid = plots.panels(4)
    plots.class_series(grid[0], results.runs("brd")[0].table("windows"), "offered_bps",
                       title="Input")
    for axes, (variant, title) in zip(grid[1:], TITLES.items()):
        _brd.draw_loss(axes, results.runs(variant)[0], title)
    report.figure("loss", figure, "The input, and the loss per class under each discipline. "
                  "Dashed: BRD's targets.")

    phases = _brd.mean_phases(results)
    report.table("phases", phases)
    report.claim("tracks", "Under BRD each class's loss is near its target in each phase (mean of "
                 "the runs)", phases[phases["variant"] == "brd"]["error_points"], at_most(1.5),
                 unit="points", where="Fig. 5(b)")
    drops = results.table("drops", "brd")
    overflows = drops[drops["reason"] != "Random drop"]["dropped_packets"].sum()
    arrivals = results.table("totals", "brd")["arrived_packets"].sum()
    report.claim("few-overflows", "Under BRD few arrivals find the buffer full",
                 overflows / arrivals, under(0.005), unit="%", where="section 4.1")

    second = phases[phases["phase"] == 2]
    scale = results.runs()[0].table("targets")["end_s"].max() / 1000
    lagging = [metrics.loss_by_class(metrics.during(run.table("windows"), 200 * scale, 380 * scale))
               for run in results.runs("jobs")]
    report.claim("jobs-lags", "JoBS leaves class 1 above its bound of 10% for most of the second "
                 "phase (200 to 380 s)", [loss[1] for loss in lagging], over(0.12), unit="%",
                 where="Fig. 5(c)")
    report.claim("resetting-helps", "The proportional disc is near the targets in that phase",
                 second[second["variant"] == "proportional"]["error_points"], at_most(1.5),
                 unit="points", where="Fig. 5(d)")
    squares = {variant: np.mean([np.square(late_errors(run, scale))
                                 for run in results.runs(variant)]) for variant in TITLES}
    report.claim("both-stray", "After 600 s JoBS and the proportional disc are further from the "
                 "targets than BRD (root mean square over stretches of 20 s, as a multiple of "
                 "BRD's)", np.sqrt([squares[rival] / squares["brd"]
                                    for rival in ("jobs", "proportional")]),
                 at_least(3), where="Fig. 5(c), (d)")


EXPERIMENT = Experiment(
    title="BRD under changing rates", paper=_brd.PAPER, analyse=analyse,
    variants=[Variant("brd", runs=3, quick_runs=4),
              Variant("jobs", {"disc": "jobs-feedback", "set": EQUAL_LOSS}, baseline=True),
              Variant("proportional", {"disc": "proportional", "set": EQUAL_LOSS}, baseline=True)],
    quick=_brd.TENTH_OF_THE_TIME, runs=1)
