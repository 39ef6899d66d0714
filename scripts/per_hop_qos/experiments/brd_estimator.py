# SPDX-License-Identifier: GPL-2.0-only
"""How the estimator's weight and interval trade speed against calm."""

import math

import numpy as np
import pandas as pd

from .. import metrics, plots
from ..experiment import Experiment, Report, Results, Run, Variant, over
from . import _brd

TITLES = {"default": "α = 0.125, Δt = 1 ms", "slow": "α = 0.01, Δt = 100 ms",
          "eager": "α = 0.9, Δt = 1 ms"}


def settling_seconds(run: Run) -> float:
    """From the step to the end of the first window with 90% of the random drops now needed."""
    step = run.table("targets").tail(3)
    needed = 1 - _brd.LINK_BPS / step["rate_bps"].sum()
    start = step["start_s"].min()
    drops = run.table("drops")
    dropped = drops[drops["reason"] == "Random drop"].groupby("end_s")["dropped_bytes"].sum()
    arrived = metrics.during(run.table("windows"), start).groupby("end_s")["arrived_bytes"].sum()
    share = dropped.reindex(arrived.index) / arrived
    return float(share.index[share >= 0.9 * needed].min() - start)


def spike_reaction(run: Run) -> float:
    """How far class 2's target is above its earlier mean during the spike, in points."""
    start, end = run.table("targets").loc[3, ["start_s", "end_s"]]
    rows = run.table("spike")
    target = rows[rows["class"] == 2].set_index("time_s")["target_fraction"]
    if target.empty:
        return math.nan
    latest = np.searchsorted(target.index, np.linspace(start, end, 100), side="right") - 1
    return float(100 * (target.iloc[latest].mean() - target[target.index < start].mean()))


def analyse(results: Results, report: Report) -> None:
    """Draws Fig. 7 and a close-up of the spike, and compares the three settings."""
    rows = pd.DataFrame({"variant": run.variant, "run": run.number,
                         "settling_s": settling_seconds(run),
                         "spike_reaction_points": spike_reaction(run)} for run in results.runs())
    report.table("reactions", rows)
    by_run = rows.pivot(index="run", columns="variant")

    figure, grid = plots.panels(3, sharey=True)
    for axes, (variant, title) in zip(grid, TITLES.items()):
        _brd.draw_loss(axes, results.runs(variant)[0], title)
        axes.set_ylim(0, 40)
    report.figure("loss", figure, "Loss per class. Class 1 triples for 10 ms after a third of the "
                  "run, and class 3 steps up after two thirds. Dashed: the targets.")
    settling = by_run["settling_s"]
    report.claim("slow-settles-later", "A large Δt with a small α settles later after the step "
                 "than the default does", settling["slow"] - settling["default"], over(0),
                 unit="s", where="Fig. 7(c)")

    figure, grid = plots.panels(3, sharey=True)
    for axes, (variant, title) in zip(grid, TITLES.items()):
        run = results.runs(variant)[0]
        start, end = run.table("targets").loc[3, ["start_s", "end_s"]]
        for number, trace in run.table("spike").groupby("class"):
            axes.step(1e3 * (trace["time_s"] - start), 100 * trace["target_fraction"], where="post",
                      color=plots.colour(number), linewidth=1, label=f"Class {number}")
        axes.axvspan(0, 1e3 * (end - start), color="0.85", zorder=0)
        axes.set(xlim=(-30, 50), ylabel="Target in use (%)")
        axes.set_title(title, fontsize="medium")
    grid[-1].set_xlabel("Time from the start of the spike (ms)")
    report.figure("spike", figure, "The targets that BRD uses around the spike, which is shaded.")
    reaction = by_run["spike_reaction_points"]
    report.claim("eager-reacts-more", "With a large α, the spike raises class 2's target further "
                 "than with the default", reaction["eager"] - reaction["default"], over(0),
                 unit="points", where="Fig. 7(d)")


EXPERIMENT = Experiment(
    title="BRD's rate estimator", paper=_brd.PAPER, analyse=analyse,
    variants=[Variant("default"),
              Variant("slow", {"set": ["Alpha=0.01", "SamplingInterval=100ms"]}),
              Variant("eager", {"set": ["Alpha=0.9"]})],
    quick={"duration": "90s"}, runs=2)
